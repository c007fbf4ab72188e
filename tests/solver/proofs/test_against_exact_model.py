"""What the solver claims on lines with parallel machines, overtaking and waits, beside an exact model's answers."""

from dataclasses import replace

import pytest

import pfsoas
from pfsoas.model.rejection import CANNOT_FIT, UNPROFITABLE
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.kernels.timetable import Timetable
from tests import brute_force
from tests.cases import random_case, random_line
from tests.exact_model import NO_PLAN, may_need_single_seconds, optimum
from tests.solver.proofs.bounding import bounds

CENT = 0.01


def line(seed, orders=4, span=16):
    drawn = {"orders": orders, "machines": 3, "plant_rules": seed % 2, "odd_seconds": False, "span": span}
    return random_line(seed, parallel=seed % 3 > 0, **drawn)


def true_optimum(case, queues=None):
    return optimum(case, queues, may_need_single_seconds(case))


@pytest.mark.parametrize("seed", range(10))
def test_the_exact_model_agrees_with_brute_force_on_simple_lines(seed):
    case = random_case(seed, orders=3, machines=2, plant_rules=seed % 2, odd_seconds=False, span=15)
    assert optimum(case) == pytest.approx(brute_force.optimum(case), abs=1e-3)


@pytest.mark.parametrize("seed", range(60))
def test_best_reaches_the_optimum_and_no_bound_lies_below_it(seed):
    case = line(seed)
    best, result = true_optimum(case), pfsoas.solve(case, iterations=30)
    assert result.upper_bound >= best - CENT  # It equals the TNR if the plan is called optimal.
    assert bounds(case, best)[-1] >= best - 1e-6
    if may_need_single_seconds(case):
        assert result.tnr >= best - CENT or result.tnr >= optimum(case) - CENT
    else:
        assert result.tnr == pytest.approx(best, abs=CENT)


@pytest.mark.parametrize("seed", range(100, 160))
def test_required_orders_get_a_plan_if_there_is_one(seed):
    case = line(seed, orders=5)
    case = replace(case, orders=tuple(replace(order, required=index < 3) for index, order in enumerate(case.orders)))
    try:
        result = pfsoas.solve(case, iterations=10)
    except pfsoas.NoPlanError as error:
        assert (true_optimum if error.certain else optimum)(case) == NO_PLAN
    else:
        assert {0, 1, 2} <= set(result.plan.sequence.tolist())


@pytest.mark.parametrize("seed", range(200, 260))
def test_a_timing_called_exact_is_the_best_for_its_queues(seed):
    case = line(seed, orders=7, span=24)
    plan = pfsoas.solve(case, "ts", seed=seed, iterations=0).plan
    queues = [plan.orders[plan.queue(machine)].tolist() for machine in range(len(case.machines))]
    tnr, _, exact = best_times(build_shop(case), Timetable.of(case, plan), lambda: False)
    assert exact or may_need_single_seconds(case)
    assert tnr >= optimum(case, queues, single_seconds=exact and may_need_single_seconds(case)) - CENT


@pytest.mark.parametrize("seed", range(300, 360))
def test_the_reason_for_a_rejection_is_true_of_the_order_alone(seed):
    case = line(seed, orders=6, span=20)
    case = replace(case, orders=tuple(replace(order, revenue=order.revenue / 3) for order in case.orders))
    for rejection in pfsoas.solve(case, "ehts", iterations=0).rejections:
        alone = true_optimum(replace(case, orders=(replace(case.orders[rejection.order], required=True),)))
        assert (rejection.reason == CANNOT_FIT) == (alone == NO_PLAN)
        if rejection.reason == UNPROFITABLE:
            assert rejection.loss_alone == pytest.approx(-alone, abs=2 * CENT)
        elif not may_need_single_seconds(case):
            assert alone == NO_PLAN or alone > 0
