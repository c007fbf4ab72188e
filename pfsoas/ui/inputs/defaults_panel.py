"""Shows the defaults that stand in for what a case lacks, each with a button to replace it."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.draft.column_kinds import TIMES, Column
from pfsoas.draft.columns import TABLES
from pfsoas.errors import InputError
from pfsoas.language import _, phrase
from pfsoas.ui import navigation
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

FORMS = {
    "required": (phrase("Set revenues"), "orders", ["revenue"]),
    "dates": (phrase("Set dates"), "orders", ["due", "deadline"]),
    "penalty": (phrase("Set a penalty"), "orders", ["penalty_per_hour"]),
    "power": (phrase("Set the power"), "machines", ["running_kw", "idle_kw"]),
}
PAGES = {"tariff": (phrase("Choose a tariff"), "tariff"), "pausing": (phrase("Go to Plant"), "plant")}
SUBJECTS = {
    "required": phrase("revenues (none, so the net revenue is only costs)"),
    "dates": phrase("dates"),
    "penalty": phrase("penalties"),
    "power": phrase("power"),
    "tariff": phrase("prices"),
    "pausing": phrase("pausing"),
}
BUTTON_WIDTH = 160


def show(work: Workspace, *only: str) -> None:
    """All the defaults in use, or `only` these."""
    defaults = {name: note for name, note in work.checked.defaults.items() if name in only or not only}
    with st.container():
        if not defaults:
            return
        with st.container(border=True, gap="xsmall"):
            st.markdown(f":blue[:material/info: **{_('Defaults stand in for what is missing')}**]")
            for name, note in defaults.items():
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    st.text(str(note), width="stretch")
                    if name in FORMS:
                        label, table, columns = FORMS[name]
                        with st.popover(str(label), width=BUTTON_WIDTH):
                            for_all(work, name, table, columns)
                    elif not only and st.button(str(PAGES[name][0]), key=f"page for {name}", width=BUTTON_WIDTH):
                        navigation.go_to(PAGES[name][1])


def reminder(work: Workspace) -> None:
    """One line for beside a plan's figures."""
    if missing := tuple(SUBJECTS[name] for name in work.checked.defaults):
        text = _("This plan rests on defaults for: {subjects}. See the Orders page.", subjects=missing)
        st.caption(f":material/info: {text}")


def for_all(work: Workspace, name: str, table: str, columns: Sequence[str]) -> None:
    """A form that gives all the orders, or all the machines, the values that are entered."""
    key = f"for all {name} {work.changes}"  # The boxes empty once the draft changes, and not on a refusal.
    with st.form(key, border=False, width=320):
        texts = {column: _input(key, TABLES[table].columns[column]) for column in columns}
        if table == "orders":
            st.caption(_("An empty box changes nothing. Values for single orders go in their table."))
        else:
            st.caption(_("An empty box changes nothing. Values for single machines go in their table."))
        label = _("Apply to all orders") if table == "orders" else _("Apply to all machines")
        if st.form_submit_button(label, key=f"apply {name}", type="primary"):
            try:
                work.change(edits.set_for_all(work.draft, table, texts))
                st.rerun()
            except InputError as error:
                alerts.error(_("Nothing was changed"), error.faults)


def _input(key: str, column: Column) -> str:
    example = _("48, or 2026-03-02 14:30") if column.kind in TIMES else None
    return st.text_input(
        str(column.header), key=f"{key} {column.name}", placeholder=example, help=str(column.full_help) or None
    )
