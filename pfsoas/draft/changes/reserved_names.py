"""Renames the machines and stages of an older case whose names have since become those of columns of the orders."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count

from pfsoas.draft.tables import Table
from pfsoas.language import Message, message

# The columns, in any table, whose cells name a column of the orders.
ROUTE_COLUMNS = ("machine", "stage")


def new_names(machines: Table, reserved: Collection[str]) -> dict[str, str]:
    """By old name."""
    names = dict.fromkeys(cell.strip() for column in ROUTE_COLUMNS for cell in machines.column(column))
    return {
        name: next(new for number in count(1) if (new := f"{name} ({number})") not in names)
        for name in names
        if name.lower() in reserved
    }


def renamed(part: str, table: Table, names: Mapping[str, str]) -> Table:
    if part == "orders":
        return replace(table, columns=tuple(names.get(name, name) for name in table.columns))
    for name in set(ROUTE_COLUMNS) & set(table.columns) if names else ():
        table = table.with_column(name, [names.get(cell.strip(), cell) for cell in table.column(name)])
    return table


def notes_on(names: Mapping[str, str]) -> tuple[Message, ...]:
    return tuple(
        message(
            "machine_renamed",
            "'{old}' is now called '{new}', because the orders have a new column of that name.",
            old=old,
            new=new,
        )
        for old, new in names.items()
    )
