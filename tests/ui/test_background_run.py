import math

import pytest

from pfsoas import read_case
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.solver import solve
from pfsoas.solver.options import LARGEST_COUNT, Options
from pfsoas.ui.session import background_run
from tests.cases import make_case

PATIENCE = 300
CASE = make_case("order,revenue,due,deadline,A\nX,50,5,9,2\nY,50,5,9,2\nZ,50,5,9,1")


def test_a_run_that_no_page_asks_after_ends_by_itself(monkeypatch):
    monkeypatch.setattr(background_run, "ABANDONED_AFTER_SECONDS", -1)
    run = background_run.BackgroundRun(CASE, Options(iterations=LARGEST_COUNT))
    assert run.finished.wait(PATIENCE)
    assert run.stopping
    assert run.result


@pytest.mark.parametrize("phase", [None, "refine"])
@pytest.mark.parametrize("limit", [{"seconds": 86400}, {"iterations": 2000}])
def test_stop_ends_a_long_run_with_a_plan_and_a_finite_bound(phase, limit):
    run = background_run.BackgroundRun(read_case(SAMPLE_FOLDER / "heat_treatment"), Options(neighbours=1, **limit))
    while phase and run.progress.phase != phase and not run.finished.wait(0.01):
        pass
    run.stop()
    assert run.finished.wait(PATIENCE)
    assert run.result.run_notes[-1].code == "run_stopped"
    assert 0 < run.result.tnr < run.result.upper_bound < math.inf


def test_the_curve_ends_at_the_plans_net_revenue():
    run = background_run.BackgroundRun(CASE, Options())
    assert run.finished.wait(PATIENCE)
    assert run.curve()[-1][1] == run.result.tnr == 150


def test_a_crash_ends_the_run_with_its_error(monkeypatch):
    monkeypatch.setattr(solve, "run", lambda *arguments: 1 / 0)
    run = background_run.BackgroundRun(CASE, Options())
    assert run.finished.wait(PATIENCE)
    assert isinstance(run.error, ZeroDivisionError)
