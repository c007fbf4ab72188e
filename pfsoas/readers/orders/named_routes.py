"""Applies a column that names each order's machines, such as 'Saw > Mill', to the one route that all orders share."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.text_matching import fold
from pfsoas.language import message, phrase
from pfsoas.readers.orders.column_values import Parser
from pfsoas.readers.orders.order_entries import Entry

SEPARATOR = re.compile(r"-*>|[,;/+|→、，]| - ")


def keep_named_machines(entries: Sequence[Entry], parser: Parser) -> None:
    """An order skips the machines that its cell does not name. With an empty cell it takes the whole route."""
    table, route = entries[0].table, {fold(name): name for name in entries[0].times}
    for use in table.having("ignore"):
        named = [_names_in(cell, route) for cell in use.column.cells]
        if use.told or 2 * sum(bool(route.keys() & set(names)) for names in named) <= len(use.column.filled):
            continue
        use.detail = phrase("the machines of each order")
        text = message("named_routes", "an order visits only the machines that {name:quoted} names.", name=use.name)
        parser.note(table, text)
        use.told = True  # So that it is not listed as unused.
        for entry in entries:
            names = named[entry.index]
            if names != [name for name in route if name in names]:
                problem = message(
                    "not_on_route", "{cell:quoted} is not a part of the route.", cell=use.column.cells[entry.index]
                )
                remedy = phrase("Name some of these machines, in this order: {names}.", names=tuple(route.values()))
                parser.findings.faults.append(table.grid.fault(entry.index, use.column, problem, remedy))
            elif names:
                entry.times = {route[name]: entry.times[route[name]] for name in names}
        return


def _names_in(cell: str, route: dict[str, str]) -> list[str]:
    """A bare hyphen separates only if nothing else does, since it may be part of a name."""
    if fold(cell) in route:
        return [fold(cell)]
    parts = SEPARATOR.split(cell) if SEPARATOR.search(cell) else cell.split("-")
    return list(filter(None, map(fold, parts)))
