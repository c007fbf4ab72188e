"""This tab's morning: the time to re-plan from, and the inputs that follow, worked out once for each change."""

from __future__ import annotations

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.draft.morning.entries import Correction, Entries
from pfsoas.draft.morning.start_time import usual_time
from pfsoas.draft.morning.today import Today, today
from pfsoas.language import Message, phrase
from pfsoas.model.clock import HOUR, MINUTE, Clock
from pfsoas.report import words
from pfsoas.ui.session.workspace import OF_THE_PLAN, Workspace
from pfsoas.uploads.stored_upload import Inputs

NOW, LATEST = "now for re-planning", "latest morning"
# "Now" stands still for this long, so that the list does not change while it is checked.
NOW_HOLDS = timedelta(minutes=30)


class Morning(NamedTuple):
    """`at` is in seconds on `clock`, the confirmed plan's. `why` is a remark on it, if it is not now."""

    clock: Clock
    at: int
    why: Message | None
    today: Today


def present_time() -> datetime:
    return datetime.now(UTC)


def of(work: Workspace) -> Morning:
    assert work.confirmed
    result, entries = work.confirmed.result, work.morning
    now = st.session_state.to_dict().get(NOW)  # Callbacks come here too; see `mirror.entered`.
    if not now or abs(present_time() - now) > NOW_HOLDS:
        now = st.session_state[NOW] = present_time()
    at, why = usual_time(result.case.clock, result.plan.makespan, now)
    if entries.at:
        chosen = max(0, result.case.clock.seconds(entries.at)) // MINUTE * MINUTE
        is_old = why is None and at - chosen >= HOUR
        at, why = chosen, phrase("That was {time} ago. For the present, click Now.", time=words.span(at - chosen))
        why = why if is_old else None
    given = work.draft, work.confirmed, entries, at
    known, found = work.extras.get(LATEST, (None, None))
    if known != given:
        found = today(work.draft, work.confirmed.draft, result, entries, at)
        work.extras[LATEST] = given, found
    return Morning(result.case.clock, at, why, found)


def enter(work: Workspace, entries: Entries) -> None:
    """Each change is a step for Undo."""
    if entries != work.morning:
        work.replace_inputs(work.inputs, "morning")
        work.morning = entries


def set_time(work: Workspace, moment: datetime | None) -> None:
    """None means now."""
    st.session_state.pop(NOW, None)
    enter(work, replace(work.morning, at=moment.astimezone(UTC) if moment else None))


def correct(work: Workspace, *corrections: Correction) -> None:
    enter(work, work.morning.correcting(*corrections))


def apply(work: Workspace) -> bool:
    """Makes the morning's inputs the current ones, if nothing is wrong with them. Undo takes that back."""
    morning = of(work)
    if not (draft := morning.today.draft) or morning.today.lost_pins or work.checked.has_unread_cells:
        return False
    work.replace_inputs(Inputs(edits.without_sources(draft, work.draft), work.kept), "morning", *OF_THE_PLAN)
    at = morning.clock.local(morning.at).astimezone(UTC)
    work.morning = replace(work.morning, at=at, applied=morning.today.applied)
    return True
