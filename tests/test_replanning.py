"""Planning, advancing and planning again, on seeded cases with every rule."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.draft.advance import advanced
from pfsoas.draft.to_case import build_case
from pfsoas.model.clock import DAY, HOUR
from pfsoas.model.money import price
from pfsoas.readers.clean_form import draft_of
from pfsoas.solver.options import METHODS
from tests.cases import DEAR_MORNING, case_files, random_case, random_line, random_site
from tests.rest_of_plan import rest_of
from tests.running_cases import random_running
from tests.slow_evaluator import SlowEvaluator
from tests.written_cases import draft_from

CENT = 0.01


def planned(seed):
    """A draft, and a result for it with some work."""
    for attempt in range(seed, 10**6, 999):
        draw = [random_case, random_line, random_site][seed % 3]
        draft = draft_from(replace(draw(attempt, plant_rules=seed % 2), cost_per_move=seed % 4))
        if (result := pfsoas.solve(build_case(draft), iterations=5)).accepted:
            return draft, result
    raise AssertionError("No order was accepted.")


@pytest.mark.parametrize("seed", range(12))
def test_with_nothing_changed_every_method_does_at_least_as_well_as_the_rest_of_the_old_plan(seed):
    (draft, old), rng = planned(seed), random.Random(seed)
    for _ in range(3):
        to, frozen = rng.randrange(0, old.plan.makespan, 60), rng.choice([0, 0, 3 * HOUR])
        later = build_case(advanced(draft, old.case, old.plan, to, frozen))
        rest = price(later, rest_of(old.case, old.plan, later)).tnr
        for method in METHODS:
            new = pfsoas.solve(later, method, seed=seed, iterations=2)
            assert new.money.overdue == 0 and new.tnr >= rest - CENT, (to, frozen, method)


def week_draft(seed):
    """Work for about a week, from the Thursday before the clocks change."""
    rng = random.Random(seed)
    orders = ["order,revenue,release,due,deadline,family,A,B,C"]
    for index in range(16):
        times = ",".join(str(rng.randint(8, 40) / 5) for _ in "ABC")
        orders.append(f"O{index},900,{9 * index},{9 * index + 30},{9 * index + 50},{rng.choice('xy')},{times}")
    machines = "machine,stage,running_kw,idle_kw,can_pause,warmup_hours\nA,,5,1,yes,\nB,,20,4,yes,1\nC,,5,1,no,"
    files = case_files(
        "\n".join(orders),
        machines + "\nC2,C,7,1,no," * (seed % 2),
        DEAR_MORNING,
        shifts="machine,from,to\nA,05:00,23:00",
        changeovers="machine,from_family,to_family,hours\nB,x,y,1.5",
        start=["2026-03-26 06:00", "2026-10-22 06:00"][seed // 2 % 2],
        timezone="Europe/Berlin",
    )
    return draft_of(files.items())


@pytest.mark.parametrize("seed", range(4))
def test_a_week_replayed_across_a_clock_change_does_each_operation_exactly_once(seed):
    draft, days = week_draft(seed), []
    first = case = build_case(draft)
    started, worked, accepted = Counter(), Counter(), set()
    while True:
        result = pfsoas.solve(case, seed=len(days), iterations=3)
        plan, evaluator = result.plan, SlowEvaluator(case)
        accepted |= set(result.accepted)
        days.append(to := case.clock.seconds(case.clock.local(DAY).replace(hour=6)))
        for at in np.flatnonzero(plan.starts < to):
            order, machine = plan.orders[at], int(plan.machines[at])
            operation = case.orders[order].name, case.stage_of[machine]
            started[operation] += case.running_on[order] != machine
            worked[operation] += evaluator.open_time_and_cost(machine, int(plan.starts[at]), min(to, plan.ends[at]))[0]
        if plan.makespan <= to:
            break
        case = build_case(draft := advanced(draft, case, plan, to, 4 * HOUR))
    needed = {
        (order.name, stage): seconds
        for order, row in zip(first.orders, first.shortest_durations.tolist(), strict=True)
        for stage, seconds in enumerate(row)
        if order.name in accepted
    }
    assert len(days) >= 7 and {23 * HOUR, 25 * HOUR} & set(days) and len(accepted) > 12
    assert (started, worked) == (dict.fromkeys(needed, 1), needed)


@pytest.mark.parametrize("seed", range(15))
def test_a_quote_on_a_running_line_breaks_no_pin_and_no_promise(seed):
    case = random_running(seed, orders=6)
    result = pfsoas.solve(case, iterations=5)
    hours = {stage.name: 1 for stage in case.stages}
    try:
        quote = pfsoas.quote(result, hours, family="x", dates=[case.clock.local(at * HOUR) for at in (6, 12, 48)])
    except pfsoas.NoPlanError as error:  # The line may have no way for it, even when it is empty.
        assert error.why.code != "broken_plan" and (case.demand or case.shifts)
        return
    evaluator = SlowEvaluator(quote.case)
    before = dict(zip(result.plan.sequence.tolist(), result.plan.completions.tolist(), strict=True))
    assert quote.earliest.keeps_promises
    for offer in quote.offers:
        assert evaluator.outcome(offer.plan).overdue <= result.money.overdue  # It asserts the pins too.
        after = dict(zip(offer.plan.sequence.tolist(), offer.plan.completions.tolist(), strict=True))
        assert after[len(case.orders)] <= case.clock.seconds(offer.delivery)
        for index, completion in before.items():
            order = case.orders[index]
            if index not in after:
                assert order.name in offer.dropped
            elif after[index] > max(completion, order.promise(result.plan.slide)):
                assert order.name in offer.delayed
