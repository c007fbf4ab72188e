"""Makes a table say what a reader of the sheet sees: 4714.0 is the name 4714, and a merged operation is one."""

from __future__ import annotations

import re
from dataclasses import replace

from pfsoas.errors import InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import Understood
from pfsoas.readers.orders.layout.order_grid import filled_down
from pfsoas.readers.orders.left_out_rows import remove_rows
from pfsoas.readers.orders.order_entries import key_of

WHOLE_AS_DECIMAL, DECIMAL = re.compile(r"(\d+)[.,]00?"), re.compile(r"\d+[.,]\d+")


def tidy_names(table: Understood) -> None:
    """Exports write the number 4714 as 4714.0. Beside 4714.1 it is a name of its own, and stays."""
    for use in table.having("order", "product", "machine_name") if not table.is_clean else ():
        whole = {cell: WHOLE_AS_DECIMAL.fullmatch(cell) for cell in set(use.column.cells) if DECIMAL.fullmatch(cell)}
        if whole and all(whole.values()):
            cells = [match[1] if (match := whole.get(cell)) else cell for cell in use.column.cells]
            use.column = replace(use.column, cells=cells)


def join_merged_rows(table: Understood) -> None:
    """Takes out the further rows of an order or operation whose times are merged over several, such as its helpers'."""
    grid, key, times = table.grid, key_of(table), table.having("time", "machine")
    spans = [(range(top + 1, bottom + 1), left) for (top, left), (bottom, _) in grid.sheet.merged if bottom > top]
    if grid.turned or not key or not spans:
        return
    covered = {(row, left) for rows, left in spans for row in range(rows.start, min(rows.stop, len(grid.sheet.rows)))}
    names, further = filled_down(key.column.cells), []
    for at, line in enumerate(grid.lines[1:], 1):
        own = [(line, use.column.at) in covered for use in times if use.column.cells[at] or len(times) == 1]
        if own and all(own) and names[at] == names[at - 1] and not _is_other_machine(table, at):
            further.append(at)
    if further:
        places = name_some(map(grid.place_of, further))
        remove_rows(table, set(further))
        text = message(
            "merged_rows", "a time that is merged over several rows counts once. Not read: {rows}.", rows=places
        )
        table.grid = table.grid.noting(text)


def _is_other_machine(table: Understood, at: int) -> bool:
    """Whether the row offers an alternative to the machine above, as 'Lathe 2' does to 'Lathe 1'."""
    if not (place := table.one("machine_name")):
        return False
    above, here = filled_down(place.column.cells[: at + 1])[-2:]
    step = table.one("step", "operation")
    if step and step.column.cells[at] not in ("", step.column.cells[at - 1]):
        problem = message("time_of_several_steps", "One time is merged over several operations.")
        time = table.having("time")[0].column
        raise InputError(table.grid.fault(at, time, problem, phrase("Give each operation its own time.")))
    stems = {re.sub(r"\d+|\b[A-Z]$", "", name) for name in (above, here)}
    return above != here and (len(stems) == 1 or bool(table.one("stage")))
