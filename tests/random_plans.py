"""Plans made by chance and without the solver, with starts at any second."""

import random

import numpy as np

from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules


def random_plans(case, seed, tries=3):
    """Plans that grow by an order at a time. Some break a rule; the next one then grows from the last that did not.

    The case must have no required orders.
    """
    rng, rows = random.Random(seed), []
    slide = rng.randint(0, case.max_slide)
    for index in rng.sample(range(len(case.orders)), len(case.orders)):
        for _ in range(tries):
            if route := _route(case, rng, index, rows):
                plan = _plan(case, rows + route, slide)
                yield plan
                if not any(broken_rules(case, plan)):
                    rows += route
                    break


def _route(case, rng, index, rows):
    """(order, machine, start, end, warm-up) for each stage, behind the machines' other work; None if time runs out."""
    order, route, ready = case.orders[index], [], case.orders[index].release
    for stage in case.stages:
        if usable := [at for at in stage.machines if order.durations[at]]:
            at = rng.choice(usable)
            machine, calendar = case.machines[at], case.calendars[at]
            free = max((end for _, used, _, end, _ in rows if used == at), default=0)
            warms_up = rng.random() < (0.02 if machine.warmup is None else 0.4 if free else 0.95)
            warming = (machine.warmup or 0) * warms_up - (rng.random() < 0.05)
            start = max(ready + machine.min_wait * bool(route), free + max(0, warming))
            start += rng.choice([0, 0, rng.randrange(900), rng.randrange(7200)])
            _, opens, closes = calendar.open_parts(np.array([start]), np.array([case.horizon]))
            left = order.durations[at] - np.cumsum(closes - opens)
            if not (left <= 0).any():
                return None
            ready = int((closes + left)[left <= 0][0])
            route.append((index, at, int(opens[0]), ready, warms_up))
    return route


def _plan(case, rows, slide):
    if case.allows_overtaking:
        first_starts = {order: start for order, _, start, _, _ in reversed(rows)}
        rows = sorted(rows, key=lambda row: (first_starts[row[0]], row))
    *columns, warm_ups = np.array(rows, np.int64).T
    return Plan(*columns, slide, warm_ups.astype(bool))
