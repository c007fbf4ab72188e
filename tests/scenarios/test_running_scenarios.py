"""A scenario keeps a running line's tables, and its plan comes back with the same moves and overdue hours."""

import pytest

import pfsoas
from pfsoas.draft.to_case import build_case
from pfsoas.export.plan_files import plan_files
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.solver.options import Options
from tests.running_cases import random_running
from tests.scenarios.samples import opened, written
from tests.written_cases import draft_from


@pytest.mark.parametrize("seed", range(9))
def test_it_comes_back_whole(seed):
    draft = draft_from(random_running(seed))
    result = pfsoas.solve(build_case(draft), iterations=2)
    scenario = opened(written(Scenario.of("A", Planned(draft, Options(), result))))
    assert (scenario.draft, scenario.warnings) == (draft, ())
    assert plan_files(scenario.result) == plan_files(result)
