"""What changed since the known plan: a few sentences, the new plan drawn over the old, and the tables."""

from __future__ import annotations

import streamlit as st

from pfsoas.model.result import Result
from pfsoas.report.changes import Changes, sentences, tables
from pfsoas.ui.schedule import gantt_view
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import result_table

CHART_HEIGHT = 380


def details(work: Workspace, changes: Changes, result: Result) -> None:
    st.text("\n".join(f"•  {line}" for line in sentences.others(changes)))
    gantt_view.show(work, result, CHART_HEIGHT, changes)
    for title, listing, notes in tables.sections(changes).values():
        st.subheader(title, anchor=False)
        result_table.show(listing, title)
        for note in notes:
            st.caption(note)
