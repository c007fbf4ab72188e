"""What the pages have in common: title, Next and Plan buttons, run banner, lists of faults, and tabs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.elements.lib.mutable_tab_container import TabContainer

from pfsoas.draft.columns import POWER_TABLES, RUNNING_TABLES
from pfsoas.language import Text, _, counted
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.solver_parts import parts_for
from pfsoas.ui import navigation, run_status
from pfsoas.ui.inputs import editors
from pfsoas.ui.replan import start_warning
from pfsoas.ui.session import tab_address
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_actions, upload_box
from pfsoas.ui.widgets import alerts, editable_table

T = TypeVar("T")
Label = TypeVar("Label", bound=Text)

PARTS_OF_PAGE = {
    "orders": ("orders", "machines", "settings"),
    "plant": ("shifts", "downtime", "changeovers"),
    "tariff": ("tariff", "demand", "site", "solar"),
    "replan": tuple(RUNNING_TABLES),
}
STYLE = """<style>
/* Streamlit's own Stop button would leave a slow page half drawn, and would not stop a run. */
[data-testid=stStatusWidget] button {display: none}
/* Less space around the page and between its parts, so that it fits a laptop. */
[data-testid=stMainBlockContainer] {padding-inline: 2rem}
[data-testid=stMainBlockContainer] > [data-testid=stVerticalBlock] {gap: 0.6rem}
[data-testid=stTabs] [role=tabpanel] {padding-top: 0.6rem}
.st-key-title-row h1 {padding: 0}
/* A container that is kept for later messages takes no gap while it is empty. */
[data-testid=stLayoutWrapper]:has(> [data-testid=stVerticalBlock]:empty) {display: none}
</style>"""


def header(
    title: Text, purpose: Text = "", shows_run: bool = False, has_tables: bool = False, warns_of_start: bool = True
) -> tuple[Workspace, DeltaGenerator]:
    """Every page begins with this. Gives the tab's state and a row for the page's buttons."""
    navigation.ensure_routed()
    tab_address.mark_address()
    st.set_page_config(page_title=f"{title} · pfsoas")
    st.html(STYLE)
    with st.container(horizontal=True, vertical_alignment="center", key="title-row"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.title(str(title), anchor=False, width="content")
            if purpose:
                st.caption(str(purpose), width="content")
        buttons = st.container(horizontal=True, width="content", vertical_alignment="center", gap="xsmall")
    tab = tab_address.this_tab()
    work = tab.work
    if work.checked.case:
        compiler_thread.start(parts_for(work.checked.case))
    # These can appear at any moment. At the foot of the window they cannot move a table that is being typed in.
    with st.bottom if has_tables else st.container():
        if work.run and work.running and not shows_run:
            run_status.banner(work.run)
        alerts.warning(_("Unsaved work is not being kept, and will be lost when the dashboard is closed"), tab.trouble)
        if warns_of_start:
            start_warning.show(work)
    # The container is drawn even when empty. Otherwise Streamlit would rebuild the tables below, and lose the focus.
    with st.container():
        if work.warnings:
            with st.container(border=True, horizontal=True, wrap=False):
                alerts.lines("orange", "warning", _("Not everything is as it was saved"), work.warnings)
                st.button(_("Close"), "warnings", on_click=setattr, args=(work, "warnings", ()), type="tertiary")
    return work, buttons


def input_header(title: Text, purpose: Text, following: str) -> Workspace:
    """For the pages that edit the case."""
    work, buttons = header(title, purpose, has_tables=True)
    with buttons:
        st.button(_("Undo"), icon=":material/undo:", type="tertiary", on_click=work.undo, disabled=not work.history)
        next_button(following)
        plan_button(work, _("Plan now"))
    return work


def next_button(page: str, disabled: bool = False) -> None:
    label = _("Next: {page}", page=navigation.title(page))
    if st.button(label, "next page", icon=":material/arrow_forward:", icon_position="right", disabled=disabled):
        navigation.go_to(page)


def plan_button(work: Workspace, label: Text) -> None:
    """Opens the Run page. It also starts the run, unless some work cannot be planned."""
    if st.button(str(label), type="primary", icon=":material/play_arrow:", disabled=work.is_empty or work.running):
        if not work.checked.obstacles:
            run_status.start(work)
        navigation.go_to("run")


def tabs(
    key: str, views: Mapping[Label, Callable[[T], None]], subject: T, memory: dict[str, Any] | None = None
) -> None:
    """Only the open tab is worked out and drawn."""
    for tab, view in zip(tab_bar(key, list(views), memory), views.values(), strict=True):
        if tab.open:
            with tab:
                view(subject)


def tab_bar(key: str, names: Sequence[Text], memory: dict[str, Any] | None = None) -> Sequence[TabContainer]:
    """A tab stays open when another comes or goes, and when the language changes.

    `memory` keeps the chosen view while the page is not shown.
    """
    if memory is None:  # This one lasts as long as the tabs are shown.
        kept = st.session_state.get(f"{key} memory", {})
        memory = st.session_state[f"{key} memory"] = kept if key in st.session_state else {}
    by_label = {str(name): name for name in names}
    labels, opened = list(by_label), st.session_state.get(key)
    if opened in labels:
        memory[key] = by_label[opened]
    if memory.get(key) in names and (opened not in labels or labels != st.session_state.get(f"{key} labels")):
        st.session_state[key] = str(memory[key])
    st.session_state[f"{key} labels"] = labels
    return st.tabs(labels, key=key, on_change="rerun")


def open_tab(key: str, name: Text) -> None:
    """For a callback."""
    st.session_state[key] = str(name)


def upload_outcome(work: Workspace, page: str) -> None:
    """Shows the last upload's outcome once. It stays during typing, so that the table below does not move."""
    for key in (upload_actions.RECEIPT, upload_actions.CORRECTED, upload_actions.DROPPED):
        st.session_state[key] = editable_table.held(f"{key} on {page}", st.session_state.get(key, ""))
    upload_box.outcome(work, PARTS_OF_PAGE.get(page) or POWER_TABLES)


def pointer_to_messages(work: Workspace, *parts: str) -> None:
    """Says above a long table that there are messages below it. Its height is fixed, so the table never moves."""
    with st.container(height=24, border=False):
        if not work.is_empty and (found := work.checked.faults_in(*parts)):
            number = counted("{count} fault", "{count:,} faults", len(found))
            st.markdown(":red[:material/error: " + _("**{faults}**, listed below the table", faults=number) + "]")


def below_tables() -> DeltaGenerator:
    """Holds the messages that typing changes. Its minimum height keeps a scrolled page from jumping when one goes."""
    st.html("<style>.st-key-below-tables {min-height: 75vh}</style>")
    return st.container(key="below-tables")


def faults(work: Workspace, *parts: str) -> None:
    found = [] if work.is_empty else work.checked.faults_in(*parts)
    with st.container():
        title = counted("{count} thing to mend before planning", "{count:,} things to mend before planning", len(found))
        alerts.error(title, editors.as_on_screen(found, work.draft))
        if "orders" in parts and "orders" in work.kept and set(found) & set(work.kept["orders"].reading.faults):
            st.caption(
                _("Mend them in the table above, where a bare number is hours, or in your file and upload it again.")
            )


def faults_by_page(work: Workspace, but: str = "") -> bool:
    """Lists the faults with a link to the page on which each is mended. Says whether there were any."""
    found = {page: work.checked.faults_in(*parts) for page, parts in PARTS_OF_PAGE.items() if page != but}
    for page in filter(found.get, found):
        things = counted("{count} thing", "{count:,} things", len(found[page]))
        title = _("{things} to mend on the {page} page", things=things, page=navigation.title(page))
        alerts.error(title, editors.as_on_screen(found[page], work.draft))
        navigation.link(page)
    return any(found.values())


def obstacles(work: Workspace) -> None:
    alerts.warning(_("Some work cannot be planned as things stand"), work.checked.obstacles)


def where_to_start() -> None:
    st.info(_("There are no orders yet. Open a sample or upload your own."), icon=":material/info:")
    navigation.link("start")
