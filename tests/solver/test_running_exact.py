"""What the solver claims on a running line, beside an exact model's answers."""

import pytest

import pfsoas
from pfsoas.model.pins.conflicts import conflicts
from tests.cases import make_case
from tests.exact_model import best_outcome, has_plan, may_need_single_seconds
from tests.running_cases import random_running
from tests.solver.proofs.bounding import bounds

CENT = 0.01


def small(seed, **drawn):
    return random_running(seed, odd_seconds=False, orders=4, machines=3, span=14, **drawn)


@pytest.mark.parametrize("seed", range(30))
def test_best_has_the_fewest_overdue_hours_and_then_the_best_tnr(seed):
    case = small(seed)
    best, result = best_outcome(case), pfsoas.solve(case, iterations=30)
    # The exact model starts work on whole hours. Metered power or a pause can make another start better.
    is_exact = not (case.demand or case.solar or may_need_single_seconds(case))
    assert result.money.overdue <= best.overdue
    if is_exact:
        assert (result.money.overdue, result.tnr) == pytest.approx(best[:2], abs=CENT)
    if not best.overdue:
        assert min(result.upper_bound, bounds(case, best.tnr)[-1]) >= best.tnr - CENT


@pytest.mark.parametrize("seed", range(200, 260))
def test_with_odd_seconds_no_plan_found_beats_the_bound(seed):
    case = random_running(seed, orders=4, machines=3)
    result = pfsoas.solve(case, iterations=5)
    assert result.money.overdue or bounds(case, result.tnr)[-1] >= result.tnr - 1e-6


@pytest.mark.parametrize(("pinned", "cost_per_move", "best"), [("no", 3, 95), ("no", 30, 90), ("yes", 3, 90)])
def test_the_bound_counts_moves_and_pins_in_the_middle_of_a_route(pinned, cost_per_move, best):
    machines, tariff = "machine,running_kw\nA,0\nB,2\nC,0", "from,to,price\n00:00,02:00,5\n02:00,24:00,1"
    planned = f"order,machine,start,pinned\nX,B,1,{pinned}"
    orders = "order,revenue,due,deadline,A,B,C\nX,100,9,9,1,1,1"
    case = make_case(orders, machines, tariff, planned=planned, cost_per_move=cost_per_move)
    assert (best_outcome(case).tnr, bounds(case, best)[-1]) == pytest.approx((best, best), abs=CENT)


@pytest.mark.parametrize("seed", range(120, 160))
def test_careless_pins_get_a_plan_if_there_is_one_and_a_conflict_only_if_there_is_none(seed):
    case = small(seed, has_plan=False)
    try:
        pfsoas.solve(case, iterations=10)
    except pfsoas.NoPlanError as error:
        assert not has_plan(case)
        assert error.certain or not conflicts(case)
    else:
        assert conflicts(case) == []
