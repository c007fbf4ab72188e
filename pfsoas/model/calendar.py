"""When a machine is open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pfsoas.model.clock import MINUTE, DailyHours, Flags, Ints, WallMinutes, minutes_up, runs


@dataclass(frozen=True)
class Shift:
    """If `machine` is empty, the shift applies to every machine that has no shifts of its own."""

    machine: str
    hours: DailyHours
    extra_per_hour: float = 0.0  # for each hour that a machine works in it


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

    def span(self, ready: int, seconds: int, can_pause: bool) -> tuple[int, int] | None:
        """The earliest start and end of some work from `ready` on. None if it does not end within the horizon."""
        start = None
        for at in range(int(np.searchsorted(self.closes, ready, side="right")), len(self.opens)):
            opens, closes = max(ready, int(self.opens[at])), int(self.closes[at])
            start = start if can_pause and start is not None else opens
            if opens + seconds <= closes:
                return start, opens + seconds
            seconds -= (closes - opens) * can_pause
        return None

    def open_parts(self, starts: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
        """The open parts of some spans: for each part, the index of its span, its start and its end."""
        firsts = np.searchsorted(self.closes, starts, side="right")
        counts = np.maximum(0, np.searchsorted(self.opens, ends) - firsts)
        owners = np.repeat(np.arange(len(starts)), counts)
        stretches = np.arange(len(owners)) + (firsts - np.cumsum(counts) + counts)[owners]
        return (
            owners,
            np.maximum(starts[owners], self.opens[stretches]),
            np.minimum(ends[owners], self.closes[stretches]),
        )
