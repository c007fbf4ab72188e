"""Rewrites cells as the clean form spells them: 1,5 becomes 1.5, and 14.03.2026 becomes 2026-03-14.

A cell that is already spelled so stays as it is. So does one that cannot be read, which `build_case` will refuse.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from pfsoas.draft.cell_parsers import CLOCK_TIME, NUMBER
from pfsoas.draft.column_kinds import Kind
from pfsoas.draft.columns import columns_of
from pfsoas.draft.route import hour_columns
from pfsoas.draft.size_checks import check_table
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.text_matching import narrow
from pfsoas.errors import InputError
from pfsoas.language import Message, message
from pfsoas.model.clock import time_of_day
from pfsoas.readers.orders.headers.header_meaning import is_total
from pfsoas.readers.prices.price_file_words import is_clock, minute_of_day
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import (
    Parsed,
    durations,
    is_blank,
    is_duration,
    is_number,
    moment_text,
    moments,
    number_text,
    numbers,
)
from pfsoas.readers.values.date_cells import FRIDAY, ISO, start_day
from pfsoas.readers.values.date_lookalikes import dates_among

Cells = Sequence[str]
# Excel's numbers for the dates from 2009 to 2064, and 20260302. A round number is a stand-in for 'far off'.
DATE_NUMBER = re.compile(r"[45]\d(?!000$|999$)\d{3}([.,]\d+)?|20\d\d[01]\d[0-3]\d", re.ASCII)


@dataclass
class Respeller:
    """For one sheet. `currencies` are those that its cells name."""

    sheet: Sheet
    hints: Hints
    notes: list[Message]
    currencies: set[str] = field(default_factory=set)

    def table(self, table: Table, kind: str) -> Table:
        check_table(kind, replace(table, rows=table.rows[:-1]) if _total_label(table) else table)
        columns = [self._respelling(kind, name)(table.column(name)) for name in table.columns]
        table = replace(table, rows=tuple(zip(*columns, strict=True)))
        return self._without_total(table) if kind in ("orders", "machines") else table

    def settings(self, settings: Mapping[str, str]) -> dict[str, str]:
        return {name: self._respelling("settings", name)([text])[0] for name, text in settings.items()}

    def _respelling(self, part: str, name: str) -> Callable[[Cells], Cells]:
        if not (column := columns_of(part).get(name)):
            return self._work if part == "orders" else list
        times = self._order_times if part == "orders" else self._times
        by_kind: dict[Kind, Callable[[Cells], Cells]] = {
            Kind.AMOUNT: self._amounts,
            Kind.MONEY: self._money,
            Kind.PRICE: self._money,
            Kind.HOURS: self._hours,
            Kind.FLAG: _flags,
            Kind.TIME: times,
            Kind.END: times,
            Kind.MOMENT: times,
            Kind.TIME_OF_DAY: _times_of_day,
        }
        return by_kind.get(column.kind, list)

    def _money(self, cells: Cells) -> Cells:
        parsed = numbers(cells, self.sheet, self.hints)
        self.currencies |= {parsed.currency} - {""}
        return self._spelled(cells, parsed)

    def _amounts(self, cells: Cells) -> Cells:
        parsed = numbers(cells, self.sheet, self.hints)
        return cells if parsed.currency else self._spelled(cells, parsed)

    def _hours(self, cells: Cells) -> Cells:
        return self._spelled(cells, durations(cells, self.sheet, self.hints, "hours"))

    def _work(self, cells: Cells) -> Cells:
        return self._spelled(cells, durations(cells, self.sheet, self.hints, self.hints.time_unit or "hours"))

    def _order_times(self, cells: Cells) -> Cells:
        if spans := [cell for cell in cells if is_duration(cell)]:
            self.notes.append(
                message(
                    "times_from_start",
                    "{source}: times such as {example:quoted} count from the plan's start.",
                    source=self.sheet.source,
                    example=str(spans[0]),
                )
            )
        return self._dates_or(cells, lambda cell: is_number(cell) or is_duration(cell), self._work, FRIDAY)

    def _times(self, cells: Cells) -> Cells:
        return self._dates_or(cells, is_number, self._amounts)

    def _dates_or(
        self, cells: Cells, is_span: Callable[[str], bool], read_spans: Callable[[Cells], Cells], weekday: int = 0
    ) -> Cells:
        if all(ISO.fullmatch(cell) for cell in cells if cell):
            return cells
        short = dates_among(cells, start_day(self.hints), 0, has_unit=True)
        spanned = [is_span(cell) and not DATE_NUMBER.fullmatch(cell) and cell not in short for cell in cells]
        spans = read_spans([cell if span else "" for cell, span in zip(cells, spanned, strict=True)])
        dates = moments(
            ["" if span else cell for cell, span in zip(cells, spanned, strict=True)], self.sheet, self.hints, weekday
        )
        self.notes += dates.notes
        texts = [
            span or (moment_text(day) if day and not ISO.fullmatch(cell) else "" if is_blank(cell) else cell)
            for cell, span, day in zip(cells, spans, dates.values, strict=True)
        ]
        if numbered := [(a, b) for a, b in zip(cells, texts, strict=True) if DATE_NUMBER.fullmatch(a) and a != b]:
            number, day = numbered[0]
            self.notes.append(
                message(
                    "numbers_as_dates",
                    "{source}: numbers such as {number} are read as dates: {day}.",
                    source=self.sheet.source,
                    number=str(number),
                    day=str(day),
                )
            )
        return texts

    def _spelled(self, cells: Cells, parsed: Parsed[float]) -> Cells:
        self.notes += parsed.notes
        return [
            ("" if is_blank(cell) else cell)
            if value is None or (NUMBER.fullmatch(cell) and float(cell) == value)
            else number_text(value)
            for cell, value in zip(cells, parsed.values, strict=True)
        ]

    def _without_total(self, table: Table) -> Table:
        """A last row that is called a total, and sums a column, is neither an order nor a machine."""
        if not (label := _total_label(table)):
            return table
        for *above, last in zip(*table.rows, strict=True):
            total = sum(float(cell) for cell in above if NUMBER.fullmatch(cell))
            if total and NUMBER.fullmatch(last) and math.isclose(total, float(last), rel_tol=1e-3):
                self.notes.append(
                    message(
                        "sum_left_out",
                        "{source}: row {row}, {label:quoted}, is left out as a sum.",
                        source=table.source,
                        row=table.row_numbers[-1],
                        label=str(label),
                    )
                )
                return replace(table, rows=table.rows[:-1], row_numbers=table.row_numbers[:-1])
        return table


def in_hours(orders: Table, before: Draft) -> Table:
    """Turn times newly typed as 1:30 or 90 min into hours. An unclear one stays as typed, and becomes a fault."""
    for name in hour_columns(before):
        typed = orders.column(name)
        hours = {}
        for cell in filter(is_duration, set(typed) - set(before.table("orders").column(name))):
            with suppress(InputError):
                (hours[cell],) = durations([cell], Sheet("", "", []), Hints()).values
        if spelled := {cell: number_text(value) for cell, value in hours.items() if value is not None}:
            orders = orders.with_column(name, [spelled.get(cell, cell) for cell in typed])
    return orders


def _total_label(table: Table) -> str:
    label = next(filter(None, table.rows[-1]), "") if len(table.rows) > 2 else ""
    return label if is_total(label) else ""


def _flags(cells: Cells) -> Cells:
    return ["" if is_blank(cell) else narrow(cell) for cell in cells]


def _times_of_day(cells: Cells) -> Cells:
    minutes = [minute_of_day(cell) if is_clock(cell) and not CLOCK_TIME.fullmatch(cell) else None for cell in cells]
    return [cell if at is None else time_of_day(at) for cell, at in zip(cells, minutes, strict=True)]
