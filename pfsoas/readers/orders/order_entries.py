"""Collects the orders of a table, whether it has a row for each order or for each operation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.errors import Fault
from pfsoas.language import Message, message, phrase
from pfsoas.readers.orders.column_roles.role_names import FIELDS, Understood, Use
from pfsoas.readers.orders.column_roles.setup_times import shared_names
from pfsoas.readers.orders.column_values import NOT_ALLOWED, Parser, Value, as_text
from pfsoas.readers.orders.headers import header_meaning, machine_words, vocabulary
from pfsoas.readers.orders.layout.order_grid import filled_down
from pfsoas.readers.orders.measures import header_units, units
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
    headings: dict[str, str] = field(default_factory=dict)  # by machine: the operation's name, or a header above
    rows: dict[str, int] = field(default_factory=dict)  # by machine, if the table has a row for each operation
    steps: dict[str, str] = field(default_factory=dict)  # by machine, if such a table says which is which step
    texts: dict[str, str] = field(default_factory=dict)  # see `order_texts.py`
    joined: list[Entry] = field(default_factory=list)  # its rows in other tables

    def source_in(self, table: Understood) -> Entry | None:
        return next((entry for entry in (self, *self.joined) if entry.table is table), None)

    def uses(self, machine: str) -> bool:
        return any(value and value != NOT_ALLOWED for value, _ in self.times.get(machine, ()))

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
    machines = machine_columns(table) if with_times else {}
    groups = {name: use.column.group for use, name in machines.items()}
    headings = {name: group for name, group in groups.items() if _is_heading(group) and len(set(groups.values())) > 1}
    entries = [Entry(str(name), table, index, headings=headings) for index, name in enumerate(names)]
    for use, machine in machines.items():
        for entry, value in zip(entries, read_times(table, use, parser), strict=True):
            entry.times[machine] = [(value, use)]
    for use in table.having("setup"):
        if use.part_of in machines:
            for entry, value in zip(entries, read_times(table, use, parser), strict=True):
                entry.times[machines[use.part_of]].append((value, use))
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


def _is_heading(group: str) -> bool:
    """Whether a header that spans several machines may be their work centre, unlike 'Times (min)'."""
    return bool(group) and not header_meaning.mentions_time(group) and not header_meaning.meaning(group)


def machine_columns(table: Understood) -> dict[Use, str]:
    """The columns of times, each with its machine's name."""
    uses = table.having("machine")
    titles = [use.column.header for use in uses]
    if len(set(titles)) < len(titles):
        titles = [use.column.title for use in uses]
    shared = shared_names(table)
    titles = [shared.get(use, title) for use, title in zip(uses, titles, strict=True)]
    titles = [machine_words.without_count(title)[0] for title in titles]
    if not table.is_clean or any(map(units.unit_of, titles)):
        titles = [header_units.machine_name(title) for title in titles]
    names: dict[Use, str] = {}
    for number, (use, title) in enumerate(zip(uses, titles, strict=True), 1):
        name = (
            title
            if table.is_clean and title.lower() not in ORDER_FIELDS and title
            else machine_words.usable(title, number)
        )
        names[use] = f"{name} ({number})" if name in names.values() else name
    return names


def operation_entries(table: Understood, parser: Parser) -> tuple[list[Entry], list[str]]:
    """The orders of a table with a row for each operation, and its machines."""
    key, place, times, grid = key_of(table), table.one("machine_name"), table.having("time"), table.grid
    if not (key and place and times):
        return [], []
    faults = parser.findings.faults
    if len(key.column.filled) < len(key.column.cells):
        parser.note(
            table,
            message("filled_down", "an empty cell in {name:quoted} is taken to repeat the one above.", name=key.name),
        )
    parts = [(read_times(table, use, parser), use) for use in (*times, *table.having("setup"))]
    entries: dict[str, Entry] = {}
    names = _operation_names(table, key, place, parser)
    steps, labels = _steps(table.one("step", "operation"), names), _steps(table.one("operation"), names)
    for index, (name, machines) in enumerate(zip(names, _machines_by_row(table, place, names), strict=True)):
        if name not in entries:
            entries[name] = Entry(str(name), table, index)
        entry = entries[name]
        if not machines:
            problem = message("no_machine", "The machine is missing.")
            faults.append(grid.fault(index, place.column, problem, phrase("Fill it in.")))
        for machine in machines:
            if machine in entry.rows:
                faults.append(_visited_twice(entry, machine, index))
                continue
            entry.rows[machine] = index
            entry.times[machine] = [(values[index], use) for values, use in parts]
            if step := steps[index] or (len(machines) > 1 and " / ".join(machines)):
                entry.steps[machine] = step
            if labels[index]:
                entry.headings[machine] = labels[index]
    for use in table.having(*CARRIED):
        _carry(table, use, parser, [entries[name] for name in names])
    if len(entries) == len(names) > 1:
        parser.note(
            table, message("single_operations", "each order in {name:quoted} has only one operation.", name=key.name)
        )
    return list(entries.values()), list(dict.fromkeys(machine for e in entries.values() for machine in e.rows))


def _visited_twice(entry: Entry, machine: str, index: int) -> Fault:
    grid, place = entry.table.grid, entry.table.one("machine_name")
    problem = message(
        "machine_twice",
        "{cell:quoted} is already on {machine:quoted} in {place}.",
        cell=entry.name,
        machine=str(machine),
        place=grid.place_of(entry.rows[machine]),
    )
    remedy = phrase("An order visits each machine once: add the times up, or name the machines apart.")
    return grid.fault(index, place.column if place else None, problem, remedy)


def _steps(use: Use | None, orders: Sequence[str]) -> list[str]:
    """An empty cell repeats the order's step above, as in a list that names a step once for all its machines."""
    last: dict[str, str] = {}
    steps = []
    for order, cell in zip(orders, use.column.cells if use else [""] * len(orders), strict=True):
        last[order] = last.get(order, "") if is_blank(cell) else str(cell)
        steps.append(last[order])
    return steps


def _machines_by_row(table: Understood, place: Use, orders: Sequence[str]) -> list[list[str]]:
    """A row that names only a work centre is for all of it. Machines may be numbered within their centre or stage."""
    cells = ["" if is_blank(cell) else cell for cell in place.column.cells]
    if centre := table.one("stage"):
        pairs = list(zip(centre.column.cells, cells, strict=True))
        numbered = {pair for pair in pairs if pair[1]}
        within = len(numbered) > len({cell for _, cell in numbered}) and all(len(cell) < 2 for cell in cells)
        cells = [f"{group} {cell}".strip() if within or not cell else cell for group, cell in pairs]
    elif (step := table.one("step")) and machine_words.meaning(step.column.header) == "stage":
        stages = [f"Stage {cell}" if cell.isdigit() else cell for cell in step.column.cells]
        rows = set(zip(orders, stages, cells, strict=True))
        if max(len({row[:2] for row in rows}), len({row[::2] for row in rows})) < len(rows) == len(cells):
            cells = [cell and f"{stage}-{cell}" for stage, cell in zip(stages, cells, strict=True)]
    others = [use.column.cells for use in table.having("alternative")]
    named = {cell for column in (cells, *others) for cell in column if not is_blank(cell)}
    machines = {
        cell: [machine_words.usable(machine_words.without_count(part)[0]) for part in parts]
        for cell in named
        for parts in [machine_words.machines_in(str(cell), named)]
    }
    if not others:
        return [machines.get(cell, []) for cell in cells]
    return [
        [*dict.fromkeys(m for cell in row for m in machines.get(cell, ()))] for row in zip(cells, *others, strict=True)
    ]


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


def _carry(table: Understood, use: Use, parser: Parser, owners: list[Entry]) -> None:
    """Take an order's value from any of its rows. A column that varies within most orders is ignored."""
    spellings = {(id(owner), cell) for owner, cell in zip(owners, use.column.cells, strict=True) if cell}
    counts = Counter(owner for owner, _ in spellings)
    if not use.told and len(counts) > 1 and 2 * sum(count > 1 for count in counts.values()) > len(counts):
        use.doubt = "by_operation" if use.role == "quantity" else ""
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
