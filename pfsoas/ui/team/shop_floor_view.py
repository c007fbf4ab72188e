"""The latest confirmed plan, for those who carry it out. It shows no money, and opens no workspace."""

from __future__ import annotations

from datetime import UTC, datetime
from functools import lru_cache

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.language import _
from pfsoas.language.dates import day_label
from pfsoas.model.result import Result
from pfsoas.report.charts.shop_floor_chart import shop_floor_chart
from pfsoas.report.plan import dispatch_list, work_days
from pfsoas.report.plan.machine_spans import Span
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.store import Store
from pfsoas.ui.session import confirmed
from pfsoas.ui.session.confirmed import Confirmed
from pfsoas.ui.widgets import alerts, chart, polling, result_table

CHECK_SECONDS = 15
BARS_AT_ONCE = 400


def latest_or_stop() -> Confirmed:
    """An older plan never stands in for one that cannot be read. The page changes when another is confirmed."""
    _follow(entry := _latest_entry())
    if entry is None:
        st.info(_("No plan is confirmed yet. It will appear here when a planner clicks Confirm."))
        st.stop()
    try:
        plan = _load(entry) if isinstance(entry, Entry) else None
    except InputError:
        plan = None
    if plan is None:
        st.error(_("The confirmed plan cannot be opened. A planner can see why on the Scenarios page."))
        st.stop()
    return plan


def show(result: Result) -> None:
    names = [machine.name for machine in result.case.machines]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        span = _choose_day(result)
        machine = st.selectbox(_("Machine"), names, key="machine", bind="query-params", width=280)
    figure = shop_floor_chart(result, span, names.index(machine))
    chart.show(figure, _("Gantt chart of the confirmed plan"))
    st.subheader(_("Dispatch list: {machine}", machine=alerts.inline(machine)), anchor=False)
    st.caption(alerts.inline(dispatch_list.instructions(result.case, names.index(machine))))
    steps = dispatch_list.steps_within(result, names.index(machine), span)
    if steps.rows:
        result_table.show(steps, _("Dispatch list: {machine}", machine=machine))
    else:
        st.info(_("No work is planned on this machine."))


def _choose_day(result: Result) -> Span:
    """A plan with too many bars to read opens on today, or on its next day with work."""
    days, clock = work_days.of(result), result.case.clock
    whole = work_days.whole(result)
    if len(days) <= 1:
        return whole
    labels = {whole: _("Whole plan")} | {day: day_label(clock.local(day[0])) for day in days}
    now = clock.seconds(datetime.now(UTC))
    usual = whole if len(result.plan.starts) <= BARS_AT_ONCE else next((day for day in days if day[1] > now), days[0])
    spans = list(labels)
    return st.selectbox(_("Day"), spans, spans.index(usual), labels.__getitem__, f"day {whole} {usual}", width=200)


def _latest_entry() -> Entry | bool | None:
    """False if the scenarios cannot be read."""
    try:
        return next(iter(confirmed.entries(Store())), None)
    except InputError:
        return False


@lru_cache(maxsize=1)
def _load(entry: Entry) -> Confirmed | None:
    return Confirmed.of(Store().load(entry.id))


def _rerun_if_replaced(shown: Entry | bool | None) -> None:
    if _latest_entry() != shown:
        st.rerun()


_follow = polling.polled(_rerun_if_replaced, CHECK_SECONDS)
