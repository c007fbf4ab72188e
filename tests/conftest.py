"""No test may touch the scenarios of whoever runs it, and parallel workers share one compiled solver."""

import pytest

from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.solver_parts import ALL_PARTS


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Fills the kernels' cache before the workers start. Otherwise each would compile them all."""
    compiler_thread.wait(ALL_PARTS)


@pytest.fixture(scope="session", autouse=True)
def home_of_wider_fixtures(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PFSOAS_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("PFSOAS_HOME", str(folder))
    return folder
