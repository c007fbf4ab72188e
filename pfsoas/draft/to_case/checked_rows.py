"""Parses a table's rows as their columns are declared. Faults are collected, so that the user sees all at once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, TypeVar

from pfsoas.draft import cell_parsers as cells
from pfsoas.draft.column_kinds import ANY_CLOCK, TIMES, TableForm
from pfsoas.draft.columns import CASE_SETTINGS, source_title
from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, phrase
from pfsoas.model.clock import Clock, DailyHours

T = TypeVar("T")
EMPTY = message("empty_cell", "This is empty.")
DAILY_HOURS = ("from", "to", "days", "months")


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)


@dataclass
class Row:
    cells: dict[str, str]
    source: str
    number: int | None
    findings: Findings
    form: TableForm = CASE_SETTINGS
    sound: bool = True

    @property
    def place(self) -> Message:
        return phrase("{source}, row {row}", source=source_title(self.source), row=self.number or 0)

    def fault(self, column: str, problem: Message, remedy: Message) -> None:
        self.sound = False
        self.findings.faults.append(Fault(problem, remedy, self.source, self.number, column))

    def text(self, column: str) -> str:
        return self.cells.get(column, "").strip()

    def get(self, column: str, parse: Callable[[str], T], default: T) -> T:
        """The cell's value; `default` if it is empty, or faulty, which is recorded."""
        if text := self.text(column):
            try:
                return parse(text)
            except cells.BadCell as error:
                self.fault(column, error.problem, error.remedy)
        return default

    def value(self, name: str, clock: Clock = ANY_CLOCK) -> Any:
        """The value of a declared column. An empty or faulty cell gives the column's default."""
        column, text = self.form.columns[name], self.text(name)
        if not text:
            if column.needed:
                self.fault(name, EMPTY, phrase("Fill it in."))
            return column.parse("", clock)
        value = self.get(name, lambda text: column.parse(text, clock), None)
        if column.kind in TIMES and self.sound and cells.is_repeated_hour(text, clock.zone):
            self.findings.notes.append(
                message(
                    "repeated_hour",
                    "{place}: {time} happens twice as the clocks go back. The first is taken.",
                    place=self.place,
                    time=text,
                )
            )
        return column.parse("", clock) if value is None else value

    def fields_for(self, model: type, clock: Clock = ANY_CLOCK, skip: Collection[str] = ()) -> dict[str, Any]:
        """Checks each declared column that is not in `skip`, and gives those that the dataclass has a field for."""
        values = {c.model_field: self.value(name, clock) for name, c in self.form.columns.items() if name not in skip}
        return {name: values[name] for name in _field_names(model) if name in values}

    def daily_hours(self) -> DailyHours:
        first, last = self.value("from"), self.value("to")
        if first == 24 * 60:
            self.fault("from", message("starts_at_24", "A day's hours cannot start at 24:00."), phrase("Write 00:00."))
        return DailyHours(first, last, self.value("days"), self.get("months", cells.months, frozenset()))


@cache
def _field_names(model: type) -> tuple[str, ...]:
    return tuple(each.name for each in fields(model))


def rows_of(
    table: Table, form: TableForm, findings: Findings, needed: Sequence[str] = (), optional: Sequence[str] = ()
) -> Iterator[Row]:
    """The rows that are not blank. There are none if a `needed` column is missing: by default, as `form` declares."""
    needed = needed or [name for name, column in form.columns.items() if column.needed]
    known = tuple(dict.fromkeys([*form.columns, *needed, *optional]))
    filled = [(index, row) for index, row in enumerate(table.rows) if any(cell.strip() for cell in row)]
    if not filled:
        return
    missing = [name for name in needed if name not in table.columns]
    for name in missing:
        problem = message("missing_column", "This column is missing.")
        findings.faults.append(Fault(problem, phrase("Add it to the header."), table.source, 1, name))
    for name in table.columns:
        if name not in known and any(table.column(name)):
            problem = message("unknown_column", "This column is not known.")
            findings.faults.append(Fault(problem, rename_to_one_of(known), table.source, 1, name))
    if not missing:
        for index, row in filled:
            yield Row(dict(zip(table.columns, row, strict=True)), table.source, table.row_number(index), findings, form)


def rename_to_one_of(known: Sequence[str]) -> Message:
    return phrase("Remove it, or rename it to one of: {names}.", names=tuple(known))


def unique_name(row: Row, column: str, seen: dict[str, int | None], remedy: Message) -> str:
    name = row.value(column)
    if name and name in seen:
        problem = message("repeated_name", "{cell:quoted} is already in row {row}.", cell=name, row=seen[name] or 0)
        row.fault(column, problem, remedy)
    seen.setdefault(name, row.number)
    return name
