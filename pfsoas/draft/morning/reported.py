"""Turns an uploaded table of progress into corrections of the checklist."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.columns import PROGRESS
from pfsoas.draft.morning.checklist import Key, Operation, Status
from pfsoas.draft.morning.entries import Correction
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of
from pfsoas.language import message, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import Clock


def corrections_in(progress: Table, case: Case, operations: Sequence[Operation], at: int) -> list[Correction]:
    """Raises InputError for rows that fit no operation. Work that was done before the confirmed plan is passed over."""
    findings, open_work = Findings(), {each.key: each for each in operations}
    orders = {order.name: order for order in case.orders}
    stages = {machine.name: machine.stage_name for machine in case.machines}
    now = Clock(case.clock.local(at).astimezone(case.clock.origin.tzinfo), case.clock.zone)
    found: dict[Key, tuple[Row, Correction]] = {}
    for row in rows_of(progress, PROGRESS, findings):
        order, machine, left = row.value("order"), row.value("machine"), row.value("hours_left")
        end = row.value("end", now)
        if order and order not in orders and order not in case.finished:
            problem = message("not_an_order", "{cell:quoted} is not among the orders.", cell=order)
            row.fault("order", problem, phrase("Correct the name, add the order, or delete this row."))
        if machine and machine not in stages:
            problem = message("not_a_machine", "{cell:quoted} is not a machine.", cell=machine)
            row.fault("machine", problem, phrase("Use one of: {names}.", names=name_some(stages)))
        if not row.sound:
            continue
        if (key := (order, stages[machine])) in found:
            problem = message("reported_twice", "Row {row} already has this operation.", row=found[key][0].number or 0)
            row.fault("machine", problem, phrase("Keep one of the two rows."))
        elif key in open_work:
            other = "" if machine == open_work[key].machine else machine
            ended = moment_cell(now, end) if row.text("end") else ""
            cells = (
                (Status.RUNNING.name, other, "", row.text("hours_left")) if left else (Status.DONE.name, other, ended)
            )
            found[key] = row, Correction(*key, *cells)
        elif left or (order in orders and not orders[order].begun):
            problem = message("no_work_there", "{order} has no work left on {machine}.", order=order, machine=machine)
            row.fault("machine", problem, phrase("Correct the order or the machine, or delete this row."))
    findings.raise_faults()
    return [correction for _, correction in found.values()]
