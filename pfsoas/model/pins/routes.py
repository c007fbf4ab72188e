"""Takes one order along its route, around the work that is booked.

It carries all the times at which the order can end a stage, since with a longest wait only a later one may lead on.
So if it finds no way, there is none.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple, TypeAlias

from pfsoas.model.pins.machine_time import Booking, MachineTime, Slot
from pfsoas.model.pins.pinned_line import PinnedLine

Window: TypeAlias = tuple[int, int]  # the first and the last second


class Stuck(NamedTuple):
    """The order finds no start on `machines`, where it can be at `ready`. With no machines, it is complete too late."""

    machines: tuple[int, ...]
    ready: int


@dataclass(frozen=True)
class Trip:
    """An order, and what it must keep to. All keys are machines."""

    order: int
    fixed: Mapping[int, int | None]  # the machines to use, each with its start or None
    behind: Mapping[int, Booking] = field(default_factory=dict)  # the work that it must follow
    barred: Mapping[int, Sequence[Window]] = field(default_factory=dict)  # starts that it must not have, sorted
    stages: int | None = None  # how many of its steps to take; by default all


def steps_of(line: PinnedLine, trip: Trip) -> list[tuple[int, ...]]:
    """For each operation that has not begun, the machines that it may use."""
    durations, running = line.case.orders[trip.order].durations, line.running.get(trip.order)
    steps = []
    for stage in line.case.stages:
        usable = [at for at in stage.machines if durations[at] and not (running and running.machine == at)]
        if usable:
            steps.append(tuple([at for at in usable if at in trip.fixed] or usable))
    return steps[: trip.stages]


def route_of(line: PinnedLine, machines: Sequence[MachineTime], trip: Trip) -> list[Booking] | Stuck:
    """The operations of a way that ends first. Without parallel machines, each is as early as on any way."""
    case, order, steps = line.case, line.case.orders[trip.order], steps_of(line, trip)
    running = line.running.get(trip.order)
    begun_end = running.end if running else order.begun.end if order.begun else None
    found: list[list[tuple[int, Slot]]] = []
    ends: list[Window] = []
    for step, usable in enumerate(steps):
        following = steps[step + 1] if step + 1 < len(steps) else ()
        needs_all = any(case.machines[at].max_wait is not None for at in following)
        slots, ready = [], []
        for at in usable:
            machine = case.machines[at]
            if step:
                longest = case.horizon if machine.max_wait is None else machine.max_wait
                windows = _joined((first + machine.min_wait, last + longest) for first, last in ends)
            else:  # A wait after an operation that had begun may run overdue, so it has no end.
                windows = [
                    (max(0, order.release, 0 if begun_end is None else begun_end + machine.min_wait), case.horizon)
                ]
            ready.append(windows[0][0])
            slots += [(at, slot) for slot in islice(_slots(machines[at], trip, windows), None if needs_all else 1)]
        if not slots:
            return Stuck(usable, min(ready))
        found.append(slots)
        ends = _joined((slot.first + slot.length, slot.last + slot.length) for _, slot in slots)
    if ends and ends[0][0] > order.deadline and not order.is_committed:
        return Stuck((), ends[0][0])
    return _traced_back(line, trip.order, found)


def _slots(machine: MachineTime, trip: Trip, windows: list[Window]) -> Iterator[Slot]:
    start, behind = trip.fixed.get(machine.index), trip.behind.get(machine.index)
    if start is not None:
        windows = [(start, start) for first, last in windows if first <= start <= last]
    for first, last in _without(windows, trip.barred.get(machine.index, ()) if start is None else ()):
        yield from machine.slots(trip.order, first, last, behind)


def _traced_back(line: PinnedLine, order: int, found: list[list[tuple[int, Slot]]]) -> list[Booking]:
    route, least, most = [], 0, line.case.horizon
    for slots in reversed(found):
        ends = ((max(least, slot.first + slot.length), at, slot) for at, slot in slots)
        end, at, slot = min(each for each in ends if each[0] <= min(most, each[2].last + each[2].length))
        machine, start = line.case.machines[at], end - slot.length
        route.append(Booking(order, at, start, end))
        least, most = 0 if machine.max_wait is None else start - machine.max_wait, start - machine.min_wait
    return route[::-1]


def _joined(windows: Iterable[Window]) -> list[Window]:
    joined: list[Window] = []
    for first, last in sorted(windows):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    return joined


def _without(windows: list[Window], barred: Sequence[Window]) -> Iterator[Window]:
    for first, last in windows:
        for low, high in barred:
            if low > last:
                break
            if low > first:
                yield first, low - 1
            first = max(first, high + 1)
        if first <= last:
            yield first, last
