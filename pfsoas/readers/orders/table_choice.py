"""Chooses the table that holds the processing times, and the tables to join to it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.columns import RUNNING_TABLES, SITE_TABLES
from pfsoas.draft.tables import COLUMNS
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.orders.column_roles.assign_roles import understand
from pfsoas.readers.orders.column_roles.role_names import LAYOUTS, Understood
from pfsoas.readers.orders.column_roles.unit_columns import gives_size
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.layout.find_tables import find_tables
from pfsoas.readers.orders.layout.order_grid import Grid, letter
from pfsoas.readers.orders.measures import header_units, units
from pfsoas.readers.orders.one_route import as_route, has_own_times, is_route
from pfsoas.readers.orders.processing_times import states_basis
from pfsoas.readers.orders.stages.machine_list import as_machine_list, unexplained
from pfsoas.readers.orders.table_join import Link, link_of
from pfsoas.readers.questions import Ambiguous, Hints, Question, use_one_of
from pfsoas.readers.sheets import Sheet


class ChosenTables(NamedTuple):
    times: Understood
    linked: list[tuple[Understood, Link]]
    unread: list[str]
    machine_lists: list[Understood]


def choose(sheets: Sequence[Sheet], hints: Hints) -> ChosenTables:
    source = str(name_some(dict.fromkeys(sheet.source.partition(", sheet '")[0] for sheet in sheets)))
    if hints.layout and hints.layout not in LAYOUTS:
        problem = message("unknown_layout", "'{layout}' is not a layout.", layout=hints.layout)
        raise InputError(Fault(problem, use_one_of(LAYOUTS), source))
    grids = _labelled([grid for sheet in sheets for grid in find_tables(sheet)])
    if not grids:
        remedy = phrase("Give a table with a row for each order and a column of times for each machine.")
        raise InputError(Fault(message("no_order_table", "There is no table of orders in it."), remedy, source))
    prefixes = {grid.label: f"{grid.label}: " if len(grids) > 1 else "" for grid in grids}
    bare = [sheet.name for sheet in sheets if all(g.sheet is not sheet for g in grids) and any(map(any, sheet.rows))]
    routes = _routes(grids, hints, prefixes)
    lists = _machine_lists([grid for grid in grids if grid not in routes], hints, prefixes)
    if not (grids := [grid for grid in grids if grid not in lists]):
        problem = message("only_machines", "This lists machines, but no orders.")
        raise InputError(Fault(problem, phrase("Give it together with the orders' times."), source))
    tables = [routes.get(grid) or understand(grid, hints, "", prefixes[grid.label]) for grid in grids]
    selected = _selected(tables, hints.select)
    routes_first = [table for table in selected if table in routes.values()] or list(routes.values())
    candidates = routes_first or _with_times(selected) or _with_times(tables) or selected or tables[:1]
    if len(candidates) > 1:
        raise _which_table(message("which_times_table", "Which table holds the processing times?"), candidates, source)
    times = candidates[0]
    # If the user only selected a table to say where the times are, the other tables may still be joined.
    only_selected = times in selected and len(_with_times(tables)) == 1
    others = [table for table in (selected if only_selected else tables) if table is not times]
    if hints.layout not in ("", "joined") and not routes:
        times = understand(grids[tables.index(times)], hints, hints.layout, prefixes[times.grid.label])
    linked = _linked(times, others, selected)
    if hints.layout == "joined" and not linked:
        remedy = phrase("Give a second table with a column of the same orders or products, or choose another layout.")
        problem = message("nothing_to_join", "No table of orders fits the table of times.")
        raise InputError(Fault(problem, remedy, source))
    _ask_base_quantity(times, linked)
    _ask_about_route(times, linked)
    read = {times.grid.label, *(table.grid.label for table, _ in linked)}
    unread = [grid.label for grid in grids if grid.label not in read] + bare
    return ChosenTables(times, linked, unread, list(lists.values()))


def _routes(grids: Sequence[Grid], hints: Hints, prefixes: Mapping[str, str]) -> dict[Grid, Understood]:
    """The tables that give one route for the orders of another table, which has no times."""
    routes = {
        grid: route for grid in grids if len(grids) > 1 and (route := as_route(grid, hints, prefixes[grid.label]))
    }
    others = [understand(grid, hints, "", prefixes[grid.label]) for grid in grids if routes and grid not in routes]
    lists_orders = any(table.one("order", "product", "quantity", "pieces") for table in others)
    return {grid: route for grid, route in routes.items() if lists_orders and not has_own_times(others, route)}


def _machine_lists(grids: Sequence[Grid], hints: Hints, prefixes: Mapping[str, str]) -> dict[Grid, Understood]:
    """'Stage, Machines, A, B' is such a list only if A and B are no orders, and another table has the times."""
    steps = {fold(header_units.machine_name(column.header)) for grid in grids for column in grid.columns}
    lists = {grid: table for grid in grids if (table := as_machine_list(grid, steps, hints, prefixes[grid.label]))}
    if not any(map(unexplained, lists.values())):
        return lists
    others = [understand(grid, hints, "", prefixes[grid.label]) for grid in grids if grid not in lists]
    orders = {cell for table in others for use in table.having("order", "product") for cell in use.column.filled}
    return {
        grid: table
        for grid, table in lists.items()
        if not (headers := unexplained(table)) or (_with_times(others) and orders.isdisjoint(headers))
    }


def _which_table(text: Message, tables: Sequence[Understood], source: str) -> Ambiguous:
    return Ambiguous(Question(text, "select", {table.grid.label: table.grid.label for table in tables}, source))


def _labelled(grids: Sequence[Grid]) -> list[Grid]:
    sheets = Counter(grid.sheet for grid in grids)
    names = Counter(sheet.name for sheet in sheets)
    labels = [grid.sheet.name if names[grid.sheet.name] == 1 else grid.sheet.source for grid in grids]
    rows = Counter((grid.sheet, grid.lines[0]) for grid in grids)
    labelled = []
    for grid, label in zip(grids, labels, strict=True):
        place = f" from row {grid.lines[0] + 1}" * (sheets[grid.sheet] > 1)
        if rows[grid.sheet, grid.lines[0]] > 1:
            place += f", column {letter(grid.columns[0].at)}"
        title = f" ({grid.title[:40]})" if place and grid.title else ""
        labelled.append(replace(grid, label=label + place + title))
    return labelled


def _selected(tables: Sequence[Understood], parts: Sequence[str]) -> list[Understood]:
    found: list[Understood] = []
    for part in filter(fold, parts):
        exact = [table for table in tables if fold(table.grid.label) == fold(part)]
        found += exact or [table for table in tables if fold(part) in fold(table.grid.label)]
    return list(dict.fromkeys(found))


def _with_times(tables: Sequence[Understood]) -> list[Understood]:
    """The tables that are likeliest to hold the processing times."""
    best = max(map(_times_score, tables), default=0)
    return [table for table in tables if best and _times_score(table) == best]


def _times_score(table: Understood) -> int:
    uses = table.having("machine", "time")
    if not uses:
        return 0
    name = table.grid.sheet.name
    if name.lower() in COLUMNS.keys() - {"orders", *SITE_TABLES, *RUNNING_TABLES} | {"settings"} or _describes_machines(
        table
    ):
        return 1
    if any(header_meaning.meaning(text) in ("setup", "ignore") for text in (name, table.grid.title)):
        return 1
    if any(use.told or use.role == "time" or header_meaning.is_machine(use.column.header) for use in uses):
        return 3
    lists_orders = table.one("product") and table.one("order") and table.one("quantity")
    return 3 if len(uses) > 1 and not lists_orders else 2


def _describes_machines(table: Understood) -> bool:
    """Whether it lists machines. Read with a column for each order, its 'orders' are named 'kW' or 'Capacity'."""
    key = table.one("order")
    names = key.column.sample if key and table.grid.turned else []
    return 2 * sum(
        len(name) > 1 and bool(header_meaning.meaning(name)) and not header_meaning.kind_of(name) for name in names
    ) > len(names)


def _linked(
    times: Understood, others: Sequence[Understood], selected: Sequence[Understood]
) -> list[tuple[Understood, Link]]:
    """Lists of orders come first, since the other tables refer to their orders and products."""
    is_whole = times.layout == "operations" and is_route(times)  # Then the others are known to have no times.
    others = [t for t in others if t.layout != "operations" and (_times_score(t) < 3 or t in selected or is_whole)]
    products = [cell for table in (times, *others) if table.one("order") for cell in _products(table)]
    links = [(table, link) for table in others if (link := link_of(table, times, products))]
    # Join the only other table even if no name matches, so that the unmatched orders are reported.
    lone = len(others) == 1 and not selected and _times_score(others[0]) == 0
    links = [(table, link) for table, link in links if link.share or table in selected or lone]
    lists = [(table, link) for table, link in links if link.by == "product"]
    if len(lists) > 1:
        lists = [(table, link) for table, link in lists if table in selected] or lists
    if len(lists) > 1 and is_route(times):  # Any table fits a route, but the others may only add to the first.
        first = min(lists, key=lambda pair: (not pair[0].one("order"), not pair[0].one("quantity", "pieces")))
        rest = [(table, link_of(table, first[0], products)) for table, _ in lists if table is not first[0]]
        lists = [first] if all(link and link.share and link.by != "product" for _, link in rest) else lists
    if len(lists) > 1:
        text = message("which_orders_table", "Which table lists the orders?")
        raise _which_table(text, [table for table, _ in lists], times.grid.sheet.source)
    if lists:
        rest = [(table, link_of(table, lists[0][0], products)) for table in others if table is not lists[0][0]]
        return lists + [(table, link) for table, link in rest if link and link.share and link.by != "product"]
    return sorted(links, key=lambda pair: pair[1].by == "lookup")


def _ask_base_quantity(times: Understood, linked: Sequence[tuple[Understood, Link]]) -> None:
    """Asks about a quantity in the table of products. It is not an order's, but may be what the times are for."""
    own = times.one("quantity")
    if (
        own
        and gives_size(own, "batch")
        and any(units.basis(u.column.title) == "batch" for u in times.having("machine", "time"))
    ):
        own.take("ignore" if linked else "quantity")
    elif own and not own.told and any(link.by == "product" and t.one("quantity") for t, link in linked):
        choices = {
            "base_quantity": phrase("For as many as {name:quoted} says", name=own.name),
            "ignore": phrase("For one piece"),
        }
        text = message(
            "which_base_quantity",
            "Are a product's times for one piece, or for as many as {name:quoted} says?",
            name=own.name,
        )
        times.questions.append(Question(text, "column", choices, times.grid.sheet.source, own.name))


def _ask_about_route(times: Understood, linked: Sequence[tuple[Understood, Link]]) -> None:
    """Asks whether a route's times are per piece, if nothing says so."""
    quantity = next((table.one("quantity") for table, link in linked if not link.column), None)
    if quantity and not quantity.told and not times.one("base_quantity") and not states_basis(times):
        text = message(
            "route_per_piece",
            "Are the route's times for one piece, to be multiplied by {name:quoted}?",
            name=quantity.name,
        )
        times.ask_role(quantity, text, "quantity", "pieces")


def _products(table: Understood) -> Sequence[str]:
    product = table.one("product")
    return product.column.filled if product else ()
