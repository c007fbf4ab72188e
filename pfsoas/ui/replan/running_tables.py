"""The progress and the known plan as tables, for a running line that was loaded from files."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.columns import RUNNING_TABLES
from pfsoas.language import _
from pfsoas.ui import page_frame
from pfsoas.ui.inputs import editors
from pfsoas.ui.session.workspace import Workspace


def show(work: Workspace) -> None:
    page_frame.pointer_to_messages(work, *RUNNING_TABLES)
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader(str(editors.TITLES["progress"]), anchor=False)
        progress(work)
    with right:
        st.subheader(str(editors.TITLES["planned"]), anchor=False)
        st.caption(_("What the shop floor expects. Any other start or machine counts as a move."))
        editors.table(work, "planned", offers_more=False)
    with page_frame.below_tables():
        page_frame.faults(work, *RUNNING_TABLES)


def progress(work: Workspace) -> None:
    st.caption(_("What is done or running when the plan starts. An order's earlier machines count as done."))
    editors.table(work, "progress", offers_more=False)
