"""Warns when the plan's start was moved past confirmed work, without saying what was done."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime

import streamlit as st

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes.pin_edits import is_confirmed
from pfsoas.draft.tables import Draft
from pfsoas.language import _, counted
from pfsoas.model.running_line import ANY_START
from pfsoas.ui import navigation
from pfsoas.ui.replan import morning_state
from pfsoas.ui.session.workspace import Workspace


def show(work: Workspace) -> None:
    if not (count := _passed(work)):
        return
    text = counted(
        "The plan now starts after {count} operation of the confirmed plan, and nobody has said if it was done. "
        "It would be planned again.",
        "The plan now starts after {count:,} operations of the confirmed plan, and nobody has said if they were done. "
        "They would be planned again.",
        count,
    )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(str(text), icon=":material/warning:")
        if st.button(_("Say what was done"), icon=":material/update:"):
            if work.confirmed:
                morning_state.set_time(work, _start(work.draft))
            navigation.go_to("replan")


def _passed(work: Workspace) -> int:
    """The operations that were to start between the time for which the progress holds and the plan's start."""
    if work.confirmed:
        result, applied = work.confirmed.result, work.morning.applied
        reported = applied.after if applied else work.confirmed.draft
        if work.draft.settings.get("start") == reported.settings["start"] or not (start := _start(work.draft)):
            return 0
        clock, starts = result.case.clock, result.plan.starts
        since = clock.seconds(cell_parsers.moment(reported.settings["start"], clock.zone))
        return int(((since <= starts) & (starts < clock.seconds(start))).sum())
    # For a line that was loaded from files, the tab's history tells whether the start was moved.
    steps = (step.inputs.draft for step in work.history)
    same_line = (d for d in steps if all(d.table(name) == work.draft.table(name) for name in ("progress", "planned")))
    if not (case := work.checked.case) or not is_confirmed(case) or not (before := _start(next(same_line, work.draft))):
        return 0
    starts = case.known_plan.starts
    return int(((starts != ANY_START) & (case.clock.seconds(before) <= starts) & (starts < 0)).sum())


def _start(draft: Draft) -> datetime | None:
    with suppress(cell_parsers.BadCell):
        zone = cell_parsers.zone(draft.settings.get("timezone", ""))
        return cell_parsers.moment(draft.settings.get("start", ""), zone)
    return None
