"""Typed access to a table's rows that collects every fault, so that the user sees all of them at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from pfsoas.draft import cell_parsers as cells
from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text
from pfsoas.model.clock import Clock, DailyHours

T = TypeVar("T")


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
    sound: bool = True

    def fault(self, column: str, problem: Text, remedy: Text) -> None:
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

    def need(self, column: str, parse: Callable[[str], T], stand_in: T) -> T:
        if not self.text(column):
            self.fault(column, "This is empty.", "Fill it in.")
        return self.get(column, parse, stand_in)

    def time(self, column: str, clock: Clock, end_of_day: bool = False) -> int:
        text = self.text(column)
        seconds = self.need(column, lambda text: cells.time(text, clock, end_of_day), 0)
        if self.sound and cells.is_repeated_hour(text, clock.zone):
            self.findings.notes.append(
                f"{self.source}, row {self.number}: {text} happens twice as the clocks go back. The first is taken."
            )
        return seconds

    def daily_hours(self) -> DailyHours:
        first, last = self.need("from", cells.minute_of_day, 0), self.need("to", cells.minute_of_day, 0)
        if first == 24 * 60:
            self.fault("from", "A day's hours cannot start at 24:00.", "Write 00:00.")
        every: frozenset[int] = frozenset()
        return DailyHours(first, last, self.get("days", cells.days, every), self.get("months", cells.months, every))


def rows_of(table: Table, needed: Sequence[str], known: Sequence[str], findings: Findings) -> Iterator[Row]:
    """The rows that are not blank. There are none if a `needed` column is missing."""
    filled = [(index, row) for index, row in enumerate(table.rows) if any(cell.strip() for cell in row)]
    if not filled:
        return
    missing = [name for name in needed if name not in table.columns]
    for name in missing:
        findings.faults.append(Fault("This column is missing.", "Add it to the header.", table.source, 1, name))
    for name in table.columns:
        if name not in known and any(table.column(name)):
            remedy = f"Remove it, or rename it to one of: {', '.join(known)}."
            findings.faults.append(Fault("This column is not known.", remedy, table.source, 1, name))
    if not missing:
        for index, row in filled:
            yield Row(dict(zip(table.columns, row, strict=True)), table.source, table.row_number(index), findings)


def unique_name(row: Row, column: str, seen: dict[str, int | None]) -> str:
    name = row.need(column, str, "")
    if name and name in seen:
        row.fault(column, f"{cells.quoted(name)} is already in row {seen[name]}.", f"Give each {column} its own name.")
    seen.setdefault(name, row.number)
    return name
