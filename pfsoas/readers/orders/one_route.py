"""Recognises one route that serves all orders: a table of machines and times that names no order or product."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.text_matching import fold
from pfsoas.language import phrase
from pfsoas.readers.orders.column_roles.assign_roles import understand
from pfsoas.readers.orders.column_roles.role_names import FIELDS, Understood
from pfsoas.readers.orders.column_roles.unit_columns import holds_time_units
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.layout.order_grid import Column, Grid
from pfsoas.readers.orders.layout.totals import drop_totals
from pfsoas.readers.orders.measures import header_units, units
from pfsoas.readers.questions import Hints

# The route is read as the operations of one order, whose name stands in a column that the sheet does not have.
ADDED = -1
NAME = "each order"


def as_route(grid: Grid, hints: Hints, prefix: str) -> Understood | None:
    meanings = [header_meaning.meaning(column.header) for column in grid.columns]
    kinds = [header_meaning.kind_of(column.header) for column in grid.columns]
    if {"order", "product"} & {*meanings, *kinds} or not {"machine_name", "step"} & set(meanings):
        return None
    if any(
        meaning == "counter" and not column.is_unique
        for column, meaning in zip(grid.columns, meanings, strict=True)
        if column.filled
    ):
        return None  # A code that repeats may be an order's number.
    grid = drop_totals(grid)
    named = replace(grid, columns=(Column("order", [NAME] * len(grid.lines), ADDED), *grid.columns))
    table = understand(named, hints, "operations", prefix)
    time, place = table.one("time"), table.one("machine_name")
    if not (time and place) or not (place.told or header_meaning.meaning(place.column.header)):
        return None
    for use in table.having(*FIELDS):
        use.take("ignore", phrase("each row is a machine, and not an order"))
    return table if time.told or _is_work(time.column, grid) else None


def _is_work(column: Column, grid: Grid) -> bool:
    """Unlike a machine's 'Available (h)'."""
    header = column.header
    is_rated = units.basis(header) in ("piece", "rate") or any(map(holds_time_units, grid.columns))
    return is_rated or header_meaning.meaning(header) == "time" or units.is_unit(header)


def has_own_times(tables: Sequence[Understood], route: Understood) -> bool:
    """Whether one of the other tables gives times, so that the route only describes the machines."""
    names = {fold(cell) for use in route.having("machine_name") for cell in use.column.filled}
    return any(
        use.told
        or use.role == "time"
        or header_meaning.is_machine(use.column.header)
        or header_meaning.mentions_time(use.column.title)
        or fold(header_units.machine_name(use.column.header)) in names
        for table in tables
        for use in table.having("machine", "time")
    )


def is_route(table: Understood) -> bool:
    """Also if it is one row of times under the machines' names."""
    key = table.one("order", "product")
    return key.column.at == ADDED if key else table.layout == "rows" and len(table.grid.lines) == 1
