"""Spans of time on one machine: when it is closed, really works, changes over, and is switched on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan

Span = tuple[int, int]


class Changeover(NamedTuple):
    """`before` and `after` are indices of orders."""

    before: int
    after: int
    start: int
    end: int


class OnTime(NamedTuple):
    """A machine is switched on at `start`, is warm at `ready`, and is switched off at `end`, after its operations."""

    operations: list[int]
    start: int
    ready: int
    end: int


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


def on_times(case: Case, plan: Plan, machine: int) -> list[OnTime]:
    """Empty for a machine that has no warm-up."""
    queue, warmup = plan.queue(machine), case.machines[machine].warmup or 0
    runs = np.split(queue, np.flatnonzero(plan.warm_ups[queue]))[1:]
    times = ((run.tolist(), int(plan.starts[run[0]]), int(plan.ends[run[-1]])) for run in runs)
    return [OnTime(operations, ready - warmup, ready, end) for operations, ready, end in times]


def changeovers(case: Case, plan: Plan, machine: int) -> Iterator[Changeover]:
    """A plan gives changeovers no times of their own, so each is placed right after the previous order."""
    calendar = case.calendars[machine]
    open_by_closing = np.cumsum(calendar.closes - calendar.opens)
    for ahead, behind in pairwise(plan.queue(machine) if case.changeovers else ()):
        before, after = int(plan.orders[ahead]), int(plan.orders[behind])
        if seconds := case.changeover(machine, before, after):
            start = plan.ends[ahead]
            done = calendar.open_seconds(start) + seconds
            stretch = open_by_closing.searchsorted(done)
            yield Changeover(before, after, int(start), int(calendar.closes[stretch] - open_by_closing[stretch] + done))
