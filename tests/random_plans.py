"""Plans made by chance and without the solver, with starts at any second."""

import random

import numpy as np

from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules


def random_plans(case, seed, tries=3):
    """Plans that grow by an order at a time. Some break a rule; the next one then grows from the last that did not.

    Until it holds all orders that must be accepted, a plan breaks that rule too.
    """
    rng, rows = random.Random(seed), []
    slide = rng.randint(0, case.max_slide)
    for index in _sequence(case, rng):
        for _ in range(tries):
            if route := _route(case, rng, index, rows, slips=True):
                plan = _plan(case, rows + route, slide)
                yield plan
                if _is_sound_so_far(case, plan):
                    rows += route
                    break


def some_plan(case, rng, step=1):
    """A plan that keeps every rule, with waits that are multiples of `step`. None if chance finds none."""
    rows = []
    for index in _sequence(case, rng):
        is_needed = case.orders[index].must_be_accepted
        for tried in range(12 if is_needed else 2):
            route = _route(case, rng, index, rows, step=step, delay=3600 * (tried // 2))
            if route and _is_sound_so_far(case, _plan(case, rows + route, 0)):
                rows += route
                break
        else:
            if is_needed:
                return None
    return _plan(case, rows, 0)


def _sequence(case, rng):
    """The running orders come first, from the line's end backwards, and then the others that must be accepted."""
    shuffled = rng.sample(range(len(case.orders)), len(case.orders))
    return sorted(shuffled, key=lambda index: (-case.running_on[index], not case.orders[index].must_be_accepted))


def _is_sound_so_far(case, plan):
    return all(str(fault).endswith("is required but rejected") for fault in broken_rules(case, plan))


def _route(case, rng, index, rows, *, slips=False, step=1, delay=0):
    """(order, machine, start, end, warm-up) for each stage, behind the machines' other work; None if time runs out.

    With `slips` it sometimes ignores a rule.
    """
    order, route = case.orders[index], []
    ended = order.begun.end if order.begun else None

    def slip(chance):
        return slips and rng.random() < chance

    for stage in case.stages:
        if usable := [at for at in stage.machines if order.durations[at]]:
            known = next((row for row in order.planned if row.machine in usable and not slip(0.1)), None)
            at = known.machine if known else rng.choice(usable)
            machine, calendar, is_running = case.machines[at], case.calendars[at], case.running_on[index] == at
            free, before = max(((end, other) for other, used, _, end, _ in rows if used == at), default=(0, None))
            is_cold = before is None and not case.starts_warm(at)
            warms_up = slip(0.02) if machine.warmup is None else not slip(0.05) if is_cold else rng.random() < 0.4
            if is_running:
                start = int(slip(0.05))
                warms_up &= calendar.open_seconds(np.array(machine.warmup or 0)) == 0 or slip(0.1)
            else:
                changeover = case.first_changeover(at, index) if before is None else case.changeover(at, before, index)
                set_up = calendar.span(free, changeover, True) if changeover and not slip(0.3) else None
                warm = free + max(0, (machine.warmup or 0) * warms_up - slip(0.05))
                arrives = 0 if ended is None else ended + machine.min_wait - slip(0.03)
                start, delay = max(order.release, arrives, warm, set_up[1] if set_up else 0) + delay, 0
                start += rng.choice([0, 0, rng.randrange(0, 900, step), rng.randrange(0, 7200, step)])
                if known and known.start is not None and (known.pinned or known.start >= start) and not slip(0.1):
                    start = known.start
            span = calendar.span(start, order.durations[at], machine.can_pause or is_running or slip(0.5))
            if span is None:
                return None
            ended = span[1]
            route.append((index, at, *span, warms_up))
    return route


def _plan(case, rows, slide):
    if case.allows_overtaking:
        first_starts = {order: start for order, _, start, _, _ in reversed(rows)}
        rows = sorted(rows, key=lambda row: (first_starts[row[0]], row))
    *columns, warm_ups = np.array(rows, np.int64).reshape(-1, 5).T
    return Plan(*columns, slide, warm_ups.astype(bool))
