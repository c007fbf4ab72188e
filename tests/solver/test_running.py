"""Every method on a line that is already running."""

from dataclasses import replace

import pytest

import pfsoas
from pfsoas.model.clock import HOUR
from pfsoas.model.money import price
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.placing import tnr_at
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.cases import DEAR_MORNING, make_case
from tests.running_cases import running_with_plan

METHODS = ["best", "ehts", "its-oar", "ts"]
TWO_MACHINES = "machine,running_kw\nA,1\nB,1"


def spans(result):
    case, plan = result.case, result.plan
    return {
        (case.orders[order].name, case.machines[machine].name): (start / HOUR, end / HOUR)
        for order, machine, start, end in zip(plan.orders, plan.machines, plan.starts, plan.ends, strict=True)
    }


@pytest.mark.parametrize("seed", [*range(24), 60, 247])
def test_each_phase_keeps_the_rules_is_priced_in_full_and_gains(seed):
    case, witness = running_with_plan(seed, odd_seconds=seed % 2 == 0)
    shop = build_shop(case)._replace(overdue_rate=0.0)
    results = {method: pfsoas.solve(case, method, iterations=20) for method in METHODS}
    for result in results.values():
        assert "phase_replaced" not in [note.code for note in result.run_notes]
        ranks = [(-phase.money.overdue, round(phase.money.tnr, 3)) for phase in result.phases]
        assert ranks == sorted(ranks)
        for phase in result.phases:
            assert tnr_at(shop, Timetable.of(case, phase.plan), phase.plan.slide) == pytest.approx(phase.money.tnr)
    best, known = results["best"], price(case, witness)
    assert (-best.money.overdue, best.tnr + 0.01) >= (-known.overdue, known.tnr)
    assert (best.upper_bound is None) == (best.money.overdue > 0)


@pytest.mark.parametrize("method", METHODS)
def test_running_work_pauses_for_a_breakdown_even_on_a_machine_that_cannot(method):
    case = make_case(
        "order,revenue,due,deadline,A,B\nX,100,20,20,3,1",
        TWO_MACHINES,
        progress="order,machine,hours_left\nX,A,2",
        downtime="machine,from,to\nA,1,5",
    )
    assert spans(pfsoas.solve(case, method, iterations=5))["X", "A"] == (0, 6)


@pytest.mark.parametrize("method", METHODS)
def test_no_revenue_is_worth_an_overdue_hour(method):
    orders = "order,revenue,due,deadline,promised,penalty_per_hour,A\nOld,1,2,2,2,0,3\nRush,900000,1,1,,0,1"
    result = pfsoas.solve(make_case(orders), method, iterations=5)
    assert (result.accepted, result.money.overdue) == (["Old"], HOUR)
    assert result.rejections[0].trade is None


@pytest.mark.parametrize("method", METHODS)
def test_pins_may_cross_where_orders_overtake(method):
    case = make_case(
        "order,revenue,due,deadline,A,B\nX,100,20,20,1,1\nY,100,20,20,1,1\nZ,100,2,2,1,0",
        TWO_MACHINES,
        planned="order,machine,start,pinned\nX,A,1,yes\nY,A,2,yes\nY,B,3,yes\nX,B,4,yes",
    )
    result = pfsoas.solve(replace(case, overtaking=True), method, iterations=5)
    starts = {"".join(key): span[0] for key, span in spans(result).items()}
    assert starts == {"ZA": 0, "XA": 1, "YA": 2, "YB": 3, "XB": 4}
    with pytest.raises(pfsoas.NoPlanError, match="pinned") as refusal:
        pfsoas.solve(case, method, iterations=5)
    assert refusal.value.certain and set(refusal.value.orders) == {"X", "Y"}


@pytest.mark.parametrize(("cost_per_move", "start"), [(1.9, 4), (2.1, 0)])
def test_an_operation_moves_only_if_that_saves_more_than_the_move_costs(cost_per_move, start):
    orders, planned = "order,revenue,due,deadline,A\nX,100,5,5,1", "order,machine,start\nX,A,0"
    case = replace(make_case(orders, tariff=DEAR_MORNING, planned=planned), cost_per_move=cost_per_move)
    assert spans(pfsoas.solve(case, iterations=20))["X", "A"][0] == start


def test_the_first_changeover_runs_beside_the_first_warm_up():
    case = make_case(
        "order,revenue,due,deadline,penalty_per_hour,family,A\nX,100,0,20,1,b,1",
        "machine,running_kw,warmup_hours,family\nA,1,2,a",
        changeovers="machine,from_family,to_family,hours\nA,a,b,3",
    )
    assert spans(pfsoas.solve(case, iterations=5))["X", "A"] == (3, 4)


def test_a_slide_spares_only_the_orders_that_are_not_committed():
    orders = "order,revenue,due,deadline,promised,penalty_per_hour,A\nNew,100,1,9,,10,1\nOld,100,1,9,1,1,1"
    result = pfsoas.solve(make_case(orders, max_slide_hours=2), iterations=20)
    assert (result.accepted, result.tnr) == (["Old", "New"], 200)


def test_the_progress_bar_never_shows_the_weight_of_overdue_time():
    shown = []
    case = make_case("order,revenue,due,deadline,promised,A\nX,10,1,1,1,3\nY,10,9,9,,1")
    run(case, Options(iterations=5), Monitor(on_progress=lambda progress: shown.append(progress.best_tnr)))
    assert min(tnr for tnr in shown if tnr is not None) > 0
