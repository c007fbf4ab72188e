"""The Save control."""

from __future__ import annotations

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.report import words
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import LONGEST_NAME
from pfsoas.scenarios.store import KEPT_DAYS, Conflict, NameTaken, Store
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

IS_OPEN, NAME, REFUSAL, DONE = "saving", "scenario name", "save refusal", "saved as"


def button(work: Workspace) -> None:
    if name := st.session_state.pop(DONE, ""):
        st.toast(f"Saved as {alerts.inline(name)}.", icon=":material/check_circle:")
    label, icon = ("Saved", ":material/check:") if work.is_saved else ("Save", ":material/save:")
    popover = st.popover(label, icon=icon, key=IS_OPEN, on_change="rerun", disabled=work.is_empty)
    if popover.open:
        with popover, st.container(width=380):
            _choices(work)
    else:
        st.session_state.pop(REFUSAL, None)


def _choices(work: Workspace) -> None:
    if work.checked.has_unread_cells:
        st.markdown("Some cells of your upload could not be read. Mend those first: a scenario does not keep the file.")
        return
    refusal = st.session_state.get(REFUSAL)
    with st.container():
        if refusal:
            _refused(work, refusal)
        elif work.saved and work.is_saved:
            st.markdown(f"All is saved in **{alerts.inline(work.saved.name)}**.")
        elif work.saved:
            _replace_button(work, work.saved, "Save over")
    with st.form("save", border=False):
        st.text_input("Scenario name", key=NAME, max_chars=LONGEST_NAME, placeholder="Week 12 with a night shift")
        st.form_submit_button("Save as new", type="primary", on_click=_save, args=(work, None))
    st.caption(_contents(work))


def _contents(work: Workspace) -> str:
    if work.running:
        return "The run under way is not part of it. Save again when it has ended."
    if not work.planned:
        return "Keeps the inputs and the run settings. There is no plan yet."
    if "inputs" in work.changed_since(work.planned):
        return "Keeps the inputs, and the plan that was made before you changed them."
    return f"Keeps the inputs, the run settings and the plan for {words.count(len(work.planned.case.orders), 'order')}."


def _refused(work: Workspace, error: InputError) -> None:
    alerts.lines("red", "error", "Not saved", error.faults)
    rival = error.holder if isinstance(error, NameTaken) else error.current if isinstance(error, Conflict) else None
    if rival:
        _replace_button(work, rival, "Replace")


def _replace_button(work: Workspace, entry: Entry, verb: str) -> None:
    st.button(f"{verb} “{alerts.inline(entry.name)}”", on_click=_save, args=(work, entry), width="stretch")
    st.caption(f"What it holds now can be restored on the Scenarios page for {KEPT_DAYS} days.")


def _save(work: Workspace, over: Entry | None) -> None:
    scenario = work.scenario(over.name if over else st.session_state[NAME])
    try:
        entry = Store().replace(over, scenario) if over else Store().add(scenario)
    except InputError as error:
        st.session_state[REFUSAL] = error
        if isinstance(error, Conflict) and not error.current:
            work.note_saved(None, None)
        return
    work.note_saved(entry, scenario)
    st.session_state.update({IS_OPEN: False, NAME: "", DONE: entry.name})
