"""The Schedule page's Gantt charts: the final plan, and the plan after each phase."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import streamlit as st

from pfsoas.language import _, phrase
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.gantt import plan_gantt
from pfsoas.report.plan import breakdowns
from pfsoas.ui.pins import gantt_pins
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, chart, time_window


def show(work: Workspace, result: Result, height: int) -> None:
    """The final plan, `height` pixels high if its rows can be read at that height."""
    final = replace(result, phases=result.phases[-1:])  # Without earlier phases, no changes are marked.
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        first, last = time_window.choose([final.plan.starts], plan_gantt.whole_span(final), result.case.clock.label)
        gantt_pins.buttons(work, result)
    chart.show(plan_gantt.gantt_chart(final, [0], first, last, roomy=True), _("Gantt charts of the machines"), "gantt")
    gantt_pins.below_chart(work, result, "gantt", 1, (first, last))


def show_phases(work: Workspace, result: Result) -> None:
    starts = [phase.plan.starts for phase in result.phases]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        first, last = time_window.choose(starts, plan_gantt.whole_span(result), result.case.clock.label)
    figure = plan_gantt.gantt_chart(result, range(len(starts)), first, last)
    chart.show(figure, _("Gantt charts of the machines"), "phases gantt")
    for before, after in pairwise(result.phases):
        changes = breakdowns.sequence_changes(before.plan, after.plan)
        added, dropped = (tuple(result.case.orders[i].name for i in each) for each in (changes.added, changes.dropped))
        lines = phrase("Added: {orders}", orders=added), phrase("Dropped: {orders}", orders=dropped)
        phase = str(words.phase_term(after.name).title).lower()
        title = _("The {phase} changed which orders are accepted", phase=phase)
        alerts.info(title, [line for line in lines if line.get("orders")])
