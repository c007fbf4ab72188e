"""A table's columns as values, with a fault for each cell that cannot be read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from pfsoas.draft.cell_parsers import NUMBER, BadCell, not_negative
from pfsoas.draft.column_kinds import MONEY_KINDS, TIMES, Kind
from pfsoas.draft.columns import MACHINES, ORDERS
from pfsoas.draft.currencies import currency_in
from pfsoas.draft.to_case.checked_rows import Findings
from pfsoas.errors import LISTED_ONE_BY_ONE
from pfsoas.language import Message, message, phrase, sentences
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.measures import header_units, units
from pfsoas.readers.orders.measures.unit_tokens import HOURS
from pfsoas.readers.questions import Hints
from pfsoas.readers.values import (
    Parsed,
    durations,
    flags,
    is_blank,
    is_duration,
    is_number,
    moment_text,
    moments,
    number_text,
    numbers,
)
from pfsoas.readers.values.date_cells import FRIDAY, MONDAY, start_day
from pfsoas.readers.values.date_lookalikes import dates_among
from pfsoas.readers.values.duration_cells import UNIT_LABELS

# A number, or the text for the clean form: a date, a word, or a faulty cell as typed. None is an empty cell.
Value = float | str | None
# In place of a time: the order cannot use this machine.
NOT_ALLOWED = "no"
# Roles that are not listed hold amounts.
KINDS = {name: column.kind for name, column in (MACHINES.columns | ORDERS.columns).items()}
KINDS |= {"quantity": Kind.AMOUNT, "unit_price": Kind.MONEY, "unit_cost": Kind.MONEY}
ONE_UNIT = {"days": phrase("day"), "minutes": phrase("minute"), "seconds": phrase("second")}


class Typed(float):
    """A number that the file already spells as the clean form does, and so keeps its spelling."""

    text: str


def as_text(value: Value) -> str:
    if isinstance(value, Typed):
        return value.text
    return number_text(value) if isinstance(value, float) else value or ""


@dataclass
class Parser:
    """One parser serves all tables of a reading, since one table's times give the unit of another's due times."""

    hints: Hints
    findings: Findings = field(default_factory=Findings)
    currency: str = ""
    time_units: set[str] = field(default_factory=set)
    work_hours: float = 0.0

    def note(self, table: Understood, text: Message) -> None:
        self.findings.notes.append(table.grid.sheet.note(text))

    def hours(self, table: Understood, use: Use, unit: str, cells: Sequence[str]) -> list[Value]:
        parsed = durations(cells, table.grid.sheet, self.hints, "hours" if unit == "days" else unit)
        if unit == "days":
            parsed.values = [
                v and v * (HOURS[unit] if is_number(c) else 1) for v, c in zip(parsed.values, cells, strict=True)
            ]
        return self._values(table, use, parsed, parsed.values)

    def column(self, table: Understood, use: Use) -> list[Value]:
        """The column's values, parsed by the kind that is declared for its role."""
        cells, kind = use.column.cells, KINDS.get(use.role, Kind.AMOUNT)
        if kind in TIMES:
            return self._moments(table, use)
        if kind is Kind.HOURS:
            return self.hours(table, use, self._unit(table, use), cells)
        if kind is Kind.FLAG:
            read = flags(cells)
            return self._values(table, use, read, [{True: "yes", False: "no", None: None}[v] for v in read.values])
        if kind not in (Kind.AMOUNT, *MONEY_KINDS):
            return [None if is_blank(cell) else cell for cell in cells]
        parsed = numbers([header_units.bare_number(cell, use.role) for cell in cells], table.grid.sheet, self.hints)
        for index, value in enumerate(parsed.values if kind is not Kind.PRICE else ()):
            try:
                not_negative(value or 0, str(cells[index]))
            except BadCell as error:
                parsed.bad[index] = error
        if kind in MONEY_KINDS:
            self._note_currency(table, use, parsed.currency or currency_in(use.column.header))
            if (scale := header_units.money_scale(use.column.header)) != 1:
                self.note(
                    table,
                    message(
                        "money_scaled",
                        "{name:quoted} is multiplied by {scale:,.10g}, as its header says.",
                        name=use.name,
                        scale=scale,
                    ),
                )
                parsed.values = [value and value * scale for value in parsed.values]
        values = self._values(table, use, parsed, parsed.values)
        return self._per_hour(table, use, values) if use.role == "penalty_per_hour" else values

    def _note_currency(self, table: Understood, use: Use, currency: str) -> None:
        use.detail = phrase("in {currency}", currency=currency) if currency else use.detail
        if currency and self.currency and currency != self.currency:
            self.note(
                table,
                message(
                    "column_currency",
                    "{name:quoted} is in {currency}, other money in {other}. None is converted.",
                    name=use.name,
                    currency=currency,
                    other=self.currency,
                ),
            )
        self.currency = self.currency or currency

    def _per_hour(self, table: Understood, use: Use, values: list[Value]) -> list[Value]:
        unit = units.unit_of(use.column.header)
        if not unit:
            self.note(
                table,
                message(
                    "penalty_is_hourly", "{name:quoted} is taken as the penalty for each hour late.", name=use.name
                ),
            )
        if unit in ("", "hours"):
            return values
        self.note(
            table,
            message(
                "penalty_converted",
                "{name:quoted} is converted from a penalty per {unit} to one per hour.",
                name=use.name,
                unit=ONE_UNIT[unit],
            ),
        )
        return [value / HOURS[unit] if isinstance(value, float) else value for value in values]

    def _unit(self, table: Understood, use: Use) -> str:
        """Of a column's durations: the unit in its header, or else that of the processing times."""
        shared = min(self.time_units) if len(self.time_units) == 1 else self.hints.time_unit
        return units.unit_of(use.column.header) or shared or ("hours" if table.is_clean else "")

    def _moments(self, table: Understood, use: Use) -> list[Value]:
        """Each cell is a date, or a time from the plan's start in the unit of the processing times."""
        cells, sheet = use.column.cells, table.grid.sheet
        own_unit, unit = units.unit_of(use.column.header), self._unit(table, use)
        work = self.work_hours / HOURS.get(unit, 1)
        dated = dates_among(cells, start_day(self.hints), work, bool(own_unit) or table.is_clean)
        self._note_date_numbers(table, use, dated)
        amounts = {cell for cell in set(cells) - dated if is_number(cell) or is_duration(cell)}
        is_span = [cell in amounts for cell in cells]
        hints = replace(self.hints, dates=header_units.date_order(use.column.header) or self.hints.dates)
        weekday = MONDAY if use.role == "release" else FRIDAY
        dates = moments(["" if cell in amounts else cell for cell in cells], sheet, hints, weekday)
        values = self._values(table, use, dates, [moment_text(value) if value else None for value in dates.values])
        use.detail = phrase("dates")
        if any(is_span):
            # A time before the start is an order already overdue.
            early = [span and cell.startswith("-") for cell, span in zip(cells, is_span, strict=True)]
            spans = [(c[1:] if e else c) if s else "" for c, s, e in zip(cells, is_span, early, strict=True)]
            hours = self.hours(table, use, unit, spans)
            hours = [-h if e and isinstance(h, float) else h for h, e in zip(hours, early, strict=True)]
            values = [h if span else v for h, v, span in zip(hours, values, is_span, strict=True)]
            use.detail = phrase("{unit} from the plan's start", unit=UNIT_LABELS.get(unit) or phrase("time"))
            if not table.is_clean:
                self.note(
                    table,
                    message(
                        "numbers_are_times",
                        "numbers in {name:quoted} are {meaning}.",
                        name=use.name,
                        meaning=use.detail,
                    ),
                )
        return values

    def _note_date_numbers(self, table: Understood, use: Use, dated: set[str]) -> None:
        for cell in [cell for cell in use.column.cells if cell in dated and NUMBER.fullmatch(cell)][:1]:
            text = message(
                "numbers_are_dates",
                "numbers in {name:quoted}, such as {example}, are read as dates.",
                name=use.name,
                example=str(cell),
            )
            self.note(table, text)

    def _values(self, table: Understood, use: Use, parsed: Parsed, values: Sequence[Value]) -> list[Value]:
        cells = use.column.cells
        self.findings.notes += parsed.notes
        result = list(map(_keep_spelling, values, cells)) if table.is_clean else list(values)
        role = phrase("No cell of this column can be read. If it holds something else, give it another role.")
        is_misplaced = len(parsed.bad) == len(use.column.filled) > LISTED_ONE_BY_ONE
        for index, bad in parsed.bad.items():
            remedy = sentences(bad.remedy, role) if is_misplaced else bad.remedy
            self.findings.faults.append(table.grid.fault(index, use.column, bad.problem, remedy))
            result[index] = cells[index]
        return result


def _keep_spelling(value: Value, cell: str) -> Value:
    if isinstance(value, float) and NUMBER.fullmatch(cell) and float(cell) == value:
        value = Typed(value)
        value.text = str(cell)
    return value
