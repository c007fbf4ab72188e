"""Where and when the known plan has each operation that is still to do."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pfsoas.model.case import Case
from pfsoas.model.result import Result


class Place(NamedTuple):
    """A machine of the new case, and seconds from its start. The times are None if only the machine is known."""

    machine: int
    start: int | None
    end: int | None


Places = dict[tuple[int, int], Place]  # by the indices of the order and the stage


def known_places(case: Case, earlier: Result | None) -> Places:
    """The case's known plan, completed from the earlier result: that has the ends, and the places before any pin."""
    places = dict(_in_result(case, earlier)) if earlier else {}
    calendars = replace(case, downtime=()).calendars  # A stop may be newer than the known plan.
    for index, order in enumerate(case.orders):
        for row in order.planned:
            key, start = (index, int(case.stage_of[row.machine])), row.start
            if (old := places.get(key)) and (row.pinned or (old.machine == row.machine and start in (None, old.start))):
                continue
            end = None
            if start is not None:
                seconds = order.durations[row.machine]
                span = calendars[row.machine].span(start, seconds, case.machines[row.machine].can_pause)
                end = span[1] if span and span[0] == start else start + seconds
            places[key] = Place(row.machine, start, end)
    return places


def seconds_since(earlier: Case, case: Case) -> int:
    """From the earlier case's start to this one's."""
    return earlier.clock.seconds(case.clock.origin)


def _in_result(case: Case, earlier: Result) -> Iterator[tuple[tuple[int, int], Place]]:
    orders = {order.name: index for index, order in enumerate(case.orders)}
    machines = {machine.name: index for index, machine in enumerate(case.machines)}
    old, plan, since = earlier.case, earlier.plan, seconds_since(earlier.case, case)
    columns = plan.orders, plan.machines, plan.starts - since, plan.ends - since
    for old_order, old_machine, start, end in zip(*(each.tolist() for each in columns), strict=True):
        order, machine = orders.get(old.orders[old_order].name), machines.get(old.machines[old_machine].name)
        if order is not None and machine is not None:
            yield (order, int(case.stage_of[machine])), Place(machine, start, end)
