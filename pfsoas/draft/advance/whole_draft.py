"""Moves a draft's start along one of its plans. What is left of the plan is then valid in the new case."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.advance.fixed_terms import with_defaults_fixed, with_promises
from pfsoas.draft.advance.later_start import with_later_start
from pfsoas.draft.advance.machine_states import with_machine_states
from pfsoas.draft.advance.operations import with_known_plan, with_progress
from pfsoas.draft.advance.peak_reached import with_peak_reached
from pfsoas.draft.changes.edits import without_sources
from pfsoas.draft.tables import Draft
from pfsoas.language import code_of
from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTE
from pfsoas.model.plan import Plan

NOTES_ON_THE_START = ("start_assumed", "being_prepared", "peak_of_last_month")


def advanced(draft: Draft, case: Case, plan: Plan, to: int, frozen: int = 0) -> Draft:
    """The draft as it stands `to` seconds after its start. Work that starts in the next `frozen` seconds is pinned.

    `case` is the draft's, and `plan` is valid in it. With `to` = 0 this only confirms the plan: its dates become
    promises, and it becomes the known plan.
    """
    if to < 0 or to % MINUTE or frozen < 0:
        raise ValueError("A case advances by whole minutes, and neither time may be negative.")
    later = with_promises(with_defaults_fixed(draft, case), case, plan)
    if to:
        notes = (note for note in later.notes if code_of(note) not in NOTES_ON_THE_START)
        later = with_later_start(replace(later, notes=tuple(notes)), case.clock, to)
        later = with_progress(later, case, plan, to)
        later = with_peak_reached(with_machine_states(later, case, plan, to), case, plan, to)
    return without_sources(with_known_plan(later, case, plan, to, frozen), before=draft)
