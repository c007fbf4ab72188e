"""Compare: two to four scenarios side by side, and the usual variations of one."""

import streamlit as st

from pfsoas.export.comparison_workbook import comparison_workbook
from pfsoas.language import _, phrase
from pfsoas.report.comparison.compared_scenario import FEWEST
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.compare import comparison_views, scenario_picks, what_if_buttons
from pfsoas.ui.scenarios import save_button
from pfsoas.ui.widgets import alerts, downloads

work, buttons = page_frame.header(
    _("Compare"), _("Up to four scenarios side by side: what differs, and what that is worth.")
)
picks = scenario_picks.picks_of(work)
picks.take_outcomes()
entries = scenario_picks.saved_entries()
picked = scenario_picks.choose(work, picks, entries)
if picked:
    what_if_buttons.buttons(picks, picked[0], list(entries.values()), disabled=work.running)
with st.container():
    what_if_buttons.status(picks)

if picks.base is None:
    st.info(_("There is no plan to compare yet. Make one, then try variations of it here."), icon=":material/info:")
    if work.is_empty:
        navigation.link("start")
    else:
        page_frame.plan_button(work, _("Plan now"))
    st.stop()
if len(picked) < FEWEST:
    if picked and not picks.batch.waiting:
        advice = _(
            "Choose a saved scenario to compare with, or click a variation: it is planned, saved and shown here."
        )
        st.info(advice, icon=":material/info:")
    st.stop()

comparison = picks.comparison(picked)
with buttons:
    if scenario_picks.AT_HAND in (picks.base, *picks.others):
        save_button.button(work)
    hint = _("For Excel: the figures, what differs, the orders that changed, and the breakdowns.")
    downloads.button(
        _("Download comparison"), lambda: comparison_workbook(comparison), "comparison.xlsx", hint, "primary"
    )
warnings = [_("{name}: {warning}", name=each.name, warning=text) for each in picked for text in each.warnings]
alerts.warning(_("Before you compare"), warnings)
comparison_views.cards(comparison)
views = {
    phrase("Figures"): comparison_views.figures,
    phrase("Inputs that differ"): comparison_views.inputs,
    phrase("Orders that changed"): comparison_views.orders,
    phrase("Breakdowns"): comparison_views.breakdowns,
    phrase("Gantt charts"): comparison_views.gantt_charts,
    phrase("Assumptions"): comparison_views.assumptions,
}
page_frame.tabs("compare tab", views, comparison)
comparison_views.rule()
