"""Recurring hours, written out again: for the shifts table, and for sentences."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTES_A_DAY, WEEKDAYS, DailyHours, Flags, WallMinutes, runs, time_of_day


def shifts_of(case: Case, machine: str) -> list[DailyHours]:
    """Its own, or else the plant's."""
    own, shared = ([shift.hours for shift in case.shifts if shift.machine == name] for name in (machine, ""))
    return own or shared


def week_of(shifts: Sequence[DailyHours]) -> Flags:
    """For each minute from Monday 00:00, whether it is open. With no shifts all are."""
    day, minute = np.divmod(np.arange(7 * MINUTES_A_DAY), MINUTES_A_DAY)
    wall = WallMinutes(minute, day, np.ones_like(day), np.ones_like(day))
    return np.logical_or.reduce([hours.covers(wall) for hours in shifts] or [day >= 0])


def day_names(days: Collection[int]) -> str:
    """'Mon-Wed Sat', as the tables take it. Every day is the empty text."""
    spans = zip(*runs(np.isin(range(7), list(days))), strict=True)
    names = (WEEKDAYS[first] + (f"-{WEEKDAYS[end - 1]}" if end > first + 1 else "") for first, end in spans)
    return " ".join(names) if len(days) < 7 else ""


def opening_hours(shifts: Sequence[DailyHours]) -> str:
    """The same words for the same open minutes, however they were cut into shifts."""
    week = week_of(shifts)
    if week.all():
        return "around the clock"
    turn = int(week.argmin())  # From a closed minute, so that no stretch is cut in two by the end of the week.
    days_of: dict[str, list[int]] = {}
    for first, end in zip(*runs(np.roll(week, -turn)), strict=True):
        day, opens = divmod(int(first + turn) % len(week), MINUTES_A_DAY)
        last_day, closes = divmod(int(end + turn - 1) % len(week), MINUTES_A_DAY)
        until = f"{WEEKDAYS[last_day]} " if end - first > MINUTES_A_DAY else ""
        days_of.setdefault(f"{time_of_day(opens)} to {until}{time_of_day(closes + 1)}", []).append(day)
    return "; ".join(f"{day_names(days) or 'daily'} {hours}" for hours, days in days_of.items())
