"""Seeded cases with every rule, advanced along plans that were made by chance."""

import random

import numpy as np
import pytest

from pfsoas.draft.advance import advanced
from pfsoas.draft.to_case import build_case
from pfsoas.model.money import price
from pfsoas.model.power import draws_of
from pfsoas.model.rules import broken_rules
from tests.cases import random_case, random_site
from tests.random_plans import some_plan
from tests.rest_of_plan import rest_of
from tests.running_cases import random_running
from tests.written_cases import draft_from

SEEDS = range(45)


def planned(seed):
    """A draft, its case, and a plan of more than three minutes. One of the families is the empty one."""
    for attempt in range(seed, 10**6, 999):
        rng = random.Random(attempt)
        draw = [lambda at: random_case(at, plant_rules=True), random_site, random_running][seed % 3]
        draft = draft_from(draw(attempt))
        for name, column in (("orders", "family"), ("changeovers", "from_family"), ("changeovers", "to_family")):
            if table := draft.tables.get(name):
                cells = [cell.replace("z", "") for cell in table.column(column)]
                draft = draft.with_table(name, table.with_column(column, cells))
        case = build_case(draft)
        plan = some_plan(case, rng)
        if plan and plan.makespan > 180 and not list(broken_rules(case, plan)):
            return draft, case, plan, rng
    raise AssertionError("No plan was found.")


def minutes(case, plan, rng, count):
    """Times before the plan's end. Most lie close to where an operation or a warm-up starts or ends."""
    warm_ups = np.array([machine.warmup or 0 for machine in case.machines])[plan.machines]
    events = np.concatenate([plan.starts, plan.ends, plan.starts - warm_ups]) // 60
    near = {int(event) + step for event in events for step in (-1, 0, 1, rng.randrange(90))}
    near = sorted(minute * 60 for minute in near | {0, 1, 2} if 0 <= minute * 60 < plan.makespan)
    return sorted(rng.sample(near, min(count, len(near))))


def energy_after(case, plan, time):
    draws = draws_of(case, plan)
    return draws.kw @ np.maximum(0, draws.ends - np.maximum(time, draws.starts))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_rest_of_a_plan_is_valid_and_on_the_same_terms(seed):
    draft, case, plan, rng = planned(seed)
    before = price(case, plan)
    names = [case.orders[index].name for index in plan.sequence]
    penalties = dict(zip(names, before.penalties, strict=True))
    for to in [0, *minutes(case, plan, rng, 12)]:
        later = build_case(advanced(draft, case, plan, to, rng.choice([0, 7200, 10**6])))
        rest = rest_of(case, plan, later)
        assert list(map(str, broken_rules(later, rest))) == [], to
        money = price(later, rest)
        assert money.moves == 0
        assert money.overdue <= before.overdue
        assert money.penalties == pytest.approx([penalties[later.orders[index].name] for index in rest.sequence])
        if not to:
            assert money.tnr == pytest.approx(before.tnr + before.slide_cost + before.move_cost)


@pytest.mark.parametrize("seed", SEEDS)
def test_advancing_twice_equals_advancing_once(seed):
    draft, case, plan, rng = planned(seed)
    for _ in range(6):
        (first, second), frozen = minutes(case, plan, rng, 2), rng.choice([0, 7200])
        between = advanced(draft, case, plan, first, frozen)
        halfway = build_case(between)
        rest = rest_of(case, plan, halfway)
        twice = advanced(between, halfway, rest, second - first, frozen)
        once = advanced(draft, case, plan, second, frozen)
        for name in ("orders", "machines", "progress", "planned", "site", "solar"):
            assert twice.table(name) == once.table(name), (name, first, second)
        assert twice.settings == once.settings
        one, other = build_case(once), build_case(twice)
        for expected, found in zip(one.calendars, other.calendars, strict=True):
            assert (found.opens.tolist(), found.closes.tolist()) == (expected.opens.tolist(), expected.closes.tolist())
        # A case does not know the power of a warm-up, or of a machine's idling, that began before its start.
        if energy_after(case, plan, first) == pytest.approx(energy_after(halfway, rest, 0)):
            assert [row.paid_kw for row in other.demand] == pytest.approx([row.paid_kw for row in one.demand])
