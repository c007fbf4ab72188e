"""The Schedule page's row of actions, and its views. The first is the final plan."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from pfsoas.language import Message, _, phrase
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes, sentences
from pfsoas.report.charts.load_bars import machine_load_chart
from pfsoas.report.money_terms import ENERGY, LABELS, NET
from pfsoas.report.plan import line_features, listings, machine_load
from pfsoas.ui import page_frame
from pfsoas.ui.inputs import made_up
from pfsoas.ui.schedule import gantt_view, money_views, order_lists, what_changed
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, chart, result_table

Views = dict[Message, Callable[[Result], None]]

KEY = "schedule tab"
PLAN, CHANGES, ORDERS = phrase("Final plan"), phrase("What changed"), phrase("Order lists")
PHASES = phrase("Peak avoidance and due-date slide")
CHART_HEIGHT = 380  # With it, the page ends within a window of 768 pixels.


def show(work: Workspace, result: Result, changes: Changes | None) -> None:
    lists = order_lists.of_plan(work, result, changes)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="actions"):
        order_lists.action_buttons(work, lists, partial(page_frame.open_tab, KEY, ORDERS))
        if changes and not changes.calls and len(lists) > 1:  # With nothing to act on, the row says so already.
            st.markdown(f":green[:material/check_circle:] {sentences.calls(changes)}", width="content")
        st.space("stretch")
        with st.container(width="content"):
            made_up.reminder(work, of_plan=True)
    daily: Views = {
        **({CHANGES: partial(what_changed.details, work, changes)} if changes else {}),
        ORDERS: lambda _result: order_lists.show(work, lists),
    }
    phases: Views = {PHASES: partial(gantt_view.show_phases, work)} if len(result.phases) > 1 else {}
    money: Views = {LABELS[NET]: money_views.net_revenue, LABELS[ENERGY]: money_views.energy}
    others = {**phases, **money, **daily} if result.method == "ehts" else {**daily, **money, **phases}
    page_frame.tabs(KEY, {PLAN: partial(_final_plan, work), **others}, result, memory=work.extras)


def _final_plan(work: Workspace, result: Result) -> None:
    gantt_view.show(work, result, CHART_HEIGHT)
    for key, title, draw in (("load", _("Machine load"), _load), ("operations", _("Every operation"), _operations)):
        fold = st.expander(title, key=f"{key} fold", on_change="rerun")
        if fold.open:
            with fold:
                draw(result)


def _load(result: Result) -> None:
    stages = machine_load.stage_loads(result)
    st.markdown(f"**{alerts.inline(machine_load.bottleneck(stages))}**")
    st.caption(str(machine_load.meaning(result.case)))
    if result.case.has_parallel_machines:
        left, right = st.columns(2, gap="large")
        with left:
            chart.show(machine_load_chart(stages), _("Each stage's load"), "stage load")
        with right:
            result_table.show(listings.stage_loads(result), _("Each stage's hours"))
    left, right = st.columns(2, gap="large")
    with left:
        chart.show(machine_load_chart(machine_load.loads(result)), _("Each machine's load"), "machine load")
    with right:
        result_table.show(listings.machine_loads(result), _("Each machine's hours"))


def _operations(result: Result) -> None:
    if meaning := line_features.position_meaning(result.case):
        st.caption(meaning)
    operations = listings.operations(result).without("start_hour", "end_hour")
    result_table.show(order_lists.with_texts(operations, result), _("Every operation"))
