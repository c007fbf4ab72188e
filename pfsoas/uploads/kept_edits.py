"""When a file is read again, what the planner has changed since the last reading is carried over to the new one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.cell_parsers import quoted
from pfsoas.draft.tables import ORDER_FIELDS, Table

Key = Callable[[int, str], Hashable]  # of a row's number and its first cell


class CarriedEdits(NamedTuple):
    """`kept` counts cells, rows and columns. `dropped` has a sentence for each edit that the new reading overrules."""

    table: Table
    kept: int
    dropped: list[str]


def same_rows(read: Table, edited: Table) -> dict[int, int]:
    """Where each row of a table is after editing, unless it was deleted. Joined files may repeat a row number."""
    return _pairs(read, edited, (lambda number, name: (number, name), lambda number, _: number))


def new_names(read: Table, edited: Table, rows: dict[int, int]) -> dict[str, str]:
    """Columns that were renamed, which are known by having kept most of their cells."""
    come = {name: edited.column(name) for name in edited.columns if name not in (*read.columns, *ORDER_FIELDS)}
    names = {}
    for old in (name for name in read.columns if name not in edited.columns):
        cells = read.column(old)
        shares = {new: sum(bool(cells[a]) and cells[a] == now[b] for a, b in rows.items()) for new, now in come.items()}
        best = max(shares, key=shares.__getitem__, default="")
        if best and 2 * shares[best] >= max(1, sum(bool(cells[a]) for a in rows)):
            names[old] = best
            del come[best]
    return names


def carry(read: Table, edited: Table, again: Table) -> CarriedEdits:
    """An edited cell is kept if the file's cell reads as before. If not, it was an answer to the old reading."""
    if edited == read:
        return CarriedEdits(again, 0, [])
    now = same_rows(read, edited)
    keys: list[Key] = [lambda number, name: (number, name), lambda _, name: name]
    later = _pairs(read, again, [*keys, lambda number, _: number] if read.source == again.source else keys)
    names = new_names(read, edited, now)
    read, again = (replace(t, columns=_renamed(t.columns, names)) for t in (read, again))
    removed = [name for name in read.columns if name not in edited.columns]
    columns = {name: again.column(name) for name in again.columns if name not in removed}
    kept, dropped = len(names) + len(removed), []
    for name in edited.columns:
        before, typed, fresh = read.column(name), edited.column(name), again.column(name)
        for index in (index for index, place in now.items() if before[index] != typed[place]):
            if index in later and fresh[later[index]] in (before[index], typed[now[index]]):
                columns.setdefault(name, fresh.copy())[later[index]] = typed[now[index]]
                kept += 1
            else:
                instead = f"The file now gives {quoted(fresh[later[index]])}" if index in later else "The row is gone"
                place = f"Row {read.row_number(index)}, column {quoted(name)}"
                dropped.append(f"{place}: you entered {quoted(typed[now[index]])}. {instead}.")
    deleted = {place for index, place in later.items() if index not in now}
    rows = [(again.row_number(i), row) for i, row in enumerate(zip(*columns.values(), strict=True)) if i not in deleted]
    old_rows = set(now.values())
    added = [dict(zip(edited.columns, row, strict=True)) for i, row in enumerate(edited.rows) if i not in old_rows]
    for number, cells in enumerate(added, max(map(again.row_number, range(len(again.rows))), default=1) + 1):
        rows.append((number, tuple(cells.get(name, "") for name in columns)))
        dropped += [
            f"Row {number}, column {quoted(name)}: you entered {quoted(text)}. The column is gone."
            for name, text in cells.items()
            if text and name not in columns
        ]
    table = Table(tuple(columns), tuple(row for _, row in rows), again.source, tuple(number for number, _ in rows))
    return CarriedEdits(table, kept + len(deleted) + len(added), dropped)


def _renamed(columns: tuple[str, ...], names: dict[str, str]) -> tuple[str, ...]:
    return tuple(names[name] if name in names and names[name] not in columns else name for name in columns)


def _pairs(one: Table, other: Table, keys: Iterable[Key]) -> dict[int, int]:
    """Row index to row index, by the first key that finds a partner."""
    pairs: dict[int, int] = {}
    for key in keys:
        taken = set(pairs.values())
        free: dict[Hashable, list[int]] = {}
        for index in reversed(range(len(other.rows))):
            if index not in taken:
                free.setdefault(key(other.row_number(index), other.rows[index][0]), []).append(index)
        for index, row in enumerate(one.rows):
            if index not in pairs and (partners := free.get(key(one.row_number(index), row[0]))):
                pairs[index] = partners.pop()
    return pairs
