"""Tariffs as users state them, and the price curve that they give over one plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfsoas.language import Message, Text, phrase
from pfsoas.model.clock import (
    DAY,
    HOUR,
    MINUTE,
    MINUTES_A_DAY,
    WEEKDAY_NAMES,
    Clock,
    DailyHours,
    Flags,
    Floats,
    Ints,
    WallMinutes,
    minutes_up,
    runs,
    time_of_day,
)

EPOCH, SECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(seconds=1)
STARTS_FOR_STEP = 25

LONGEST_SHORT_GAP = 3 * 60 * MINUTE  # in a series; a gap up to this long gets the price before it


@dataclass(frozen=True, eq=False)
class PriceCurve:
    """`prices[i]` a kWh holds from `edges[i]` to `edges[i + 1]`. `periods[i]` is its name; a series has none."""

    edges: Ints
    prices: Floats
    periods: tuple[Text, ...]
    estimated_from: int | None = None

    @classmethod
    def of_minutes(cls, prices: Floats, start: int = 0, estimated_from: int | None = None) -> PriceCurve:
        """From a price for each minute after `start`."""
        firsts = np.flatnonzero(np.diff(prices, prepend=np.inf))
        return cls(start + np.append(firsts, len(prices)) * MINUTE, prices[firsts], (), estimated_from)

    def at(self, times: Ints) -> Floats:
        return self.prices[np.searchsorted(self.edges[1:-1], times, side="right")]

    def hours_times_price(self, starts: Ints, ends: Ints) -> Floats:
        """For each span, what 1 kW costs."""
        sums = np.append(0, np.cumsum(self.prices * np.diff(self.edges))) / HOUR
        return np.interp(ends, self.edges, sums) - np.interp(starts, self.edges, sums)


@dataclass(frozen=True)
class Period:
    hours: DailyHours
    price: float
    name: str = ""

    @property
    def rank(self) -> int:
        """Where periods overlap, the higher rank wins."""
        return bool(self.hours.days) + bool(self.hours.months)


class Flaw(NamedTuple):
    """Hours with no price (no `periods`), or on which two periods of one rank disagree."""

    when: Message
    periods: tuple[int, ...]


@dataclass(frozen=True)
class Pattern:
    periods: tuple[Period, ...]

    def curve(self, clock: Clock, wall: WallMinutes) -> PriceCurve:
        winner, _ = self._winners(wall)
        firsts = np.flatnonzero(np.diff(winner, prepend=-2))
        held = [self.periods[index] for index in winner[firsts]]
        prices = np.array([period.price for period in held], np.float64)
        names = tuple(period.name or phrase("{price:g} a kWh", price=period.price) for period in held)
        return PriceCurve(np.append(firsts, len(winner)) * MINUTE, prices, names)

    def by_minute(self, clock: Clock, wall: WallMinutes) -> Floats:
        """0 where no period holds."""
        return np.array([*(period.price for period in self.periods), 0.0])[self._winners(wall)[0]]

    def flaws(self, wall: WallMinutes, gaps: bool = True) -> list[Flaw]:
        """Gaps and ties in a whole week of each month that the plan touches, or else in the plan's own hours."""
        day, minute = np.divmod(np.arange(7 * MINUTES_A_DAY), MINUTES_A_DAY)
        for month in np.unique(wall.month):
            months = np.full(len(day), month)
            if found := self._flaws_in(WallMinutes(minute, day, months, months), gaps):
                return found
        return self._flaws_in(wall, gaps)

    def _winners(self, wall: WallMinutes) -> tuple[Ints, Ints]:
        """For each minute the period that holds, and one that ties with it at another price; -1 for none."""
        # Minutes that all periods treat alike are checked only once, so each month takes no more work than one week.
        cuts = sorted({minute for p in self.periods for minute in (p.hours.first_minute, p.hours.last_minute)})
        slots = np.searchsorted(cuts, wall.minute_of_day, side="right")
        kinds = ((slots * 7 + wall.weekday) * 13 + wall.month) * 13 + wall.month_yesterday
        _, firsts, alike = np.unique(kinds, return_index=True, return_inverse=True)
        wall = WallMinutes(*(part[firsts] for part in wall))
        winner, rival = np.full((2, len(firsts)), -1)
        ranks = np.array([*(period.rank for period in self.periods), -1])
        prices = np.array([*(period.price for period in self.periods), 0])
        for index in np.argsort(-ranks[:-1], kind="stable"):
            covered = self.periods[index].hours.covers(wall)
            rival[covered & (ranks[winner] == ranks[index]) & (prices[winner] != prices[index])] = index
            winner[covered & (winner < 0)] = index
        return winner[alike], rival[alike]

    def _flaws_in(self, wall: WallMinutes, gaps: bool) -> list[Flaw]:
        winner, rival = self._winners(wall)
        found = [Flaw(when, ()) for when in self._describe(winner < 0, wall)] if gaps else []
        for first, second in sorted(set(zip(winner[rival >= 0].tolist(), rival[rival >= 0].tolist(), strict=True))):
            found += [
                Flaw(when, (first, second)) for when in self._describe((winner == first) & (rival == second), wall)
            ]
        return found

    def _describe(self, flags: Flags, wall: WallMinutes) -> list[Message]:
        """Such as '12:00 to 13:00 on Sat, Sun'."""
        days_of: dict[tuple[str, str], set[int]] = {}
        for day in range(7):
            for first, after in zip(*runs(flags & (wall.weekday == day)), strict=True):
                hours = time_of_day(wall.minute_of_day[first]), time_of_day(wall.minute_of_day[after - 1] + 1)
                days_of.setdefault(hours, set()).add(day)
        found = [
            phrase("{start} to {end} every day", start=start, end=end)
            if len(days) == 7
            else phrase(
                "{start} to {end} on {days}",
                start=start,
                end=end,
                days=tuple(WEEKDAY_NAMES[day] for day in sorted(days)),
            )
            for (start, end), days in days_of.items()
        ]
        if any(period.hours.months for period in self.periods):
            return [
                phrase("{when} in month {month}", when=when, month=int(wall.month[flags.argmax()])) for when in found
            ]
        return found


@dataclass(frozen=True)
class Series:
    """`prices[i]` holds from `starts[i]`, in rising plan seconds, until the next start."""

    starts: tuple[int, ...]
    prices: tuple[float, ...]

    def end(self, clock: Clock) -> int:
        origin = int(clock.origin.timestamp())
        return last_price_end([origin + start for start in self.starts[-STARTS_FOR_STEP:]], clock.zone) - origin

    def repeated_days(self, clock: Clock) -> int:
        """How many of the last days are repeated to estimate prices after the end. With 0, the last price is used.

        An hour that the clocks skip counts, so that a day of 23 hours is a whole day.
        """
        first, end = self.starts[0], self.end(clock)
        length = end - first
        if length < 7 * DAY:
            before, after = (clock.local(time).utcoffset() or timedelta() for time in (first - 1, end))
            length += max(0, (after - before) // SECOND)
        return 7 if length >= 7 * DAY else int(length >= DAY)

    def sources(self, clock: Clock, count: int) -> Ints:
        """For each of the plan's first `count` minutes, the minute whose price it has: its own, unless estimated."""
        end, cycle = self.end(clock) // MINUTE, self.repeated_days(clock) * MINUTES_A_DAY
        known, sources = max(0, end), np.arange(count)
        if known < count and cycle:
            # Match by the wall clock, so that the evening peak stays in the evening after a clock change.
            # Where the clocks go back, the last day or week began more than `cycle` minutes before the end.
            first = max(minutes_up(self.starts[0]), end - cycle - MINUTES_A_DAY)
            past = np.maximum.accumulate(clock.local_minutes(first, end))
            wanted = past[-1] - (past[-1] - clock.local_minutes(known, count)) % cycle
            sources[known:] = first + np.searchsorted(past, wanted)
        return sources

    def by_minute(self, clock: Clock, wall: WallMinutes) -> Floats:
        """The first price also holds before its start."""
        times = self.sources(clock, len(wall.month)) * MINUTE
        return np.array(self.prices, float)[np.searchsorted(self.starts[1:], times, side="right")]

    def estimated_from(self, clock: Clock, horizon: int) -> int | None:
        """When the series ends and is repeated, if that is before `horizon`."""
        known = max(0, self.end(clock) // MINUTE) * MINUTE
        return known if known < horizon else None

    def curve(self, clock: Clock, wall: WallMinutes) -> PriceCurve:
        estimated_from = self.estimated_from(clock, len(wall.month) * MINUTE)
        return PriceCurve.of_minutes(self.by_minute(clock, wall), 0, estimated_from)


def last_price_end(starts: Sequence[int], zone: tzinfo) -> int:
    """The last price holds for the usual step of `starts`, which are seconds since 1970, as the result is.

    A step of whole days goes by the wall clock, so that a daily price lasts through a day of 23 or 25 hours.
    """
    starts = starts[-STARTS_FOR_STEP:]
    step = int(np.median(np.diff(starts))) if len(starts) > 1 else HOUR
    end = starts[-1] + step
    if DAY - HOUR <= step <= 31 * DAY + HOUR:
        # The clock is read a second early, as a day whose midnight is skipped starts at 01:00.
        walls = [(EPOCH + (start - 1) * SECOND).astimezone(zone).replace(tzinfo=None) + SECOND for start in starts]
        days = float(np.median([(later - earlier) / timedelta(days=1) for earlier, later in pairwise(walls)]))
        if days.is_integer():
            end = ((walls[-1] + timedelta(days=days)).replace(tzinfo=zone) - EPOCH) // SECOND
    return minutes_up(end) * MINUTE


FREE = Pattern((Period(DailyHours(0, MINUTES_A_DAY), 0.0),))


def usual_steps(steps: Ints) -> Ints:
    """For each step, the longer of the median steps just before and just after it, as a file may change its step."""
    reach = 5
    padded = np.pad(steps, reach, constant_values=np.sort(steps)[(len(steps) - 1) // 2])
    middles = np.sort(np.lib.stride_tricks.sliding_window_view(padded, reach))[:, reach // 2]
    return np.maximum(middles[: len(steps)], middles[reach + 1 :])
