"""Draws what changed since the known plan: a summary at the top of the Schedule page, and a tab with the details."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from pfsoas.language import _
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes, sentences, tables
from pfsoas.report.charts.gantt import plan_gantt
from pfsoas.ui.pins import gantt_pins
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import chart, result_table, time_window

CALLS_WITHOUT_SCROLLING = 5


def show(changes: Changes) -> None:
    """The calls first, then the rest in a few lines."""
    with st.container(border=True, gap="xsmall"):
        colour, icon = ("orange", "call") if changes.calls else ("green", "check_circle")
        st.markdown(f"**{_('What changed')}** &nbsp; :{colour}[:material/{icon}: **{sentences.calls(changes)}**]")
        if changes.calls:
            result_table.show(tables.calls(changes), _("Customers to call"), CALLS_WITHOUT_SCROLLING)
        st.text("\n".join(f"•  {line}" for line in sentences.others(changes)))


def details(work: Workspace, changes: Changes, result: Result) -> None:
    final = replace(result, phases=result.phases[-1:])
    end = plan_gantt.whole_span(final, changes)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        first, last = time_window.choose([final.plan.starts], end, final.case.clock.label)
        gantt_pins.buttons(work, result)
    figure = plan_gantt.gantt_chart(final, [0], first, last, roomy=True, changes=changes)
    chart.show(figure, _("The new plan, drawn over the known one"), "changes gantt")
    gantt_pins.below_chart(work, result, "changes gantt", 1, (first, last))
    for key, (title, listing, notes) in tables.sections(changes).items():
        if key != tables.CALL or len(listing.rows) > CALLS_WITHOUT_SCROLLING:  # Or else all are in view at the top.
            st.subheader(title, anchor=False)
            result_table.show(listing, title)
        for note in notes:
            st.caption(note)
