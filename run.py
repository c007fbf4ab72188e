"""Set pfsoas up in its own environment, `.venv`, and start it. Needs only Python 3.11 or later.

python run.py             open the dashboard
python run.py test ...    run the tests, on all cores
python run.py solve ...   any other `pfsoas` command
"""

from __future__ import annotations

import errno
import hashlib
import os
import platform
import re
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

TESTED_VERSIONS = ("--constraint=constraints.txt", "--only-binary=:all:")
# Building one of these from source would take long, and then fail for want of a compiler or a library.
ANY_VERSIONS = ("--prefer-binary", "--only-binary=llvmlite,numba,numpy,pandas,pillow,pyarrow")
# The tests of a file share its server, so they stay with one worker. Files keep their order, in which the
# slow ones of tests/browser come first: xdist would start with those that have the most tests.
ON_ALL_CORES = ("--numprocesses=logical", "--dist=loadfile", "--no-loadscope-reorder")

DISK_FULL = "The disk is full. Make room for about 2 GB, in this folder and in the temporary one, and try again."
NO_NETWORK = "The packages could not be downloaded. Check the network connection and any proxy, and try again."
UNKNOWN = "pip's message above says why."
DISK_SIGNS = re.compile(r"No space left on device|Disk quota exceeded|not enough space|\[Errno 28\]|\[WinError 112\]")
# hatchling is fetched first and runs everywhere. If it is not found, the index did not answer.
NETWORK_SIGNS = re.compile(
    r"connection broken|Connection(Reset)?Error|ProxyError|SSLError|CERTIFICATE_VERIFY_FAILED|timed out|IncompleteRead"
    r"|Max retries exceeded|HTTP error \d|incomplete-download|No matching distribution found for hatchling"
)
NO_BUILD_SIGNS = re.compile(
    r"(?:No matching distribution found for|Failed building wheel for|Failed to build) '?(?P<package>[\w.-]+)"
    r"|ResolutionImpossible|requires a different Python"
)
INDEX_ANSWERED = re.compile(r"\(from versions: \d")


def install(extra: str) -> None:
    """Does nothing if the same dependencies were installed before."""
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(lists + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extra}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing pfsoas into .venv. This happens once, and takes a minute or two.", flush=True)
    try:
        stamp.unlink(missing_ok=True)
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        install_packages(extra)
        stamp.write_text(wanted)
    except OSError as error:
        if error.errno == errno.ENOSPC or DISK_SIGNS.search(str(error)):
            sys.exit(DISK_FULL)
        sys.exit(f"{ENVIRONMENT} cannot be written ({error.strerror}). Copy this folder to one that you may write to.")
    except subprocess.CalledProcessError as error:
        if DISK_SIGNS.search(str(error.output)):
            sys.exit(DISK_FULL)
        sys.exit("This Python cannot make environments. On Debian or Ubuntu, install the package python3-venv.")


def install_packages(extra: str) -> None:
    """The tested versions or, if this computer or Python has no build of one, the newest that pyproject.toml allows."""
    complaint = pip_install(extra, TESTED_VERSIONS)
    if complaint is not None and lacks_a_build(complaint):
        print(f"Not all of the tested versions are to be had for {this_computer()}. Trying others.", flush=True)
        complaint = pip_install(extra, ANY_VERSIONS)
        if complaint is None:
            print("Installed, with versions that pfsoas was not tested with. `python run.py test` checks them.")
    if complaint is not None:
        sys.exit(f"{complaint}\nThe installation failed. {cause_of(complaint)}")


def pip_install(extra: str, versions: tuple[str, ...]) -> str | None:
    """What pip said if it failed, or else None."""
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    command = [*pip, *versions, "--editable", f".{extra}"]
    # Only errors are held back, since pip may ask for a password.
    ended = subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace")
    return ended.stderr if ended.returncode else None


def lacks_a_build(complaint: str) -> bool:
    """pip also finds "no matching distribution" when it is offline, and warns of lost connections that it got over."""
    is_offline = NETWORK_SIGNS.search(complaint) and not INDEX_ANSWERED.search(complaint)
    return bool(NO_BUILD_SIGNS.search(complaint)) and not is_offline and not DISK_SIGNS.search(complaint)


def cause_of(complaint: str) -> str:
    if DISK_SIGNS.search(complaint):
        return DISK_FULL
    if not lacks_a_build(complaint):
        return NO_NETWORK if NETWORK_SIGNS.search(complaint) else UNKNOWN
    package = next(filter(None, NO_BUILD_SIGNS.findall(complaint)), "one of the packages")
    problem = f"There is no build of {package} for {this_computer()}, in a version that pfsoas can use."
    if (platform.system(), platform.machine()) == ("Darwin", "x86_64"):
        return (
            f"{problem} pfsoas does not run on a Mac with an Intel processor. If this Mac has an Apple chip, "
            "install a Python that is made for it, delete the folder .venv, and try again."
        )
    return (
        f"{problem} Builds for a new Python take some months to appear. Delete the folder .venv, and try an earlier "
        "64-bit Python (3.11 is the tested one) or another computer."
    )


def this_computer() -> str:
    system = platform.system().replace("Darwin", "macOS")
    return f"Python {platform.python_version()} on {system} ({platform.machine()})"


def hand_over(command: list[str]) -> int:
    """Ctrl-C is left to the command. `subprocess` would kill it a moment later, perhaps while it saves."""
    if os.name == "posix":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script runs before any installer could check
        sys.exit(f"pfsoas needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("[dev]")
        return subprocess.call([str(PYTHON), "-m", "pytest", *ON_ALL_CORES, *arguments[1:]], cwd=ROOT)
    install("")
    if not arguments or arguments[0].partition("=")[0] in ("--no-browser", "--port", "--host"):
        arguments = ["dashboard", *arguments]
    return hand_over([str(PYTHON), "-m", "pfsoas", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
