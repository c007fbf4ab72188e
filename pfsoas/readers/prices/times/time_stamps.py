"""Reads each row's date and time as the file writes them, before any time zone is applied."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

import numpy as np

from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.model.clock import DAY, HOUR, MINUTE, Flags, Floats
from pfsoas.readers.prices import price_file_words
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import clock_span, hour_label, is_clock, is_unix_time, minute_of_day
from pfsoas.readers.prices.remedies import DOWNLOAD_AGAIN
from pfsoas.readers.prices.times.hours_and_intervals import seconds_in_day
from pfsoas.readers.prices.times.time_columns import TimeColumns, has_hours
from pfsoas.readers.prices.times.time_zones import EPOCH
from pfsoas.readers.questions import Ambiguous
from pfsoas.readers.sheets.workbook_values import StoredMoment
from pfsoas.readers.values import moments

NAMED_STEPS = {"quarter|viertel|cuarto|kwadrans": 900, "settlement ?period|half ?hour": 1800}
CLOCK_TO_CLOCK = re.compile(r"(.*\d:\d\d)[-–](\d\d?:\d\d)")


class Stamps(NamedTuple):
    """For each row, in seconds: wall-clock time since 1970, offset from UTC and length. NaN if it is not given."""

    walls: Floats
    offsets: Floats
    lengths: Floats
    counted: Flags  # whether the time is a period's number, counted from midnight


def read_stamps(reader: Reader, columns: TimeColumns) -> tuple[Stamps, bool]:
    """The times of the rows that the reader has kept, and whether they mark ends."""
    cells = {column.name: column.cells for column in reader.grid.columns}
    main, ends = cells[columns.main.name], cells[columns.end.name] if columns.end else ()
    if columns.day:
        above = ""
        filled = [above := cell or above for cell in cells[columns.day.name]]
        days = _moments(reader, filled, columns.day.name)[0] // DAY * DAY
        if columns.part:
            seconds, step, counted = seconds_in_day(reader, days, main, cells[columns.part.name], columns)
            unknown = np.full(len(main), np.nan)
            return Stamps(days + seconds, unknown, np.full(len(main), step), np.full(len(main), counted)), False
        return _in_parts(reader, days, main, ends, columns)
    if columns.main.mostly(price_file_words.SPACED_DASH.search):
        main, ends = zip(*((*price_file_words.SPACED_DASH.split(cell), "")[:2] for cell in main), strict=True)
    elif len({match[2] for cell in main[:100] if (match := CLOCK_TO_CLOCK.fullmatch(cell))}) > 2:  # not an offset
        main, ends = zip(*(m.groups() if (m := CLOCK_TO_CLOCK.fullmatch(c)) else (c, "") for c in main), strict=True)
    if not has_hours(columns.main) and len(set(main)) < len(main):
        problem = message(
            "times_dropped",
            "The same dates come up again with no time of day. Saving a file from Excel can drop the times.",
        )
        raise InputError(Fault(problem, DOWNLOAD_AGAIN, reader.source, column=columns.main.name))
    by_clock = bool(ends) and minute_of_day(ends[0]) is not None
    walls, offsets = _moments(reader, main, columns.main.name, () if by_clock else ends)
    count = len(main)
    if by_clock:
        lengths = (_seconds_of_day(ends) - walls) % DAY
    elif ends:
        lengths = walls[count:] - walls[:count] - np.nan_to_num(offsets[count:] - offsets[:count])
    else:
        lengths = np.full(count, np.nan)
    return Stamps(walls[:count], offsets[:count], lengths, np.zeros(count, bool)), columns.marks_ends


def _in_parts(
    reader: Reader, days: Floats, times: Sequence[str], ends: Sequence[str], columns: TimeColumns
) -> tuple[Stamps, bool]:
    unknown, marks_ends = np.full(len(times), np.nan), columns.marks_ends
    if not ends and not columns.main.mostly(is_clock):
        times = [hour_label(cell) or cell for cell in times]
    counted = (
        not ends
        and columns.main.mostly(lambda cell: _is_count(hour_label(cell) or cell))
        and any(map(_is_count, times))
    )
    if counted:
        numbers = np.array([int(cell) if _is_count(cell) else np.nan for cell in times])
        steps = [step for name, step in NAMED_STEPS.items() if re.search(name, columns.main.words)] or [HOUR, 1800, 900]
        step = next((step for step in steps if np.nanmax(numbers) * step <= 25 * HOUR), 300)
        step = reader.publisher.minutes * MINUTE or step
        from_one = np.nanmin(numbers) > 0 and (
            marks_ends or np.nanmax(numbers) * step >= DAY or np.nanmin(numbers) == 1
        )
        seconds, lengths, marks_ends = (numbers - from_one) * step, np.full(len(times), float(step)), False
        reader.notes.append(
            message(
                "numbered_periods",
                "Number {number} under '{name}' is the {minutes} minutes from 00:00.",
                number=int(from_one),
                name=columns.main.name,
                minutes=step // MINUTE,
            )
        )
    else:
        spans = [clock_span(cell) or (minute_of_day(cell), None) for cell in times]
        seconds, closes = np.array(spans, float).T * MINUTE
        lengths = ((_seconds_of_day(ends) if ends else closes) - seconds) % DAY
        if not np.isnan(closes).all():
            marks_ends = False
        elif not ends and columns.main not in reader.told("start") and DAY in seconds and 0 not in seconds:
            marks_ends = True
        elif marks_ends and DAY not in seconds:  # A day's last row ends at 00:00.
            seconds[(seconds == 0) & (days == np.roll(days, 1))] = DAY
    for index in np.flatnonzero(np.isnan(seconds)).tolist():
        problem = message("no_time_of_day", "{cell:quoted} is not a time of day.", cell=str(times[index]))
        reader.add_fault(problem, phrase("Write it like 14:30."), index, columns.main.name)
    return Stamps(days + seconds, unknown, lengths, np.full(len(times), counted)), marks_ends


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 4


def _seconds_of_day(cells: Sequence[str]) -> Floats:
    return np.array([minute_of_day(cell) for cell in cells], float) * MINUTE


def _moments(reader: Reader, cells: Sequence[str], name: str, ends: Sequence[str] = ()) -> tuple[Floats, Floats]:
    """Wall times and offsets of `cells`, then of `ends`. A bad end is no fault, as ends only help to find gaps."""
    distinct = list(dict.fromkeys((*cells, *ends)))
    if is_unix_time(cells[0]):
        pairs = {c: (int(c[:10]), 0.0) if is_unix_time(c) else (np.nan, np.nan) for c in distinct}
    else:
        pairs = dict(zip(distinct, map(_wall_and_offset, _dates(reader, distinct, name)), strict=True))
    walls, offsets = np.array([pairs[cell] for cell in (*cells, *ends)], float).T
    for index in np.flatnonzero(np.isnan(walls[: len(cells)])).tolist():
        problem = message(
            "no_price_time",
            "{cell:quoted} is not a date and time, or is not written as the others are.",
            cell=str(cells[index]),
        )
        reader.add_fault(problem, phrase("Write it like 2026-03-02 14:30."), index, name)
    return walls, offsets


def _dates(reader: Reader, cells: list[str], name: str) -> list[date | None]:
    sheet, hints, rows = reader.grid.sheet, reader.hints, len(reader.grid.numbers)
    try:
        parsed = moments(cells, sheet, hints)
    except Ambiguous as doubt:
        # Prefer the order that makes the days consecutive. The publisher's usual order comes second, because Excel
        # may have rewritten the dates.
        trials = {order: moments(cells, sheet, replace(hints, dates=order)) for order in doubt.question.choices}
        days = {order: {value.toordinal() for value in trial.values if value} for order, trial in trials.items()}
        unbroken = [order for order, held in days.items() if 1 < len(held) < rows and max(held) - min(held) < len(held)]
        if len(unbroken) != 1 and not reader.publisher.dates:
            raise
        parsed = trials[unbroken[0] if len(unbroken) == 1 else reader.publisher.dates]
    if _look_swapped(cells, parsed.values, rows):
        problem = message(
            "dates_swapped",
            "The dates jump from month to month: Excel seems to have swapped day and month up to the 12th.",
        )
        raise InputError(Fault(problem, DOWNLOAD_AGAIN, reader.source, column=name))
    reader.notes += parsed.notes
    return parsed.values


def _look_swapped(cells: Sequence[str], values: Sequence[date | None], rows: int) -> bool:
    """Whether swapping day and month in the cells that Excel stored as dates brings the days far closer together."""
    days = dict.fromkeys(
        (value.year, value.month, value.day, isinstance(cell, StoredMoment))
        for cell, value in zip(cells, values, strict=True)
        if value
    )
    if len(days) >= rows or any(stored and day > 12 for _, _, day, stored in days):
        return False
    as_read = [date(year, month, day).toordinal() for year, month, day, _ in days]
    swapped = [(date(y, d, m) if stored else date(y, m, d)).toordinal() for y, m, d, stored in days]
    return bool(2 * np.abs(np.diff(swapped)).sum() < np.abs(np.diff(as_read)).sum())


def _wall_and_offset(value: date | None) -> tuple[float, float]:
    if value is None or not 1971 <= value.year <= 2200:
        return np.nan, np.nan
    midnight = (value.toordinal() - EPOCH.toordinal()) * DAY
    if not isinstance(value, datetime):
        return midnight, np.nan
    offset = value.utcoffset()
    wall = midnight + value.hour * HOUR + (value.minute + (value.second > 30)) * MINUTE
    return wall, np.nan if offset is None else offset.total_seconds()
