"""Schedule: the plan, what it earns and why, and its downloads."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pfsoas.language import _
from pfsoas.model.result import Result
from pfsoas.report.changes import changes_of
from pfsoas.report.plan import overview
from pfsoas.ui import navigation, page_frame, run_status
from pfsoas.ui.inputs import defaults_panel
from pfsoas.ui.pins import outcome_bar
from pfsoas.ui.replan import confirming
from pfsoas.ui.scenarios import save_button
from pfsoas.ui.schedule import decision_views, gantt_view, plan_views, what_changed
from pfsoas.ui.widgets import alerts, downloads

work, buttons = page_frame.header(_("Schedule"), _("The plan, what it is worth, and why."))
outcome_bar.show(work)
if work.run and "inputs" not in work.changed_since(work.run):
    run_status.failure(work.run)
result = plan_views.result_or_stop(work, _("There is no plan yet."))
changes = changes_of(result, work.earlier_result)
with buttons:
    confirming.button(work)
    save_button.button(work)
    downloads.plan_buttons(result, changes)
confirming.refusal()
alerts.doubts(result.case.assumptions)
decision_views.undo_offer(work)
if changed := work.changed_since(work.planned) if work.planned else []:
    one = _("the inputs") if "inputs" in changed else _("the run settings")
    what = _("the inputs and the run settings") if len(changed) > 1 else one
    plan_views.out_of_date(work, _("This plan is out of date: {what} have changed.", what=what))
if changes:
    what_changed.show(changes)

if not result.accepted:
    alerts.warning(
        _("No order is accepted"), result.run_notes or [_("No plan was found that earns more than nothing.")]
    )
    navigation.link("orders", _("Check the orders"))
    decision_views.rejected_orders(work, result)
    alerts.assumptions(result.case.assumptions, with_doubts=False)
    st.stop()

plan_views.headline(result)
if "inputs" not in changed:
    defaults_panel.reminder(work)
views: dict[str, Callable[[Result], None]] = {
    **({_("What changed"): partial(what_changed.details, work, changes)} if changes else {}),
    _("Gantt charts"): partial(gantt_view.show, work, height=380),
    _("All phases"): partial(gantt_view.show_phases, work),
    _("Worth"): decision_views.worth_of,
    _("Rejected orders"): partial(decision_views.rejected_orders, work),
    _("Machine load"): decision_views.load_of,
    _("Money"): plan_views.money_charts,
    _("Energy"): plan_views.energy_charts,
    _("Accepted orders"): plan_views.accepted_table,
    _("Operations"): plan_views.operation_table,
}
page_frame.tabs("schedule tab", views, result)
alerts.assumptions(result.case.assumptions, with_doubts=False)
st.caption(alerts.inline(overview.provenance(result)))
