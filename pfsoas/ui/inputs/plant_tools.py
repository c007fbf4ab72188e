"""Buttons that fill the tables of machines, shifts, holidays and changeovers."""

from __future__ import annotations

from datetime import date

import streamlit as st

from pfsoas.draft import made_up
from pfsoas.draft.changes import edits, machine_edits
from pfsoas.language import _, message, phrase
from pfsoas.ui.inputs import editors
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, editable_table

WEEKS = {"Mon-Fri": phrase("Mon-Fri"), "Mon-Sat": phrase("Mon-Sat"), "": phrase("Every day")}
PATTERNS = (
    (phrase("One shift"), edits.SHIFTS[:1]),
    (phrase("Two shifts"), edits.SHIFTS[:2]),
    (phrase("Three shifts"), edits.SHIFTS),
)
LARGEST_MATRIX = 30


def twins(work: Workspace) -> None:
    """A button for each machine, which adds another like it."""

    def add(machine: str) -> None:
        if machine in edits.machine_names(work.draft):  # The click may have ended an edit that renamed it.
            work.change(machine_edits.with_twin(work.draft, machine, numbered=True))

    if not (names := edits.machine_names(work.draft)):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        hint = _("It works beside that one, and begins with the same speed, power, shifts, stops and changeovers.")
        st.markdown(_("Add another machine like"), width="content", help=hint)
        for name in names:
            st.button(alerts.inline(name), f"twin of {name}", icon=":material/add:", on_click=add, args=(name,))


def shift_patterns(work: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = _machine_or_plant(work, _("Set the shifts of"), "shift machine")
        pattern_buttons(work, machine)
        if st.button(_("Always open"), help=_("Around the clock, every day")):
            draft = edits.with_shifts(work.draft, machine, edits.ALL_DAY if machine else (), "")
            work.change(draft if machine else made_up.confirming(draft, "hours"))
            st.rerun()
        if machine and st.button(_("As the plant"), help=_("No shifts of its own")):
            work.change(edits.with_shifts(work.draft, machine, (), ""))
            st.rerun()


def pattern_buttons(work: Workspace, machine: str = "") -> None:
    """The working days, and a button for each usual pattern. With no machine, they set the plant's shifts."""
    weeks = {days: str(name) for days, name in WEEKS.items()}
    label = _("Working days")
    days = st.selectbox(
        label, weeks, format_func=weeks.__getitem__, key="shift days", width=130, label_visibility="collapsed"
    )
    for name, hours in PATTERNS:
        span = f"{hours[0][0]}-{hours[-1][1]}"
        if st.button(f"{name} :gray[{span}]", f"shifts {span}"):
            work.change(edits.with_shifts(work.draft, machine, hours, days))
            st.rerun()


def closed_days(work: Workspace) -> None:
    case = work.checked.case
    first = case.clock.local(0).date() if case else date.today()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = _machine_or_plant(work, str(message("close_machine", "Close")), "closed machine")
        label = _("For whole days, from and to")
        days = st.date_input(label, (first, first), key=f"closed days {first}", format="YYYY-MM-DD", width=240)
        if st.button(_("Add"), icon=":material/add:", disabled=not days) and days:
            work.change(edits.with_closed_days(work.draft, machine, days[0], days[-1]))
            st.rerun()


def changeovers(work: Workspace) -> None:
    names, families = edits.machine_names(work.draft), edits.families(work.draft)
    if editable_table.held("no families", not names or not any(families)):
        st.info(_("Changeovers lie between families of orders. First give the orders a family, on the Orders page."))
        return
    fits = editable_table.held("matrix fits", len(families) <= LARGEST_MATRIX)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        listed = work.draft.table("changeovers").column("machine")
        first = next((index for index, name in enumerate(names) if name in listed), 0)
        machine = st.selectbox(_("Machine"), names, first, width=240, key="changeover machine", disabled=not fits)
        if st.button(_("Copy to all machines"), icon=":material/content_copy:", disabled=not fits):
            work.change(edits.with_changeover_matrix(work.draft, names, edits.changeover_matrix(work.draft, machine)))
            st.rerun()
        as_list = st.toggle(
            _("All machines as a list"), value=not fits, key=f"changeover list {fits}", disabled=not fits
        )
    if as_list:
        editors.table(work, "changeovers")
    else:
        editors.changeover_matrix(work, machine)


def _machine_or_plant(work: Workspace, label: str, key: str) -> str:
    names = ["", *edits.machine_names(work.draft)]
    return st.selectbox(label, names, format_func=lambda name: name or _("The whole plant"), width=220, key=key)
