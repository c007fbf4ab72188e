"""Takes uploaded progress: into the checklist if a plan is confirmed, and otherwise into the case's own table."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.fault_places import as_on_screen
from pfsoas.draft.morning.reported import corrections_in
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.errors import InputError
from pfsoas.language import Message, counted, sentences
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.progress import holds_progress, read_progress, with_progress_added
from pfsoas.readers.progress.progress_lists import lists_in
from pfsoas.readers.questions import ColumnUse, Hints, Reading
from pfsoas.readers.sheets import read_sheets
from pfsoas.ui.replan import morning_state
from pfsoas.ui.session.workspace import Workspace
from pfsoas.uploads.memory.evidence import Read, Readings
from pfsoas.uploads.stored_upload import Source

PART = "progress"
REPORTED = "progress uploaded"  # In the workspace's extras: the confirmed plan for which that was done.


def is_surely_progress(file: File) -> bool:
    """Our own dispatch lists or the clean form's table. Any other sheet counts as progress only in its own box."""
    return holds_progress(*file) and any(each.machine or each.is_clean for each in lists_in(read_sheets(*file)))


def reader(work: Workspace, source: Source) -> Read:
    """Reads the lists as one table with their headers, by which remembered answers are found and checked."""
    draft = _draft_at_report(work)

    def read(hints: Hints) -> Readings:
        found = [read_progress(*file, draft, hints) for file in source.files]
        lists = [each for file in source.files for each in lists_in(read_sheets(*file, hints.encoding))]
        columns = tuple(ColumnUse(name, "", "", ()) for each in lists for name in each.header if name)
        table = Table(COLUMNS[PART], tuple(row for each in found for row in each.table.rows))
        return {PART: Reading(table, "", columns, tuple(note for each in found for note in each.notes))}

    return read


def _draft_at_report(work: Workspace) -> Draft:
    if not work.confirmed:
        return work.draft
    clock, at, _why, today = morning_state.of(work)
    if not today.edited:
        raise InputError(as_on_screen(today.faults, work.draft))
    return work.draft.with_settings(start=moment_cell(clock, at))


def take(work: Workspace, source: Source) -> Message:
    """Gives the receipt. Raises InputError or Ambiguous, and then changes nothing."""
    draft = _draft_at_report(work)
    found = [read_progress(*file, draft, source.hints) for file in source.files]
    if not work.confirmed:
        for progress in found:
            draft = with_progress_added(draft, progress)
        work.change(draft)
    else:
        *_, today = morning_state.of(work)
        assert today.edited
        said = (corrections_in(each.table, each.not_begun, today.edited, today.operations) for each in found)
        morning_state.correct(work, *(correction for of_file in said for correction in of_file))
        work.extras[REPORTED] = work.confirmed
    return _receipt(sum(len(each.table.rows) for each in found), [note for each in found for note in each.notes])


def _receipt(count: int, notes: Sequence[Message | str]) -> Message:
    return sentences(
        counted("Read: progress of {count} operation.", "Read: progress of {count:,} operations.", count), *notes
    )
