"""The check that every plan passes before anyone sees it. It shares no code with the solver."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from pfsoas.language import Message, phrase
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.model.power import demand_of, draws_of
from pfsoas.model.waits import past_deadlines, running_operations, waits_of

HALF_A_WATT = 0.0005  # in kW


def broken_rules(case: Case, plan: Plan) -> Iterator[Message]:
    accepted, visits = set(plan.sequence.tolist()), case.shortest_durations[plan.sequence] > 0
    if len(accepted) != len(plan.sequence):
        yield phrase("an order is planned twice")
    if not np.array_equal(np.nonzero(visits), (plan.positions, case.stage_of[plan.machines])):
        yield phrase("the operations are not those of the accepted orders")
        return
    if not 0 <= plan.slide <= case.max_slide:
        yield phrase("the slide is negative or exceeds the longest slide")
    if case.allows_overtaking and (np.diff(plan.starts[plan.firsts]) < 0).any():
        yield phrase("the orders are not listed by their first start")
    for index, order in enumerate(case.orders):
        if order.must_be_accepted and index not in accepted:
            yield phrase("{order} is required but rejected", order=order.name)
    yield from _along_routes(case, plan)
    for machine in range(len(case.machines)):
        yield from _on_machine(case, plan, machine)
    if any(row.limit_kw is not None for row in case.demand):
        yield from _at_the_meter(case, plan)


def _at_the_meter(case: Case, plan: Plan) -> Iterator[Message]:
    demand, meter = demand_of(case, draws_of(case, plan)), case.meter
    for at in np.flatnonzero(demand.is_drawing & (demand.kw > meter.limits + HALF_A_WATT)):
        yield phrase(
            "demand reaches {kw:,.1f} kW on {when}, above the limit of {limit:,.1f} kW",
            kw=float(demand.kw[at]),
            when=case.clock.local(meter.edges[at]),
            limit=float(meter.limits[at]),
        )


def _along_routes(case: Case, plan: Plan) -> Iterator[Message]:
    waits, releases = waits_of(case, plan), np.array([max(0, order.release) for order in case.orders])[plan.orders]
    is_early = waits.is_too_short | (plan.starts < releases * ~running_operations(case, plan))
    stages, known = case.stage_of[plan.machines], case.known_plan
    unpinned = known.pinned[plan.orders, stages] & known.differs(plan.orders, stages, plan.machines, plan.starts)
    for at in np.flatnonzero(is_early | unpinned | ((waits.excess > 0) & ~waits.follows_begun)):
        name, machine = case.orders[plan.orders[at]].name, case.machines[plan.machines[at]].name
        if is_early[at]:
            yield phrase("{order} starts on {machine} before it is ready", order=name, machine=machine)
        elif unpinned[at]:
            yield phrase("{order} on {machine} does not keep its pin", order=name, machine=machine)
        else:
            yield phrase("{order} waits too long for {machine}", order=name, machine=machine)
    for index in plan.sequence[past_deadlines(case, plan) > 0]:
        if not case.orders[index].is_committed:
            yield phrase("{order} misses its deadline", order=case.orders[index].name)


def _on_machine(case: Case, plan: Plan, index: int) -> Iterator[Message]:
    machine, calendar, queue = case.machines[index], case.calendars[index], plan.queue(index)
    orders, starts, ends = plan.orders[queue], plan.starts[queue], plan.ends[queue]
    durations = case.durations[orders, index]
    open_at_start, open_at_end = calendar.open_seconds(starts), calendar.open_seconds(ends)
    changeovers = np.zeros(len(queue), np.int64)
    if case.changeovers and len(queue):
        changeovers[0] = case.first_changeover(index, orders[0])
        changeovers[1:] = [case.changeover(index, before, after) for before, after in pairwise(orders.tolist())]
    gaps, is_running = open_at_start - np.append(0, open_at_end)[:-1], case.running_on[orders] == index
    is_cold = machine.warmup is not None and not case.starts_warm(index)
    overtaken = np.diff(plan.positions[queue], prepend=-1) < 0
    warms, is_first = plan.warm_ups[queue], np.arange(len(queue)) == 0
    faults = {
        phrase("cannot run there"): durations == 0,
        phrase("does not get exactly its processing time"): open_at_end - open_at_start != durations,
        phrase("starts or ends in closed time"): ~(calendar.is_open(starts) & calendar.is_open(ends - 1)),
        phrase("is interrupted"): (ends - starts != durations) & ~is_running & (not machine.can_pause),
        phrase("is running, but does not go on at once"): is_running & (open_at_start > 0),
        phrase("starts before the order ahead has ended"): np.append(False, starts[1:] < ends[:-1]),
        phrase("does not keep the plan's sequence"): overtaken & (not case.allows_overtaking),
        phrase("leaves no time for the changeover"): (gaps < changeovers) & (changeovers > 0),
        phrase("has a warm-up that the machine does not need"): warms & (machine.warmup is None),
        phrase("leaves no time for the warm-up"): warms & (starts - (machine.warmup or 0) < np.append(0, ends)[:-1]),
        phrase("starts while the machine is cold"): is_first & ~warms & is_cold,
    }
    for fault, broken in faults.items():
        for at in orders[np.flatnonzero(broken)]:
            yield phrase("{order} on {machine} {fault}", order=case.orders[at].name, machine=machine.name, fault=fault)
