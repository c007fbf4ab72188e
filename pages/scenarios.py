"""Scenarios: save, reopen, tidy and exchange them, and recover unsaved work."""

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.scenarios import autosaves
from pfsoas.scenarios.store import KEPT_DAYS, Store
from pfsoas.ui import page_frame
from pfsoas.ui.scenarios import save_button, scenario_list, unsaved_work
from pfsoas.ui.widgets import alerts

work, buttons = page_frame.header(
    "Scenarios", "Keep inputs and their plan under a name, to reopen, compare or pass on."
)
store = Store()
with buttons:
    scenario_list.import_button(store)
    save_button.button(work)
scenario_list.notices(store)

entries, removed = [], []
with st.container():
    try:
        entries, removed = store.entries(), store.removed()
        store.check()
    except InputError as error:
        alerts.error("Scenarios cannot be saved until this is put right. Planning works as usual", error.faults)
    else:
        if not entries:
            first = "Open or upload a case on the Start page, then save it" if work.is_empty else "Save the one at hand"
            st.info(f"There are no scenarios yet. {first}, or import one.", icon=":material/info:")
        elif not work.is_empty and not work.is_saved:
            st.caption("The work in this tab is not saved. If you open a scenario, it moves to Unsaved work, below.")
with st.container(gap="xsmall"):
    scenario_list.saved(work, store, entries)

if recent := unsaved_work.left_behind():
    with st.expander(f"Unsaved work ({len(recent)})", key="unsaved"), st.container(gap="xsmall"):
        st.caption(f"From other tabs and earlier visits. Each is kept for {autosaves.KEPT_DAYS} days.")
        for each in recent:
            unsaved_work.offer(each)
if removed:
    with st.expander(f"Deleted or replaced ({len(removed)})", key="removed"), st.container(gap="xsmall"):
        st.caption(f"Each is kept for {KEPT_DAYS} days.")
        scenario_list.removed(store, removed)
st.caption(f"Scenarios are kept on this computer, in {alerts.inline(str(store.path))}")
