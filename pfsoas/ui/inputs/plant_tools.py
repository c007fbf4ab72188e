"""Quick ways to fill the plant's tables."""

from __future__ import annotations

from datetime import date

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.ui.inputs import editors
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import editable_table

WEEKS = {"Mon-Fri": "Mon-Fri", "Mon-Sat": "Mon-Sat", "Every day": ""}
LARGEST_MATRIX = 30


def shift_patterns(work: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = _machine_or_plant(work, "Set the shifts of")
        days = WEEKS[st.selectbox("On", WEEKS, width=130, key="shift days")]
        patterns = {
            "One shift": (edits.SHIFTS[:1], days, "06:00 to 14:00"),
            "Two shifts": (edits.SHIFTS[:2], days, "06:00 to 22:00"),
            "Three shifts": (edits.SHIFTS, days, "06:00 to 06:00 the next day"),
            "Always open": (edits.ALL_DAY if machine else (), "", "Around the clock, every day"),
        }
        if machine:
            patterns["As the plant"] = ((), "", "No shifts of its own")
        for label, (hours, on_days, hint) in patterns.items():
            if st.button(label, help=hint):
                work.change(edits.with_shifts(work.draft, machine, hours, on_days))
                st.rerun()


def closed_days(work: Workspace) -> None:
    case = work.checked.case
    first = case.clock.local(0).date() if case else date.today()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = _machine_or_plant(work, "Close")
        days = st.date_input("For whole days, from and to", (first, first), format="YYYY-MM-DD", width=240)
        if st.button("Add", icon=":material/add:", disabled=not days) and days:
            work.change(edits.with_closed_days(work.draft, machine, days[0], days[-1]))
            st.rerun()


def changeovers(work: Workspace) -> None:
    names, families = edits.machine_names(work.draft), edits.families(work.draft)
    if editable_table.held("no families", not names or not any(families)):
        st.info("Changeovers lie between families of orders. First give the orders a family, on the Orders page.")
        return
    fits = editable_table.held("matrix fits", len(families) <= LARGEST_MATRIX)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        listed = work.draft.table("changeovers").column("machine")
        first = next((index for index, name in enumerate(names) if name in listed), 0)
        machine = st.selectbox("Machine", names, first, width=240, key="changeover machine", disabled=not fits)
        if st.button("Copy to all machines", icon=":material/content_copy:", disabled=not fits):
            work.change(edits.with_changeover_matrix(work.draft, names, edits.changeover_matrix(work.draft, machine)))
            st.rerun()
        as_list = st.toggle("All machines as a list", value=not fits, disabled=not fits)
    if as_list:
        editors.table(work, "changeovers")
    else:
        editors.changeover_matrix(work, machine)


def _machine_or_plant(work: Workspace, label: str) -> str:
    names = ["", *edits.machine_names(work.draft)]
    return st.selectbox(label, names, format_func=lambda name: name or "The whole plant", width=220, key=label)
