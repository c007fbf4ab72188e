"""Works through orders in sequence as `solver/kernels/place_in_stages.py` does. A page cannot wait for that to compile.

Each operation takes the machine on which it ends first, and is held back if the order would then wait too long.
Under a power limit that may bind, `time_needed_alone` runs only one machine at a time.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import accumulate

import numpy as np

from pfsoas.model.calendar import Calendar
from pfsoas.model.case import LONGEST_HORIZON, Case, Machine
from pfsoas.model.clock import Floats, runs
from pfsoas.model.site import Meter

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
        self.free, self.last = machine.warmup or 0, -1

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


class _LimitedQueue(_Queue):
    """A machine that warms up before each operation, while no other works, and keeps clear of the `barred` spans."""

    def __init__(self, index: int, machine: Machine, calendar: Calendar) -> None:
        super().__init__(index, machine, calendar)
        self.warmup = machine.warmup or 0
        self.min_wait = max(self.min_wait, min(self.warmup, self.max_wait))
        self.barred: tuple[list[int], list[int]] = [], []
        self.unlimited, self.span = self.span, self.clear_of_bars

    def clear_of_bars(self, time: int, work: int) -> tuple[int, int]:
        firsts, lasts = self.barred
        while True:
            start, end = self.unlimited(time, work)
            at = bisect_right(lasts, start - self.warmup)
            if end == NEVER or at == len(lasts) or firsts[at] >= end:
                return start, end
            time = lasts[at] + self.warmup


def room_under_limits(meter: Meter) -> Floats:
    """For each interval, the kW that the line can draw throughout it."""
    return meter.limits - (meter.load_kw - meter.solar_kw).reshape(len(meter.limits), -1).max(axis=1)


def _first_free(case: Case) -> int:
    """On a running line, a time after all that is fixed: waits, changeovers and pinned starts. Otherwise 0."""
    if not case.is_running:
        return 0
    pins = [each.start or 0 for order in case.orders for each in order.planned if each.pinned]
    waits = max(machine.min_wait for machine in case.machines)
    return max([0, *pins]) + max([waits, *case.changeovers.values()])


def time_needed_alone(case: Case, trial: Case, sequence: Sequence[int]) -> int:
    """As `time_needed`, but each order starts when the one before is complete. `trial` gives calendars and meter."""
    stages = [[_LimitedQueue(at, case.machines[at], trial.calendars[at]) for at in s.machines] for s in case.stages]
    idle = [machine.idle_kw if machine.warmup is None else 0.0 for machine in case.machines]
    edges, room = trial.meter.edges, room_under_limits(trial.meter) - sum(idle)

    @cache
    def bars(kw: float) -> tuple[tuple[list[int], list[int]], int]:
        """The spans without room for `kw`, and the longest time between them."""
        firsts, lasts = (edges[ends] for ends in runs(room < kw))
        return (firsts.tolist(), lasts.tolist()), (np.append(firsts, edges[-1]) - np.append(0, lasts)).max()

    needed = _first_free(case)
    for order in sequence:
        factor, durations = case.orders[order].energy_factor, case.orders[order].durations
        for queue in (queue for stage in stages for queue in stage if durations[queue.index]):
            machine = case.machines[queue.index]
            kw = max(machine.running_kw * factor, machine.warming_kw if queue.warmup else 0)
            barred, longest = bars(kw - idle[queue.index])
            # No deadline helps an operation that never has room. The solver says so, or finds that it just fits.
            queue.barred = barred if longest >= queue.warmup + durations[queue.index] else ([], [])
            queue.free = needed + queue.warmup
        if (needed := max(needed, _place(case, stages, order))) == NEVER:
            break
    return needed


def time_needed(case: Case, calendars: Sequence[Calendar], sequence: Sequence[int]) -> int:
    """A deadline under which the solver places the whole sequence. NEVER if the calendars end too soon."""
    stages = [[_Queue(at, case.machines[at], calendars[at]) for at in stage.machines] for stage in case.stages]
    needed = _first_free(case)
    for queue in (queue for stage in stages for queue in stage):
        queue.free = max(queue.free, needed)
    for order in sequence:
        if (needed := max(needed, _place(case, stages, order))) == NEVER:
            break
    return needed


def _place(case: Case, stages: Sequence[Sequence[_Queue]], order: int) -> int:
    """Gives the latest end that was tried, since an earlier deadline would make the solver choose otherwise."""
    durations, latest, running_on = case.orders[order].durations, 0, case.running_on[order]
    holds = [0] * len(durations)
    while True:
        ready = case.orders[order].release
        placed: list[tuple[_Queue, int]] = []
        for stage in stages:
            chosen, least_excess, first_end, visits = None, NEVER, NEVER, False
            is_limited = placed and placed[-1][0].index != running_on
            for queue in stage:
                if work := durations[queue.index]:
                    free, visits = queue.free, True
                    if case.changeovers and (change := _changeover(case, queue, order)):
                        free = queue.pausing(free, change)[1]
                    arrives = ready + queue.min_wait if placed else ready
                    span = queue.pausing if queue.index == running_on else queue.span
                    start, end = span(max(arrives, free, holds[queue.index]), work)
                    excess = max(0, start - ready - queue.max_wait) if is_limited else 0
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
