"""The list of work that should be done or running by now, with cells for what differs."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.morning.checklist import Operation, Status, to_check
from pfsoas.draft.morning.corrections import LABELS
from pfsoas.draft.morning.entries import Correction
from pfsoas.draft.tables import Table
from pfsoas.language import _, counted, phrase
from pfsoas.model.clock import Clock
from pfsoas.report import words
from pfsoas.ui.replan import morning_state
from pfsoas.ui.replan.morning_state import Morning
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import editable_table
from pfsoas.ui.widgets.editable_table import GridColumn, View

SHOW_ALL = "show all operations"
STATUSES = {Status.DONE: phrase("Done"), Status.RUNNING: phrase("Running"), Status.NOT_STARTED: phrase("Not started")}


def show(work: Workspace, morning: Morning) -> None:
    every = morning.today.operations
    facts = morning.today.happened.facts.values()
    done, running = (sum(fact.status is status for fact in facts) for status in (Status.DONE, Status.RUNNING))
    ticked = counted(
        "**{count} operation is done and {running:,} running.** Fill in only what differs from the plan.",
        "**{count:,} operations are done and {running:,} running.** Fill in only what differs from the plan.",
        done,
        running=running,
    )
    st.markdown(str(ticked))
    rows = _rows(work, morning, st.session_state.get(SHOW_ALL, False))
    titles = {status.name: str(title) for status, title in STATUSES.items()}
    columns = _columns(every, tuple(titles.values()))

    def read() -> View:
        said = work.morning.by_operation
        cells = (
            (each.order, each.machine, _as_planned(each, morning.clock), titles.get(fix.status, ""), *fix[3:])
            for each in rows
            for fix in [said.get(each.key, Correction(*each.key))]
        )
        return View(Table.of(("order", "on", "planned", *Correction._fields[2:]), cells), columns)

    def store(edited: Table) -> None:
        names = {title: name for name, title in titles.items()}
        cells = zip(rows, edited.cells(*Correction._fields[2:]), strict=True)
        fixes = (Correction(*each.key, names.get(status, ""), *map(str.strip, rest)) for each, (status, *rest) in cells)
        morning_state.correct(work, *fixes)

    editable_table.edit("checklist", _("What has been done"), read, store, fixed=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(_("Double-click a cell to fill it in, or press Delete to empty it."), width="stretch")
        st.toggle(_("Show all later work"), key=SHOW_ALL)


def _rows(work: Workspace, morning: Morning, show_all: bool) -> list[Operation]:
    """A row stays while its correction is being removed, so that the table does not shift under the typing."""
    corrected = editable_table.held("corrected operations", set(work.morning.by_operation))
    return to_check(morning.today.operations, corrected, show_all)


def _columns(every: list[Operation], statuses: tuple[str, ...]) -> list[GridColumn]:
    others = tuple(dict.fromkeys(name for each in every if len(each.choices) > 1 for name in each.choices))
    hours = _("For work that is still running, such as 1.5 or 1:30.")
    ended = _("For work that is done, such as 08:30 or 2026-03-02 08:30. Empty: as planned, or else just now.")
    return [
        GridColumn("order", _("Order"), "fixed"),
        GridColumn("on", _("Machine"), "fixed"),
        GridColumn("planned", _("By the plan"), "fixed"),
        GridColumn("status", str(LABELS["status"]), "choice", _("Empty: as planned."), statuses, 95),
        GridColumn("hours_left", str(LABELS["hours_left"]), "number", hours, width=85),
        GridColumn("end", str(LABELS["end"]), "text", ended, width=85),
        *[GridColumn("machine", str(LABELS["machine"]), "choice", None, others, 115)] * bool(others),
    ]


def _as_planned(each: Operation, clock: Clock) -> str:
    if each.start is None:
        return _("Not planned")
    if each.status is Status.RUNNING:
        return _("▶ Running, {time} left", time=words.span(each.seconds_left))
    if each.status is Status.DONE:
        return _("✓ Done {end:end}", end=clock.local(each.end))
    return _("Starts {start}", start=clock.local(each.start))
