"""The rules and the money of a running line: worked by hand, and on random plans beside the slow evaluator."""

import random
from dataclasses import replace

import pytest

from pfsoas.model.money import price
from pfsoas.model.rules import broken_rules
from tests.cases import make_case, plan_of
from tests.random_plans import random_plans
from tests.running_cases import running_with_plan
from tests.slow_evaluator import SlowEvaluator

HOUR = 3600


def assert_agreement(case, evaluator, plan):
    """Returns whether the plan keeps the rules."""
    if faults := [str(fault) for fault in broken_rules(case, plan) if "listed by their first start" not in str(fault)]:
        with pytest.raises(AssertionError):
            evaluator.outcome(plan)
    else:
        money = price(case, plan)
        assert (money.overdue, money.tnr, money.moves) == pytest.approx(evaluator.outcome(plan), abs=1e-6)
    return not faults


def nudged(plan, rng):
    """One operation starts at another time, or gains or loses its warm-up."""
    at, starts, ends, warm_ups = (
        rng.randrange(len(plan.starts)),
        plan.starts.copy(),
        plan.ends.copy(),
        plan.warm_ups.copy(),
    )
    shift = rng.choice([0, -1, 1, -HOUR, HOUR, -int(starts[at])])
    starts[at], ends[at], warm_ups[at] = starts[at] + shift, ends[at] + shift, warm_ups[at] ^ (shift == 0)
    return replace(plan, starts=starts, ends=ends, warm_ups=warm_ups)


def test_overdue_hours_penalty_and_moves_are_as_worked_by_hand():
    case = make_case(
        "order,revenue,due,deadline,promised,A,B\nX,240,3,3,,4,1\nY,100,2,12,5,1,1",
        "machine,running_kw,max_wait_hours\nA,0,\nB,0,1",
        progress="order,machine,hours_left\nX,A,2",
        planned="order,machine,start\nY,A,4\nY,B,5",
        downtime="machine,from,to\nB,0,4.5",
        cost_per_move=7,
    )
    starts, ends = [[0, 5 * HOUR], [4 * HOUR, 6 * HOUR]], [[2 * HOUR, 6 * HOUR], [5 * HOUR, 7 * HOUR]]
    plan = plan_of([0, 1], starts, ends)
    assert assert_agreement(case, SlowEvaluator(case), plan)
    # X waits 2 h too long and ends 3 h after its deadline, at a 24th of its revenue an hour. Y is 2 h late, and moves.
    assert SlowEvaluator(case).outcome(plan) == pytest.approx((5 * HOUR, 340 - 3 * 10 - 2 * 10 - 7, 1))


@pytest.mark.parametrize("seed", range(40))
def test_rules_and_money_agree_with_the_slow_evaluator_on_random_and_broken_plans(seed):
    (case, sound), rng = running_with_plan(seed, odd_seconds=seed % 4 > 0, orders=5, span=24), random.Random(seed)
    evaluator = SlowEvaluator(case)
    assert assert_agreement(case, evaluator, sound)
    nudges = [nudged(sound, rng) for _ in range(10 * bool(len(sound.starts)))]
    for plan in [*random_plans(case, seed), *nudges]:
        if plan.makespan <= case.horizon:
            assert_agreement(case, evaluator, plan)
