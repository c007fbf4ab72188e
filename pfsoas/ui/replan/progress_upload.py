"""Takes uploaded progress: into the checklist if a plan is confirmed, and otherwise into the case's own table."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.fault_places import as_on_screen
from pfsoas.draft.morning.reported import corrections_in
from pfsoas.errors import InputError
from pfsoas.language import Message, counted, sentences
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.progress import holds_progress, read_progress, with_progress_added
from pfsoas.readers.progress.progress_lists import lists_in
from pfsoas.readers.sheets import read_sheets
from pfsoas.ui.replan import morning_state
from pfsoas.ui.session.workspace import Workspace
from pfsoas.uploads.stored_upload import Source

PART = "progress"
REPORTED = "progress uploaded"  # In the workspace's extras: the confirmed plan for which that was done.


def is_surely_progress(file: File) -> bool:
    """Our own dispatch lists or the clean form's table. Any other sheet counts as progress only in its own box."""
    return holds_progress(*file) and any(each.machine or each.is_clean for each in lists_in(read_sheets(*file)))


def take(work: Workspace, source: Source) -> Message:
    """Gives the receipt. Raises InputError or Ambiguous, and then changes nothing."""
    if not work.confirmed:
        draft = work.draft
        found = [read_progress(*file, draft, source.hints) for file in source.files]
        for progress in found:
            draft = with_progress_added(draft, progress)
        work.change(draft)
    else:
        clock, at, _why, today = morning_state.of(work)
        if not today.edited:
            raise InputError(as_on_screen(today.faults, work.draft))
        draft = work.draft.with_settings(start=moment_cell(clock, at))
        found = [read_progress(*file, draft, source.hints) for file in source.files]
        said = (corrections_in(each.table, each.not_begun, today.edited, today.operations) for each in found)
        morning_state.correct(work, *(correction for of_file in said for correction in of_file))
        work.extras[REPORTED] = work.confirmed
    return _receipt(sum(len(each.table.rows) for each in found), [note for each in found for note in each.notes])


def _receipt(count: int, notes: Sequence[Message | str]) -> Message:
    return sentences(
        counted("Read: progress of {count} operation.", "Read: progress of {count:,} operations.", count), *notes
    )
