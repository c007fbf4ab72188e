"""The Schedule page's Gantt charts: the final plan, and the plan after each phase."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import streamlit as st

from pfsoas.language import _, in_lower_case, phrase
from pfsoas.model.clock import Clock
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.changes import Changes
from pfsoas.report.charts.gantt import order_gantt, plan_gantt
from pfsoas.report.plan import breakdowns, order_search
from pfsoas.ui.pins import gantt_pins
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, chart, time_window
from pfsoas.ui.widgets.mirror import mirror

ROWS = {"machine": phrase("By machine"), "order": phrase("By order")}


@dataclass
class View:
    """What the planner has chosen, kept with the tab. `found` is a key of `order_search.entries`."""

    rows: str = "machine"
    found: str | None = None
    clock: Clock | None = None  # A plan with another start opens with no order lit, so that no news is dimmed.
    time: time_window.Choice = field(default_factory=lambda: time_window.Choice("gantt time"))
    time_of_phases: time_window.Choice = field(default_factory=lambda: time_window.Choice("phases time"))


def view_of(work: Workspace) -> View:
    return work.extras.setdefault("gantt view", View())


def show(work: Workspace, result: Result, height: int, changes: Changes | None = None) -> None:
    """The final plan, `height` pixels high if its rows can then be read. With `changes`, over the known plan."""
    final = replace(result, phases=result.phases[-1:])  # Without earlier phases, no moves are marked.
    view, plan = view_of(work), result.plan
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            lit = _search_box(view, result)
            titles = {name: str(title) for name, title in ROWS.items()}
            st.segmented_control(
                _("Rows"),
                list(titles),
                format_func=titles.__getitem__,
                required=True,
                label_visibility="collapsed",
                **mirror("gantt rows", view.rows, lambda rows: setattr(view, "rows", rows)),
            )
            spans, end = np.array([plan.starts, plan.ends]), plan_gantt.whole_span(final, changes)
            window = time_window.choose(view.time, spans, end, result.case.clock, spans[:, np.isin(plan.orders, lit)])
            st.space("stretch")
            gantt_pins.buttons(work, result, lit)
        if view.rows == "order":
            figure, rows = (
                order_gantt.order_chart(final, *window, height, changes),
                order_gantt.order_rows(plan, *window),
            )
        else:
            figure, rows = plan_gantt.gantt_chart(final, [0], *window, changes=changes, height=height), None

        def light(name: str | None) -> None:
            view.found = name and order_search.key("name", name)

        with st.container(gap=None):
            about = _("The new plan, drawn over the known one") if changes else _("Gantt chart of the plan")
            chart.show(figure, about, "gantt")
            gantt_pins.on_chart(work, result, "gantt", window, rows, lit, light)
    gantt_pins.below_chart(work, result)


def _search_box(view: View, result: Result) -> list[int]:
    """Gives the indices of the accepted orders that were found."""
    entries = order_search.entries(result)
    if view.clock != result.case.clock:
        view.found, view.clock = None, result.case.clock
    found = view.found if view.found in entries else None

    def find(key: str | None) -> None:
        if key is None or key in entries:  # Once its label has changed, the browser sends back the old one.
            view.found, view.time.seeks = key, True

    label = _("Find an order, product or customer")
    st.selectbox(
        label,
        list(entries),
        None,
        lambda key: entries[key].label,
        placeholder=label,
        label_visibility="collapsed",
        filter_mode="contains",
        width=300,
        **mirror("gantt search", found, find),
    )
    return entries[found].orders if found else []


def show_phases(work: Workspace, result: Result) -> None:
    """A panel for each phase, with what it moved."""
    spans = np.hstack([[phase.plan.starts, phase.plan.ends] for phase in result.phases])
    with st.container(horizontal=True, vertical_alignment="center"):
        window = time_window.choose(
            view_of(work).time_of_phases, spans, plan_gantt.whole_span(result), result.case.clock
        )
    figure = plan_gantt.gantt_chart(result, range(len(result.phases)), *window)
    chart.show(figure, _("Gantt charts of the machines"), "phases gantt")
    for before, after in pairwise(result.phases):
        changes = breakdowns.sequence_changes(before.plan, after.plan)
        added, dropped = (tuple(result.case.orders[i].name for i in each) for each in (changes.added, changes.dropped))
        lines = phrase("Added: {orders}", orders=added), phrase("Dropped: {orders}", orders=dropped)
        phase = in_lower_case(words.phase_term(after.name).title)
        title = _("The {phase} changed which orders are accepted", phase=phase)
        alerts.info(title, [line for line in lines if line.get("orders")])
