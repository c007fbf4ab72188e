"""Spans of time on one machine: when it is closed, when it really works, and when it changes over."""

from __future__ import annotations

from collections.abc import Iterator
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


def open_parts(calendar: Calendar, start: int, end: int) -> list[Span]:
    first, last = calendar.closes.searchsorted(start, side="right"), calendar.opens.searchsorted(end)
    stretches = zip(calendar.opens[first:last].tolist(), calendar.closes[first:last].tolist(), strict=True)
    return [(max(start, opens), min(end, closes)) for opens, closes in stretches]


def closed_parts(calendar: Calendar, start: int, end: int) -> list[Span]:
    edges = [start, *(edge for part in open_parts(calendar, start, end) for edge in part), end]
    return [(first, last) for first, last in zip(edges[::2], edges[1::2], strict=True) if first < last]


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
