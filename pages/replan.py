"""Re-plan: say what has happened since the confirmed plan, and plan the rest again."""

import streamlit as st

from pfsoas.draft.morning.order_list import is_running
from pfsoas.language import _
from pfsoas.ui import navigation, page_frame, run_status
from pfsoas.ui.replan import confirming, morning_form, running_tables
from pfsoas.ui.widgets import editable_table

purpose = _("Say what has happened since the confirmed plan, and plan the rest again.")
work, buttons = page_frame.header(_("Re-plan"), purpose, shows_run=True, has_tables=True, warns_of_start=False)
is_from_files = not work.confirmed and is_running(work.draft)
with buttons:
    if work.confirmed or is_from_files:
        # One click too many must not take back the confirmation, or the opening of the case.
        has_steps = bool(work.history) and "confirmed" not in work.history[-1].fields
        st.button(_("Undo"), icon=":material/undo:", type="tertiary", on_click=work.undo, disabled=not has_steps)
    if work.confirmed:
        morning_form.plan_button(work)
    elif is_from_files:
        page_frame.plan_button(work, _("Plan now"))

if run_status.follow(work) and work.run:
    run_status.panel(work.run)
    st.stop()
with st.container():
    confirming.refusal()
    if work.run and "inputs" not in work.changed_since(work.run):
        run_status.failure(work.run)
    if editable_table.held("can confirm", confirming.can_confirm(work)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            first = _("Your plan is not confirmed yet. Confirm it to promise its dates, and to re-plan from it.")
            again = _("The latest plan is not confirmed yet. Until it is, this page goes by the one before.")
            st.info(again if work.confirmed else first, icon=":material/info:")
            confirming.button(work)
    elif is_from_files:
        text = _("This line is already running. Check its tables, make a plan, and confirm that to re-plan from it.")
        st.info(text, icon=":material/info:")
    elif not work.confirmed:
        st.info(_("Re-planning starts from a confirmed plan. Make a plan, and click Confirm."), icon=":material/info:")
    if not is_from_files and (latest := confirming.latest()) and not confirming.is_at_hand(work, latest):
        confirming.offer(work, latest)

if work.confirmed:
    morning_form.show(work)
    if not work.morning.applied and not work.draft.table("progress").is_empty:
        with st.expander(_("Progress from before the confirmed plan")):
            running_tables.progress(work)
elif is_from_files:
    with st.container(horizontal=True):
        morning_form.uploads(work)
    page_frame.upload_outcome(work, "replan")
    running_tables.show(work)
elif not confirming.can_confirm(work):
    navigation.link("start" if work.is_empty else "run")
