"""Reads a table of recurring hours and their prices, such as 06:00-22:00 on weekdays, in any usual spelling."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from pfsoas.draft import cell_parsers
from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase
from pfsoas.model.clock import MINUTES_A_DAY, time_of_day
from pfsoas.readers.prices import price_file_words
from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.layout.roles_and_rows import Reader, choose_rows
from pfsoas.readers.prices.price_column import read_price_column
from pfsoas.readers.prices.price_file_words import clock_span, is_clock, minute_of_day
from pfsoas.readers.prices.times.days_and_months import tidy_days, tidy_months
from pfsoas.readers.prices.times.time_zones import zone_in
from pfsoas.readers.values import is_number

HEADERS = {
    "days": re.compile(r"\b(days?|weekdays?|tage?|wochentage?|jours?|dias?|dni|dzien)\b|星期"),
    "months": re.compile(r"\b(months?|monate?|mois|mes|meses|miesiace?)\b|月"),
}


def read_pattern(reader: Reader) -> tuple[Table, str]:
    """Returns the tariff table and its currency."""
    first, last = _hour_columns(reader)
    chosen = {role: _assign(reader, role, partial(_is_named, role=role)) for role in HEADERS}
    if reader.told("area"):
        choose_rows(reader, [first.name])
    prices, currency = read_price_column(reader)
    chosen["period"] = _assign(reader, "period", lambda column: bool(column.sample) and not column.mostly(is_number))
    text = {column.name: column.cells for column in reader.grid.columns}
    more = {role: list(text[column.name]) for role in COLUMNS["tariff"] if (column := chosen.get(role))}
    _tidy(reader, more)
    firsts, lasts = text[first.name], text[last.name] if last else [""] * len(prices)
    alike = defaultdict(list)
    for index in range(len(prices)):
        alike[tuple(more[role][index] for role in HEADERS if role in more)].append(index)
    rows: dict[int, list[tuple[str, ...]]] = {}
    for indices in alike.values():
        spans = _spans([firsts[i] for i in indices], [lasts[i] for i in indices] if last else None, reader.notes)
        _check_repeats(reader, indices, spans, prices)
        for index, held in zip(indices, spans, strict=True):
            hours = [
                (time_of_day(opens % MINUTES_A_DAY), time_of_day(closes or MINUTES_A_DAY)) for opens, closes in held
            ]
            if not hours:
                hours = [(firsts[index], lasts[index])]
                reader.add_fault(_no_span(*hours[0]), phrase("Write times like 06:00."), index, first.name)
            rows[index] = [(*span, prices[index], *(column[index] for column in more.values())) for span in hours]
    if (zone := reader.hints.file_timezone or zone_in(first.header)) and zone != reader.hints.timezone:
        reader.notes.append(
            message(
                "hours_not_moved",
                "Hours that recur go by the plant's clock. They are not moved from {zone}.",
                zone=zone,
            )
        )
    numbered = [(row, reader.grid.numbers[index]) for index in sorted(rows) for row in rows[index]]
    body, numbers = zip(*numbered, strict=True)
    return Table(("from", "to", "price", *more), body, reader.source, numbers), currency


def _no_span(first: str, last: str) -> Message:
    if first and last:
        typed = phrase("{first} to {last}", first=first, last=last)
        return message("no_span", "{span:quoted} is not a span of hours.", span=typed)
    return message("no_span", "{cell:quoted} is not a span of hours.", cell=first or last)


def _tidy(reader: Reader, columns: dict[str, list[str]]) -> None:
    all_days = fold(" ".join(set(columns.get("days", ()))))
    for role, column in columns.items():
        for index, cell in enumerate(column if role in HEADERS else ()):
            try:
                column[index] = tidy_days(cell, all_days) if role == "days" else tidy_months(cell)
            except cell_parsers.BadCell as bad:
                reader.add_fault(bad.problem, bad.remedy, index, role)


def _check_repeats(reader: Reader, indices: list[int], spans: list[list[tuple[int, int]]], prices: list[str]) -> None:
    """Refuses two prices for the same hours: the table may hold dated prices whose dates were not recognised."""
    first_with: dict[tuple[int, int], int] = {}
    for index, held in zip(indices, spans, strict=True):
        for span in held:
            if prices[other := first_with.setdefault(span, index)] != prices[index]:
                row = reader.grid.numbers[other]
                problem = message("same_hours", "This row and row {row} give two prices for the same hours.", row=row)
                remedy = phrase(
                    "Add a column of dates such as 2026-03-02, or of days or months, that tells them apart."
                )
                raise InputError(Fault(problem, remedy, reader.source, reader.grid.numbers[index]))


def _is_named(column: Column, role: str) -> bool:
    return bool(HEADERS[role].search(column.words)) and not price_file_words.PRICE.search(column.words)


def _assign(reader: Reader, role: str, fits: Callable[[Column], object]) -> Column | None:
    column = next(iter(reader.told(role) or filter(fits, reader.free())), None)
    if column:
        reader.uses[column.name] = role, ""
    return column


def _hour_columns(reader: Reader) -> tuple[Column, Column | None]:
    def named(column: Column, header: re.Pattern[str]) -> bool:
        other = price_file_words.PRICE.search(column.words) or any(_is_named(column, role) for role in HEADERS)
        return bool(header.search(column.words)) and not other and column.mostly(lambda c: minute_of_day(c) is not None)

    def timed(column: Column) -> bool:
        return not _is_named(column, "months") and column.mostly(lambda cell: is_clock(cell) or _listed_spans(cell))

    last = _assign(reader, "end", lambda column: named(column, price_file_words.END))
    first = (
        _assign(reader, "start", lambda column: named(column, price_file_words.START))
        or _assign(reader, "start", timed)
        or _assign(reader, "start", lambda column: named(column, price_file_words.HOUR))
    )
    if not first:
        remedy = phrase("Give it a column of dates and times, or the columns from and to, beside the prices.")
        raise InputError(Fault(message("no_time_column", "No column holds times."), remedy, reader.source))
    return first, last or _assign(reader, "end", lambda column: timed(column) and not first.mostly(_listed_spans))


def _listed_spans(cell: str) -> list[tuple[int, int]]:
    spans = [clock_span(part) for part in re.split(r"\s*(?:[,;，；、/&+\n]|\band\b|\bund\b)\s*", cell)]
    return [span for span in spans if span] if all(spans) else []


def _spans(firsts: Sequence[str], lasts: Sequence[str] | None, notes: list[Message]) -> list[list[tuple[int, int]]]:
    """Each row's spans, in minutes of the day; none if it is faulty."""
    if lasts is None and any(map(_listed_spans, firsts)):
        return [_listed_spans(cell) for cell in firsts]
    opens = [minute_of_day(cell) for cell in firsts]
    closes = [minute_of_day(cell) for cell in lasts or ()]
    if lasts is None:
        known = sorted({minute for minute in opens if minute is not None})
        if known[-1:] == [MINUTES_A_DAY] and known[0]:
            notes.append(
                message("hours_are_ends", "The times run to 24:00, so each is taken to end its price's hours.")
            )
            before = dict(zip(known, [0, *known], strict=False))
            opens, closes = [None if minute is None else before[minute] for minute in opens], opens
        else:
            notes.append(
                message("hours_are_starts", "Each price is taken to hold until the next time of day in the table.")
            )
            held = {a: [(a, b)] for a, b in pairwise([*known, MINUTES_A_DAY]) if a < b}
            if known and known[0]:  # The last price also covers the early hours of the same day, not the next.
                held[known[-1]].append((0, known[0]))
            return [[] if minute is None else held.get(minute, []) for minute in opens]
    return [[] if a is None or b is None else [(a, b)] for a, b in zip(opens, closes, strict=True)]
