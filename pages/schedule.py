"""Schedule: the plan, what it earns and why, and its downloads."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pfsoas.model.result import Result
from pfsoas.report.plan import overview
from pfsoas.ui import navigation, page_frame, run_status
from pfsoas.ui.inputs import defaults_panel
from pfsoas.ui.scenarios import save_button
from pfsoas.ui.schedule import decision_views, plan_views
from pfsoas.ui.widgets import alerts, downloads

work, buttons = page_frame.header("Schedule", "The plan, what it is worth, and why.")
if work.run and "inputs" not in work.changed_since(work.run):
    run_status.failure(work.run)
result = plan_views.result_or_stop(work, "There is no plan yet.")
with buttons:
    save_button.button(work)
    downloads.plan_buttons(result)
decision_views.undo_offer(work)
if changed := work.changed_since(work.planned) if work.planned else []:
    plan_views.out_of_date(work, f"This plan is out of date: the {' and the '.join(changed)} have changed.")

if not result.accepted:
    alerts.warning("No order is accepted", result.run_notes or ["No plan was found that earns more than nothing."])
    navigation.link("orders", "Check the orders")
    decision_views.rejected_orders(work, result)
    alerts.assumptions(result.case.notes)
    st.stop()

plan_views.headline(result)
if "inputs" not in changed:
    defaults_panel.reminder(work)
views: dict[str, Callable[[Result], None]] = {
    "Gantt charts": plan_views.gantt_charts,
    "Worth": decision_views.worth_of,
    "Rejected orders": partial(decision_views.rejected_orders, work),
    "Machine load": decision_views.load_of,
    "Money": plan_views.money_charts,
    "Energy": plan_views.energy_charts,
    "Accepted orders": plan_views.accepted_table,
    "Operations": plan_views.operation_table,
}
page_frame.tabs("schedule tab", views, result)
alerts.assumptions(result.case.notes)
st.caption(alerts.inline(overview.provenance(result)))
