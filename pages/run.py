"""Run: choose the method, start the solver and follow it."""

import streamlit as st

from pfsoas.language import _
from pfsoas.solver.run import compiler_thread
from pfsoas.ui import page_frame, run_form, run_status
from pfsoas.ui.schedule import plan_status
from pfsoas.ui.widgets import alerts

purpose = _("Search for the best plan. The defaults suit most cases.")
work, buttons = page_frame.header(_("Run"), purpose, shows_run=True)
run, checked = work.run, work.checked
with buttons:
    page_frame.next_button("schedule", disabled=not work.planned)
buttons.button(
    _("Plan anyway") if checked.obstacles else _("Start planning"),
    type="primary",
    icon=":material/play_arrow:",
    on_click=run_status.start,
    args=(work,),
    disabled=not work.can_plan,
)

goes_on = run_status.follow(work)
with st.container():
    if run and goes_on:
        run_status.panel(run)
    elif work.is_empty:
        page_frame.where_to_start()
    elif not compiler_thread.is_ready():
        run_status.compiling_notice()
    if run and not goes_on and "inputs" not in work.changed_since(run):
        run_status.failure(run)
        if run.error:
            plan_status.undo_offer(work)
    if not work.is_empty:
        page_frame.faults_by_page(work)
    page_frame.obstacles(work)

with st.container(border=True):
    run_form.show(work)
if checked.case:
    alerts.doubts(checked.case.assumptions)
    alerts.folded_notes(checked.case.assumptions)
if run and run.result and not goes_on:
    with st.expander(_("How the last run improved the plan")):
        run_status.curve(run)
