"""Lays the progress of a file over the progress that a case already has."""

from __future__ import annotations

from pfsoas.draft import route
from pfsoas.draft.columns import PROGRESS
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.progress.progress_reader import Progress


def with_progress_added(draft: Draft, progress: Progress) -> Draft:
    """The file has the last word. The case's rows stay, unless the file says otherwise or rules them out."""
    places = {machine: at for at, machines in enumerate(route.stages(draft).values()) for machine in machines}
    said = {(order, places[machine]) for order, machine in progress.table.cells("order", "machine")}
    furthest = dict(sorted(said))
    running = {order: machine for order, machine, _end, left in progress.table.rows if left}
    not_begun = {(order, places.get(machine)) for order, machine in progress.not_begun}
    findings = Findings()
    rows, taken_back = [], []
    for row in rows_of(draft.table("progress"), PROGRESS, findings):
        order, machine = row.text("order"), row.text("machine")
        if (place := places.get(machine)) is None:  # It stays, to be refused when the case is built.
            rows.append(_cells(row))
        elif place < furthest.get(order, -1) and (order, place) not in said:
            rows.append((order, machine, "", "") if row.value("hours_left") else _cells(row))
        elif (order, place) not in said:
            is_ousted = bool(row.value("hours_left")) and machine in running.values()
            if is_ousted or order in running or (order, place) in not_begun:
                taken_back.append(phrase("{order} on {machine}", order=order, machine=machine))
            else:
                rows.append(_cells(row))
    findings.raise_faults()
    table = Table.of(COLUMNS["progress"], [*rows, *progress.table.rows], draft.table("progress").source)
    draft = draft.with_table("progress", table).noting(*progress.notes)
    if not taken_back:
        return draft
    note = message(
        "progress_taken_back",
        "The case has progress for {names}, but by {file} that work has not begun. It is planned again.",
        names=name_some(taken_back),
        file=progress.table.source,
    )
    return draft.noting(note)


def _cells(row: Row) -> tuple[str, ...]:
    return tuple(map(row.text, COLUMNS["progress"]))
