"""Carries the user's edits to a table over to a new reading of its file."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.tables import ORDER_FIELDS, Table
from pfsoas.language import Message, message, phrase, sentences

Key = Callable[[int, str], Hashable]  # of a row's number and its first cell


class CarriedEdits(NamedTuple):
    """`kept` counts cells, rows and columns. `dropped` has a sentence for each edit that the new reading overrules."""

    table: Table
    kept: int
    dropped: list[Message]


def same_rows(read: Table, edited: Table) -> dict[int, int]:
    """Where each row of a table is after editing, unless it was deleted. Joined files may repeat a row number."""
    return _pairs(read, edited, (lambda number, name: (number, name), lambda number, _: number))


def new_names(read: Table, edited: Table, rows: dict[int, int]) -> dict[str, str]:
    """Old name to new name. A column counts as renamed if a new column has at least half of its cells."""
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
    """Keeps an edit if the file's cell reads as before. Otherwise it corrected the old reading, and is dropped."""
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
                instead = (
                    phrase("The file now gives {cell:quoted}.", cell=fresh[later[index]])
                    if index in later
                    else phrase("The row is gone.")
                )
                dropped.append(_dropped(read.row_number(index), name, typed[now[index]], instead))
        if name in ORDER_FIELDS and name not in read.columns and any(typed):  # Perhaps only added rows fill it.
            columns.setdefault(name, fresh.copy())
    deleted = {place for index, place in later.items() if index not in now}
    rows = [(again.row_number(i), row) for i, row in enumerate(zip(*columns.values(), strict=True)) if i not in deleted]
    old_rows = set(now.values())
    added = [dict(zip(edited.columns, row, strict=True)) for i, row in enumerate(edited.rows) if i not in old_rows]
    if edited.columns[:1] == again.columns[:1] == ("order",):  # An added order may now be read from the file too.
        twice = {cells["order"] for cells in added} - set(read.column("order"))
        rows = [(number, row) for number, row in rows if row[0] not in twice]
    for number, cells in enumerate(added, max(map(again.row_number, range(len(again.rows))), default=1) + 1):
        rows.append((number, tuple(cells.get(name, "") for name in columns)))
        lost = {name: text for name, text in cells.items() if text and name not in columns}
        dropped += [_dropped(number, name, text, phrase("The column is gone.")) for name, text in lost.items()]
    table = Table(tuple(columns), tuple(row for _, row in rows), again.source, tuple(number for number, _ in rows))
    return CarriedEdits(table, kept + len(deleted) + len(added), dropped)


def _dropped(row: int, column: str, cell: str, why: Message) -> Message:
    edit = message(
        "edit_dropped",
        "Row {row}, column {column:quoted}: you entered {cell:quoted}.",
        row=row,
        column=column,
        cell=cell,
    )
    return sentences(edit, why)


def _renamed(columns: tuple[str, ...], names: dict[str, str]) -> tuple[str, ...]:
    return tuple(names[name] if name in names and names[name] not in columns else name for name in columns)


def _pairs(one: Table, other: Table, keys: Iterable[Key]) -> dict[int, int]:
    """Matches the rows of `one` to those of `other`, trying each key in turn on the rows still unmatched."""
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
