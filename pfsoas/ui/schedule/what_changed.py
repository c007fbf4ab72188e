"""What changed since the known plan: a few sentences, the new plan drawn over the old, and the tables."""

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


def details(work: Workspace, changes: Changes, result: Result) -> None:
    st.text("\n".join(f"•  {line}" for line in (sentences.calls(changes), *sentences.others(changes))))
    final = replace(result, phases=result.phases[-1:])
    end = plan_gantt.whole_span(final, changes)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        first, last = time_window.choose([final.plan.starts], end, final.case.clock.label)
        gantt_pins.buttons(work, result)
    figure = plan_gantt.gantt_chart(final, [0], first, last, roomy=True, changes=changes)
    chart.show(figure, _("The new plan, drawn over the known one"), "changes gantt")
    gantt_pins.below_chart(work, result, "changes gantt", 1, (first, last))
    for title, listing, notes in tables.sections(changes).values():
        st.subheader(title, anchor=False)
        result_table.show(listing, title)
        for note in notes:
            st.caption(note)
