"""Collects the orders of a table, whether it has a row for each order or for each operation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.errors import Fault
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.orders.column_roles import header_meaning, header_units, vocabulary
from pfsoas.readers.orders.column_roles.role_names import FIELDS, Understood, Use
from pfsoas.readers.orders.column_values import Parser, Value, as_text
from pfsoas.readers.orders.common_route import route_of, step_key
from pfsoas.readers.orders.layout.order_grid import filled_down
from pfsoas.readers.orders.processing_times import read_times
from pfsoas.readers.values import is_blank

CARRIED = (*FIELDS, "product", "quantity", "pieces")


@dataclass
class Entry:
    """An order, or a product with its times. `index` is its first row in `table`."""

    name: str
    table: Understood
    index: int
    fields: dict[str, Value] = field(default_factory=dict)
    times: dict[str, list[tuple[Value, Use]]] = field(default_factory=dict)  # by machine: the parts of its time

    def fault(self, role: str, problem: Message, remedy: Message) -> Fault:
        use = self.table.one(role, "order", "product")
        return self.table.grid.fault(self.index, use.column if use else None, problem, remedy)


def key_of(table: Understood) -> Use | None:
    return table.one("order", "product")


def row_entries(table: Understood, parser: Parser, with_times: bool) -> tuple[list[Entry], list[str]]:
    """The orders of a table with one a row, and its machines."""
    key, count = table.one("order"), len(table.grid.lines)
    if not key and (product := table.one("product")) and product.column.is_unique:
        key = product
    if not key:
        parser.note(table, message("orders_numbered", "no column names the orders, so they are numbered from 1."))
    names = _names(table, key, parser) if key else [str(number) for number in range(1, count + 1)]
    entries = [Entry(str(name), table, index) for index, name in enumerate(names)]
    machines = _machine_names(table) if with_times else {}
    for use, machine in machines.items():
        for entry, value in zip(entries, read_times(table, use, parser), strict=True):
            entry.times[machine] = [(value, use)]
    for use in table.having(*CARRIED):
        for entry, value in zip(entries, parser.column(table, use), strict=True):
            entry.fields[use.role] = value
    for use in table.having("stray"):
        remedy = phrase("Give the column a header, or look for a stray separator in this row.")
        parser.findings.faults += [
            table.grid.fault(
                index, use.column, message("no_header", "{cell:quoted} stands under no header.", cell=str(cell)), remedy
            )
            for index, cell in enumerate(use.column.cells)
            if not is_blank(cell)
        ]
    return entries, list(machines.values())


def _names(table: Understood, key: Use, parser: Parser) -> Sequence[str]:
    """The lines of one order are planned apart, as 100/10 and 100/20."""
    names = key.column.cells
    if key.column.is_unique or table.is_clean or not all(names):
        return names
    lines = [use for use in table.uses if header_meaning.is_among(use.column.header, vocabulary.LINES)]
    for use in (*lines, *table.having("product")):
        joined = [f"{name}/{line}" for name, line in zip(names, use.column.cells, strict=True)]
        if use is not key and all(use.column.cells) and len(set(joined)) == len(joined):
            parser.note(
                table,
                message(
                    "lines_apart",
                    "an order has several rows, which are planned apart and named with {name:quoted}.",
                    name=use.name,
                ),
            )
            return joined
    return names


def _machine_names(table: Understood) -> dict[Use, str]:
    uses = table.having("machine")
    titles = [use.column.header for use in uses]
    if len(set(titles)) < len(titles):
        titles = [use.column.title for use in uses]
    if not table.is_clean or any(map(header_meaning.unit_of, titles)):
        titles = [header_units.machine_name(title) for title in titles]
    names: dict[Use, str] = {}
    for number, (use, title) in enumerate(zip(uses, titles, strict=True), 1):
        name = title if table.is_clean and title.lower() not in ORDER_FIELDS and title else _usable(title, number)
        names[use] = f"{name} ({number})" if name in names.values() else name
    return names


def _usable(name: str, number: int) -> str:
    if not name or name.isdigit():
        return f"M{name or number}"
    return f"{name} (machine)" if name.lower() in ORDER_FIELDS else name


def operation_entries(table: Understood, parser: Parser) -> tuple[list[Entry], list[str]]:
    """The orders of a table with a row for each operation, and the route that they share."""
    key, place, times, grid = key_of(table), table.one("machine_name"), table.having("time"), table.grid
    if not (key and place and times):
        return [], []
    faults = parser.findings.faults
    if len(key.column.filled) < len(key.column.cells):
        parser.note(
            table,
            message("filled_down", "an empty cell in {name:quoted} is taken to repeat the one above.", name=key.name),
        )
    parts = [(read_times(table, use, parser), use) for use in times]
    machines = {cell: _usable(cell, 0) for cell in set(place.column.filled)}
    entries: dict[str, Entry] = {}
    visits: dict[str, dict[str, int]] = {}
    names = _operation_names(table, key, place, parser)
    for index, (name, cell) in enumerate(zip(names, place.column.cells, strict=True)):
        if name not in entries:
            entries[name], visits[name] = Entry(str(name), table, index), {}
        if (machine := machines.get(cell)) is None:
            problem = message("no_machine", "The machine is missing.")
            faults.append(grid.fault(index, place.column, problem, phrase("Fill it in.")))
        elif machine in visits[name]:
            problem = message(
                "machine_twice",
                "{cell:quoted} is already on {machine:quoted} in {place}.",
                cell=str(name),
                machine=str(machine),
                place=grid.place_of(visits[name][machine]),
            )
            remedy = phrase("An order visits each machine once: add the times up, or name the machines apart.")
            faults.append(grid.fault(index, place.column, problem, remedy))
        else:
            visits[name][machine] = index
            entries[name].times[machine] = [(values[index], use) for values, use in parts]
    for use in table.having(*CARRIED):
        _carry(table, use, parser, [entries[name] for name in names])
    if len(entries) == len(names) > 1:
        parser.note(
            table, message("single_operations", "each order in {name:quoted} has only one operation.", name=key.name)
        )
    return list(entries.values()), _route(table, parser, visits)


def _operation_names(table: Understood, key: Use, place: Use, parser: Parser) -> list[str]:
    """An order that comes to a machine once for each of its products is planned as 100/Hub and 100/Gear."""
    names = filled_down(key.column.cells)
    other = next((use for use in table.having("order", "product") if use is not key), None)
    if other and len(set(zip(names, place.column.cells, strict=True))) < len(names):
        joined = [f"{name}/{cell}" for name, cell in zip(names, filled_down(other.column.cells), strict=True)]
        if len(set(zip(joined, place.column.cells, strict=True))) == len(names):
            parser.note(
                table,
                message(
                    "named_by_two",
                    "orders are named by {first:quoted} and {second:quoted} together.",
                    first=key.name,
                    second=other.name,
                ),
            )
            return joined
    return names


def _route(table: Understood, parser: Parser, visits: dict[str, dict[str, int]]) -> list[str]:
    if step := table.one("step"):
        keys = {cell: step_key(cell) for cell in set(step.column.cells)}
        for name, rows in visits.items():
            visits[name] = dict(sorted(rows.items(), key=lambda visit: keys[step.column.cells[visit[1]]]))
            if len({step.column.cells[index] for index in rows.values()}) < len(rows) and step.column.filled:
                problem = message("parallel_step", "{cell:quoted} has one step on several machines.", cell=str(name))
                remedy = phrase("Parallel machines cannot be planned: keep one row for each step.")
                parser.findings.faults.append(table.grid.fault(min(rows.values()), step.column, problem, remedy))
    route, clash = route_of({name: list(rows) for name, rows in visits.items()})
    if clash:
        told, *more = (
            phrase(
                "{order:quoted} goes from {first} to {second}", order=str(name), first=str(first), second=str(second)
            )
            for name, first, second in clash
        )
        for other in more:
            told = phrase("{one}, but {other}", one=told, other=other)
        problem = message("routes_differ", "The routes differ: {routes}.", routes=told, cell=str(clash[0][0]))
        remedy = phrase(
            "All orders must pass the machines in one direction. Correct the steps, or sort each order's rows."
        )
        name, _, machine = clash[-1]
        place = table.one("machine_name")
        fault = table.grid.fault(visits[name][machine], place.column if place else None, problem, remedy)
        parser.findings.faults.append(fault)
    else:
        origin = in_quotes(step.name) if step else phrase("the order of the rows")
        parser.note(
            table, message("route", "the route, from {origin}, is {names}.", origin=origin, names=name_some(route, 30))
        )
    return route


def _carry(table: Understood, use: Use, parser: Parser, owners: list[Entry]) -> None:
    """Take an order's value from any of its rows. A column that varies within most orders is ignored."""
    spellings = {(id(owner), cell) for owner, cell in zip(owners, use.column.cells, strict=True) if cell}
    counts = Counter(owner for owner, _ in spellings)
    if not use.told and len(counts) > 1 and 2 * sum(count > 1 for count in counts.values()) > len(counts):
        use.take("ignore", phrase("it differs between an order's operations"))
        return
    for index, (owner, value) in enumerate(zip(owners, parser.column(table, use), strict=True)):
        known = owner.fields.get(use.role)
        if known is None:
            owner.fields[use.role] = value
        elif value is not None and value != known:
            problem = message(
                "two_values",
                "{cell:quoted} has {here:quoted} here, but {above:quoted} above.",
                cell=owner.name,
                here=str(as_text(value)),
                above=str(as_text(known)),
            )
            remedy = phrase("Give the order one value.")
            parser.findings.faults.append(table.grid.fault(index, use.column, problem, remedy))
