"""Autosaves each browser tab's work for a limited time, in a file separate from the saved scenarios.

Large parts are stored under their checksums, so an edit rewrites only the part that changed, and tabs share the rest.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import Raw, Struct

from pfsoas.draft.morning.entries import Entries
from pfsoas.draft.tables import Draft
from pfsoas.language import Text
from pfsoas.scenarios.database import DAMAGED, Database, home_folder, stamp
from pfsoas.scenarios.formats.checked_json import Json, Stored, decode, encode, form_of, restored, stored
from pfsoas.scenarios.formats.input_format import StoredDraft, StoredOptions, present
from pfsoas.scenarios.formats.release_1 import decode_part
from pfsoas.scenarios.formats.result_format import StoredResult
from pfsoas.scenarios.formats.scenario_format import NULL, VERSION, read_planned
from pfsoas.scenarios.formats.upload_format import KeptUploads, StoredPending
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Planned, Scenario, Summary
from pfsoas.solver.options import Options
from pfsoas.uploads.requests import PendingUpload
from pfsoas.uploads.stored_upload import StoredUpload

KEPT_DAYS, KEPT_TABS = 14, 30
WRITERS: dict[str, Callable[[Any], object]] = {
    "draft": stored,
    "planned": StoredResult.of,
    "kept": lambda uploads: KeptUploads(**stored(uploads)),
    "stuck": stored,
}
PARTS = ", ".join(WRITERS)
StoredEntries = form_of(Entries)
SCHEMA = (
    "CREATE TABLE tabs (tab TEXT PRIMARY KEY, saved_at TEXT NOT NULL, offered INTEGER NOT NULL, state TEXT NOT NULL, "
    "draft TEXT NOT NULL, planned TEXT NOT NULL, kept TEXT NOT NULL, stuck TEXT NOT NULL)",
    "CREATE TABLE parts (checksum TEXT PRIMARY KEY, content BLOB NOT NULL)",
)


@dataclass(frozen=True)
class Snapshot:
    """`saved` is the scenario that the work was opened from or saved as. If `is_saved`, nothing has changed since.

    `confirmed_at` and `earlier_at` identify the scenarios of the confirmed plan, and of the one before it.
    """

    draft: Draft
    options: Options = field(default_factory=Options)
    repeatable: bool = False
    planned: Planned | None = None
    kept: Mapping[str, StoredUpload] = field(default_factory=dict)
    stuck: PendingUpload | None = None
    saved: Entry | None = None
    is_saved: bool = False
    confirmed_at: datetime | None = None
    earlier_at: datetime | None = None
    morning: Entries = field(default_factory=Entries)

    @property
    def is_worth_keeping(self) -> bool:
        return bool(self.stuck or self.planned) or not all(table.is_empty for table in self.draft.tables.values())


class Listed(Struct):
    """What the list of unsaved work needs of a tab's state. It reads even a newer one."""

    title: str
    summary: Summary
    confirmed_at: datetime | None = None


class State(Stored):
    """The small things that a tab holds. `version` is also that of its parts."""

    title: str
    summary: Summary
    options: Raw
    repeatable: bool
    saved: Entry | None
    is_saved: bool
    version: int = 1
    confirmed_at: datetime | None = None
    earlier_at: datetime | None = None
    morning: Raw = NULL


class Recent(NamedTuple):
    """`title` is the name of the scenario or the file that the work came from."""

    tab: str
    saved_at: datetime
    title: str
    summary: Summary
    confirmed_at: datetime | None = None


class Part(NamedTuple):
    original: object
    checksum: str
    content: bytes


class Autosaves:
    """Every failure is an InputError. Give each writing tab its own, since it remembers the parts it last wrote."""

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or home_folder()) / "autosaves.sqlite"
        self._database = Database(self.path, "pfsoas autosaves", VERSION, SCHEMA)
        self._parts: dict[str, Part] = {}

    def write(self, tab: str, work: Snapshot, continues: str = "") -> None:
        """`continues` is the tab that this work was copied from. It is not offered for recovery until it changes."""
        parts = [self._part(name, getattr(work, name)) for name in WRITERS]
        summary = Summary.of(Scenario("", work.draft, work.options, work.planned))
        options = Raw(encode(stored(work.options)))
        state = State(_title(work), summary, options, work.repeatable, work.saved, work.is_saved, VERSION)
        if work.confirmed_at:
            state.confirmed_at, state.earlier_at = work.confirmed_at, work.earlier_at
            state.morning = Raw(encode(stored(work.morning)))
        offered = work.is_worth_keeping and not (work.is_saved and not work.stuck)
        with self._database.writing() as db:
            for part in parts:
                if not db.execute("SELECT 1 FROM parts WHERE checksum = ?", (part.checksum,)).fetchone():
                    db.execute("INSERT INTO parts VALUES (?, ?)", (part.checksum, part.content))
            db.execute("UPDATE tabs SET offered = 0 WHERE tab = ?", (continues,))
            row = (tab, stamp(), offered, encode(state).decode(), *(part.checksum for part in parts))
            db.execute("INSERT OR REPLACE INTO tabs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
            # Offered and other tabs have separate limits, so that many refreshes cannot push out unsaved work.
            newest = "SELECT tab FROM tabs AS other WHERE other.offered = tabs.offered ORDER BY saved_at DESC LIMIT ?"
            db.execute(f"DELETE FROM tabs WHERE saved_at < ? OR tab NOT IN ({newest})", (stamp(KEPT_DAYS), KEPT_TABS))
            used = " UNION ".join(f"SELECT {name} FROM tabs" for name in WRITERS)
            db.execute(f"DELETE FROM parts WHERE checksum NOT IN ({used})")

    def read(self, tab: str) -> tuple[Snapshot, tuple[Text, ...]] | None:
        """The work and any warnings about its plan, or None if it is no longer kept."""
        with self._database.reading() as db:
            if not (row := db.execute("SELECT * FROM tabs WHERE tab = ?", (tab,)).fetchone()):
                return None
            found = [db.execute("SELECT content FROM parts WHERE checksum = ?", (row[n],)).fetchone() for n in WRITERS]
        parts = {}
        for name, part in zip(WRITERS, found, strict=True):
            if not part or type(part[0]) is not bytes or hashlib.sha256(part[0]).hexdigest() != row[name]:
                raise self._database.error(*DAMAGED)
            parts[name] = part[0]
        source = str(self.path)
        state = decode(str(row["state"]), State, source, "state")

        def read(content: Json, form: type, place: str) -> Any:
            return None if content == b"null" else decode_part(content, form, state.version, source, place)

        draft, kept = read(parts["draft"], StoredDraft, "inputs"), read(parts["kept"], KeptUploads, "uploads")
        planned, warnings = read_planned(parts["planned"], draft, state.version, source)
        run = read(state.options, StoredOptions, "options").read(), state.repeatable, planned
        uploads = restored(present(kept)) if kept else {}, restored(read(parts["stuck"], StoredPending, "pending"))
        morning = restored(read(bytes(state.morning), StoredEntries, "morning")) or Entries()
        work = Snapshot(draft.read(), *run, *uploads, state.saved, state.is_saved)
        return replace(work, confirmed_at=state.confirmed_at, earlier_at=state.earlier_at, morning=morning), warnings

    def recent(self, *but: str) -> list[Recent]:
        """Unsaved work, newest first. Identical work is listed once, or not at all if a tab in `but` holds it."""
        query = f"""SELECT tab, max(saved_at), state FROM tabs WHERE offered GROUP BY state, {PARTS}
            HAVING NOT sum(tab IN ({", ".join("?" * len(but))})) ORDER BY 2 DESC"""
        source = str(self.path)
        with self._database.reading() as db:
            rows = [(tab, at, decode(str(state), Listed, source, "state")) for tab, at, state in db.execute(query, but)]
        return [
            Recent(tab, decode(f'"{at}"', datetime, source, "saved_at"), state.title, state.summary, state.confirmed_at)
            for tab, at, state in rows
        ]

    def _part(self, name: str, original: object) -> Part:
        if name not in self._parts or self._parts[name].original is not original:
            content = encode(WRITERS[name](original) if original else None)
            self._parts[name] = Part(original, hashlib.sha256(content).hexdigest(), content)
        return self._parts[name]


def _title(work: Snapshot) -> str:
    if work.saved:
        return work.saved.name
    if work.stuck and work.draft.table("orders").is_empty:
        return ", ".join(work.stuck.source.names)
    return work.draft.table("orders").source
