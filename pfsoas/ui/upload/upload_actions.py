"""What happens when files are uploaded, a question is answered or a reading is corrected."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.changes.merge import has_settings
from pfsoas.draft.tables import COLUMNS
from pfsoas.errors import name_some
from pfsoas.report import words
from pfsoas.ui import navigation
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.uploads.apply_upload import AppliedUpload, PendingUpload, Request, take
from pfsoas.uploads.stored_upload import Source

RECEIPT, CORRECTED, DROPPED = "upload receipt", "correction receipt", "dropped edits"
NEXT_PAGE = "page after upload"
UNITS = {"orders": "order", "machines": "machine", "shifts": "shift", "downtime": "stop", "changeovers": "changeover"}


def attempt(work: Workspace, request: Request) -> None:
    """Changes the case, or else leaves the request waiting. Files from the Start page lead on to the page they fill."""
    outcome, is_correction = take(work.inputs, request), all(source.part for source in request.sources)
    if isinstance(outcome, PendingUpload):
        work.stuck = outcome
        return
    work.stuck = None
    work.replace_inputs(outcome.inputs)
    st.session_state[CORRECTED if is_correction else RECEIPT] = _receipt(outcome, is_correction)
    st.session_state[DROPPED] = outcome.dropped_edits
    follow_zone(work)
    if request.blank:
        st.session_state[NEXT_PAGE] = "tariff" if list(outcome.upload.tables) == ["tariff"] else "orders"


def correct(work: Workspace, source: Source) -> None:
    """Reads a table's files again. The top of the page may be out of view by then."""
    attempt(work, Request((source,)))
    if work.stuck or st.session_state[DROPPED]:
        st.toast("Please see the message at the top of the page.", icon=":material/arrow_upward:")


def follow_zone(work: Workspace) -> None:
    """A price file may have been read by the plant's clock, so it is read again when that changes."""
    kept = work.kept.get("tariff")
    if kept and kept.source.hints.timezone != work.draft.settings.get("timezone", ""):
        outcome = take(work.inputs, Request((kept.source,)))
        if isinstance(outcome, PendingUpload):
            work.stuck = outcome
        else:
            work.draft, work.kept = outcome.inputs.draft, outcome.inputs.kept  # One Undo takes back both.
            st.session_state[DROPPED] = outcome.dropped_edits


def outcome() -> None:
    """What came of the upload just made."""
    if page := st.session_state.pop(NEXT_PAGE, ""):
        navigation.go_to(page)
    if receipt := st.session_state.pop(RECEIPT, ""):
        st.success(alerts.inline(receipt), icon=":material/check_circle:")
    dropped = st.session_state.pop(DROPPED, ())
    alerts.warning(f"The new reading replaced {len(dropped):,} of your edits. Undo takes it back", dropped)


def _receipt(taken: AppliedUpload, is_correction: bool) -> str:
    upload, edits = taken.upload, f" Kept: {words.count(taken.kept_edits, 'edit')} of yours." * bool(taken.kept_edits)
    read = [words.count(len(upload.tables[n].rows), UNITS.get(n, "price")) for n in COLUMNS if n in upload.tables]
    if is_correction:
        return f"Read again: {', '.join(read)}.{edits}"
    stayed = [name for name, table in taken.inputs.draft.tables.items() if table.rows and name not in upload.tables]
    stayed = [name for name in stayed if name != "machines" or "orders" not in upload.tables]
    files = taken.inputs.kept["orders"].source.names if "orders" in upload.tables.keys() & taken.inputs.kept else []
    return (
        f"Read: {', '.join(read + ['settings'] * has_settings(upload)) or 'nothing that a case needs'}."
        + f" The orders come from {name_some(files)}." * (len(files) > 1)
        + f" Unchanged: {', '.join(stayed)}." * bool(stayed)
        + edits
    )
