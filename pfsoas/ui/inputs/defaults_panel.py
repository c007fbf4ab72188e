"""The defaults that stand in for what a case lacks, each beside the way to replace it."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.errors import InputError
from pfsoas.ui import navigation
from pfsoas.ui.inputs import editors
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

LABELS = {
    "revenue": "Revenue",
    "due": "Due time",
    "deadline": "Deadline",
    "penalty_per_hour": "Penalty per hour",
    "running_kw": "Running power (kW)",
    "idle_kw": "Idle power (kW)",
}
FORMS = {
    "required": ("Set revenues", "orders", ["revenue"]),
    "dates": ("Set dates", "orders", ["due", "deadline"]),
    "penalty": ("Set a penalty", "orders", ["penalty_per_hour"]),
    "power": ("Set the power", "machines", ["running_kw", "idle_kw"]),
}
PAGES = {"tariff": ("Choose a tariff", "tariff"), "pausing": ("Go to Plant", "plant")}
SUBJECTS = {
    "required": "revenues (none, so the net revenue is only costs)",
    "dates": "dates",
    "penalty": "penalties",
    "power": "power",
    "tariff": "prices",
    "pausing": "pausing",
}
BUTTON_WIDTH = 160


def show(work: Workspace, *only: str) -> None:
    """All the defaults in use, or `only` these."""
    defaults = {name: note for name, note in work.checked.defaults.items() if name in only or not only}
    with st.container():
        if not defaults:
            return
        with st.container(border=True, gap="xsmall"):
            st.markdown(":blue[:material/info: **Defaults stand in for what is missing**]")
            for name, note in defaults.items():
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    st.text(str(note), width="stretch")
                    if name in FORMS:
                        label, table, columns = FORMS[name]
                        with st.popover(label, width=BUTTON_WIDTH):
                            for_all(work, name, table, columns)
                    elif not only and st.button(PAGES[name][0], width=BUTTON_WIDTH):
                        navigation.go_to(PAGES[name][1])


def reminder(work: Workspace) -> None:
    """One line for beside a plan's figures."""
    if missing := [SUBJECTS[name] for name in work.checked.defaults]:
        st.caption(f":material/info: This plan rests on defaults for: {', '.join(missing)}. See the Orders page.")


def for_all(work: Workspace, name: str, table: str, columns: Sequence[str]) -> None:
    """A form that gives all the orders, or all the machines, the values that are entered."""
    key = f"for all {name} {work.changes}"  # The boxes empty once the draft changes, and not on a refusal.
    with st.form(key, border=False, width=320):
        texts = {column: _input(key, column) for column in columns}
        st.caption(f"An empty box changes nothing. Values for single {table} go in their table.")
        if st.form_submit_button(f"Apply to all {table}", key=f"apply {name}", type="primary"):
            try:
                work.change(edits.set_for_all(work.draft, table, texts))
                st.rerun()
            except InputError as error:
                alerts.error("Nothing was changed", error.faults)


def _input(key: str, column: str) -> str:
    is_time = column in ("due", "deadline")
    example, hint = ("48, or 2026-03-02 14:30", editors.TIME) if is_time else (None, None)
    return st.text_input(LABELS[column], key=f"{key} {column}", placeholder=example, help=hint)
