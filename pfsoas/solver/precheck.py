"""Orders that no plan can take, explained before a run. No compiled code is needed, so a page can ask at once."""

from __future__ import annotations

import numpy as np

from pfsoas.errors import name_some
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Ints


def obstacles(case: Case) -> list[str]:
    orders = np.arange(len(case.orders))
    hopeless = [order.name for order in case.orders if order.release + sum(order.durations) > order.deadline]
    short_of_time = (
        f"Even on an empty line there is too little time for {name_some(hopeless)}: the work takes longer than the "
        "time from release to deadline. Move the deadline later, or the release or the plan's start earlier."
    )
    return too_long_to_run(case, orders) + [short_of_time] * bool(hopeless)


def too_long_to_run(case: Case, orders: Ints) -> list[str]:
    """A sentence for each machine that is never open long enough for the operation of one of these orders."""
    sentences = []
    for index, (machine, calendar) in enumerate(zip(case.machines, case.calendars, strict=True)):
        stretches = calendar.closes - calendar.opens
        room = stretches.sum() if machine.can_pause else stretches.max(initial=0)
        stuck = orders[case.durations[orders, index] > room]
        if not len(stuck) or room == case.horizon:
            continue
        listed = name_some(f"{case.orders[order].name} ({case.durations[order, index] / HOUR:g} h)" for order in stuck)
        if machine.can_pause or not room:
            sentences.append(
                f"{machine.name} is open for {room / HOUR:g} hours in all before the last deadline, which is too "
                f"little for {listed}. Add shifts, shorten its downtime, or move the deadlines later."
            )
        else:
            sentences.append(
                f"{machine.name} cannot pause, and its longest open stretch before the last deadline is "
                f"{room / HOUR:g} hours, which is too short for {listed}. Let the machine pause (can_pause), "
                "lengthen or join its shifts, move its downtime, or split the order into smaller ones."
            )
    return sentences
