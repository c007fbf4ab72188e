"""From sheets to the clean form's orders table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.cell_parsers import in_quotes, says_no
from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.draft.size_checks import check_shop
from pfsoas.draft.tables import ORDER_FIELDS, Table
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, message, name_some, phrase
from pfsoas.readers.orders.amounts.per_piece_amounts import apply_amounts, total
from pfsoas.readers.orders.as_shown import join_merged_rows, tidy_names
from pfsoas.readers.orders.column_notes import column_notes, unused_dates
from pfsoas.readers.orders.column_roles.quantity_columns import ask_about_cost, ask_about_quantity
from pfsoas.readers.orders.column_roles.role_names import ROLES, Understood, Use
from pfsoas.readers.orders.column_values import NOT_ALLOWED, Parser, as_text
from pfsoas.readers.orders.common_route import common_route
from pfsoas.readers.orders.headers.header_meaning import PER_PIECE_ROLES
from pfsoas.readers.orders.left_out_rows import leave_out_rows
from pfsoas.readers.orders.one_route import ADDED
from pfsoas.readers.orders.order_entries import Entry, key_of, operation_entries, row_entries
from pfsoas.readers.orders.order_texts import add_texts, texts_of
from pfsoas.readers.orders.stages.grouping import stage_names
from pfsoas.readers.orders.stages.machine_facts import MachineFacts
from pfsoas.readers.orders.stages.stage_tables import Stage, machines_table, stage_notes, stages_in
from pfsoas.readers.orders.table_choice import choose
from pfsoas.readers.orders.table_join import join
from pfsoas.readers.questions import Ambiguous, ColumnUse, Hints, Reading
from pfsoas.readers.sheets import Sheet

EXAMPLES = 3


def read_orders(sheets: Sequence[Sheet], hints: Hints, machines: Table | None = None) -> Reading:
    """`machines` is their table in the clean form, if one came with the orders.

    Raises Ambiguous for a question that the hints must answer. Raises InputError if there is no table at all, or if
    what is said about the machines is faulty: no edit of the orders could correct that.
    """
    times, linked, unread, lists = choose(sheets, hints)
    tables = [times, *(table for table, _ in linked)]
    for table, _ in linked:
        for use in table.having("machine", "setup", "stray"):
            use.role, use.detail = "ignore", phrase("the times come from another table")
    _take_listed_machines(times, lists, machines)
    for table in (*tables, *lists):
        tidy_names(table)
        join_merged_rows(table)
    closed = leave_out_rows(times, linked, hints)
    _check_size(times, bool(linked))
    ask_about_quantity(tables, any(link.by == "product" for _, link in linked))
    ask_about_cost(tables)
    if questions := times.questions + [
        q for t, _ in linked for q in t.questions if "machine" not in q.choices and q.subject
    ]:
        raise Ambiguous(questions[0])
    parser = Parser(hints)
    is_long = times.layout == "operations"
    entries, names = operation_entries(times, parser) if is_long else row_entries(times, parser, with_times=True)
    _check_names(entries, parser)
    add_texts(times, entries)
    if not names:
        parser.findings.faults.append(_no_times(times))
    facts = MachineFacts.of(times, entries, names, lists, machines, parser)
    route = _stages(times, entries, names, facts)
    for table, link in linked if entries else ():
        others, _ = row_entries(table, parser, with_times=False)
        _check_names(others, parser)
        add_texts(table, others)
        entries = join(entries, others, link, parser)
    check_shop(
        (entries[0].table if entries else times).grid.sheet.source, len(entries), sum(len(s.machines) for s in route)
    )
    if not apply_amounts(entries, tables, any(link.by == "product" for _, link in linked), parser):
        _allow_any_quantity(tables, parser)
    clean = _table(entries, route, tables, parser)
    has_stages = any(list(stage.machines) != [stage.name] for stage in route) or any(n in facts.listed for n in names)
    stated = machines_table(route, facts) if has_stages and not facts.is_complete else None
    tables += lists
    notes: list[Text] = [
        note for table in tables for note in (*table.grid.sheet.notes, *table.grid.notes, *column_notes(table))
    ]
    notes += [*parser.findings.notes, *unused_dates(tables)]
    if unread:
        notes.append(message("tables_unread", "Not read: {names}.", names=name_some(map(in_quotes, unread))))
    known = {name.casefold() for t in tables for use in t.uses for name in (use.name, t.grid.name_of(use.column))}
    if unknown := [in_quotes(name) for name in hints.column if name.casefold() not in known]:
        notes.append(
            message(
                "role_for_no_column",
                "You gave a role to {names}, but the orders have no such column.",
                names=name_some(unknown),
            )
        )
    return Reading(
        clean,
        "joined" if linked else times.layout,
        tuple(_shown(use) for table in tables for use in table.uses if use.column.at != ADDED),
        tuple(dict.fromkeys(notes)),
        tuple(sorted(dict.fromkeys(parser.findings.faults), key=lambda fault: (fault.file, fault.row or 0))),
        parser.currency,
        stated,
        closed=closed,
    )


def _take_listed_machines(times: Understood, lists: Sequence[Understood], clean: Table | None) -> None:
    """A column whose name is in a list of machines is a machine's, even if it only says 'no' or states no unit."""
    listed = [cell for table in lists for use in table.having("machine_name") for cell in use.column.filled]
    known = set(map(fold, (*listed, *(clean.column("machine") if clean and clean.has("stage") else ()))))
    for use in times.having("ignore") if times.layout != "operations" else ():
        has_times = use.may_count or (use.column.filled and all(map(says_no, use.column.filled)))
        if has_times and fold(use.column.header) in known:
            use.take("machine")
    settled = {use.name for use in times.having("machine") if fold(use.column.header) in known}
    times.questions = [question for question in times.questions if question.subject not in settled]


def _stages(times: Understood, entries: Sequence[Entry], names: Sequence[str], facts: MachineFacts) -> list[Stage]:
    """In route order. `names` are those under which the table gives its times."""
    stage_of = stage_names(times, entries, names, facts)
    route = list(dict.fromkeys(stage_of[name] for name in names))
    if times.layout == "operations" and entries:
        route = common_route(times, entries, stage_of, facts.parser)
    stages = stages_in(route, stage_of, facts)
    if facts.faults:
        raise InputError(facts.faults)
    for note in stage_notes(stages, names, facts):
        facts.parser.note(times, note)
    return stages


def _check_size(times: Understood, is_joined: bool) -> None:
    """Runs before any cell is parsed. A joined table of times may be a whole catalogue, so its rows do not count."""
    orders, machines = len(times.grid.lines), len(times.having("machine"))
    if times.layout == "operations":
        uses = key_of(times), times.one("machine_name")
        orders, machines = (len(set(use.column.filled)) if use else 0 for use in uses)
    check_shop(times.grid.sheet.source, 0 if is_joined else orders, machines)


def _no_times(table: Understood) -> Fault:
    if table.layout == "operations":
        remedy = phrase("Say which columns hold the order, the machine and the time, or choose another layout.")
    else:
        remedy = phrase(
            "Add a column of times for each machine, say which columns are machines, or add the file of times."
        )
    return Fault(message("no_times", "No processing times were found."), remedy, table.grid.sheet.source)


def _check_names(entries: Sequence[Entry], parser: Parser) -> None:
    seen: dict[str, Entry] = {}
    for entry in entries:
        if not entry.name:
            problem = message("no_name", "The order has no name.")
            parser.findings.faults.append(entry.fault("order", problem, phrase("Fill it in.")))
        elif (first := seen.setdefault(entry.name, entry)) is not entry:
            place = first.table.grid.place_of(first.index)
            problem = message("repeated_order", "{cell:quoted} is already in {place}.", cell=entry.name, place=place)
            parser.findings.faults.append(entry.fault("order", problem, phrase("Give each order its own name.")))


def _table(entries: Sequence[Entry], route: Sequence[Stage], tables: Sequence[Understood], parser: Parser) -> Table:
    given = {use.role for table in tables for use in table.uses}
    priced = {whole: each for whole, each in PER_PIECE_ROLES.items() if each in given and whole not in given}
    fields = [name for name in ORDER_FIELDS[1:] if name in given or name in priced]
    fields = [name for name in fields if name not in ORDER_TEXTS]
    texts = texts_of(entries)
    rows, steps = [], {stage.name for stage in route if not stage.own_columns}
    for at, entry in enumerate(entries):
        by_name = {name: total([value for value, _ in parts]) for name, parts in entry.times.items()}
        if parser.hints.machines:  # Only then is it certain that a machine is a step of its own, which 'no' skips.
            by_name = {name: value for name, value in by_name.items() if value != NOT_ALLOWED or name not in steps}
        hours = [cell for stage in route for cell in stage.cells(by_name, parser.hints.machines == "interchangeable")]
        if entry.times and not any(cell and cell != NOT_ALLOWED for cell in hours):
            problem = message("no_work", "{cell:quoted} has no time on any machine.", cell=entry.name)
            parser.findings.faults.append(entry.fault("order", problem, phrase("Give its times, or delete it.")))
        values = (*(entry.fields.get(name) for name in fields), *hours, *(cells[at] for cells in texts.values()))
        rows.append((entry.name, *map(as_text, values)))
    grid = (entries[0].table if entries else tables[0]).grid
    columns = ("order", *fields, *(name for stage in route for name in (stage.name, *stage.own_columns)), *texts)
    numbers = tuple(entry.table.grid.lines[entry.index] + 1 for entry in entries)
    table = Table(columns, tuple(rows), grid.sheet.source, numbers)
    if grid.turned:  # Its rows are not the file's.
        table = Table(columns, tuple(rows), f"{grid.sheet.source}, turned to a row for each order")
    if empty := {name for stage in route for name in stage.own_columns if not table.has(name)}:
        kept = [at for at, name in enumerate(columns) if name not in empty]
        header, *body = (tuple(row[at] for at in kept) for row in (columns, *rows))
        return replace(table, columns=header, rows=tuple(body))
    return table


def _allow_any_quantity(tables: Sequence[Understood], parser: Parser) -> None:
    """A quantity that multiplies nothing is only shown, so '2 pallets and a box' is no fault."""
    uses = [(table.grid, use.column) for table in tables for use in table.having("pieces")]
    spots = {grid.spot(at, column, "") for grid, column in uses for at in range(len(column.cells))}
    faults = parser.findings.faults
    faults[:] = [fault for fault in faults if ("", fault.file, fault.row, fault.column) not in spots]


def _shown(use: Use) -> ColumnUse:
    return ColumnUse(use.name, use.role if use.role in ROLES else "ignore", use.detail, use.column.filled[:EXAMPLES])
