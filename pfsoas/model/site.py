"""The site around the line: its other load, its solar power, and what its contract says about demand.

*Demand* is the mean power at the meter over an interval of the wall clock, usually a quarter hour. Power that is fed
into the grid counts as 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import numpy as np

from pfsoas.model.clock import MINUTE, Clock, DailyHours, Flags, Floats, Ints, WallMinutes
from pfsoas.model.tariff import Pattern, PriceCurve, Series

DEFAULT_DEMAND_MINUTES = 15
# Stated like a tariff, with kW in the place of prices. Hours that a pattern leaves out have 0 kW.
SitePower = Pattern | Series


@dataclass(frozen=True)
class DemandRow:
    """A charge, a limit or both, on the intervals that begin in `hours`. `paid_kw` is the peak paid for anyway."""

    hours: DailyHours
    per_kw: float = 0.0
    paid_kw: float = 0.0
    limit_kw: float | None = None


@dataclass(frozen=True, eq=False)
class Meter:
    """The site's meter with the line off, in k whole intervals. The first may begin before the plan does."""

    edges: Ints  # (k + 1,) in seconds
    load_kw: Floats  # for each minute from the first edge
    solar_kw: Floats
    rows: tuple[DemandRow, ...]
    covers: Flags  # (rows, k)
    last_deadline: int

    @classmethod
    def of(
        cls,
        clock: Clock,
        ends: tuple[int, int],
        minutes: int,
        powers: tuple[SitePower | None, SitePower | None],
        rows: Sequence[DemandRow],
    ) -> Meter:
        """`ends` are the horizon and the last deadline, and `powers` the load and the solar power.

        `minutes` must divide an hour.
        """
        horizon, last_deadline = ends
        early = clock.local(0).minute % minutes * MINUTE
        edges = np.arange(-early, horizon + minutes * MINUTE, minutes * MINUTE)
        earlier = Clock(clock.origin - timedelta(seconds=early), clock.zone)
        wall = earlier.wall_minutes((len(edges) - 1) * minutes)
        load_kw, solar_kw = (_by_minute(power, early, earlier, wall) for power in powers)
        beginnings = WallMinutes(*(part[::minutes] for part in wall))
        covers = np.array([row.hours.covers(beginnings) for row in rows], bool).reshape(len(rows), len(edges) - 1)
        return cls(edges, load_kw, solar_kw, tuple(rows), covers, last_deadline)

    @property
    def interval(self) -> int:
        """In seconds."""
        return int(self.edges[1] - self.edges[0])

    @cached_property
    def net_kw(self) -> PriceCurve:
        """The load less the solar power. It is negative where there is solar power to spare."""
        return PriceCurve.of_minutes(self.load_kw - self.solar_kw, int(self.edges[0]))

    @property
    def has_spare_solar(self) -> bool:
        return bool((self.net_kw.prices < 0).any())

    @cached_property
    def own_demand(self) -> Floats:
        """(k,) in kW, without the line."""
        return np.maximum(0, self.load_kw - self.solar_kw).reshape(len(self.edges) - 1, -1).mean(axis=1)

    @cached_property
    def paid_anyway(self) -> Floats:
        """(rows,) the row's `paid_kw` or, if higher, the site's own peak in its hours until the last deadline."""
        own = np.where(self.covers & (self.edges[:-1] < self.last_deadline), self.own_demand, 0).max(axis=1)
        return np.maximum(own, [row.paid_kw for row in self.rows])

    @cached_property
    def limits(self) -> Floats:
        """(k,) the lowest limit that holds, in kW; infinite where there is none."""
        limits = np.array([np.inf if row.limit_kw is None else row.limit_kw for row in self.rows])
        return np.where(self.covers, limits[:, None], np.inf).min(axis=0, initial=np.inf)


def _by_minute(power: SitePower | None, early: int, clock: Clock, wall: WallMinutes) -> Floats:
    """`clock` starts `early` seconds before the plan."""
    if power is None:
        return np.zeros(len(wall.month))
    if isinstance(power, Series):
        power = Series(tuple(start + early for start in power.starts), power.prices)
    return power.by_minute(clock, wall)
