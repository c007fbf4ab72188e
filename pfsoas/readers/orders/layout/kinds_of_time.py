"""Joins the rows of one operation, such as its set-up and its run, into a row with a column for each kind of time."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.language import message
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_parts import parts_of
from pfsoas.readers.orders.layout.order_grid import Column, Grid, filled_down

MOST_KINDS = 6


def kinds_to_columns(grid: Grid) -> Grid:
    """A table without such rows is returned unchanged, and so is one in which joining them would lose a cell."""
    meanings = {column: header_meaning.meaning(column.header) for column in grid.columns}
    keys = [column for column in grid.columns if meanings[column] in ("order", "product", "machine_name")]
    if len(keys) < 2 or "machine_name" not in meanings.values():
        return grid
    times = [c for c in grid.columns if meanings[c] in ("", "time") and header_meaning.mentions_time(c.header)]
    kinds = next(filter(_holds_kinds, grid.columns), None)
    if not kinds or len(times) != 1:
        return grid
    operations: dict[tuple[str, ...], dict[str, int]] = {}
    for index, key in enumerate(zip(*(filled_down(column.cells) for column in keys), strict=True)):
        if operations.setdefault(key, {}).setdefault(kinds.cells[index], index) != index:
            return grid
    groups, (time,) = list(operations.values()), times
    if len(groups) == len(grid.lines):
        return grid
    columns: list[Column] = []
    for column in grid.columns:
        if column is time:
            columns += [
                replace(
                    time,
                    header=f"{kind} {time.header}",
                    cells=[time.cells[g[kind]] if kind in g else "" for g in groups],
                )
                for kind in dict.fromkeys(kinds.cells)
            ]
        elif column is not kinds:
            found = [[column.cells[index] for index in group.values() if column.cells[index]] for group in groups]
            if meanings[column] not in ("step", "counter") and any(len(set(cells)) > 1 for cells in found):
                return grid
            columns.append(replace(column, cells=[cells[0] if cells else "" for cells in found]))
    note = message("kinds_of_time", "an operation's rows are joined by {name:quoted}.", name=grid.name_of(kinds))
    lines = [grid.lines[min(group.values())] for group in groups]
    return replace(grid, columns=tuple(columns), lines=lines).noting(note)


def _holds_kinds(column: Column) -> bool:
    kinds = set(column.cells)
    return 1 < len(kinds) <= MOST_KINDS and all(parts.marks and not parts.key for parts in map(parts_of, kinds))
