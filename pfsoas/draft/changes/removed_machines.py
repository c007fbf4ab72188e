"""Takes removed machines out of the progress, without undoing the work that is finished."""

from __future__ import annotations

from collections.abc import Collection

from pfsoas.draft import cell_parsers, route
from pfsoas.draft.changes.edits import with_rows, without_machines
from pfsoas.draft.tables import Draft
from pfsoas.language import message, name_some


def without_progress_on(draft: Draft, gone: Collection[str]) -> Draft:
    """`draft` still has the machines. An order's furthest row stands for all stages before it, so it cannot just go.

    Finished work passes to another machine of its stage. If there is none, or the work is running, the order has
    finished the stage before.
    """
    table = draft.table("progress")
    if set(gone).isdisjoint(table.column("machine")):
        return draft
    stages = list(route.stages(draft).values())
    places = {machine: at for at, machines in enumerate(stages) for machine in machines}
    listed = {(order, places.get(machine)) for order, machine in table.cells("order", "machine") if machine not in gone}
    rows = [row for row in table.cells("order", "machine", "end", "hours_left") if row[1] in gone and row[1] in places]
    added, restarted = [], []
    for order, machine, end, left in sorted(rows, key=lambda row: -places[row[1]]):
        is_running = bool(left) and not (cell_parsers.NUMBER.fullmatch(left) and not float(left))
        if is_running and set(stages[places[machine]]) - set(gone):
            restarted.append(order)
        done = stages[: places[machine] + (not is_running)]
        heir = next((name for machines in reversed(done) for name in machines if name not in gone), None)
        if heir and not any((order, place) in listed for place in range(places[heir], len(stages))):
            listed.add((order, places[heir]))
            added.append({"order": order, "machine": heir, "end": "" if is_running else end})
    draft = draft.with_table("progress", with_rows(without_machines(table, gone), added))
    if not restarted:
        return draft
    note = message(
        "running_machine_removed",
        "The machine on which {names} was running is removed, so that operation is planned again in full.",
        names=name_some(restarted),
    )
    return draft.noting(note)
