"""run.py, with a mock in place of pip. The complaints are in pip's words."""

import errno
import shutil
import subprocess
from types import SimpleNamespace

import pytest

import run

NO_PINNED_BUILD = """ERROR: Cannot install numba<1 and >=0.68 because these have conflicting dependencies.
ERROR: ResolutionImpossible: for help visit ..."""
NO_BUILD = """ERROR: Could not find a version that satisfies the requirement numba<1,>=0.68 (from versions: 0.62.1)
ERROR: No matching distribution found for numba<1,>=0.68"""
NO_BUILD_AT_ALL = NO_BUILD.replace("0.62.1", "none")
RETRYING = "WARNING: Retrying (Retry(total=0)) after connection broken by 'NewConnectionError(...)': /simple/numba/\n"


@pytest.fixture
def pip(tmp_path, monkeypatch):
    """Each call fails with the next of `complaints`, and succeeds when none is left."""
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(run.ROOT / name, tmp_path)
    mock = SimpleNamespace(complaints=[], calls=[])

    def create(folder, **_):
        folder.mkdir(exist_ok=True)
        run.PYTHON.touch()

    def call(command, **_):
        mock.calls.append(command)
        failed = bool(mock.complaints)
        return subprocess.CompletedProcess(command, int(failed), stderr=mock.complaints.pop(0) if failed else "")

    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv/python")
    monkeypatch.setattr(run, "venv", SimpleNamespace(create=create))
    monkeypatch.setattr(run, "subprocess", SimpleNamespace(**vars(subprocess) | {"run": call, "call": call}))
    on(monkeypatch, "Linux", "aarch64")
    return mock


def on(monkeypatch, system, machine):
    computer = SimpleNamespace(system=lambda: system, machine=lambda: machine, python_version=lambda: "3.19.0")
    monkeypatch.setattr(run, "platform", computer)


def failure():
    with pytest.raises(SystemExit) as ending:
        run.install("")
    assert not (run.ENVIRONMENT / "installed").exists()
    return ending.value.code


@pytest.mark.parametrize("changed", ["constraints.txt", "pyproject.toml"])
def test_the_tested_versions_are_installed_once_and_again_when_a_list_changes(pip, changed):
    run.install("")
    run.install("")
    assert len(pip.calls) == 1
    (run.ROOT / changed).write_text("# changed")
    run.install("")
    assert ["--constraint=constraints.txt" in call for call in pip.calls] == [True, True]


def test_where_a_tested_version_has_no_build_others_are_installed_and_that_is_said(pip, capsys):
    pip.complaints = [NO_PINNED_BUILD]
    run.install("")
    assert ["--constraint=constraints.txt" in call for call in pip.calls] == [True, False]
    assert "not tested with" in capsys.readouterr().out
    assert (run.ENVIRONMENT / "installed").exists()


def test_an_intel_mac_is_told_which_package_has_no_build(pip, monkeypatch):
    on(monkeypatch, "Darwin", "x86_64")
    pip.complaints = [NO_PINNED_BUILD, NO_BUILD]
    said = failure()
    assert "no build of numba for Python 3.19.0 on macOS (x86_64)" in said and "Intel processor" in said
    assert "network" not in said


@pytest.mark.parametrize(
    ("complaint", "package"),
    [
        (NO_BUILD_AT_ALL, "numba"),
        (RETRYING + NO_BUILD, "numba"),
        ("ERROR: Failed building wheel for python-calamine", "python-calamine"),
        (NO_PINNED_BUILD, "one of the packages"),
    ],
)
def test_a_python_without_builds_is_told_to_try_an_earlier_one(pip, complaint, package):
    pip.complaints = [NO_PINNED_BUILD, complaint]
    said = failure()
    assert f"no build of {package} for Python 3.19.0 on Linux (aarch64)" in said and "an earlier" in said


@pytest.mark.parametrize(
    ("complaint", "cause"),
    [
        (RETRYING + NO_BUILD_AT_ALL, run.NO_NETWORK),
        ("ERROR: No matching distribution found for hatchling", run.NO_NETWORK),
        ("ReadTimeoutError: HTTPSConnectionPool(...): Read timed out.", run.NO_NETWORK),
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device", run.DISK_FULL),
        (RETRYING + "OSError: [WinError 112] Auf dem Datenträger ist nicht genug Speicherplatz", run.DISK_FULL),
        ("OSError: [Errno 122] Disk quota exceeded\nERROR: Failed building wheel for pfsoas", run.DISK_FULL),
        ("ERROR: Something else", run.UNKNOWN),
        ("", run.UNKNOWN),
    ],
)
def test_any_other_failure_is_named_below_pips_message_and_no_other_versions_are_tried(pip, complaint, cause):
    pip.complaints = [complaint]
    assert failure() == f"{complaint}\nThe installation failed. {cause}"
    assert len(pip.calls) == 1


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), "disk is full"),
        (subprocess.CalledProcessError(1, "ensurepip", b"[Errno 28] No space left on device"), "disk is full"),
        (OSError(errno.EACCES, "Permission denied"), "cannot be written (Permission denied)"),
        (subprocess.CalledProcessError(1, "ensurepip", b"No module named ensurepip"), "python3-venv"),
    ],
)
def test_an_environment_that_cannot_be_made_is_explained(pip, error, said):
    def fail(*_, **__):
        raise error

    run.venv.create = fail
    assert said in failure()


def test_the_tests_run_on_all_cores_unless_a_later_flag_says_otherwise(pip):
    run.main(["test", "-n", "0"])
    installing, testing = pip.calls
    assert installing[-1] == ".[dev]"
    assert testing[2:] == ["pytest", "--numprocesses=logical", "--dist=loadfile", "--no-loadscope-reorder", "-n", "0"]
