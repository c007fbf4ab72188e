"""The wheel, unpacked as an installer would."""

import os
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

from pfsoas.locations import APP_FOLDER
from pfsoas.solver.kernels import jit

NOTHING_IS_WRITABLE = """
import os, sys
from pfsoas.locations import APP_FOLDER, SAMPLE_FOLDER

assert APP_FOLDER.name == "_app" and (APP_FOLDER / ".streamlit/config.toml").is_file()
for folder in (APP_FOLDER, os.environ["HOME"], "."):
    try:
        os.mkdir(os.path.join(folder, "trial"))
        sys.exit(f"{folder} can be written to")
    except PermissionError:
        pass
"""
WITHOUT_A_CACHE = """
import importlib
from pathlib import Path
from pfsoas.solver.kernels import jit
from pfsoas.solver.kernels.trial import number

assert jit.cache_folder(Path(jit.__file__)) is None
for path in Path(jit.__file__).parent.rglob("[a-z]*.py"):
    importlib.import_module(".".join(path.relative_to(APP_FOLDER.parents[1]).with_suffix("").parts))
print(number(), number.stats.cache_path)
"""
# numba files compiled code by the path of its source. This lends the wheel the checkout's, which is the same code.
LOCATOR = """
from numba.core.caching import UserProvidedCacheLocator

class AsInTheCheckout(UserProvidedCacheLocator):
    def __init__(self, function, file):
        super().__init__(function, file.replace({site!r}, {checkout!r}))
"""
TRY_EVERYTHING = """
from streamlit.testing.v1 import AppTest
from pfsoas.cli import main

for sample in ("paper_setting", "heat_treatment"):
    flags = ["--out", sys.argv[1], "--iterations=1", "--workbook", "--report"]
    assert main(["solve", str(SAMPLE_FOLDER / sample), *flags]) == 0
app = AppTest.from_file(APP_FOLDER / "dashboard.py", default_timeout=120).run()
assert not next(button for button in app.button if button.label == "Open this sample").click().run().exception
for page in sorted((APP_FOLDER / "pages").glob("[a-z]*.py")):
    assert not app.switch_page(f"pages/{page.name}").run().exception
    print("Opened", page.name)
"""
KERNEL = """
from pfsoas.model.outer import NUMBER
from pfsoas.solver.kernels.jit import kernel

@kernel
def number():
    return NUMBER
"""
ASK_KERNEL = "from pfsoas.solver.kernels.trial import number; print(number(), sum(number.stats.cache_hits.values()))"


@pytest.fixture
def site(tmp_path):
    pytest.importorskip("hatchling", reason="building the wheel needs the dev extra")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=APP_FOLDER, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    return tmp_path / "site"


def bound_by_permissions():
    """What to put before a command, since root may write anywhere until it gives up that power."""
    if os.name != "posix" or (os.geteuid() == 0 and not shutil.which("setpriv")):
        pytest.skip("no folder can be made read-only here")
    return ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []


def test_the_wheel_needs_no_test_tools(site):
    (wheel,) = metadata.distributions(path=[str(site)])
    needed = " ".join(line for line in wheel.requires if "extra ==" not in line)
    assert "streamlit" in needed and "pytest" not in needed


def said_with_nothing_writable(site, script, *arguments, **more):
    prefix, home = bound_by_permissions(), site / "home"
    home.mkdir()
    paths = [site, *site.rglob("*")]
    environment = {name: text for name, text in os.environ.items() if not name.startswith(("XDG", "NUMBA", "PFSOAS"))}
    environment |= {"PYTHONPATH": str(site), "HOME": str(home), **more}
    try:
        for path in paths:
            path.chmod(0o555)
        command = [*prefix, sys.executable, "-c", NOTHING_IS_WRITABLE + script, *arguments]
        return subprocess.check_output(command, cwd=home, env=environment, text=True).splitlines()
    finally:
        for path in paths:
            path.chmod(0o755)


def test_with_no_folder_for_a_cache_all_kernels_are_imported_and_one_is_compiled(site):
    (site / "pfsoas/solver/kernels/trial.py").write_text(KERNEL)
    (site / "pfsoas/model/outer.py").write_text("NUMBER = 7\n")
    assert said_with_nothing_writable(site, WITHOUT_A_CACHE) == ["7 None"]


def test_the_wheel_works_from_a_read_only_folder_with_no_writable_home(site, tmp_path):
    (site / "locator.py").write_text(LOCATOR.format(site=str(site), checkout=str(APP_FOLDER)))
    folder = jit.cache_folder(Path(jit.__file__))
    cache = {
        "NUMBA_CACHE_DIR": str(folder.parent if folder else tmp_path),
        "NUMBA_CACHE_LOCATOR_CLASSES": "locator.AsInTheCheckout",
    }
    said = said_with_nothing_writable(site, TRY_EVERYTHING, tmp_path / "plan", **cache)
    opened = [line.removeprefix("Opened ") for line in said if line.startswith("Opened ")]
    assert opened == sorted(page.name for page in (APP_FOLDER / "pages").glob("[a-z]*.py"))
    assert len(list((tmp_path / "plan").iterdir())) == 5


def test_an_upgrade_that_changes_only_a_constant_outside_the_kernels_is_compiled_again(site, tmp_path):
    environment = os.environ | {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    (site / "pfsoas/solver/kernels/trial.py").write_text(KERNEL)
    (site / "pfsoas/model/outer.py").write_text("from pfsoas.model import inner\nNUMBER = inner.NUMBER\n")

    def value_and_cache_hits(number):
        (site / "pfsoas/model/inner.py").write_text(f"NUMBER = {number}\n")
        command = [sys.executable, "-B", "-c", ASK_KERNEL]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert [value_and_cache_hits(number) for number in (1, 1, 2)] == [["1", "0"], ["1", "1"], ["2", "0"]]
