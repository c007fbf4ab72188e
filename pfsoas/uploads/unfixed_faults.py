"""Works out which of a file's faults remain after the user has edited its table.

The reader's faults name the file's own rows and columns, and may refuse a cell that the draft's checks would read as
something else. So each remains until its cell is changed, and hides the draft's own fault about the same cell.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from pfsoas.draft.tables import Table
from pfsoas.errors import Fault
from pfsoas.language.nested_messages import arguments_named
from pfsoas.readers.questions import Reading
from pfsoas.uploads.kept_edits import new_names, same_rows

Cell = tuple[int, str]  # a row's index and a column's name; no name stands for the whole row


class Clue(NamedTuple):
    """What a fault says about its place in the table. `text` is the cell as typed."""

    row: int | None
    text: str
    column: str


def with_file_faults(reading: Reading, table: Table, built: Sequence[Fault]) -> list[Fault]:
    """`table` is the reading's table after any edits, and `built` are the faults found in the whole draft."""
    if not reading.faults:
        return list(built)
    read, finder = reading.table, _Finder(reading.table)
    rows = same_rows(read, table)
    names = new_names(read, table, rows)

    def is_untouched(index: int, column: str) -> bool:
        if index not in rows:
            return False
        now = dict(zip(table.columns, table.rows[rows[index]], strict=True))
        before = zip(read.columns, read.rows[index], strict=True)
        if column:
            return now.get(names.get(column, column)) == dict(before)[column]
        return all(now.get(names.get(name, name), cell) == cell for name, cell in before)

    covered: set[tuple[int | None, str]] = set()

    @cache
    def stands(clue: Clue) -> bool:
        cells = finder.cells_of(clue)
        left = [cell for cell in cells if is_untouched(*cell)]
        covered.update((table.row_number(rows[index]), names.get(column, column)) for index, column in left)
        return bool(left) if cells else table == read

    standing = [fault for fault in reading.faults if stands(finder.clue_of(fault))]
    if not table.rows or any(fault.row is None and not fault.column for fault in standing):
        return standing + [fault for fault in built if fault.file != table.source]
    return standing + [
        fault
        for fault in built
        if fault.file != table.source or not covered & {(fault.row, fault.column), (fault.row, "")}
    ]


class _Finder:
    """Finds a fault's cells. A faulty cell stays in the table as typed, and its fault has that text as `cell`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.by_text: dict[str, list[Cell]] = defaultdict(list)
        self.by_number: dict[int | None, list[int]] = defaultdict(list)
        self.in_row: dict[tuple[str, int | None], list[Cell]] = defaultdict(list)
        for index, row in enumerate(table.rows):
            self.by_number[table.row_number(index)].append(index)
            for name, text in zip(table.columns, row, strict=True):
                if text:
                    self.by_text[text].append((index, name))
                    self.in_row[text, table.row_number(index)].append((index, name))

    def clue_of(self, fault: Fault) -> Clue:
        row = fault.row if fault.file == self.table.source and fault.row in self.by_number else None
        cell = next(arguments_named("cell", fault.problem), "")
        text = cell if cell in self.by_text else ""
        if text and (text, row) not in self.in_row:
            row = None  # The file has a row for each operation, or a column for each order.
        return Clue(row, text, fault.column if row else "")

    def cells_of(self, clue: Clue) -> list[Cell]:
        if not clue.text:
            return [(index, "") for index in self.by_number.get(clue.row, ())]
        cells = self.in_row[clue.text, clue.row] if clue.row else self.by_text[clue.text]
        cells = [cell for cell in cells if clue.column.casefold().startswith(cell[1].casefold())] or cells
        # If the cell is an order's name, the fault is about the whole order, and any edit in its row may fix it.
        return [(index, "" if name == "order" else name) for index, name in cells]
