"""The power that a plan draws, and what the site's meter then reads."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, Floats, Ints
from pfsoas.model.plan import Plan
from pfsoas.model.tariff import PriceCurve

WORK, IDLE, WARM_UP = 0, 1, 2
NO_POWER_KW = 1e-6  # less is only the noise of adding up


class Draws(NamedTuple):
    """Spans in which one machine draws a constant power. An idle gap belongs to the operation after it."""

    operations: Ints
    kinds: Ints
    starts: Ints
    ends: Ints
    kw: Floats


def draws_of(case: Case, plan: Plan) -> Draws:
    """A machine with a warm-up is off whenever it has no span here."""
    columns: list[list[NDArray[Any]]] = [[np.empty(0, np.int64)] for _field in Draws._fields]
    factors = np.array([order.energy_factor for order in case.orders])[plan.orders]
    for index, machine in enumerate(case.machines):
        for kind, operations, starts, ends in _spans(case, plan, index):
            kw = {WORK: machine.running_kw * factors[operations], IDLE: machine.idle_kw, WARM_UP: machine.warming_kw}
            parts = np.broadcast_arrays(operations, kind, starts, ends, kw[kind])
            for column, part in zip(columns, parts, strict=True):
                column.append(part[ends > starts])
    operations, kinds, starts, ends, power = (np.concatenate(column) for column in columns)
    return Draws(operations, kinds, starts, ends, power.astype(float))


def _spans(case: Case, plan: Plan, index: int) -> Iterator[tuple[int, Ints, Ints, Ints]]:
    """One machine's spans, as (kind, operations, starts, ends)."""
    machine, calendar, queue = case.machines[index], case.calendars[index], plan.queue(index)
    starts, ends = plan.starts[queue], plan.ends[queue]
    owners, opens, closes = calendar.open_parts(starts, ends)
    yield WORK, queue[owners], opens, closes
    if machine.warmup is None:
        owners, opens, closes = calendar.open_parts(ends[:-1], starts[1:])
        yield IDLE, queue[1:][owners], opens, closes
        return
    pauses, warms = np.flatnonzero(np.diff(owners) == 0), plan.warm_ups[queue]
    yield IDLE, queue[owners[pauses]], closes[pauses], opens[pauses + 1]
    yield IDLE, queue[~warms], np.append(0, ends)[:-1][~warms], starts[~warms]
    yield WARM_UP, queue[warms], starts[warms] - machine.warmup, starts[warms]


class Readings(NamedTuple):
    """The line's power, and the site's, are constant from `edges[i]` to `edges[i + 1]`, inside one interval."""

    edges: Ints
    line_kw: Floats
    site_kw: Floats  # negative where there is solar power to spare

    @property
    def bought_kw(self) -> Floats:
        """The part of the line's power that comes from the grid."""
        return np.maximum(0, self.site_kw + self.line_kw) - np.maximum(0, self.site_kw)


def readings_of(case: Case, draws: Draws) -> Readings:
    meter, times = case.meter, np.append(draws.starts, draws.ends)
    edges = np.unique(np.concatenate([times, meter.edges, meter.net_kw.edges, case.prices.edges]))
    steps = np.bincount(np.searchsorted(edges, times), np.append(draws.kw, -draws.kw), len(edges))
    line_kw = np.cumsum(steps, dtype=float)[:-1]
    return Readings(edges, np.where(line_kw > NO_POWER_KW, line_kw, 0.0), meter.net_kw.at(edges[:-1]))


def prices_paid(case: Case, draws: Draws) -> PriceCurve:
    """What a kWh of the line costs. Spare solar power costs the feed-in rate, and all machines share it."""
    if case.solar is None and case.load is None:
        return case.prices
    readings = readings_of(case, draws)
    bought = np.divide(readings.bought_kw, readings.line_kw, np.ones(len(readings.line_kw)), where=readings.line_kw > 0)
    prices = bought * case.prices.at(readings.edges[:-1]) + (1 - bought) * case.feed_in_per_kwh
    return PriceCurve(readings.edges, prices, ())


class Demand(NamedTuple):
    """For each interval of the case's meter."""

    kw: Floats
    is_drawing: Flags  # Only intervals in which the line draws power count for limits and charges.


def demand_of(case: Case, draws: Draws) -> Demand:
    meter, readings = case.meter, readings_of(case, draws)
    intervals, count = np.searchsorted(meter.edges[1:-1], readings.edges[:-1], side="right"), len(meter.own_demand)
    added = np.bincount(intervals, readings.bought_kw * np.diff(readings.edges), count) / meter.interval
    return Demand(meter.own_demand + added, np.bincount(intervals, readings.line_kw, count) > 0)
