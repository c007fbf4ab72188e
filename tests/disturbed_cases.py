"""Seeded cases part-way through a plan, with the next hours frozen, and what then goes wrong in them."""

import random
from dataclasses import replace

from pfsoas.draft.advance import advanced
from pfsoas.draft.to_case import build_case
from pfsoas.draft.to_case.reach import with_reach
from pfsoas.model.calendar import Downtime
from pfsoas.model.clock import HOUR, MINUTE
from pfsoas.model.running_line import Planned
from tests.cases import random_case, random_line, random_site
from tests.random_plans import some_plan
from tests.written_cases import draft_from


def frozen_draft(seed, **drawn):
    """A draft that was advanced along a plan made by chance, and has at least two pins."""
    step = MINUTE if drawn.get("odd_seconds", True) else HOUR
    for attempt in range(seed, 10**6, 9999):
        rng, draw = random.Random(attempt), [random_case, random_line, random_site][seed % 3]
        draft = draft_from(draw(attempt, plant_rules=rng.random() < 0.5, **drawn))
        case = build_case(draft)
        if (plan := some_plan(case, rng, step)) and plan.makespan > 2 * HOUR:
            to = rng.randrange(0, plan.makespan // 2, step)
            later = advanced(draft, case, plan, to, rng.choice([4, 8, 100]) * HOUR)
            if later.table("planned").column("pinned").count("yes") > 1:
                return later
    raise AssertionError(f"No plan was drawn from seed {seed}.")


def disturbed(draft, rng):
    """Its case after a breakdown, a running operation that takes longer, or one that has not started after all."""
    progress = draft.table("progress")
    running = [at for at, left in enumerate(progress.column("hours_left")) if left]
    if running and rng.random() < 0.5:
        at, left = rng.choice(running), progress.column("hours_left")
        left[at] = str(float(left[at]) + rng.randint(1, 3))
        not_started = replace(progress, rows=progress.rows[:at] + progress.rows[at + 1 :])
        return build_case(
            draft.with_table("progress", rng.choice([not_started, progress.with_column("hours_left", left)]))
        )
    case = build_case(draft)
    machine = rng.choice([row.machine for order in case.orders for row in order.planned])
    start = rng.choice([0, 0, 1, 2]) * HOUR
    stop = Downtime(case.machines[machine].name, start, start + rng.randint(1, 6) * HOUR)
    return with_reach(replace(case, downtime=(*case.downtime, stop)))


def with_wish(case, rng):
    """One planned operation is pinned to another time, and maybe another machine. Returns the case and that pin."""
    index, row = rng.choice([(at, row) for at, order in enumerate(case.orders) for row in order.planned if row.pinned])
    order = case.orders[index]
    machine = rng.choice([at for at in case.stages[case.stage_of[row.machine]].machines if order.durations[at]])
    wish = Planned(machine, max(0, row.start + rng.randint(-3, 6) * HOUR), True)
    order = replace(order, planned=tuple(wish if each == row else each for each in order.planned))
    return with_reach(replace(case, orders=(*case.orders[:index], order, *case.orders[index + 1 :]))), (index, machine)


def without_pins(case, freed):
    """The rows stay in the known plan. `freed` are (order, machine), or start so."""
    pins = {each[:2] for each in freed}
    orders = (
        replace(
            order,
            planned=tuple(replace(row, pinned=row.pinned and (at, row.machine) not in pins) for row in order.planned),
        )
        for at, order in enumerate(case.orders)
    )
    return with_reach(replace(case, orders=tuple(orders)))
