"""Warm-ups, the meter and the site's costs: worked by hand, and on random plans beside the slow evaluator."""

from dataclasses import replace

import numpy as np
import pytest

from pfsoas.model.calendar import Downtime, Shift
from pfsoas.model.clock import DailyHours
from pfsoas.model.money import price
from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules
from pfsoas.model.site import DemandRow
from pfsoas.model.tariff import Pattern, Period
from tests.cases import make_case, random_site
from tests.random_plans import random_plans
from tests.slow_evaluator import SlowEvaluator

ALL_DAY, NIGHT = DailyHours(0, 1440), DailyHours(0, 120)
CASE = make_case(
    "order,revenue,due,deadline,A\nX,100,20,20,1\nY,100,20,20,1",
    "machine,running_kw,idle_kw,can_pause\nA,10,2,yes",
    "from,to,price\n00:00,24:00,1",
)
OVEN = replace(CASE, machines=(replace(CASE.machines[0], warmup=1800, warmup_kw=6),))


def plan(*spans, warm_ups=()):
    starts, ends = (np.array(spans) * 3600).astype(np.int64).T
    orders = np.arange(len(spans))
    return Plan(orders, 0 * orders, starts, ends, 0, np.isin(orders, warm_ups))


def kw(amount, hours=ALL_DAY):
    return Pattern((Period(hours, amount),))


@pytest.mark.parametrize(
    ("case", "made", "costs"),
    [
        (OVEN, plan((1, 2), (5, 6), warm_ups=[0]), 3 + 20 + 3 * 2),
        (OVEN, plan((1, 2), (5, 6), warm_ups=[0, 1]), 3 + 20 + 3),
        (replace(OVEN, downtime=(Downtime("", 7200, 14400),)), plan((1.5, 4.5), warm_ups=[0]), 3 + 10 + 2 * 2),
        (replace(CASE, solar=kw(7), load=kw(3), feed_in_per_kwh=0.25), plan((0, 1)), 4 * 0.25 + 6),
        (replace(CASE, solar=kw(4), feed_in_per_kwh=2), plan((0, 1)), 4 * 2 + 6),
        (replace(CASE, demand=(DemandRow(ALL_DAY, 3, 4),)), plan((0, 1)), 10 + 3 * 6),
        (replace(CASE, demand=(DemandRow(ALL_DAY, 3),), demand_minutes=60), plan((0.5, 1.5)), 10 + 3 * 5),
        (replace(CASE, demand=(DemandRow(ALL_DAY, 3),), load=kw(8, NIGHT)), plan((2, 3)), 10 + 3 * 2),
        (replace(CASE, demand=(DemandRow(ALL_DAY, limit_kw=12),), load=kw(20, NIGHT)), plan((2, 3)), 10),
        (replace(CASE, shifts=(Shift("", ALL_DAY, 2), Shift("", NIGHT, 8))), plan((1.5, 2.5)), 10 + 4 + 1),
        (replace(CASE, orders=(replace(CASE.orders[0], cost=30),)), plan((0, 1)), 10 + 30),
    ],
)
def test_each_cost_is_as_worked_by_hand(case, made, costs):
    assert list(broken_rules(case, made)) == []
    expected = pytest.approx(100 * len(made.sequence) - costs)
    assert (price(case, made).tnr, SlowEvaluator(case).tnr(made)) == (expected, expected)


@pytest.mark.parametrize(
    ("case", "made", "complaint"),
    [
        (OVEN, plan((1, 2)), "X on A starts while the machine is cold"),
        (OVEN, plan((0.25, 1.25), warm_ups=[0]), "X on A leaves no time for the warm-up"),
        (OVEN, plan((1, 2), (2.25, 3.25), warm_ups=[0, 1]), "Y on A leaves no time for the warm-up"),
        (CASE, plan((1, 2), warm_ups=[0]), "X on A has a warm-up that the machine does not need"),
        (replace(CASE, demand=(DemandRow(NIGHT, limit_kw=9),)), plan((1.75, 2.75)), "demand reaches 10.0 kW"),
    ],
)
def test_each_broken_rule_is_named(case, made, complaint):
    [fault] = broken_rules(case, made)
    assert complaint in str(fault)
    with pytest.raises(AssertionError):
        SlowEvaluator(case).tnr(made)


@pytest.mark.parametrize("seed", range(60))
def test_rules_and_money_agree_with_the_slow_evaluator_on_random_plans(seed):
    case = random_site(seed, odd_seconds=seed % 4 > 0, span=24)
    case = replace(case, orders=tuple(replace(order, required=False) for order in case.orders))
    evaluator = SlowEvaluator(case)
    for made in random_plans(case, seed):
        if any(broken_rules(case, made)):
            with pytest.raises(AssertionError):
                evaluator.tnr(made)
        else:
            assert price(case, made).tnr == pytest.approx(evaluator.tnr(made), abs=1e-6)
