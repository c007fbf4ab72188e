from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.proofs.bound.rents import Rents
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.run.budget import Budget
from tests.brute_force import optimum
from tests.cases import make_case, random_case, random_line
from tests.solver.proofs.bounding import bounds


@pytest.mark.parametrize("plant_rules", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_brute_force_finds_the_plan_called_optimal_and_stays_under_the_bound(seed, plant_rules):
    case = random_case(seed, orders=4, machines=2, plant_rules=plant_rules, odd_seconds=False, span=15)
    best = optimum(case)
    assert bounds(case, best)[-1] >= best - 1e-6
    result = pfsoas.solve(case, "best", iterations=300)
    assert result.tnr == pytest.approx(best, abs=0.005)
    assert result.upper_bound == result.tnr


@pytest.mark.parametrize("work", [3e6, 3e7])
@pytest.mark.parametrize("seed", range(40))
def test_with_odd_seconds_no_plan_found_beats_the_bound(seed, work):
    case = random_case(seed, orders=4, plant_rules=seed % 2)
    # Without changeovers and a slide's cost the bound is at its tightest, so an error would show.
    case = replace(case, changeovers={}, slide_cost_per_hour=0.0)
    tnr = pfsoas.solve(case, "best", iterations=20).tnr
    assert bounds(case, tnr, work)[-1] >= tnr - 1e-6


def test_the_bound_sees_that_orders_compete_and_that_the_line_needs_starting_up():
    orders = "order,revenue,due,deadline,A,B\n" + "\n".join(f"O{index},100,5,5,1,1" for index in range(10))
    found = bounds(make_case(orders, "machine,running_kw\nA,1\nB,1"), 400, work=1e8)
    assert (found[0], found[-1]) == (1000, pytest.approx(400, abs=2))


def test_the_bound_counts_idle_power():
    orders = "order,revenue,release,due,deadline,A\nX,100,0,1,1,1\nY,100,9,10,10,1"
    found = bounds(make_case(orders, "machine,running_kw,idle_kw\nA,5,2", "from,to,price\n00:00,24:00,1"), 174, 1e8)
    assert (found[0], found[-1]) == (190, pytest.approx(200 - 10 - 16, abs=0.5))


@pytest.mark.parametrize("seed", range(60))
def test_with_odd_seconds_no_plan_found_on_a_line_with_waits_beats_the_bound(seed):
    case = random_line(seed, parallel=seed % 3 > 0, orders=3, plant_rules=seed % 2)
    case = replace(case, changeovers={}, slide_cost_per_hour=0.0)
    tnr = pfsoas.solve(case, "best", iterations=5).tnr
    assert min(bounds(case, tnr, work)[-1] for work in (1e6, 5e6)) >= tnr - 1e-6


def test_the_bound_counts_each_machine_of_a_stage_at_its_speed():
    orders = "order,revenue,due,deadline,Cut\n" + "\n".join(f"O{index},100,4,4,1" for index in range(10))
    found = bounds(make_case(orders, "machine,stage,speed,running_kw\nA,Cut,1,1\nB,Cut,0.5,1"), 600, work=1e8)
    assert (found[0], found[-1]) == (1000, pytest.approx(600, abs=2))


@pytest.mark.parametrize(("shortest", "longest", "cost"), [("", "", 2), (2, 3, 2), ("", 1, 6), (3, "", 6), (4, "", 10)])
def test_the_bound_counts_the_limits_on_waiting(shortest, longest, cost):
    machines = f"machine,running_kw,min_wait_hours,max_wait_hours\nA,1,,\nB,1,{shortest},{longest}"
    tariff = "from,to,price\n00:00,01:00,1\n01:00,03:00,5\n03:00,04:00,1\n04:00,05:00,5\n05:00,24:00,9"
    case = make_case("order,revenue,due,deadline,A,B\nX,100,6,6,1,1", machines, tariff)
    assert bounds(case, 100 - cost)[-1] == pytest.approx(100 - cost)


def test_the_bound_allows_for_work_that_leaves_one_second_until_after_a_break():
    machines = "machine,running_kw,can_pause,max_wait_hours\nA,10,yes,\nB,0,no,0"
    downtime = "machine,from,to\nA,1,4\nB,0,4"
    tariff = "from,to,price\n00:00,04:00,0\n04:00,24:00,3.6"
    case = make_case("order,revenue,due,deadline,A,B\nX,100,8,8,1,1", machines, tariff, downtime=downtime)
    assert bounds(case, 64)[-1] >= 99.99  # On whole hours the best plan earns 64.


def test_off_the_grid_the_bound_allows_for_work_that_ends_in_the_next_bucket():
    machines = "machine,running_kw,max_wait_hours\nA,100,\nB,0,0"
    tariff = "from,to,price\n00:00,01:00,0\n01:00,24:00,3.6"
    orders = "order,revenue,due,deadline,A,B\nX,100,8,8,0.5003,1"
    case = make_case(orders, machines, tariff, downtime="machine,from,to\nB,0,1")
    assert bounds(case, 100)[-1] == pytest.approx(100)  # A ends at 01:00, just as B opens.


@pytest.mark.parametrize(("cost_per_hour", "best"), [(5, 300 - 2 * 5), (15, 300 - 15 - 10), (25, 300 - 30)])
def test_the_bound_counts_what_the_slide_costs(cost_per_hour, best):
    orders = "order,revenue,due,deadline,penalty_per_hour,A,B\nX,100,1,9,10,2,\nY,100,1,9,10,,3\nZ,100,9,9,10,1,"
    case = make_case(orders, "machine,running_kw\nA,0\nB,0", max_slide_hours=3, slide_cost_per_hour=cost_per_hour)
    assert optimum(case) == pytest.approx(best)
    assert best - 1e-6 <= bounds(case, best, 2e7)[-1] <= best + 0.5


def long_line(count=600):
    """Two orders arrive each hour, and only the one that pays better can be made."""
    rows = (f"O{i},{100 - 40 * (i % 2)},{i // 2},{i // 2 + 30},{i // 2 + 30},1,0.5" for i in range(count))
    return make_case("order,revenue,release,due,deadline,A,B\n" + "\n".join(rows), "machine,running_kw\nA,0\nB,0")


def test_steps_on_samples_of_the_orders_bring_a_long_lines_bound_near_its_optimum():
    case, best = long_line(), 300 * 100 + 28 * 60
    bound = UpperBound(case, build_shop(case), 0.0)
    bound.lower(Budget(2e8, False, lambda: False))
    assert bound.samples > 1
    assert best <= bound.value <= 1.005 * best


def test_a_bound_that_is_halted_in_a_pass_over_the_orders_ignores_that_pass():
    case, calls = long_line(), iter(range(10**9))
    bound = UpperBound(case, build_shop(case), 0.0)
    bound.lower(Budget(2e8, False, lambda: next(calls) > 400))
    assert bound.value >= 300 * 100 + 28 * 60


@pytest.mark.parametrize("seed", range(30))
def test_the_same_rents_prove_at_least_as_much_in_finer_buckets_and_never_too_much(seed):
    case = replace(random_line(seed, orders=4, plant_rules=seed % 2), changeovers={})
    shop, tnr = build_shop(case), pfsoas.solve(case, iterations=5).tnr
    rents = Rents(case, shop, shop.tick)
    for step in range(200):
        rents.value(np.arange(len(case.orders)), lambda: False)
        rents.move(0.97**step * rents.typical / (1 + rents.aim()))
    coarse = rents.value(np.arange(len(case.orders)), lambda: False)
    assert tnr - 1e-6 <= rents.bound_in_finer_buckets(shop.tick // 6, lambda: False) <= coarse + 1e-6
