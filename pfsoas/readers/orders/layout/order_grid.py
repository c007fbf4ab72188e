"""A table found in a sheet. It keeps each cell's row and column, for error messages."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from pfsoas.errors import Fault
from pfsoas.language import Message, phrase
from pfsoas.readers.orders.measures.units import split_cell
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_blank, is_duration, is_moment, is_number
from pfsoas.readers.values.date_cells import is_short_date
from pfsoas.readers.values.duration_cells import is_not_needed

PLAIN_NUMBER = re.compile(r"\d+([.,]\d+)?")
DIGITS_AND_SIGNS = re.compile(r"[\W\d]*\d[\W\d]*")


@dataclass(frozen=True, eq=False)
class Column:
    """`at` counts the sheet's columns from 0, or its rows once the grid is turned. `group` is a header above."""

    header: str
    cells: Sequence[str]
    at: int
    group: str = ""

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if not is_blank(cell)]

    @cached_property
    def sample(self) -> list[str]:
        return self.filled[:: len(self.filled) // 100 + 1]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether at least half the cells are amounts. A few faulty cells must not change the column's role."""
        amounts = sum(bool(PLAIN_NUMBER.fullmatch(c)) or (is_value(c) and not is_date(c)) for c in self.sample)
        return bool(amounts) and 2 * amounts >= len(self.sample) - sum(map(is_not_needed, self.sample))

    @cached_property
    def is_dates(self) -> bool:
        return any(map(is_date, self.sample)) and all(is_moment(c) or is_short_date(c) for c in self.sample)

    @property
    def is_unique(self) -> bool:
        return len(set(self.filled)) == len(self.cells)

    @property
    def title(self) -> str:
        return f"{self.group} {self.header}".strip()


class Spot(NamedTuple):
    """A cell's text, and its place as a fault gives it."""

    text: str
    file: str
    row: int | None
    column: str

    def fault(self, problem: Message, remedy: Message) -> Fault:
        return Fault(problem, remedy, self.file, self.row, self.column)


class MachineRow(NamedTuple):
    """Each column's 'machine_count' or 'stage', by `Column.at`. It holds only for the grid `turned` or not so."""

    role: str
    label: str
    cells: Mapping[int, Spot]
    turned: bool


@dataclass(frozen=True, eq=False)
class Grid:
    """`lines` are the sheet's rows of the cells, from 0, or its columns if `turned`. `label` tells grids apart."""

    sheet: Sheet
    columns: tuple[Column, ...]
    lines: Sequence[int]
    header_line: int | None
    remarks: tuple[Sequence[str], ...] = ()  # titles and notes around the table
    notes: tuple[Message, ...] = ()
    turned: bool = False
    label: str = ""
    title: str = ""
    layout: str = ""  # set if the file's format decides it; may be 'unsure'
    machine_rows: tuple[MachineRow, ...] = ()

    @cached_property
    def _headers(self) -> Counter[str]:
        return Counter(column.header for column in self.columns)

    @cached_property
    def _titles(self) -> Counter[str]:
        return Counter(column.title for column in self.columns)

    def name_of(self, column: Column) -> str:
        """Its header, and its place if that is missing or not the only one."""
        place = f"row {column.at + 1}" if self.turned else f"column {letter(column.at)}"
        if not column.header:
            return place
        if self._headers[column.header] == 1:
            return column.header
        return column.title if self._titles[column.title] == 1 else f"{column.header} ({place})"

    def place_of(self, index: int) -> Message:
        line = self.lines[index]
        return phrase("column {letter}", letter=letter(line)) if self.turned else phrase("row {row}", row=line + 1)

    def place_in_sheet(self, index: int, column: Column) -> tuple[int, int]:
        return (column.at, self.lines[index]) if self.turned else (self.lines[index], column.at)

    def hides(self, column: Column) -> bool:
        return column.at in (self.sheet.hidden_rows if self.turned else self.sheet.hidden_columns)

    def fault(self, index: int, column: Column | None, problem: Message, remedy: Message) -> Fault:
        return self.spot(index, column, "").fault(problem, remedy)

    def spot(self, index: int, column: Column | None, text: str | None = None) -> Spot:
        """`text` replaces the cell's."""
        if text is None:
            text = column.cells[index] if column else ""
        if self.turned:
            return Spot(text, self.sheet.source, column.at + 1 if column else None, letter(self.lines[index]))
        name = self.name_of(column).removeprefix("column ") if column else ""
        return Spot(text, self.sheet.source, self.lines[index] + 1, name)

    def noting(self, note: Message) -> Grid:
        return replace(self, notes=(*self.notes, self.sheet.note(note)))

    def without(self, indexes: set[int]) -> Grid:
        kept = [index for index in range(len(self.lines)) if index not in indexes]
        columns = tuple(replace(column, cells=[column.cells[index] for index in kept]) for column in self.columns)
        return replace(self, columns=columns, lines=[self.lines[index] for index in kept])

    def turn(self, labels: int) -> Grid:
        """Transposes the table. Its first `labels` columns hold names, and the last of those becomes the header."""
        names, body = self.columns[labels - 1] if labels else None, self.columns[labels:]
        columns = [
            Column(names.cells[index] if names else "", [column.cells[index] for column in body], line)
            for index, line in enumerate(self.lines)
        ]
        if self.header_line is not None:
            columns.insert(0, Column("", [column.header for column in body], self.header_line))
        above = [text for text in dict.fromkeys([names.header if names else "", *(c.group for c in body)]) if text]
        return replace(
            self,
            columns=tuple(columns),
            lines=[column.at for column in body],
            header_line=names.at if names else None,
            remarks=(*self.remarks, above),
            turned=True,
        )


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@lru_cache(maxsize=1 << 16)
def is_value(cell: str) -> bool:
    """An amount or a date, or digits that may be meant as one, such as '15; 10'."""
    if DIGITS_AND_SIGNS.fullmatch(cell) or is_number(cell) or is_duration(cell) or is_moment(cell):
        return True
    return bool((found := split_cell(cell)) and found[1].per)  # such as '36 s/pc'


@lru_cache(maxsize=1 << 16)
def is_date(cell: str) -> bool:
    """With or without a year. 2-3 and 1/2 are not counted, since they may be meant as hours."""
    return is_moment(cell) or (is_short_date(cell) and not re.fullmatch(r"\d\d? ?- ?\d\d?|1/[234]|[23]/[34]", cell))


def whole_numbers(cells: Sequence[str]) -> list[int]:
    """All the cells as whole numbers, or none."""
    matches = [re.fullmatch(r"(\d{1,15})(?:[.,]0?)?", cell) for cell in cells]
    return [int(match[1]) for match in matches if match] if all(matches) else []


def counts_up(cells: Sequence[str]) -> bool:
    numbers = whole_numbers(cells)
    return len(numbers) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


@lru_cache(maxsize=1 << 14)
def shape(label: str) -> str:
    """A label's pattern of letters and digits: 'a0' for both J7 and J12."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", label))


def filled_down(cells: Sequence[str]) -> list[str]:
    """An empty cell repeats the one above, as in a list that names each order once."""
    last = ""
    return [last := cell or last for cell in cells]
