"""The Save button and its popover."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.fault_places import as_on_screen
from pfsoas.errors import InputError
from pfsoas.language import _, counted
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import LONGEST_NAME
from pfsoas.scenarios.store import KEPT_DAYS, Conflict, NameTaken, Store
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

IS_OPEN, NAME, REFUSAL, DONE = "saving", "scenario name", "save refusal", "saved as"


def button(work: Workspace) -> None:
    if name := st.session_state.pop(DONE, ""):
        st.toast(_("Saved as {name}.", name=alerts.inline(name)), icon=":material/check_circle:")
    label, icon = (_("Saved"), ":material/check:") if work.is_saved else (_("Save"), ":material/save:")
    popover = st.popover(label, icon=icon, key=IS_OPEN, on_change="rerun", disabled=work.is_empty)
    if popover.open:
        with popover, st.container(width=380):
            _choices(work)
    else:
        st.session_state.pop(REFUSAL, None)


def _choices(work: Workspace) -> None:
    if work.checked.has_unread_cells:
        st.markdown(
            _("Some cells of your upload could not be read. Mend those first: a scenario does not keep the file.")
        )
        return
    refusal = st.session_state.get(REFUSAL)
    with st.container():
        if refusal:
            _refused(work, refusal)
        elif work.saved and work.is_saved:
            st.markdown(_("All is saved in **{name}**.", name=alerts.inline(work.saved.name)))
        elif work.saved:
            _replace_button(work, work.saved, _("Save over “{name}”", name=alerts.inline(work.saved.name)))
    with st.form("save", border=False):
        st.text_input(_("Scenario name"), key=NAME, max_chars=LONGEST_NAME, placeholder=_("Week 12 with a night shift"))
        st.form_submit_button(_("Save as new"), type="primary", on_click=_save, args=(work, None))
    st.caption(_contents(work))


def _contents(work: Workspace) -> str:
    if work.running:
        return _("The run under way is not part of it. Save again when it has ended.")
    if not work.planned:
        return _("Keeps the inputs and the run settings. There is no plan yet.")
    if not work.is_current(work.planned.result):
        return _("Keeps the inputs, and the plan that was made before you changed them.")
    orders = counted("{count} order", "{count:,} orders", len(work.planned.case.orders))
    return _("Keeps the inputs, the run settings and the plan for {orders}.", orders=orders)


def _refused(work: Workspace, error: InputError) -> None:
    alerts.lines("red", "error", _("Not saved"), as_on_screen(error.faults, work.draft))
    rival = error.holder if isinstance(error, NameTaken) else error.current if isinstance(error, Conflict) else None
    if rival:
        _replace_button(work, rival, _("Replace “{name}”", name=alerts.inline(rival.name)))


def _replace_button(work: Workspace, entry: Entry, label: str) -> None:
    st.button(label, on_click=_save, args=(work, entry), width="stretch")
    st.caption(_("What it holds now can be restored on the Scenarios page for {days} days.", days=KEPT_DAYS))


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
