"""Unsaved work that a closed tab, another tab or an earlier case of this tab has left."""

from __future__ import annotations

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.scenarios.autosaves import Recent
from pfsoas.ui import navigation
from pfsoas.ui.scenarios import scenario_row
from pfsoas.ui.session import tab_address
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts


def left_behind() -> list[Recent]:
    tab = tab_address.this_tab()
    try:
        return tab.autosaves.recent(tab.token, tab.continues)
    except InputError as error:
        if not tab.trouble:
            alerts.warning("Unsaved work cannot be kept or recovered", error.faults)
        return []


def offer(recent: Recent, badge: str = "") -> None:
    buttons = scenario_row.row(recent.title or "Untitled", recent.summary, "last at hand", recent.saved_at, badge)
    if buttons.button("Recover", f"recover {recent.tab}", icon=":material/history:"):
        tab = tab_address.this_tab()
        try:
            if tab.recover(recent.tab):
                go_to_work(tab.work)
            st.info("This work is no longer kept.", icon=":material/info:")
        except InputError as error:
            alerts.error("This work could not be recovered", error.faults)


def go_to_work(work: Workspace) -> None:
    navigation.go_to("schedule" if work.planned and not work.stuck else "orders")
