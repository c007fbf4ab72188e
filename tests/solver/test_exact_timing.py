from dataclasses import replace

import numpy as np
import pytest

from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.shop import build_shop
from tests.brute_force import best_timing
from tests.cases import DEAR_MORNING, hours, make_case, random_case
from tests.slow_evaluator import SlowEvaluator


def what_fits(case):
    shop, sequence = build_shop(case), []
    for order in range(len(case.orders)):
        if timed(shop, np.array([*sequence, order]))[0] != MISSED:
            sequence.append(order)
    return shop, timed(shop, np.array(sequence, np.int64))[1]


def never():
    return False


@pytest.mark.parametrize("plant_rules", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_the_cut_finds_the_best_timing_that_brute_force_does(seed, plant_rules):
    case = random_case(seed, orders=5, machines=2, plant_rules=plant_rules, odd_seconds=False, span=20)
    shop, earliest = what_fits(case)
    tnr, plan, exact = best_times(shop, earliest, never)
    assert exact
    assert tnr == pytest.approx(best_timing(case, plan.sequence.tolist()), abs=1e-5)
    assert tnr == pytest.approx(SlowEvaluator(case).tnr(plan.as_plan()), abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_with_odd_seconds_coarse_to_fine_is_valid_and_never_worse(seed):
    case = random_case(seed, plant_rules=seed % 2)
    shop, earliest = what_fits(case)
    tnr, plan, _ = best_times(shop, earliest, never)
    evaluator = SlowEvaluator(case)
    assert tnr == pytest.approx(evaluator.tnr(plan.as_plan()), abs=1e-6)
    assert tnr >= evaluator.tnr(earliest.as_plan()) - 1e-6


def test_coarse_to_fine_reaches_the_very_second():
    orders = "order,revenue,due,deadline,A\nX,99,24,24,0.7003\nY,99,24,24,0.5117"
    tariff = "from,to,price\n00:00,09:00,3\n09:00,10:00,1\n10:00,24:00,4"
    tnr, plan, exact = best_times(*what_fits(make_case(orders, tariff=tariff)), never)
    assert (plan.ends[-1, 0], plan.ends[0, 0], exact) == (10 * 3600, plan.starts[1, 0], False)
    assert tnr == pytest.approx(198 - 1 - 3 * (2521 + 1842 - 3600) / 3600)


def test_of_equal_timings_the_earliest_is_taken():
    case = make_case("order,revenue,due,deadline,A\nX,99,20,20,2", tariff=DEAR_MORNING, max_slide_hours=3)
    _, plan, _ = best_times(*what_fits(case), never)
    assert (hours(plan.starts), plan.slide) == ([[4]], 0)


def test_out_of_time_the_plan_comes_back_unchanged():
    shop, earliest = what_fits(
        make_case("order,revenue,due,deadline,A\nX,99,20,20,2\nY,9,20,20,3", tariff=DEAR_MORNING)
    )
    _, plan, exact = best_times(shop, earliest, lambda: True)
    assert (hours(plan.starts), exact) == ([[0], [2]], False)


@pytest.mark.parametrize("seed", range(20))
def test_window_by_window_is_valid_and_never_worse(seed, monkeypatch):
    monkeypatch.setattr("pfsoas.solver.exact_timing.WINDOW_OPERATIONS", 1)
    case = random_case(seed, orders=60, plant_rules=seed % 2, span=30)
    case = replace(
        case,
        orders=tuple(replace(order, deadline=order.deadline + 300 * 3600, required=False) for order in case.orders),
    )
    shop, earliest = what_fits(case)
    tnr, plan, _ = best_times(shop, earliest, never)
    evaluator = SlowEvaluator(case)
    assert tnr == pytest.approx(evaluator.tnr(plan.as_plan()), abs=1e-6)
    assert tnr >= evaluator.tnr(earliest.as_plan()) - 1e-6
