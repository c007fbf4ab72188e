"""What happens when files are uploaded, a question is answered or a reading is corrected."""

from __future__ import annotations

from contextlib import suppress

import streamlit as st

from pfsoas.draft.changes.merge import has_settings
from pfsoas.draft.columns import SERIES, SITE_TABLES
from pfsoas.draft.morning.order_list import Match, names_in
from pfsoas.draft.tables import COLUMNS, Draft
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, _, counted, message, name_some, phrase, sentences
from pfsoas.readers.questions import Ambiguous
from pfsoas.scenarios.store import Store
from pfsoas.ui import navigation
from pfsoas.ui.replan import progress_upload
from pfsoas.ui.session import confirmed
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import remembering
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import keep
from pfsoas.uploads.apply_upload import take
from pfsoas.uploads.memory.answers import Recall
from pfsoas.uploads.memory.recall import Memory, recalling
from pfsoas.uploads.requests import PART_NAMES, AppliedUpload, PendingUpload, Request
from pfsoas.uploads.source_reader import SourceReader
from pfsoas.uploads.stored_upload import Source

RECEIPT, CORRECTED, DROPPED = "upload receipt", "correction receipt", "dropped edits"
NEXT_PAGE, FILLED = "page after upload", "tables of the latest upload"
MATCH = "order list"  # In the workspace's extras: how the last one matched the orders of a running line.
LATEST, OF_PROGRESS = "parts of the latest upload", "answers recalled for progress"  # There too.


def attempt(work: Workspace, request: Request, remembers: bool = True) -> None:
    """Applies the upload, or leaves it pending. An upload on the Start page then opens the page that it filled."""
    memory, changes = remembering.memory(work), work.changes
    if request.sources[0].hints.expected == progress_upload.PART:
        _take_progress(work, request, memory)
        return
    outcome, is_correction = take(work.inputs, request, memory), request.is_correction
    if isinstance(outcome, PendingUpload):
        work.stuck = outcome
        return
    is_other_case = "orders" in outcome.upload.tables and not is_correction and not outcome.match
    if work.confirmed and not is_other_case and "progress" in outcome.upload.tables:
        problem = message("progress_among_files", "Progress since the confirmed plan is read by itself.")
        remedy = phrase("Upload the other files without it, and then the progress on the Re-plan page.")
        fault = Fault(problem, remedy, outcome.upload.table("progress").source)
        work.stuck = PendingUpload(request, 0, faults=(fault,))
        return
    work.stuck = None
    if work.confirmed and is_other_case:
        work.leave_line(outcome.inputs)
    else:
        work.replace_inputs(outcome.inputs)
    if outcome.match or is_other_case:
        work.extras[MATCH] = outcome.match
    if remembers:
        _learn(work, memory, outcome, is_correction, has_step=work.changes != changes)
    receipt = sentences(_receipt(outcome, is_correction), _on_confirmed_plan(outcome.upload) if is_other_case else "")
    tables = set(outcome.upload.tables)
    if not is_correction:
        work.extras[LATEST] = tables
    shown: dict[str, object] = {
        CORRECTED if is_correction else RECEIPT: receipt,
        DROPPED: outcome.dropped_edits,
        FILLED: tables,
    }
    if request.blank:
        shown[NEXT_PAGE] = "tariff" if tables and tables <= {"tariff", *SITE_TABLES} else "orders"
        if work.confirmed and outcome.match:
            shown[NEXT_PAGE] = "replan"
    keep(shown | _read_in_zone(work))


def _learn(work: Workspace, memory: Memory, outcome: AppliedUpload, is_correction: bool, has_step: bool) -> None:
    """Remembers the answers. Undo of a correction also takes back what was remembered."""
    for part, kept in outcome.inputs.kept.items():
        if part in outcome.upload.tables:
            read = SourceReader(kept.source.files, work.draft.settings.get("start", "")).readings
            undo = remembering.learn(work, memory, kept.source, [part], read, is_correction)
            if undo and is_correction and has_step:
                work.also_on_undo(undo)


def _take_progress(work: Workspace, request: Request, memory: Memory) -> None:
    try:
        read = progress_upload.reader(work, request.sources[0])
        source = recalling(request.sources[0], memory, read)
        receipt, work.stuck = progress_upload.take(work, source), None
    except Ambiguous as error:
        work.stuck = PendingUpload(request, 0, error.question)
    except InputError as error:
        work.stuck = PendingUpload(request, 0, faults=error.faults)
    else:
        remembering.learn(work, memory, source, [progress_upload.PART], read)
        work.extras |= {LATEST: {progress_upload.PART}, OF_PROGRESS: source.remembered}
        keep({RECEIPT: receipt, NEXT_PAGE: "replan" if request.blank else ""})


def forget(work: Workspace, part: str, recall: Recall) -> None:
    """Forgets a layout's answers, and reads the file without them. Progress that was taken over stays as it is."""
    remembering.forget(work, recall.layout_id)
    trouble = work.extras[remembering.TROUBLE]
    if part == progress_upload.PART:
        work.extras[OF_PROGRESS] = ()
        keep({} if trouble else {RECEIPT: phrase("Forgotten. To answer anew, click Undo and upload the list again.")})
    elif part in work.kept:
        try:
            attempt(work, Request((work.kept[part].source.forgetting(recall),)), remembers=False)
        finally:
            work.extras[remembering.TROUBLE] = trouble


def correct(work: Workspace, source: Source) -> None:
    """Reads a table's files again. A toast points to any message, since the top of the page may be out of view."""
    attempt(work, Request((source,)))
    if work.stuck or st.session_state[DROPPED]:
        st.toast(_("Please see the message at the top of the page."), icon=":material/arrow_upward:")


def follow_zone(work: Workspace) -> None:
    """Reads price, meter and solar files again when the plant's time zone changes, as their times may depend on it."""
    keep(_read_in_zone(work))


def _read_in_zone(work: Workspace) -> dict[str, object]:
    """Gives what is to be shown."""
    shown: dict[str, object] = {}
    for part in SERIES:
        kept = work.kept.get(part)
        if kept and kept.source.hints.timezone != work.draft.settings.get("timezone", ""):
            outcome = take(work.inputs, Request((kept.source,)))
            if isinstance(outcome, PendingUpload):
                work.stuck = outcome
            else:
                work.draft, work.kept = outcome.inputs.draft, outcome.inputs.kept  # One Undo takes back both.
                shown[DROPPED] = outcome.dropped_edits
    return shown


def outcome() -> None:
    """Shows the result of the latest upload."""
    if page := st.session_state.pop(NEXT_PAGE, ""):
        navigation.go_to(page)
    if receipt := st.session_state.pop(RECEIPT, ""):
        st.success(alerts.inline(str(receipt)), icon=":material/check_circle:")
    dropped = st.session_state.pop(DROPPED, ())
    alerts.warning(
        _("The new reading replaced {count:,} of your edits. Undo takes it back", count=len(dropped)), dropped
    )


def _receipt(applied: AppliedUpload, is_correction: bool) -> Message:
    upload, inputs, kept = applied.upload, applied.inputs, applied.kept_edits
    edits = counted("Kept: {count} edit of yours.", "Kept: {count:,} edits of yours.", kept) if kept else ""
    read = [_row_count(name, len(upload.tables[name].rows)) for name in COLUMNS if name in upload.tables]
    if is_correction:
        return sentences(phrase("Read again: {tables}.", tables=tuple(read)), edits)
    read += [phrase("settings")] * has_settings(upload)
    closed = sorted(applied.closed.keys() - set(names_in(inputs.draft)))
    stayed = [name for name, table in inputs.draft.tables.items() if table.rows and name not in upload.tables]
    unchanged = tuple(PART_NAMES[name] for name in stayed if name != "machines" or "orders" not in upload.tables)
    files = inputs.kept["orders"].source.names if "orders" in upload.tables.keys() & inputs.kept else []
    return sentences(
        phrase("Read: {tables}.", tables=tuple(read)) if read else phrase("Read: nothing that a case needs."),
        phrase("The orders come from {files}.", files=name_some(files)) if len(files) > 1 else "",
        phrase("Unchanged: {tables}.", tables=unchanged) if unchanged and not applied.match else "",
        phrase("Left out as cancelled or finished: {names}.", names=name_some(closed)) if closed else "",
        _matching(applied.match) if applied.match else "",
        edits,
    )


def _on_confirmed_plan(upload: Draft) -> Text:
    """A new tab knows nothing of the confirmed plan, so today's list would start a case without its promises."""
    with suppress(InputError):
        for entry in confirmed.entries(Store())[:1]:
            if not set(names_in(upload)).isdisjoint(names_in(Store().load(entry.id).draft)):
                return phrase(
                    "This case is not linked to '{name}', which has some of these orders. To keep its progress and "
                    "promises, open it on the Re-plan page and upload the list there.",
                    name=entry.name,
                )
    return ""


def _matching(match: Match) -> Message:
    return sentences(
        phrase("Matched by name, with their progress, promises and pins: {count:,}.", count=len(match.matched)),
        phrase("New: {names}.", names=name_some(match.new)) if match.new else "",
        phrase("Not in the list, but kept as promised, begun or pinned: {names}.", names=name_some(match.kept))
        if match.kept
        else "",
        phrase("Not in the list, and removed: {names}.", names=name_some(match.dropped)) if match.dropped else "",
    )


def _row_count(table: str, count: int) -> Message:
    return {
        "orders": counted("{count} order", "{count:,} orders", count),
        "machines": counted("{count} machine", "{count:,} machines", count),
        "tariff": counted("{count} price", "{count:,} prices", count),
        "shifts": counted("{count} shift", "{count:,} shifts", count),
        "downtime": counted("{count} stop", "{count:,} stops", count),
        "changeovers": counted("{count} changeover", "{count:,} changeovers", count),
        "site": counted("{count} row of the site's load", "{count:,} rows of the site's load", count),
        "solar": counted("{count} row of solar power", "{count:,} rows of solar power", count),
        "demand": counted("{count} demand charge or limit", "{count:,} demand charges and limits", count),
        "progress": counted("{count} row of progress", "{count:,} rows of progress", count),
        "planned": counted("{count} planned operation", "{count:,} planned operations", count),
    }[table]
