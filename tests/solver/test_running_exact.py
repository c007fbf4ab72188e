"""What the solver claims on a running line, beside an exact model's answers."""

import pytest

import pfsoas
from pfsoas.model.pins.conflicts import conflicts
from tests.exact_model import best_outcome, has_plan, may_need_single_seconds
from tests.running_cases import random_running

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
        assert result.upper_bound >= best.tnr - CENT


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
