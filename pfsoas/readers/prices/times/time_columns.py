"""Finds the columns that give each row's time."""

from __future__ import annotations

import re
from typing import NamedTuple

from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.readers.prices import price_file_words
from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import (
    END,
    PART_OF_HOUR,
    START,
    clock_span,
    hour_label,
    is_clock,
    is_unix_time,
    minute_of_day,
)
from pfsoas.readers.prices.price_units import names_prices
from pfsoas.readers.prices.remedies import give_role

NOT_MIDNIGHT = re.compile(
    r"(?<![\d:])(?!0?0:00(?!:?\d*[1-9]))\d\d?[:h时]\d\d|\d (?!0?0\.00)\d\d?\.\d\d|\d ?[AP]M"
    r"|^\d{5}[.,]|^\d{10}"  # Excel's serial numbers, and seconds since 1970
)


class TimeColumns(NamedTuple):
    """`main` holds starts, or ends if `marks_ends`. If there is a `day` column, `main` and `end` are times of day."""

    main: Column
    end: Column | None
    day: Column | None
    marks_ends: bool
    part: Column | None = None  # the minute, or the interval within the hour of `main`

    @property
    def names(self) -> list[str]:
        """The columns that together give a row's time."""
        return [column.name for column in (self.main, self.day, self.part) if column]


def is_dated(column: Column) -> bool:
    named = bool(price_file_words.TIME.search(column.words) or START.search(column.words) or END.search(column.words))
    numbered = named and not _names_amounts(column) and column.mostly(_is_numbered_day)
    return (
        column.mostly(price_file_words.is_stamp)
        or numbered
        or ((named or not column.header) and column.mostly(is_unix_time))
    )


def _names_amounts(column: Column) -> bool:
    """Whole numbers under 'From grid (kW)' are no times."""
    return names_prices(column.header) or bool(re.search(r"\b[km]?wh?\b", column.words))


def _is_numbered_day(cell: str) -> bool:
    return bool(re.fullmatch(r"[3-6]\d{4}([.,]\d+)?|20\d{6}", cell))


def has_hours(column: Column) -> bool:
    return any(map(NOT_MIDNIGHT.search, column.sample))


def _is_hours(column: Column) -> bool:
    named = price_file_words.HOUR.search(column.words) or START.search(column.words) or END.search(column.words)
    whole = column.mostly(lambda cell: cell.isdigit() or minute_of_day(cell) is not None or hour_label(cell))
    return column.mostly(is_clock) or bool(named and whole and not _names_amounts(column))


def _part_of_hour(hours: Column, others: list[Column]) -> Column | None:
    """A column that divides the hours, as 'Interval' with 1 to 4 does."""
    if not hours.mostly(lambda cell: cell.isdigit() or (minute_of_day(cell) or 1) % 60 == 0):
        return None
    named = [c for c in others if PART_OF_HOUR.search(c.words) and not _names_amounts(c)]
    named = [column for column in named if column.mostly(lambda cell: hour_label(cell).isdecimal())]
    fewest = 1.5 * len(set(hours.cells))
    return next((c for c in named if len(set(zip(hours.cells, c.cells, strict=True))) >= fewest), None)


def _are_ends_of_spans(stamps: list[Column], hours: list[Column]) -> bool:
    """Whether a row with the span '00:00 - 00:15' has the stamp 00:15, and none of 00:00."""
    spans = [span for column in hours if (span := clock_span(column.cells[0]))]
    clocks = {minute_of_day(found[0]) for column in stamps if (found := re.search(r"\d\d?:\d\d", column.cells[0]))}
    return any(last in clocks for _, last in spans) and not any(first in clocks for first, _ in spans)


def time_columns(reader: Reader) -> TimeColumns:
    told = reader.told("start") + reader.told("end")
    free = [column for column in reader.free() if not price_file_words.ABOUT_THE_FILE.search(column.words)]
    dated = [column for column in told + free if is_dated(column)]
    days = reader.told("date") or [column for column in dated if not has_hours(column) and column not in told]
    hours = [column for column in told + free if column not in dated and _is_hours(column)]
    whole = [column for column in dated if has_hours(column) or column in told]
    in_parts = days and hours and (not whole or any(column in told for column in hours))
    candidates = hours if in_parts else whole or days
    if not candidates:
        problem = message("no_date_column", "No column holds dates.")
        raise InputError(Fault(problem, give_role(phrase("Give one the role."), "start"), reader.source))

    def ends(column: Column) -> bool:
        said = reader.hints.column.get(column.name)
        return said == "end" if said else bool(END.search(column.words) and not START.search(column.words))

    def rank(column: Column) -> tuple[bool, ...]:
        """UTC is best, as it never repeats an hour."""
        exact = "utc" in column.words or column.mostly(lambda c: is_unix_time(c) or re.search(r"(Z|\+\d\d:?\d\d)$", c))
        if in_parts:  # The time of day and the date must be in the same zone.
            exact = ("utc" in column.words) == ("utc" in days[0].words)
        is_hour = not PART_OF_HOUR.search(column.words)
        is_varied = len(column.sample) > 1 or (is_hour and bool(in_parts and _part_of_hour(column, free)))
        return column in told, is_varied, not ends(column), exact, column.mostly(is_clock), is_hour

    main = max(candidates, key=rank)
    part = _part_of_hour(main, free) if in_parts else None
    partners = [c for c in candidates if ends(c) and not ends(main) and ("utc" in c.words) == ("utc" in main.words)]
    is_open = not in_parts and not START.search(main.words)
    by_custom = (reader.publisher.marks_ends or (is_open and _are_ends_of_spans(whole, hours))) and main not in told
    end = None if part else next(iter(partners), None)
    found = TimeColumns(main, end, days[0] if in_parts else None, ends(main) or by_custom, part)
    if part:
        reader.uses[part.name] = "ignore", phrase("read with '{name}', as the part of the hour", name=main.name)
    for column, role in ((main, "end" if found.marks_ends else "start"), (found.end, "end"), (found.day, "date")):
        if column:
            reader.uses[column.name] = role, ""
    for column in dated + [c for c in hours if c.mostly(lambda cell: cell.isdigit() or is_clock(cell))]:
        reader.uses.setdefault(column.name, ("ignore", phrase("another column gives the time")))
    return found
