"""Turns uploaded progress into corrections of the checklist."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from pfsoas.draft import cell_parsers
from pfsoas.draft.morning.checklist import Operation, Status
from pfsoas.draft.morning.entries import Correction
from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.model.case import Case


def corrections_in(
    progress: Table, not_begun: Collection[tuple[str, str]], case: Case, operations: Sequence[Operation]
) -> list[Correction]:
    """`progress` has been checked against the case, and `not_begun` are pairs of an order and a machine.

    Work that was done before the confirmed plan is passed over. Raises InputError if it is said to be running.
    """
    stages = {machine.name: machine.stage_name for machine in case.machines}
    places = {stage.name: place for place, stage in enumerate(case.stages)}
    open_work, found, faults = {each.key: each for each in operations}, [], []
    for order, machine, end, left in progress.cells("order", "machine", "end", "hours_left"):
        is_running = bool(left and cell_parsers.duration(left))
        if each := open_work.get((order, stages[machine])):
            other = "" if machine == each.machine else machine
            cells = (Status.RUNNING.name, other, "", left) if is_running else (Status.DONE.name, other, end)
            found.append(Correction(*each.key, *cells))
        elif is_running:
            problem = message("no_work_there", "{order} has no work left on {machine}.", order=order, machine=machine)
            faults.append(Fault(problem, phrase("Correct that row, or delete it."), progress.source))
    if faults:
        raise InputError(faults)
    furthest = dict(sorted((each.order, places[each.stage]) for each in found))
    for order, machine in not_begun:
        each = open_work.get((order, stages.get(machine, "")))
        is_ticked = each and each.status is not Status.NOT_STARTED and not each.was_running
        if each and is_ticked and places[each.stage] > furthest.get(order, -1):
            found.append(Correction(*each.key, Status.NOT_STARTED.name))
    return found
