"""When one machine has room for an operation, given its calendar and the work that is booked on it.

Times are counted in *open seconds* where that is simpler: the machine's open time since the plan's start.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from copy import copy
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case

START = attrgetter("start")


class Booking(NamedTuple):
    """An operation with its times."""

    order: int
    machine: int
    start: int
    end: int


class Slot(NamedTuple):
    """An operation can start at any second from `first` to `last`, and then ends `length` later, pauses included."""

    first: int
    last: int
    length: int


class MachineTime:
    """With `shortcuts`, a changeover counts as the quickest way between two families, maybe by way of other orders.

    No plan is quicker than that, so a proof must count so.
    """

    def __init__(self, case: Case, index: int, shortcuts: bool) -> None:
        self.case, self.index, self.machine, self.shortcuts = case, index, case.machines[index], shortcuts
        self.opens: list[int] = case.calendars[index].opens.tolist()
        self.closes: list[int] = case.calendars[index].closes.tolist()
        self.open_before = [0, *accumulate(end - start for start, end in zip(self.opens, self.closes, strict=True))]
        self.warm_from = 0 if case.starts_warm(index) else self.machine.warmup or 0
        self.bookings: list[Booking] = []  # by start
        self._quickest: dict[str, dict[str, int]] = {}

    def copy(self) -> MachineTime:
        twin = copy(self)
        twin.bookings = list(self.bookings)
        return twin

    def book(self, booking: Booking) -> None:
        insort(self.bookings, booking, key=START)

    def before(self, start: int) -> Booking | None:
        """The last booking that starts earlier."""
        at = bisect_left(self.bookings, start, key=START)
        return self.bookings[at - 1] if at else None

    def open_seconds(self, time: int) -> int:
        at = bisect_right(self.opens, time) - 1
        return self.open_before[at] + min(time, self.closes[at]) - self.opens[at] if at >= 0 else 0

    def changeover(self, before: int | None, after: int) -> int:
        """Between two orders. With None, from how the machine is set up at the plan's start."""
        family = self.machine.family if before is None else self.case.orders[before].family
        wanted = self.case.orders[after].family
        direct = self.case.changeovers.get((self.machine.name, family, wanted), 0)
        if before is None and not family:
            return 0
        return self._quickest_from(family).get(wanted, direct) if direct and self.shortcuts else direct

    def set_up_after(self, before: Booking | None, order: int) -> int:
        """The open seconds after which the machine can start an order that comes after `before`."""
        if before is None:
            return self.changeover(None, order)
        return self.open_seconds(before.end) + self.changeover(before.order, order)

    def slots(self, order: int, first: int, last: int, behind: Booking | None = None) -> Iterator[Slot]:
        """The starts from `first` to `last` that leave the other orders' bookings alone, earliest first."""
        seconds, bookings = self.case.orders[order].durations[self.index], self.bookings
        low, high = self.open_seconds(max(first, self.warm_from)), self.open_seconds(last + 1) - 1
        low = max(low, self.set_up_after(behind, order)) if behind else low
        at = bisect_left(bookings, first, key=START)
        before = bookings[at - 1] if at else None
        while low <= high:
            at += at < len(bookings) and bookings[at].order == order
            after = bookings[at] if at < len(bookings) else None
            room = self.open_seconds(after.start) - self.changeover(order, after.order) - seconds if after else high
            yield from self.open_slots(max(low, self.set_up_after(before, order)), min(high, room), seconds)
            if after is None:
                return
            before, at, low = after, at + 1, max(low, self.open_seconds(after.end))

    def open_slots(self, low: int, high: int, seconds: int) -> Iterator[Slot]:
        """The starts that the calendar allows from `low` to `high`, which are open seconds."""
        before = self.open_before
        while low <= high and low + seconds <= before[-1]:
            begins_in, ends_in = bisect_right(before, low) - 1, bisect_left(before, low + seconds) - 1
            top = min(high, before[begins_in + 1] - 1, before[ends_in + 1] - seconds)
            if self.machine.can_pause or begins_in == ends_in:
                start = self.opens[begins_in] + low - before[begins_in]
                yield Slot(start, start + top - low, self.opens[ends_in] + low + seconds - before[ends_in] - start)
            low = top + 1

    def _quickest_from(self, family: str) -> dict[str, int]:
        """Dijkstra's shortest paths. Passing through a family takes as long as its shortest order."""
        if family not in self._quickest:
            work: dict[str, int] = {}
            for order in self.case.orders:
                if seconds := order.durations[self.index]:
                    work[order.family] = min(seconds, work.get(order.family, seconds))

            def direct(source: str) -> list[int]:
                return [self.case.changeovers.get((self.machine.name, source, target), 0) for target in work]

            families, lengths = list(work), np.array(list(work.values()))
            quickest, is_done = np.array(direct(family)), np.zeros(len(work), bool)
            while (through := np.where(is_done, np.inf, quickest + lengths)).min() < quickest.max():
                at = int(through.argmin())
                quickest, is_done[at] = np.minimum(quickest, int(through[at]) + np.array(direct(families[at]))), True
            self._quickest[family] = dict(zip(families, quickest.tolist(), strict=True))
        return self._quickest[family]
