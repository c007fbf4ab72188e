"""Spans of time on one machine: when it is closed, really works, changes over, and is switched on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan

Span = tuple[int, int]


class Changeover(NamedTuple):
    """`order` is the index of the order that it prepares for. `seconds` is the open time from `start` to `end`."""

    from_family: str
    order: int
    seconds: int
    start: int
    end: int


class OnTime(NamedTuple):
    """A machine is switched on at `start`, is warm at `ready`, and is switched off at `end`, after its operations."""

    operations: list[int]
    start: int
    ready: int
    end: int
    was_on: bool = False  # If so, it is warm when the plan starts and stays on, and `start` and `ready` are 0.


def open_parts(calendar: Calendar, spans: Sequence[Span]) -> list[list[Span]]:
    """For each span."""
    starts, ends = np.array(spans, np.int64).reshape(-1, 2).T
    parts: list[list[Span]] = [[] for _span in spans]
    for owner, start, end in np.column_stack(calendar.open_parts(starts, ends)).tolist():
        parts[owner].append((start, end))
    return parts


def closed_parts(calendar: Calendar, spans: Sequence[Span]) -> list[list[Span]]:
    return [gaps(span, parts) for span, parts in zip(spans, open_parts(calendar, spans), strict=True)]


def gaps(span: Span, parts: Sequence[Span]) -> list[Span]:
    """What the parts, which follow each other in time, leave of a span."""
    edges = [span[0], *(edge for part in parts for edge in part), span[1]]
    return [(first, last) for first, last in zip(edges[::2], edges[1::2], strict=True) if first < last]


def previous_end(case: Case, plan: Plan, operation: int) -> tuple[int, int] | None:
    """The machine and the end of the order's work before an operation, also if that was before the plan's start."""
    if operation != plan.firsts[plan.positions[operation]]:
        return int(plan.machines[operation - 1]), int(plan.ends[operation - 1])
    begun = case.orders[plan.orders[operation]].begun
    return (begun.machine, begun.end) if begun and not begun.is_running else None


def on_times(case: Case, plan: Plan, machine: int) -> list[OnTime]:
    """Empty for a machine that has no warm-up."""
    if (warmup := case.machines[machine].warmup) is None:
        return []
    queue = plan.queue(machine)
    warm, *runs = np.split(queue, np.flatnonzero(plan.warm_ups[queue]))
    stays_on = [OnTime(warm.tolist(), 0, 0, int(plan.ends[warm[-1]]), was_on=True)] if len(warm) else []
    times = ((run.tolist(), int(plan.starts[run[0]]), int(plan.ends[run[-1]])) for run in runs)
    return stays_on + [OnTime(operations, ready - warmup, ready, end) for operations, ready, end in times]


def changeovers(case: Case, plan: Plan, machine: int) -> Iterator[Changeover]:
    """A plan gives changeovers no times of their own, so each follows the previous order, or the plan's start."""
    calendar = case.calendars[machine]
    open_by_closing = np.cumsum(calendar.closes - calendar.opens)
    queue = plan.queue(machine).tolist() if case.changeovers else []
    for ahead, behind in zip([None, *queue], queue, strict=False):
        order = int(plan.orders[behind])
        if ahead is None:
            family, start, seconds = case.machines[machine].family, np.array(0), case.first_changeover(machine, order)
        else:
            before, start = int(plan.orders[ahead]), plan.ends[ahead]
            family, seconds = case.orders[before].family, case.changeover(machine, before, order)
        if seconds:
            done = calendar.open_seconds(start) + seconds
            stretch = open_by_closing.searchsorted(done)
            end = calendar.closes[stretch] - open_by_closing[stretch] + done
            yield Changeover(family, order, seconds, int(start), int(end))
