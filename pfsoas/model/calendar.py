"""When a machine is open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pfsoas.model.clock import HOUR, MINUTE, DailyHours, Flags, Floats, Ints, WallMinutes, minutes_up, runs
from pfsoas.model.tariff import PriceCurve


@dataclass(frozen=True)
class Shift:
    """If `machine` is empty, the shift applies to every machine that has no shifts of its own."""

    machine: str
    hours: DailyHours


@dataclass(frozen=True)
class Downtime:
    """If `machine` is empty, the downtime applies to all machines."""

    machine: str
    start: int
    end: int


@dataclass(frozen=True, eq=False)
class Calendar:
    """The open stretches `opens[i]` to `closes[i]`, which never touch, up to the case's horizon."""

    opens: Ints
    closes: Ints

    @classmethod
    def of(cls, shifts: Sequence[DailyHours], stops: Sequence[tuple[int, int]], wall: WallMinutes) -> Calendar:
        is_open = np.full(len(wall.month), not shifts)
        for hours in shifts:
            is_open |= hours.covers(wall)
        for start, end in stops:
            is_open[max(0, minutes_up(start)) : max(0, minutes_up(end))] = False
        opens, closes = runs(is_open)
        return cls(opens * MINUTE, closes * MINUTE)

    def is_open(self, times: Ints) -> Flags:
        return np.searchsorted(self.opens, times, side="right") > np.searchsorted(self.closes, times, side="right")

    def open_seconds(self, times: Ints) -> Ints:
        """Open time from the plan's start until each of `times`."""
        begun = np.searchsorted(self.opens, times, side="right")
        whole = np.append(0, np.cumsum(self.closes - self.opens))[begun]
        return whole - np.maximum(0, np.append(0, self.closes)[begun] - times)

    def cost_of_one_kw(self, curve: PriceCurve, times: Ints) -> Floats:
        """What a draw of 1 kW in all open time costs, from the plan's start until each of `times`."""
        edges = np.union1d(curve.edges, np.append(self.opens, self.closes))
        costs = curve.at(edges[:-1]) * self.is_open(edges[:-1]) * np.diff(edges) / HOUR
        return np.interp(times, edges, np.append(0, np.cumsum(costs)))
