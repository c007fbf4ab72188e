"""The latest confirmed plan, for those who carry it out. It shows no money, and opens no workspace."""

from __future__ import annotations

from datetime import UTC, datetime
from functools import lru_cache
from html import escape

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.language import _
from pfsoas.language.dates import day_label
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.shop_floor_chart import shop_floor_chart
from pfsoas.report.plan import dispatch_list, work_days
from pfsoas.report.plan.listings import Listing
from pfsoas.report.plan.machine_spans import Span
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.store import Store
from pfsoas.ui.session import confirmed
from pfsoas.ui.session.confirmed import Confirmed
from pfsoas.ui.widgets import alerts, chart, polling

CHECK_SECONDS = 15
BARS_AT_ONCE = 600
MACHINES_ABOVE_LIST = 8  # A taller chart would push the list off the screen, so it goes below.
TABLE_STYLE = """<style>
.dispatch-list {overflow-x: auto}
.dispatch-list table {width: 100%; border-collapse: collapse}
.dispatch-list :is(th, td) {padding: 0.35rem 0.6rem; border-bottom: 1px solid #868E9955; text-align: left}
.dispatch-list td {vertical-align: top; white-space: pre-line}
.dispatch-list :is(.step, .start, .end, .start_by) {white-space: nowrap}
</style>"""


def latest_or_stop() -> Confirmed:
    """An older plan never stands in for one that cannot be read. The page changes when another is confirmed."""
    _follow(entry := _latest_entry(), datetime.now(UTC).hour)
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
    above = st.container()
    st.subheader(_("Dispatch list: {machine}", machine=alerts.inline(machine)), anchor=False)
    st.caption(alerts.inline(dispatch_list.instructions(result.case, names.index(machine))))
    steps = dispatch_list.steps_within(result, names.index(machine), span)
    if steps.rows:
        _table(steps)
    else:
        st.info(_("No work is planned on this machine."))
    with above if len(names) <= MACHINES_ABOVE_LIST else st.container():
        figure = shop_floor_chart(result, span, names.index(machine))
        chart.show(figure, _("Gantt chart of the confirmed plan"), "shop floor chart")


def _table(steps: Listing) -> None:
    """Streamlit's own table would cut off a long remark. This one wraps it."""
    head = "".join(f"<th>{escape(title)}</th>" for title in steps.header)
    cells = (zip(steps.keys, map(words.cell, row), strict=True) for row in steps.rows)
    rows = ("".join(f"<td class='{key}'>{escape(text)}</td>" for key, text in row) for row in cells)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    st.html(f"<div class='dispatch-list'><table><tr>{head}</tr>{body}</table></div>{TABLE_STYLE}")


def _choose_day(result: Result) -> Span:
    """A plan with too many bars to read is shown by the day, and opens on today or on its next day with work."""
    days, clock, whole = work_days.of(result), result.case.clock, work_days.whole(result)
    if len(days) <= 1:
        return whole
    labels = {day: day_label(clock.local(day[0])) for day in days}
    if len(result.plan.starts) <= BARS_AT_ONCE:
        labels, usual = {whole: _("Whole plan")} | labels, whole
    else:
        usual = next((day for day in days if day[1] > clock.seconds(datetime.now(UTC))), days[-1])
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


def _rerun_if_outdated(shown: Entry | bool | None, hour: int) -> None:
    """Also each hour, so that a screen which nobody touches moves on to the next day."""
    if (_latest_entry(), datetime.now(UTC).hour) != (shown, hour):
        st.rerun()


_follow = polling.polled(_rerun_if_outdated, CHECK_SECONDS)
