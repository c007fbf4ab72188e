"""The controls for the site's other load and its solar power, with their tables, notes and chart."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from functools import partial

import streamlit as st

from pfsoas.draft.changes import site_edits
from pfsoas.draft.changes.site_edits import LOAD, SOLAR
from pfsoas.draft.columns import CASE_SETTINGS, POWER_TABLES, TABLES
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case.site_notes import INCLUDES_LINE
from pfsoas.draft.to_case.site_tables import notes_on_site
from pfsoas.language import _
from pfsoas.model.tariff import Series
from pfsoas.report.charts.site_curves import site_chart
from pfsoas.ui.inputs import editors, fields
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_box
from pfsoas.ui.widgets import alerts, chart, editable_table
from pfsoas.uploads.stored_upload import Inputs

REPLACED = "replaced meter readings"


def buttons(work: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with upload_box.popover(_("Upload a meter or solar file")):
            upload_box.uploader(work, _("kW or kWh for each interval, as you downloaded it"), part="site")
            st.caption(str(INCLUDES_LINE))
        weeks = site_edits.past_weeks(with_meter_history(work))
        hint = None if weeks else _("This needs a meter file with a whole week before the plan, Monday to Sunday.")
        label, key = _("Reuse a past week"), f"past week {work.changes}"
        with st.popover(label, icon=":material/history:", key=key, disabled=not weeks, help=hint):
            _past_week(work, weeks)
        with st.popover(
            _("Take a constant base load"), icon=":material/trending_flat:", key=f"base load {work.changes}"
        ):
            _base_load(work)
        st.space("stretch")
        with st.container(width=200):
            fields.setting_input(work, CASE_SETTINGS.columns["feed_in_per_kwh"])


def _past_week(work: Workspace, weeks: list[date]) -> None:
    label = _("Best a week in which this plan's machines stood still")
    week = st.selectbox(label, weeks[::-1], format_func=lambda day: _("The week from {day}", day=day), key="past week")
    if st.button(_("Use this week"), type="primary", disabled=not weeks):
        history = site_edits.power_table(with_meter_history(work), LOAD)
        _replace_load(work, lambda draft: site_edits.with_past_week(site_edits.with_power(draft, LOAD, history), week))


def _base_load(work: Workspace) -> None:
    with st.form("base load", border=False):
        label = _("kW that the site draws without this plan's machines")
        kw = st.number_input(label, 0.0, 1e9, step=10.0, format="%g", key="base kw")
        if st.form_submit_button(_("Use this load"), type="primary"):
            _replace_load(work, partial(site_edits.with_base_load, kw=kw))


def with_meter_history(work: Workspace) -> Draft:
    """The draft with the readings that a week or a base load has replaced. They still tell the peak and the weeks."""
    stand_in, history = work.extras.get(REPLACED, (None, None))
    is_current = work.draft.table("site").rows is stand_in
    return site_edits.with_power(work.draft, LOAD, history) if is_current else work.draft


def _replace_load(work: Workspace, change: Callable[[Draft], Draft]) -> None:
    history = site_edits.power_table(with_meter_history(work), LOAD)
    _change(work, change)
    work.extras[REPLACED] = work.draft.table("site").rows, history
    st.rerun()


def _change(work: Workspace, change: Callable[[Draft], Draft]) -> None:
    """Forgets the file behind each table that is replaced."""
    inputs, changed = work.inputs, change(work.draft)
    for name in POWER_TABLES:
        if changed.table(name) != work.draft.table(name):
            inputs = inputs.forgetting(name)
    work.replace_inputs(Inputs(change(inputs.draft), inputs.kept))


def tables(work: Workspace) -> None:
    """Solar power that stands beside the load in one table needs no table of its own."""
    together = work.draft.table("site").has(SOLAR) and work.draft.table("solar").is_empty
    for name in ("site",) if editable_table.held("solar in site", together) else POWER_TABLES:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(str(TABLES[name].title), anchor=False)
            for column, label in ((LOAD, _("Remove the load")), (SOLAR, _("Remove the solar power"))):
                if column == POWER_TABLES[name][0] or work.draft.table(name).has(column):
                    st.button(
                        label,
                        f"remove {column} from {name}",
                        icon=":material/delete:",
                        type="tertiary",
                        on_click=_change,
                        args=(work, partial(site_edits.without_power, column=column)),
                        disabled=work.draft.table(name).is_empty,
                    )
        editors.table(work, name, offers_more=False)
    st.caption(_("A dated row holds until the next. Among rows of recurring hours, those left out have 0 kW."))


def preview(work: Workspace) -> None:
    case, site = work.checked.case, work.checked.site
    st.subheader(_("Over the plan") if case else _("In the first week"), anchor=False)
    if site.powers:
        figure = site_chart(site.clock, site.horizon, site.powers)
        chart.show(figure, _("The site's other load and its solar power"), "site")
    else:
        why = _("Other load counts towards your peak and limits, and spare solar power makes hours cheap.")
        st.info(why, icon=":material/info:")
    load = site.powers.get(LOAD)
    is_history = isinstance(load, Series) and load.starts[0] < 0
    alerts.warning(_("Are this plan's machines in these readings?"), [INCLUDES_LINE] * is_history)
    of_files = [note for name in POWER_TABLES if name in work.kept for note in work.kept[name].reading.notes]
    notes = dict.fromkeys([*of_files, *(notes_on_site(case, work.draft) if case else ())])
    alerts.doubts([*notes])
    alerts.folded_notes([note for note in notes if note != INCLUDES_LINE])
