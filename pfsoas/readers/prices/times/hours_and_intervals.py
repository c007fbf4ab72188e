"""Reads a time of day from two columns: the hour, and the minute or the number of the interval."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.model.clock import DAY, HOUR, MINUTE, Floats
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import hour_label, minute_of_day
from pfsoas.readers.prices.times.time_columns import TimeColumns


def seconds_in_day(
    reader: Reader, days: Floats, hours: Sequence[str], parts: Sequence[str], columns: TimeColumns
) -> tuple[Floats, float, bool]:
    """Each row's start, the length of a period, and whether the hours are counted rather than read from a clock."""
    assert columns.part
    hour, part = np.array([_number(cell) for cell in hours]), np.array([_number(cell) for cell in parts])
    known = np.unique(part[~np.isnan(part)])
    are_minutes, first = not (known % 5).any(), int(known[0] > 0)
    count = 60 / np.diff(known, prepend=-60).min() if are_minutes else _intervals_an_hour(days, hour, part, known)
    if count not in (2, 4, 6, 12):
        problem = message("odd_parts_of_hour", "These are neither minutes nor the 2, 4, 6 or 12 intervals of an hour.")
        remedy = phrase("Export whole hours, or write each row's time like 14:30.")
        raise InputError(Fault(problem, remedy, reader.source, column=columns.part.name))
    step, lowest = float(HOUR / count), np.nanmin(hour)
    by_clock = are_minutes and not first and not (part[hour >= 24] > 0).any() and not columns.marks_ends
    from_one = lowest > 0 and not by_clock and (columns.marks_ends or lowest == 1 or np.nanmax(hour) >= 24)
    within = part * MINUTE - first * step if are_minutes else (part - first) % count * step
    seconds = (hour - from_one) * HOUR + within
    if by_clock and DAY in seconds and 0 not in seconds:  # From 00:15 to 24:00, they are ends.
        seconds -= step
    for index in np.flatnonzero(np.isnan(seconds)).tolist():
        typed = f"{hours[index]} {parts[index]}"
        problem = message("no_time_of_day", "{cell:quoted} is not a time of day.", cell=typed)
        reader.add_fault(problem, phrase("Write both as whole numbers."), index, columns.main.name)
    note = message(
        "hour_and_part",
        "Hour {hour} under '{name}' begins at 00:00, and '{part}' divides it into periods of {minutes:g} minutes.",
        hour=int(from_one),
        name=columns.main.name,
        part=columns.part.name,
        minutes=step / MINUTE,
    )
    reader.notes.append(note)
    return seconds, step, not by_clock


def _number(cell: str) -> float:
    """7 for '7', 'Q7' and '07:00'."""
    if (label := hour_label(cell)).isdecimal():
        return int(label)
    return np.nan if (minutes := minute_of_day(cell)) is None else minutes / 60


def _intervals_an_hour(days: Floats, hour: Floats, part: Floats, known: Floats) -> float:
    """Their numbers may start again in each hour, or run through the day."""
    rows = np.unique(np.stack([days, hour, part], axis=1), axis=0)
    in_each = np.unique(rows[:, :2], axis=0, return_counts=True)[1]
    return float(known[-1] + (known[0] == 0) if len(known) <= in_each.max() else np.median(in_each))
