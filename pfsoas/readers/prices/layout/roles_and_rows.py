"""The roles of a sheet's columns, and which of its rows are the plant's."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from pfsoas.errors import Fault
from pfsoas.readers.prices.layout.price_grid import Column, Grid
from pfsoas.readers.prices.price_file_words import AREA, words
from pfsoas.readers.prices.publishers import Publisher
from pfsoas.readers.prices.selection import Chooser
from pfsoas.readers.questions import ColumnUse, Hints
from pfsoas.readers.values import is_number

ROLES = {
    "ignore": "Not used",
    "start": "Start time",
    "end": "End time",
    "date": "Date",
    "price": "Price",
    "area": "Price area",
    "period": "Name of the period",
    "days": "Days of the week",
    "months": "Months",
}


@dataclass
class Reader:
    """One sheet in the course of being read. `uses` has the role and detail of each column that has been given one."""

    grid: Grid
    publisher: Publisher
    hints: Hints
    chooser: Chooser
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    uses: dict[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def source(self) -> str:
        return self.grid.sheet.source

    def told(self, role: str) -> list[Column]:
        return [column for column in self.grid.columns if self.hints.column.get(column.name) == role]

    def free(self) -> list[Column]:
        return [c for c in self.grid.columns if c.name not in self.uses and c.name not in self.hints.column]

    def column_uses(self) -> tuple[ColumnUse, ...]:
        return tuple(ColumnUse(c.name, *self.uses.get(c.name, ("ignore", "")), c.cells[:3]) for c in self.grid.columns)


def choose_rows(reader: Reader, time_names: Sequence[str]) -> None:
    """Keeps the rows of one price area, or of one of whatever else makes the same times come up again."""
    name, void = reader.publisher.void
    for column in [column for column in reader.free() if name and column.words == name]:
        keep = [not re.fullmatch(void, cell.lower()) for cell in column.cells]
        if any(keep) and not all(keep):
            reader.notes.append(f"Rows that '{column.name}' marks as not in force are left out: {keep.count(False):,}.")
            reader.grid = reader.grid.keeping(keep)
    while divider := _divider(reader, time_names):
        names = sorted({cell or "(empty)" for cell in divider.cells})
        chosen = reader.chooser.one_of(names, f"There are prices for several of '{divider.name}'. Which is yours?")
        reader.uses[divider.name] = "area", f"only {chosen}"
        reader.notes.append(f"Only the rows with {chosen} under '{divider.name}' are read.")
        reader.grid = reader.grid.keeping([(cell or "(empty)") == chosen for cell in divider.cells])


def _divider(reader: Reader, time_names: Sequence[str]) -> Column | None:
    if told := [column for column in reader.told("area") if column.name not in reader.uses]:
        return told[0]
    times = list(zip(*(column.cells for column in reader.grid.columns if column.name in time_names), strict=True))
    distinct = len(set(times))
    varied = [c for c in reader.free() if len(c.sample) > 1 and not c.mostly(is_number)]
    areas = [column for column in varied if AREA.search(column.words) and not column.mostly(_is_zone_label)]
    # The hour that repeats when the clocks go back is no reason to divide the rows.
    if len(times) < 1.1 * distinct:
        return areas[0] if areas else None
    numbered = [c for c in reader.free() if AREA.search(c.words) or re.search(r"\bid\b", c.words)]
    candidates = [c for c in (*areas, *varied, *numbered) if 2 * len(set(c.cells)) <= len(times) or c in areas]
    splits = {column: len(set(zip(times, column.cells, strict=True))) for column in candidates}
    dividers = [column for column in candidates if splits[column] >= 1.1 * distinct]
    # Of columns that divide alike, such as a node's number and its name, the one that the user has selected by.
    terms = [f" {words(term)} " for term in reader.hints.select]
    selected = [c for c in dividers if any(term in f" {words(cell)} " for cell in set(c.cells) for term in terms)]
    return max(dividers, key=lambda column: (column in selected, column in areas, splits[column]), default=None)


def _is_zone_label(cell: str) -> bool:
    return bool(re.fullmatch(r"[CEW]ES?T|MES?Z|UTC|GMT|BST|A?[ECMP][SD]T", cell))
