"""Pins, written into the draft. A pin is a row of the table `planned` that is marked as pinned."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.tables import Draft, Table
from pfsoas.model.case import Case


class Pin(NamedTuple):
    """Order and machine are given by index. Without a `start`, only the machine is fixed."""

    order: int
    machine: int
    start: int | None


def pins_of(case: Case) -> list[Pin]:
    """By start. Those without one come last."""
    planned = ((index, each) for index, order in enumerate(case.orders) for each in order.planned)
    pins = (Pin(index, each.machine, each.start) for index, each in planned if each.pinned)
    return sorted(pins, key=lambda pin: (pin.start is None, pin.start or 0, pin.machine))


def is_confirmed(case: Case) -> bool:
    """Whether the shop floor knows a plan. Pins alone do not make one."""
    return any(order.is_committed or not all(each.pinned for each in order.planned) for order in case.orders)


def with_pin(draft: Draft, case: Case, pin: Pin) -> Draft:
    """The pin takes the place of the order's row in that stage. `case` is the draft's.

    Its start is written as a date and time, so that it stays where it is when the plan's start is changed.
    """
    table = draft.table("planned")
    texts = {
        "order": case.orders[pin.order].name,
        "machine": case.machines[pin.machine].name,
        "start": "" if pin.start is None else moment_cell(case.clock, pin.start),
        "pinned": "yes",
    }
    for column in texts:
        table = table.with_column(column, table.column(column))
    rows = list(table.rows)
    if not (found := _rows_of(table, case, [pin])):
        rows.append(("",) * len(table.columns))
    at = min(found, default=len(rows) - 1)
    rows[at] = tuple(texts.get(column, old) for column, old in zip(table.columns, rows[at], strict=True))
    return draft.with_table("planned", replace(table, rows=tuple(rows), row_numbers=()))


def without_pins(draft: Draft, case: Case, pins: Iterable[Pin]) -> Draft:
    """In a confirmed plan their rows stay, as the places that the shop floor knows. Otherwise they are removed."""
    table = draft.table("planned")
    if not (found := _rows_of(table, case, pins)):
        return draft
    if is_confirmed(case):
        flags = ["" if at in found else flag for at, flag in enumerate(table.column("pinned"))]
        return draft.with_table("planned", table.with_column("pinned", flags))
    rows = tuple(row for at, row in enumerate(table.rows) if at not in found)
    return draft.with_table("planned", replace(table, rows=rows, row_numbers=()))


def _rows_of(table: Table, case: Case, pins: Iterable[Pin]) -> set[int]:
    """The rows for the same operations, on whichever machine of the stage."""
    sought = {
        (case.orders[pin.order].name, case.machines[machine].name)
        for pin in pins
        for machine in case.stages[case.stage_of[pin.machine]].machines
    }
    names = zip(table.column("order"), table.column("machine"), strict=True)
    return {at for at, (order, machine) in enumerate(names) if (order.strip(), machine.strip()) in sought}
