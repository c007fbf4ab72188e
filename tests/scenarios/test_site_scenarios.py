"""A scenario keeps the site's tables, a plan's warm-ups and all terms of its money."""

import numpy as np
import pytest

from pfsoas.draft.to_case import build_case
from pfsoas.model.clock import HOUR
from pfsoas.model.plan import Plan
from pfsoas.model.result import Phase, Result
from pfsoas.readers.clean_form import draft_of
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.solver.options import Options
from tests.cases import case_files
from tests.scenarios.samples import opened, written


@pytest.fixture
def saved():
    files = case_files(
        "order,revenue,cost,due,deadline,A\nX,100,30,12,12,1\nY,100,,12,12,1\nZ,100,,12,12,1",
        "machine,running_kw,idle_kw,warmup_hours\nA,10,2,1",
        shifts="machine,from,to,extra_per_hour\n,00:00,24:00,4",
        site="load_kw\n5",
        solar="start,solar_kw\n0,0\n6,3",
        demand="per_kw,paid_kw\n2,8",
    )
    draft, starts = draft_of(files.items()), np.array([1, 3, 8]) * HOUR
    plan = Plan(np.arange(3), np.zeros(3, np.int64), starts, starts + HOUR, 0, np.array([True, False, True]))
    case = build_case(draft)
    search, usual, at_once = (Phase.checked(name, case, plan) for name in ("search", "usual", "at once"))
    result = Result(case, (search,), "best", 0, 0.0, (), usual, at_once)
    return draft, written(Scenario.of("A", Planned(draft, Options(), result)))


def test_it_comes_back_whole(saved):
    draft, document = saved
    scenario, figures = opened(document), document["plan"]["phases"][0]["figures"]
    assert (scenario.draft, scenario.warnings) == (draft, ())
    assert scenario.result.plan.warm_ups.tolist() == [True, False, True]
    assert [figures[name] for name in ("material_cost", "demand_cost", "shift_cost")] == [30, 14, 12]


def test_a_warm_up_before_no_operation_leaves_the_inputs(saved):
    draft, document = saved
    document["plan"]["phases"][0]["warm_ups"] = [0, 3]
    scenario = opened(document)
    assert (scenario.draft, scenario.result) == (draft, None)
    assert "not listed" in str(scenario.warnings[0])
