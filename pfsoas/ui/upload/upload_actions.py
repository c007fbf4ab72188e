"""What happens when files are uploaded, a question is answered or a reading is corrected."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.changes.merge import has_settings
from pfsoas.draft.columns import SERIES, SITE_TABLES
from pfsoas.draft.tables import COLUMNS
from pfsoas.language import Message, _, counted, name_some, phrase, sentences
from pfsoas.ui import navigation
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.uploads.apply_upload import PART_NAMES, AppliedUpload, PendingUpload, Request, take
from pfsoas.uploads.stored_upload import Source

RECEIPT, CORRECTED, DROPPED = "upload receipt", "correction receipt", "dropped edits"
NEXT_PAGE, FILLED = "page after upload", "tables of the latest upload"


def attempt(work: Workspace, request: Request) -> None:
    """Applies the upload, or leaves it pending. An upload on the Start page then opens the page that it filled."""
    outcome, is_correction = take(work.inputs, request), all(source.part for source in request.sources)
    if isinstance(outcome, PendingUpload):
        work.stuck = outcome
        return
    work.stuck = None
    work.replace_inputs(outcome.inputs)
    st.session_state[CORRECTED if is_correction else RECEIPT] = _receipt(outcome, is_correction)
    st.session_state[DROPPED] = outcome.dropped_edits
    follow_zone(work)
    tables = st.session_state[FILLED] = set(outcome.upload.tables)
    if request.blank:
        st.session_state[NEXT_PAGE] = "tariff" if tables and tables <= {"tariff", *SITE_TABLES} else "orders"


def correct(work: Workspace, source: Source) -> None:
    """Reads a table's files again. A toast points to any message, since the top of the page may be out of view."""
    attempt(work, Request((source,)))
    if work.stuck or st.session_state[DROPPED]:
        st.toast(_("Please see the message at the top of the page."), icon=":material/arrow_upward:")


def follow_zone(work: Workspace) -> None:
    """Reads price, meter and solar files again when the plant's time zone changes, as their times may depend on it."""
    for part in SERIES:
        kept = work.kept.get(part)
        if kept and kept.source.hints.timezone != work.draft.settings.get("timezone", ""):
            outcome = take(work.inputs, Request((kept.source,)))
            if isinstance(outcome, PendingUpload):
                work.stuck = outcome
            else:
                work.draft, work.kept = outcome.inputs.draft, outcome.inputs.kept  # One Undo takes back both.
                st.session_state[DROPPED] = outcome.dropped_edits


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
    stayed = [name for name, table in inputs.draft.tables.items() if table.rows and name not in upload.tables]
    unchanged = tuple(PART_NAMES[name] for name in stayed if name != "machines" or "orders" not in upload.tables)
    files = inputs.kept["orders"].source.names if "orders" in upload.tables.keys() & inputs.kept else []
    return sentences(
        phrase("Read: {tables}.", tables=tuple(read)) if read else phrase("Read: nothing that a case needs."),
        phrase("The orders come from {files}.", files=name_some(files)) if len(files) > 1 else "",
        phrase("Unchanged: {tables}.", tables=unchanged) if unchanged else "",
        edits,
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
