"""What the pages have in common: the title, the way onward, word of a run or of faults, and tabs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.language import Text
from pfsoas.report import words
from pfsoas.ui import navigation, run_status
from pfsoas.ui.inputs import editors
from pfsoas.ui.session import tab_address
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_actions, upload_box
from pfsoas.ui.widgets import alerts, editable_table

T = TypeVar("T")
Label = TypeVar("Label", bound=Text)

PARTS_OF_PAGE = {
    "orders": ("orders", "machines", "settings"),
    "plant": ("shifts", "downtime", "changeovers"),
    "tariff": ("tariff",),
}


def header(
    title: Text, purpose: Text, shows_run: bool = False, has_tables: bool = False
) -> tuple[Workspace, DeltaGenerator]:
    """Every page begins with this. Gives the tab's state and a row for the page's buttons."""
    navigation.ensure_routed()
    tab_address.mark_address()
    st.set_page_config(page_title=f"{title} · pfsoas")
    # Streamlit's own Stop, which appears on a slow page, would leave it half drawn and let a run go on.
    st.html("<style>[data-testid=stStatusWidget] button {display: none}</style>")
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.title(str(title), anchor=False)
            st.caption(str(purpose))
        buttons = st.container(horizontal=True, width="content", vertical_alignment="center")
    tab = tab_address.this_tab()
    work = tab.work
    # These come and go by themselves, so on a page with tables they lie at the foot of the window and move none.
    with st.bottom if has_tables else st.container():
        if work.run and work.running and not shows_run:
            run_status.banner(work.run)
        alerts.warning("Unsaved work is not being kept, and will be lost when the dashboard is closed", tab.trouble)
    # The slot is always there, so that what follows keeps its place, and an editor its focus.
    with st.container():
        if work.warnings:
            with st.container(border=True, horizontal=True, wrap=False):
                alerts.lines("orange", "warning", "Not everything is as it was saved", work.warnings)
                st.button("Close", "warnings", on_click=setattr, args=(work, "warnings", ()), type="tertiary")
    return work, buttons


def input_header(title: Text, purpose: Text, following: str) -> Workspace:
    """For the pages that edit the case."""
    work, buttons = header(title, purpose, has_tables=True)
    with buttons:
        st.button("Undo", icon=":material/undo:", type="tertiary", on_click=work.undo, disabled=not work.history)
        if st.button(f"Next: {following.capitalize()}", icon=":material/arrow_forward:", icon_position="right"):
            navigation.go_to(following)
        plan_button(work, "Plan now")
    return work


def plan_button(work: Workspace, label: Text) -> None:
    """Starts a run, unless there is something to read first."""
    if st.button(str(label), type="primary", icon=":material/play_arrow:", disabled=work.is_empty or work.running):
        if not work.checked.obstacles:
            run_status.start(work)
        navigation.go_to("run")


def tabs(key: str, views: Mapping[Label, Callable[[T], None]], subject: T) -> None:
    """Only the open tab is worked out and drawn."""
    for tab, view in zip(st.tabs([*map(str, views)], key=key, on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                view(subject)


def upload_outcome(work: Workspace, page: str) -> None:
    """What came of an upload. It is said only once, but stays while the table below it is typed in."""
    for key in (upload_actions.RECEIPT, upload_actions.CORRECTED, upload_actions.DROPPED):
        st.session_state[key] = editable_table.held(f"{key} on {page}", st.session_state.get(key, ""))
    upload_box.outcome(work)


def pointer_to_messages(work: Workspace, *parts: str) -> None:
    """A line of constant height above a long table, whose messages may be out of view."""
    with st.container(height=24, border=False):
        if not work.is_empty and (found := work.checked.faults_in(*parts)):
            st.markdown(f":red[:material/error: **{words.count(len(found), 'fault')}**, listed below the table]")
        elif work.checked.prices.miss or work.checked.defaults:
            st.markdown(":blue[:material/info: **Some inputs are missing**: see the notes below the table]")


def below_tables() -> DeltaGenerator:
    """For all that typing can make come and go. Its least height keeps a scrolled page from shrinking under a table."""
    st.html("<style>.st-key-below-tables {min-height: 75vh}</style>")
    return st.container(key="below-tables")


def faults(work: Workspace, *parts: str) -> None:
    found = [] if work.is_empty else work.checked.faults_in(*parts)
    with st.container():
        title = f"{words.count(len(found), 'thing')} to mend before planning"
        alerts.error(title, editors.as_on_screen(found, work.draft))
        if "orders" in parts and "orders" in work.kept and set(found) & set(work.kept["orders"].reading.faults):
            st.caption(
                "Mend them in the table above, where a bare number is hours, or in your file and upload it again."
            )


def obstacles(work: Workspace) -> None:
    alerts.warning("Some work cannot be planned as things stand", work.checked.obstacles)


def where_to_start() -> None:
    st.info("There are no orders yet. Open a sample or upload your own.", icon=":material/info:")
    navigation.link("start", "Go to Start")
