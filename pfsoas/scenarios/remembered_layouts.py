"""The file in the user's folder that keeps the answers given for each layout. Only the dashboard reads it."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from pfsoas.errors import InputError
from pfsoas.readers.questions import Hints
from pfsoas.scenarios.database import Database, home_folder, stamp
from pfsoas.scenarios.formats.checked_json import decode, encode, form_of, restored, stored
from pfsoas.uploads.memory.answers import OF_THE_CASE, Layout, with_answers

VERSION = 1
MOST_LAYOUTS = 100
SCHEMA = ("CREATE TABLE layouts (id TEXT PRIMARY KEY, saved_at TEXT NOT NULL, layout BLOB NOT NULL)",)
StoredLayout = form_of(Layout)


def database() -> Database:
    return Database(home_folder() / "answers.sqlite", "pfsoas answers", VERSION, SCHEMA)


def load() -> list[Layout]:
    """The latest first. One that is garbled, or has an answer that this release does not know, is passed over."""
    with database().reading() as connection:
        rows = connection.execute("SELECT CAST(layout AS BLOB) FROM layouts ORDER BY saved_at DESC").fetchall()
    layouts = []
    for (content,) in rows:
        with suppress(InputError, ValueError):
            layout: Layout = restored(decode(content, StoredLayout, ""))
            known = vars(Hints()).keys() - OF_THE_CASE
            if layout.headers and all(answer.hint in known for answer in layout.answers):
                with_answers(Hints(), layout.answers)
                layouts.append(layout)
    return layouts


def change(save: Iterable[Layout] = (), forget: Iterable[str] = ()) -> None:
    """Forgets layouts by their ids, and then saves others. Raises StoreError, and then changes nothing."""
    with database().writing() as connection:
        connection.executemany("DELETE FROM layouts WHERE id = ?", [(each,) for each in forget])
        rows = [(layout.id, stamp(), encode(stored(layout))) for layout in save]
        connection.executemany("INSERT OR REPLACE INTO layouts VALUES (?, ?, ?)", rows)
        latest = "SELECT id FROM layouts ORDER BY saved_at DESC LIMIT ?"
        connection.execute(f"DELETE FROM layouts WHERE id NOT IN ({latest})", (MOST_LAYOUTS,))
