"""Works through orders in sequence as `solver/kernels/place_in_stages.py` does. A page cannot wait for that to compile.

Each operation takes the machine on which it ends first, and is held back if the order would then wait too long.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from pfsoas.model.calendar import Calendar
from pfsoas.model.case import LONGEST_HORIZON, Case, Machine

NEVER = 2 * LONGEST_HORIZON


class _Queue:
    """One machine: its open time, and when it is `free` after the `last` order."""

    def __init__(self, index: int, machine: Machine, calendar: Calendar) -> None:
        self.index, self.min_wait = index, machine.min_wait
        self.max_wait = NEVER if machine.max_wait is None else machine.max_wait
        self.span = self.pausing if machine.can_pause else self.unbroken
        self.opens: list[int] = calendar.opens.tolist()
        self.closes: list[int] = calendar.closes.tolist()
        self.sums: list[int] = list(accumulate((calendar.closes - calendar.opens).tolist()))
        self.free, self.last = 0, -1

    def pausing(self, time: int, work: int) -> tuple[int, int]:
        """The start and end of `work` seconds of open time, from `time` on."""
        if (at := bisect_right(self.closes, time)) == len(self.closes):
            return NEVER, NEVER
        start = max(time, self.opens[at])
        target = self.sums[at] - (self.closes[at] - start) + work
        at = bisect_left(self.sums, target)
        return start, self.closes[at] - (self.sums[at] - target) if at < len(self.sums) else NEVER

    def unbroken(self, time: int, work: int) -> tuple[int, int]:
        for at in range(bisect_right(self.closes, time), len(self.closes)):
            if (start := max(time, self.opens[at])) + work <= self.closes[at]:
                return start, start + work
        return NEVER, NEVER

    def ready_to_end_from(self, end: int, work: int) -> int:
        """The first time from which the work does not end before `end`."""
        return bisect_left(range(end), end, key=lambda time: self.span(time, work)[1])


def time_needed(case: Case, calendars: Sequence[Calendar], sequence: Sequence[int]) -> int:
    """A deadline under which the solver places the whole sequence. NEVER if the calendars end too soon."""
    stages = [[_Queue(at, case.machines[at], calendars[at]) for at in stage.machines] for stage in case.stages]
    needed = 0
    for order in sequence:
        if (needed := max(needed, _place(case, stages, order))) == NEVER:
            break
    return needed


def _place(case: Case, stages: Sequence[Sequence[_Queue]], order: int) -> int:
    """Gives the latest end that was tried, since an earlier deadline would make the solver choose otherwise."""
    durations, latest = case.orders[order].durations, 0
    holds = [0] * len(durations)
    while True:
        ready = case.orders[order].release
        placed: list[tuple[_Queue, int]] = []
        for stage in stages:
            chosen, least_excess, first_end, visits = None, NEVER, NEVER, False
            for queue in stage:
                if work := durations[queue.index]:
                    free, visits = queue.free, True
                    if case.changeovers and (change := _changeover(case, queue, order)):
                        free = queue.pausing(free, change)[1]
                    arrives = ready + queue.min_wait if placed else ready
                    start, end = queue.span(max(arrives, free, holds[queue.index]), work)
                    excess = max(0, start - ready - queue.max_wait) if placed else 0
                    if end < NEVER and (excess, end) < (least_excess, first_end):
                        chosen, least_excess, first_end = queue, excess, end
            if not chosen:
                if visits:
                    return NEVER
                continue
            latest = max(latest, first_end)
            if least_excess:
                before = placed[-1][0]
                holds[before.index] = before.ready_to_end_from(ready + least_excess, durations[before.index])
                break
            placed.append((chosen, ready := first_end))
        else:
            for queue, end in placed:
                queue.free, queue.last = end, order
            return latest


def _changeover(case: Case, queue: _Queue, order: int) -> int:
    return case.changeover(queue.index, queue.last, order) if queue.last >= 0 else 0
