"""A table as a list of rows with named cells, for the edits of this folder."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pfsoas.draft.tables import Draft, Table

Cells = dict[str, str]


def rows_in(table: Table) -> list[Cells]:
    """The rows that are not blank, each with its filled cells."""
    rows = ({name: cell.strip() for name, cell in zip(table.columns, row, strict=True)} for row in table.rows)
    return [filled for row in rows if (filled := {name: cell for name, cell in row.items() if cell})]


def with_rows(draft: Draft, name: str, rows: Iterable[Mapping[str, str]]) -> Draft:
    """Replaces a table's rows. It gains the columns that they need, and is left alone if it has these rows."""
    table, filled = draft.table(name), [{column: cell for column, cell in row.items() if cell} for row in rows]
    if filled == rows_in(table):
        return draft
    columns = tuple(dict.fromkeys([*table.columns, *(column for row in filled for column in row)]))
    cells = tuple(tuple(row.get(column, "") for column in columns) for row in filled)
    return draft.with_table(name, Table(columns, cells))


def with_cells(draft: Draft, name: str, key: str, column: str, texts: Mapping[str, str]) -> Draft:
    """Fills a column in the rows whose `key` cell is among `texts`. If nothing changes, it adds no column."""
    table = draft.table(name)
    filled = table.with_cells(key, column, texts)
    return draft if filled.column(column) == table.column(column) else draft.with_table(name, filled)


def without_rows(draft: Draft, name: str, dropped: Sequence[bool]) -> Draft:
    """The other rows keep their numbers."""
    table, kept = draft.table(name), [index for index, drop in enumerate(dropped) if not drop]
    if len(kept) == len(table.rows):
        return draft
    rows, numbers = tuple(table.rows[index] for index in kept), tuple(map(table.row_number, kept))
    return draft.with_table(name, replace(table, rows=rows, row_numbers=numbers))


def with_changes(draft: Draft, name: str, old: Draft, new: Draft, state: Sequence[str] = ()) -> Draft:
    """Makes in `draft` the changes that lead from `old` to `new`, except in cells that it has changed itself.

    Two rows are the same if they differ only in the columns of `state`.
    """

    def key(row: Cells) -> frozenset[tuple[str, str]]:
        if name == "machines":
            return frozenset({("machine", row.get("machine", ""))})
        return frozenset(cell for cell in row.items() if cell[0] not in state)

    before, after = ({key(row): row for row in rows_in(each.table(name))} for each in (old, new))
    rows = [row for row in rows_in(draft.table(name)) if key(row) in after or key(row) not in before]
    for row in rows:
        for column in state if key(row) in before else ():
            if row.get(column, "") == before[key(row)].get(column, ""):
                row[column] = after[key(row)].get(column, "")
    present = {*before, *map(key, rows)}
    return with_rows(draft, name, [*rows, *(row for at, row in after.items() if at not in present)])
