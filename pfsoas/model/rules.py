"""The check that every plan passes before anyone sees it. It shares no code with the solver."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.plan import Plan


def broken_rules(case: Case, plan: Plan) -> Iterator[str]:
    accepted, visits = set(plan.sequence.tolist()), case.durations[plan.sequence] > 0
    if len(accepted) != len(plan.sequence):
        yield "an order is planned twice"
    if not np.array_equal(np.nonzero(visits), (plan.positions, plan.machines)):
        yield "the operations are not those of the accepted orders"
        return
    if not 0 <= plan.slide <= case.max_slide:
        yield "the slide lies outside its window"
    for index, order in enumerate(case.orders):
        if order.required and index not in accepted:
            yield f"{order.name} is required but rejected"
    yield from _along_routes(case, plan)
    for machine in range(len(case.machines)):
        yield from _on_machine(case, plan, machine)


def _along_routes(case: Case, plan: Plan) -> Iterator[str]:
    orders = [case.orders[index] for index in plan.sequence]
    ready = np.roll(plan.ends, 1)
    ready[plan.firsts] = [max(0, order.release) for order in orders]
    for at in np.flatnonzero(plan.starts < ready):
        order, machine = case.orders[plan.orders[at]], case.machines[plan.machines[at]]
        yield f"{order.name} starts on {machine.name} before it is ready"
    for order, completion in zip(orders, plan.completions.tolist(), strict=True):
        if completion > order.deadline:
            yield f"{order.name} misses its deadline"


def _on_machine(case: Case, plan: Plan, index: int) -> Iterator[str]:
    machine, calendar, queue = case.machines[index], case.calendars[index], plan.queue(index)
    orders, starts, ends = plan.orders[queue], plan.starts[queue], plan.ends[queue]
    durations = case.durations[orders, index]
    open_at_start, open_at_end = calendar.open_seconds(starts), calendar.open_seconds(ends)
    pairs = pairwise(orders.tolist())
    changeovers = [case.changeover(index, before, after) for before, after in pairs] if case.changeovers else 0
    faults = {
        "does not get exactly its processing time": open_at_end - open_at_start != durations,
        "starts or ends in closed time": ~(calendar.is_open(starts) & calendar.is_open(ends - 1)),
        "is interrupted": (ends - starts != durations) & (not machine.can_pause),
        "starts before the order ahead has ended": np.append(False, starts[1:] < ends[:-1]),
        "does not keep the plan's sequence": np.diff(plan.positions[queue], prepend=-1) < 0,
        "leaves no time for the changeover": np.append(False, open_at_start[1:] - open_at_end[:-1] < changeovers),
    }
    for text, broken in faults.items():
        for position in np.flatnonzero(broken):
            yield f"{case.orders[orders[position]].name} on {machine.name} {text}"
