"""Tells the other pages which inputs are still made up."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.made_up import NAMES, kinds_in
from pfsoas.language import _
from pfsoas.ui.session.workspace import Workspace


def kinds(work: Workspace, of_plan: bool = False) -> list[str]:
    """Keys of NAMES. With `of_plan`, those that the latest plan was made with."""
    if of_plan and work.planned and not work.is_current(work.planned.result):
        return kinds_in(work.planned.draft, work.planned.result.case)
    return kinds_in(work.draft, work.checked.case)


def reminder(work: Workspace, of_plan: bool = False) -> None:
    """One line for beside a plan's figures."""
    if names := tuple(NAMES[kind] for kind in kinds(work, of_plan)):
        text = _("Still made up: {subjects}. Enter yours on the Orders page.", subjects=names)
        st.caption(f":orange[:material/edit_note:] {text}")
