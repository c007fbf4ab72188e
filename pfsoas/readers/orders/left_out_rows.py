"""Takes out the rows that are no work to plan, and names those that may be none.

Cancelled, finished and struck-through orders are left out unless the hints take them. Hidden rows are read unless the
hints leave them out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.language import Message, Text, message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import status_words
from pfsoas.readers.orders.headers.status_words import CANCELLED, FINISHED, PARTLY
from pfsoas.readers.orders.layout.order_grid import Column, filled_down
from pfsoas.readers.orders.order_entries import key_of
from pfsoas.readers.orders.table_join import Link, loose_name
from pfsoas.readers.questions import Ambiguous, Hints, Question

MOST_NAMED = 30
NAMING_ROLES = ("order", "product", "machine_name", "step", "operation", "stage", "family", "status", "machine", "time")


def leave_out_rows(times: Understood, linked: Sequence[tuple[Understood, Link]], hints: Hints) -> dict[str, str]:
    """Changes the tables, and returns the orders that were left out as CANCELLED or FINISHED.

    An order that one table loses also leaves those that are joined to it by order.
    """
    lists = [table for table, link in linked if link.by == "product"]
    by_order = [table for table, link in linked if link.by == "order"]
    tables = [*(lists or [times]), *by_order]
    closed: dict[str, str] = {}
    gone: set[str] = set()
    for table in tables:
        names, states = _names(table), _states(table)
        rows = _closed_rows(table, states, hints) | _marked_rows(table, hints)
        _warn_of_remarks(table, rows, states)
        if len(rows) == len(names):
            raise _nothing_left(table, hints, any(states))
        lost = {names[at] for at in rows} - {name for at, name in enumerate(names) if at not in rows}
        gone |= set(map(loose_name, lost))
        if hints.closed_orders != "take":
            closed |= {names[at]: states[at] for at in rows if names[at] in lost and states[at]}
        remove_rows(table, rows)
    for table in tables if gone and by_order else ():
        rows = {at for at, name in enumerate(_names(table)) if loose_name(name) in gone}
        if len(rows) == len(table.grid.lines):
            raise _nothing_left(table, hints, bool(closed))
        remove_rows(table, rows)
    return closed


def remove_rows(table: Understood, rows: Collection[int]) -> None:
    """The other rows keep their orders' names, even if those were only implied."""
    if not rows:
        return
    if not (key := key_of(table)):
        numbers = Column("Order", _names(table), -1)
        table.uses.insert(0, Use(numbers, "Order", "order", detail=phrase("numbered from 1")))
    elif table.layout == "operations":
        key.column = replace(key.column, cells=_names(table))
    for use in table.uses:
        use.column = replace(use.column, cells=[cell for at, cell in enumerate(use.column.cells) if at not in rows])
    table.grid = table.grid.without(set(rows))


def _names(table: Understood) -> Sequence[str]:
    if not (key := key_of(table)):
        return [str(number + 1) for number in range(len(table.grid.lines))]
    return filled_down(key.column.cells) if table.layout == "operations" else key.column.cells


def _rows_by_order(table: Understood) -> list[list[int]]:
    orders = defaultdict(list)
    for at, name in enumerate(_names(table)):
        orders[name if table.layout == "operations" else at].append(at)
    return list(orders.values())


def _states(table: Understood) -> list[str]:
    """For each row. In a row for each operation, what is said once of a whole order holds for all its rows."""
    found, orders = [""] * len(table.grid.lines), _rows_by_order(table)
    alike = defaultdict(list)
    for use in table.having("status"):
        alike[use.column.header].append(use)
    for header, uses in alike.items():
        cells = uses[0].column.cells
        by_column = [status_words.states_in(header, use.column.cells, use.told) for use in uses]
        states = [_of_all_steps(set(row)) for row in zip(*by_column, strict=True)]
        is_said_once = not any(cells[at] for rows in orders for at in rows[1:])
        of_orders = status_words.is_of_orders(header) or (len(orders) > 1 and all(cells[rows[0]] for rows in orders))
        for rows in orders if is_said_once and not status_words.is_of_operations(header) else ():
            for at in rows[1:] if of_orders or states[rows[0]] == CANCELLED else ():
                states[at] = states[rows[0]]
        found = [min(filter(None, pair), default="") for pair in zip(found, states, strict=True)]
    return found


def _of_all_steps(states: set[str]) -> str:
    """Several columns under one header are the status of each machine's work."""
    return min(states) if len(states) == 1 else PARTLY if states & {FINISHED, PARTLY} else ""


def _closed_rows(table: Understood, states: Sequence[str], hints: Hints) -> set[int]:
    """A finished operation stays while its order is open: what is left of an order is for the progress to say."""
    cancelled, finished, begun = list[int](), list[int](), list[int]()
    for rows in _rows_by_order(table):
        live = [at for at in rows if states[at] != CANCELLED]
        cancelled += [at for at in rows if states[at] == CANCELLED]
        if all(states[at] == FINISHED for at in live):
            finished += live
        else:
            begun += [at for at in live if states[at] in (FINISHED, PARTLY)]
    if begun:
        text = message(
            "doubtful_work_done",
            "some work is marked as done, but is planned in full: {names}. Enter it as progress, or shorten the times.",
            names=_listed(table, begun),
        )
        table.grid = table.grid.noting(text)
    for rows, state in ((cancelled, phrase("cancelled")), (finished, phrase("finished"))):
        about = {"state": state, "names": _listed(table, rows)}
        text = message("closed_orders", "left out as {state}: {names}.", **about)
        if hints.closed_orders == "take":
            text = message("closed_orders", "planned although {state}, as you said: {names}.", **about)
        table.grid = table.grid.noting(text) if rows else table.grid
    return set() if hints.closed_orders == "take" else {*cancelled, *finished}


def _marked_rows(table: Understood, hints: Hints) -> set[int]:
    grid, left = table.grid, set[int]()
    unseen = grid.sheet.hidden_columns if grid.turned else grid.sheet.hidden_rows
    if hidden := [at for at, line in enumerate(grid.lines) if line in unseen]:
        names = _listed(table, hidden)
        text = message("hidden_rows", "hidden or filtered out in the sheet, but read: {names}.", names=names)
        if hints.hidden_rows == "leave-out":
            text = message("hidden_rows", "left out as hidden, as you said: {names}.", names=names)
            left.update(hidden)
        table.grid = table.grid.noting(text)
    if struck := _struck_rows(table):
        names = _listed(table, struck)
        text = message("struck_rows", "planned although struck through, as you said: {names}.", names=names)
        if hints.struck_rows != "take":
            text = message("doubtful_struck_rows", "left out as struck through: {names}.", names=names)
            left.update(struck)
        table.grid = table.grid.noting(text)
    return left


def _struck_rows(table: Understood) -> list[int]:
    """Those with a line through the order's name, or through a time or machine."""
    grid, key = table.grid, key_of(table)

    def is_struck(at: int, use: Use) -> bool:
        return grid.place_in_sheet(at, use.column) in grid.sheet.struck

    struck, work = [], table.having("machine", "machine_name", "time")
    for rows in _rows_by_order(table) if grid.sheet.struck else ():
        whole = key and is_struck(rows[0], key) and not any(is_struck(at, use) for at in rows for use in work)
        for at in rows:
            marks = [is_struck(at, use) for use in work if use.column.cells[at]]
            if whole or (key and is_struck(at, key)) or (marks and all(marks)):
                struck.append(at)
    return struck


def _warn_of_remarks(table: Understood, left: Collection[int], states: Sequence[str]) -> None:
    """'Cancelled' in a column that is no status may speak of something else, so the order stays."""
    titles = [line[0] for line in table.grid.remarks if len(line) == 1]
    titles += dict.fromkeys(name for at, name in enumerate(_names(table)) if at not in left and " " in name)
    if closing := [in_quotes(text) for text in titles if status_words.state_of(text) in (CANCELLED, FINISHED)]:
        note = message(
            "doubtful_status", "it says {names}, but no order is left out for that.", names=name_some(closing)
        )
        table.grid = table.grid.noting(note)
    for use in table.uses:
        if use.role in NAMING_ROLES or use.told or status_words.mentions_status(use.column.header):
            continue
        said = {cell for cell in set(use.column.cells) if not cell.isdigit() and len(cell) < 60}
        said = {cell for cell in said if status_words.state_of(cell) in (CANCELLED, FINISHED)}
        if rows := [at for at, c in enumerate(use.column.cells) if c in said and at not in left and not states[at]]:
            text = message(
                "doubtful_status",
                "{name:quoted} says {cell:quoted}, but these are planned: {names}. "
                "To leave them out, give it the role 'status'.",
                name=use.name,
                cell=str(use.column.cells[rows[0]]),
                names=_listed(table, rows),
            )
            table.grid = table.grid.noting(text)


def _listed(table: Understood, rows: Iterable[int]) -> Message:
    """By order. If only some rows of an order are meant, with their places."""
    names, meant = _names(table), dict.fromkeys(rows)
    split = {name for at, name in enumerate(names) if at not in meant} | {""}
    listed: list[Text] = [
        phrase("{order} ({place})", order=str(names[at]), place=table.grid.place_of(at))
        if names[at] in split
        else str(names[at])
        for at in meant
    ]
    return name_some(dict.fromkeys(listed), MOST_NAMED)


def _nothing_left(table: Understood, hints: Hints, has_closed: bool) -> Ambiguous:
    text = message("no_open_orders", "Every order is cancelled or finished. Plan them all the same?")
    hint = "closed_orders"
    if not has_closed or hints.closed_orders == "take":
        text = message("no_open_orders", "Every order is hidden or struck through. Plan them all the same?")
        hint = "hidden_rows" if hints.hidden_rows == "leave-out" else "struck_rows"
    return Ambiguous(Question(text, hint, {"take": phrase("Plan them")}, table.grid.sheet.source))
