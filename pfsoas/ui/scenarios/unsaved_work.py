"""Lists and recovers unsaved work from closed tabs, other tabs and this tab's earlier cases."""

from __future__ import annotations

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.language import _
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
            alerts.warning(_("Unsaved work cannot be kept or recovered"), error.faults)
        return []


def offer(recent: Recent, badge: str = "") -> None:
    when = _("last used {when}", when=scenario_row.in_browser_zone(recent.saved_at))
    buttons = scenario_row.row(recent.title or _("Untitled"), recent.summary, when, badge)
    if buttons.button(_("Recover"), f"recover {recent.tab}", icon=":material/history:"):
        tab = tab_address.this_tab()
        try:
            if tab.recover(recent.tab):
                go_to_work(tab.work)
            st.info(_("This work is no longer kept."), icon=":material/info:")
        except InputError as error:
            alerts.error(_("This work could not be recovered"), error.faults)


def go_to_work(work: Workspace) -> None:
    navigation.go_to("schedule" if work.planned and not work.stuck else "orders")
