"""Scenarios: save, reopen, tidy and exchange them, and recover unsaved work."""

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.language import _
from pfsoas.scenarios import autosaves
from pfsoas.scenarios.store import KEPT_DAYS, Store
from pfsoas.ui import page_frame
from pfsoas.ui.scenarios import save_button, scenario_list, unsaved_work
from pfsoas.ui.upload import remembered_answers
from pfsoas.ui.widgets import alerts

work, buttons = page_frame.header(
    _("Scenarios"), _("Keep inputs and their plan under a name, to reopen, compare or pass on.")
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
        alerts.error(_("Scenarios cannot be saved until this is put right. Planning works as usual"), error.faults)
    else:
        if not entries:
            if work.is_empty:
                advice = _("Open or upload a case on the Start page, then save it, or import one.")
            else:
                advice = _("Save the current one, or import one.")
            st.info(_("There are no scenarios yet. {advice}", advice=advice), icon=":material/info:")
        elif not work.is_empty and not work.is_saved:
            st.caption(
                _(
                    "The work in this tab is not saved. If you open a scenario, "
                    "you will find that work below, under Unsaved work."
                )
            )
with st.container(gap="xsmall"):
    scenario_list.saved(work, store, entries)

if recent := unsaved_work.left_behind():
    with st.expander(_("Unsaved work ({count})", count=len(recent)), key="unsaved"), st.container(gap="xsmall"):
        st.caption(_("From other tabs and earlier visits. Each is kept for {days} days.", days=autosaves.KEPT_DAYS))
        for each in recent:
            unsaved_work.offer(each)
if removed:
    with st.expander(_("Deleted or replaced ({count})", count=len(removed)), key="removed"), st.container(gap="xsmall"):
        st.caption(_("Each is kept for {days} days.", days=KEPT_DAYS))
        scenario_list.removed(store, removed)
remembered_answers.listing(work)
st.caption(_("Scenarios are kept on this computer, in {path}", path=alerts.inline(str(store.path))))
