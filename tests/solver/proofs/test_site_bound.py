"""The upper bound under warm-ups, shift pay, material, solar power, demand charges and limits."""

from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.model.calendar import Downtime, Shift
from pfsoas.model.clock import DailyHours
from pfsoas.model.money import price
from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules
from pfsoas.model.site import DemandRow
from pfsoas.model.tariff import Pattern, Period
from tests.cases import make_case, random_site
from tests.exact_model import optimum
from tests.random_plans import random_plans
from tests.solver.proofs.bounding import bounds

ALL_DAY, FIRST_HOURS = DailyHours(0, 1440), DailyHours(0, 120)
MACHINE, TARIFF = "machine,running_kw,idle_kw\nA,10,2", "from,to,price\n00:00,24:00,1"
ONE = make_case("order,revenue,due,deadline,A\nX,100,4,4,1", MACHINE, TARIFF)
TWO = make_case("order,revenue,release,due,deadline,A\nX,100,1,2,2,1\nY,100,7,8,8,1", MACHINE, TARIFF)
FULL = make_case("order,revenue,due,deadline,A\nX,100,2,2,1\nY,100,2,2,1", MACHINE, TARIFF)


def bound(case, aim, work=4e6):
    return bounds(case, aim, work)[-1]


def kw(amount, hours=ALL_DAY):
    return Pattern((Period(hours, amount),))


def warming(case, seconds, warmup_kw):
    return replace(case, machines=(replace(case.machines[0], warmup=seconds, warmup_kw=warmup_kw),))


@pytest.mark.parametrize(
    ("case", "best"),
    [
        (replace(ONE, orders=(replace(ONE.orders[0], cost=30),)), 100 - 10 - 30),
        (replace(ONE, shifts=(Shift("", ALL_DAY, 3), Shift("", FIRST_HOURS, 8))), 100 - 10 - 3),
        (warming(TWO, 3600, 6), 200 - 20 - 2 * 6),
        (warming(TWO, 1200, 6), 200 - 20 - 2 * 2),
        (warming(TWO, 0, 6), 200 - 20),
        (warming(TWO, 3600, 20), 200 - 20 - 20 - 5 * 2),
        (replace(warming(TWO, 3600, 20), downtime=(Downtime("", 7200, 14400),)), 200 - 20 - 20 - 5 * 2),
        (replace(FULL, solar=kw(7), load=kw(3), feed_in_per_kwh=0.25), 200 - 2 * (4 * 0.25 + 6)),
        (replace(FULL, solar=kw(30), feed_in_per_kwh=0.25), 200 - 20 * 0.25),
        (replace(FULL, solar=kw(4), feed_in_per_kwh=2), 200 - 2 * (4 * 2 + 6)),
        (replace(FULL, demand=(DemandRow(ALL_DAY, 3, 4),)), 200 - 20 - 3 * 6),
        (replace(FULL, demand=(DemandRow(DailyHours(0, 60), limit_kw=5),), load=kw(8)), 100 - 10),
    ],
)
def test_the_bound_counts_each_cost(case, best):
    assert best - 1e-6 <= bound(case, best, 2e7) <= best + 0.5


def test_the_bound_allows_for_work_that_is_split_between_two_intervals():
    case = make_case("order,revenue,due,deadline,A\nX,100,2,2,1", "machine,running_kw\nA,10")
    case = replace(case, demand=(DemandRow(ALL_DAY, 4),), demand_minutes=60)
    assert (optimum(case), bound(case, 60, 2e7)) == (pytest.approx(60), pytest.approx(80, abs=0.5))


def test_the_bound_allows_for_warm_ups_that_earn_from_negative_prices():
    case = make_case(
        "order,revenue,due,deadline,A\nX,1,1,1,0.25\nY,1,1,1,0.25", MACHINE, "from,to,price\n00:00,24:00,-1"
    )
    case = warming(case, 899, 100)
    plan = Plan(*np.array([[0, 1], [0, 0], [900, 2700], [1800, 3600]]), 0, np.array([True, True]))
    assert list(broken_rules(case, plan)) == []
    assert bound(case, 0) >= price(case, plan).tnr > 56


def without_loose_ends(case):
    """Without changeovers and a slide's cost the bound is at its tightest, so an error would show."""
    orders = tuple(replace(order, required=False) for order in case.orders)
    return replace(case, orders=orders, changeovers={}, slide_cost_per_hour=0.0)


@pytest.mark.parametrize("seed", range(30))
def test_no_bound_lies_below_the_best_plan_on_whole_hours(seed):
    case = without_loose_ends(random_site(seed, orders=3, machines=2, odd_seconds=False, span=14))
    best = optimum(case)
    assert bound(case, best) >= best - 1e-6


@pytest.mark.parametrize("seed", range(100, 124))
def test_no_bound_lies_below_a_plan_that_starts_at_odd_seconds(seed):
    case = without_loose_ends(random_site(seed, orders=2, machines=2, odd_seconds=seed % 2, span=14))
    plans = (plan for draw in range(4) for plan in random_plans(case, draw) if not any(broken_rules(case, plan)))
    best = max([pfsoas.solve(case, iterations=5).tnr, *(price(case, plan).tnr for plan in plans)])
    assert bound(case, best) >= best - 1e-6
