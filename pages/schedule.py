"""Schedule: the plan's main figures, what needs action, and its views and downloads."""

import streamlit as st

from pfsoas.language import _
from pfsoas.report.changes import changes_of
from pfsoas.ui import navigation, page_frame, run_status
from pfsoas.ui.inputs import made_up
from pfsoas.ui.pins import outcome_bar
from pfsoas.ui.replan import confirming
from pfsoas.ui.scenarios import save_button
from pfsoas.ui.schedule import cards, plan_status, rejected_orders, views
from pfsoas.ui.widgets import alerts, downloads

work, buttons = page_frame.header(_("Schedule"))
outcome_bar.show(work)
if work.run and "inputs" not in work.changed_since(work.run):
    run_status.failure(work.run)
result = plan_status.result_or_stop(work, _("There is no plan yet."))
changes = changes_of(result, work.earlier_result)
with buttons:
    confirming.button(work)  # Not last, where a second click on the previous page's Plan button would hit it.
    save_button.button(work)
    downloads.plan_menu(result, changes)
confirming.refusal()
alerts.doubts(result.case.assumptions)
plan_status.undo_offer(work)
if changed := work.changed_since(work.planned) if work.planned else []:
    one = _("the inputs") if "inputs" in changed else _("the run settings")
    what = _("the inputs and the run settings") if len(changed) > 1 else one
    plan_status.out_of_date(work, _("This plan is out of date: {what} have changed.", what=what))

if not result.accepted:
    alerts.warning(
        _("No order is accepted"), result.run_notes or [_("No plan was found that earns more than nothing.")]
    )
    navigation.link("orders", _("Check the orders"))
    rejected_orders.show(work, result)
    alerts.folded_notes(result.case.assumptions)
    st.stop()

plan_status.run_notes(result)
cards.show(result, power_is_made_up="power" in made_up.kinds(work, of_plan=True))
views.show(work, result, changes)
plan_status.footnotes(result)
