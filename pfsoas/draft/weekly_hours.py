"""A machine's weekly opening hours: which minutes are open, and how to write them in a table or a sentence."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import reduce

import numpy as np

from pfsoas.language import Message, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTES_A_DAY, WEEKDAYS, DailyHours, Flags, WallMinutes, runs, time_of_day

DAY_LABELS = phrase("Mon"), phrase("Tue"), phrase("Wed"), phrase("Thu"), phrase("Fri"), phrase("Sat"), phrase("Sun")


def shifts_of(case: Case, machine: str) -> list[DailyHours]:
    """The machine's own shifts, or the plant's if it has none."""
    own, shared = ([shift.hours for shift in case.shifts if shift.machine == name] for name in (machine, ""))
    return own or shared


def week_of(shifts: Sequence[DailyHours]) -> Flags:
    """One flag for each minute from Monday 00:00, true if it is open. No shifts means always open."""
    day, minute = np.divmod(np.arange(7 * MINUTES_A_DAY), MINUTES_A_DAY)
    wall = WallMinutes(minute, day, np.ones_like(day), np.ones_like(day))
    return np.logical_or.reduce([hours.covers(wall) for hours in shifts] or [day >= 0])


def day_names(days: Collection[int]) -> str:
    """'Mon-Wed Sat', for a table's cell. Empty if `days` is the whole week."""
    names = (WEEKDAYS[first] + (f"-{WEEKDAYS[end - 1]}" if end > first + 1 else "") for first, end in _day_runs(days))
    return " ".join(names) if len(days) < 7 else ""


def day_labels(days: Collection[int]) -> Message:
    """'Mon-Wed Sat' or 'daily', for people to read."""
    ends = ((DAY_LABELS[first], DAY_LABELS[end - 1]) for first, end in _day_runs(days))
    labels = (first if first == last else phrase("{first}-{last}", first=first, last=last) for first, last in ends)
    return sentences(*labels) if 0 < len(days) < 7 else phrase("daily")


def _day_runs(days: Collection[int]) -> Iterator[tuple[int, int]]:
    return zip(*runs(np.isin(range(7), list(days))), strict=True)


def opening_hours(shifts: Sequence[DailyHours]) -> Message:
    """'Mon-Fri 06:00 to 22:00'. The result depends only on the open minutes, not on how they are split into shifts."""
    week = week_of(shifts)
    if week.all():
        return phrase("around the clock")
    turn = int(week.argmin())  # Start at a closed minute, so that the week's end splits no open stretch.
    days_of: dict[Message, list[int]] = {}
    for first, end in zip(*runs(np.roll(week, -turn)), strict=True):
        day, opens = divmod(int(first + turn) % len(week), MINUTES_A_DAY)
        last_day, closes = divmod(int(end + turn - 1) % len(week), MINUTES_A_DAY)
        until = sentences(DAY_LABELS[last_day] if end - first > MINUTES_A_DAY else "", time_of_day(closes + 1))
        days_of.setdefault(phrase("{first} to {last}", first=time_of_day(opens), last=until), []).append(day)
    parts = (sentences(day_labels(days), hours) for hours, days in days_of.items())
    return reduce(lambda first, second: phrase("{first}; {second}", first=first, second=second), parts)
