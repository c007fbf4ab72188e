"""Plan time (whole seconds of elapsed time from the start) and its link to the wall clock."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from pfsoas.language import phrase
from pfsoas.language.dates import day_ended_by, end_label, moment_label

MINUTE = 60
HOUR = 3600
DAY = 24 * HOUR
MINUTES_A_DAY = 1440
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")  # as files spell them
WEEKDAY_NAMES = phrase("Mon"), phrase("Tue"), phrase("Wed"), phrase("Thu"), phrase("Fri"), phrase("Sat"), phrase("Sun")

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def to_seconds(hours: float) -> int:
    return round(hours * HOUR)


def minutes_up(seconds: int) -> int:
    return -(-seconds // MINUTE)


def time_of_day(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


class End(datetime):
    """A moment at which something ends or is due. Tables for people show it as `end_label` does."""

    @classmethod
    def at(cls, moment: datetime) -> End:
        return cls.combine(moment.date(), moment.timetz())

    def within_its_day(self) -> datetime:
        """The wall clock, with 23:59:59 for the end of a day, since a date cell cannot hold 24:00."""
        day = day_ended_by(self)
        return datetime.combine(day, time(23, 59, 59)) if day else datetime.combine(self.date(), self.time())


class WallMinutes(NamedTuple):
    """The local time and date for each of a run of minutes. Monday is 0, and January is 1."""

    minute_of_day: Ints
    weekday: Ints
    month: Ints
    month_yesterday: Ints


@dataclass(frozen=True)
class Clock:
    """`origin` is the plan's start in UTC, on a whole minute."""

    origin: datetime
    zone: ZoneInfo

    def seconds(self, moment: datetime) -> int:
        """A moment without an offset is read in the plant's zone."""
        aware = moment if moment.tzinfo else moment.replace(tzinfo=self.zone)
        return round((aware - self.origin).total_seconds())

    def local(self, seconds: int) -> datetime:
        return (self.origin + timedelta(seconds=int(seconds))).astimezone(self.zone)

    def end(self, seconds: int) -> End:
        return End.at(self.local(seconds))

    def label(self, seconds: int) -> str:
        return moment_label(self.local(seconds))

    def end_label(self, seconds: int) -> str:
        return end_label(self.local(seconds))

    def local_minutes(self, first: int, last: int) -> Ints:
        """The wall clock, in minutes since 1970, at plan minutes first to last - 1."""

        def offset(minute: int) -> int:
            return (self.local(minute * MINUTE).utcoffset() or timedelta()) // timedelta(minutes=1)

        offsets = np.empty(last - first, np.int64)
        for day in range(first, last, MINUTES_A_DAY):
            end = min(last, day + MINUTES_A_DAY)
            steady = offset(day) == offset(end)
            offsets[day - first : end - first] = offset(day) if steady else [offset(at) for at in range(day, end)]
        since_1970 = (self.origin - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(minutes=1)
        return since_1970 + np.arange(first, last) + offsets

    def wall_minutes(self, count: int) -> WallMinutes:
        day, minute = np.divmod(self.local_minutes(0, count), MINUTES_A_DAY)
        eve = day.min() - 1
        months = np.arange(eve, day.max() + 1).astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12 + 1
        return WallMinutes(minute, (day + 3) % 7, months[day - eve], months[day - eve - 1])


@dataclass(frozen=True)
class DailyHours:
    """Wall-clock hours that recur, in minutes of the day. Hours past midnight belong to the day they start on.

    Empty `days` or `months` mean all.
    """

    first_minute: int
    last_minute: int
    days: frozenset[int] = frozenset()
    months: frozenset[int] = frozenset()

    def covers(self, wall: WallMinutes) -> Flags:
        on_day = np.array([not self.days or day in self.days for day in range(7)])
        in_month = np.array([not self.months or month in self.months for month in range(13)])
        begun = (wall.minute_of_day >= self.first_minute) & on_day[wall.weekday] & in_month[wall.month]
        before_end = wall.minute_of_day < self.last_minute
        if self.first_minute < self.last_minute:
            return begun & before_end
        return begun | (before_end & on_day[wall.weekday - 1] & in_month[wall.month_yesterday])


def runs(flags: Flags) -> tuple[Ints, Ints]:
    """The first index of each run of true flags, and the index after its last."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]
