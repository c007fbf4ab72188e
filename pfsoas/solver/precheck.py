"""Orders that no plan can take, explained before a run. No compiled code is needed, so a page can ask at once."""

from __future__ import annotations

import numpy as np

from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Ints


def obstacles(case: Case) -> list[Message]:
    orders = np.arange(len(case.orders))
    visits = case.shortest_durations > 0
    waits = [min(case.machines[index].min_wait for index in stage.machines) for stage in case.stages]
    lengths = case.shortest_durations.sum(axis=1) + (visits & (visits.cumsum(axis=1) > 1)) @ waits
    hopeless = [
        order.name
        for order, length in zip(case.orders, lengths.tolist(), strict=True)
        if order.release + length > order.deadline and not order.is_committed
    ]
    short_of_time = message(
        "work_longer_than_deadline",
        "Even on an empty line there is too little time for {orders}: the work takes longer than the "
        "time from release to deadline. Move the deadline later, or the release or the plan's start earlier.",
        orders=name_some(hopeless),
    )
    return too_long_to_run(case, orders) + [short_of_time] * bool(hopeless)


def too_long_to_run(case: Case, orders: Ints) -> list[Message]:
    """A sentence for each machine that is never open long enough for an order that has no other choice."""
    sentences, rooms = [], []
    for machine, calendar in zip(case.machines, case.calendars, strict=True):
        stretches = calendar.closes - calendar.opens
        rooms.append(stretches.sum() if machine.can_pause else stretches.max(initial=0))
    durations = case.durations[orders]
    fits = (durations > 0) & ((durations <= rooms) | (case.running_on[orders, None] == np.arange(len(rooms))))
    for index, (machine, room) in enumerate(zip(case.machines, rooms, strict=True)):
        stuck = orders[(durations[:, index] > 0) & ~fits[:, case.stages[case.stage_of[index]].machines].any(axis=1)]
        if not len(stuck) or room == case.horizon:
            continue
        needs = ((case.orders[order].name, case.orders[order].durations[index] / HOUR) for order in stuck)
        listed = name_some(phrase("{order} ({hours:g} h)", order=name, hours=hours) for name, hours in needs)
        if machine.can_pause or not room:
            sentence = message(
                "machine_open_too_little",
                "{machine} is open for {hours:g} hours in all before the last deadline, which is too "
                "little for {orders}. Add shifts, shorten its downtime, or move the deadlines later.",
                machine=machine.name,
                hours=int(room) / HOUR,
                orders=listed,
            )
        else:
            sentence = message(
                "open_stretch_too_short",
                "{machine} cannot pause, and its longest open stretch before the last deadline is "
                "{hours:g} hours, which is too short for {orders}. Let the machine pause (can_pause), "
                "lengthen or join its shifts, move its downtime, or split the order into smaller ones.",
                machine=machine.name,
                hours=int(room) / HOUR,
                orders=listed,
            )
        sentences.append(sentence)
    return sentences
