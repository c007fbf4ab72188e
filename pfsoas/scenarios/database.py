"""A SQLite file with a format version. One that is damaged, foreign or newer is reported and never written to.

An older one is read as it is. The first write raises its version, in the same transaction, so that an older release
then refuses the file. Its rows stay as they are, since each says which format it has.
"""

from __future__ import annotations

import errno
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

import platformdirs

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase, sentences

BUSY_SECONDS = 15
UNTOUCHED = phrase("It has been left untouched.")
PUT_BACK = sentences(UNTOUCHED, phrase("Put back a copy of it, or move it away to begin a new one."))
DAMAGED = message("store_damaged", "This file is damaged."), PUT_BACK
UNWRITABLE = (
    message("store_unwritable", "This file cannot be opened for saving."),
    phrase("Check its folder's permissions, or set PFSOAS_HOME to another."),
)
DISK_FULL = message("disk_full", "The disk is full."), phrase("Make room on it, and try again.")
TRY_AGAIN = phrase(
    "Nothing was changed. Try again, and if the folder is shared or synced, set PFSOAS_HOME to one that is not."
)
# SQLite has no error code for these kinds of damage, so they are recognised by their text.
GARBLED = ("Could not decode to UTF-8", "unsupported file format")
TROUBLES = {
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_BUSY: (
        message("store_busy", "Another program is holding this file."),
        phrase("Close that program, and try again."),
    ),
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_IOERR: (
        message("disk_error", "The disk reported an error."),
        phrase("Check that it is connected and has room, and try again."),
    ),
    sqlite3.SQLITE_READONLY: UNWRITABLE,
    sqlite3.SQLITE_PERM: UNWRITABLE,
    sqlite3.SQLITE_CANTOPEN: UNWRITABLE,
}

# Each file's inode, size and modification time when this process last checked it or wrote to it.
_sound: dict[Path, tuple[int, ...]] = {}


class StoreError(InputError):
    """The file cannot be used. Nothing in it was changed."""


def home_folder() -> Path:
    chosen = os.environ.get("PFSOAS_HOME")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("pfsoas", appauthor=False)


def stamp(days_ago: float = 0) -> str:
    """A UTC timestamp whose text sorts in time order."""
    return (datetime.now(UTC) - timedelta(days_ago)).isoformat(timespec="microseconds")


@dataclass(frozen=True)
class Database:
    """Each use is one transaction on a connection of its own, so any thread or process may use the file."""

    path: Path
    kind: str
    version: int
    schema: Sequence[str]

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """A file that does not exist yet reads as empty, and is not created."""
        with self._reporting(), closing(self._connect("rw" if self.path.exists() else "memory")) as connection:
            connection.execute("BEGIN")
            if not self._is_new(connection):
                yield connection
                return
            with closing(self._connect("memory")) as empty:
                self._create(empty)
                yield empty

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Stores all of the changes or none, even if the process is killed."""
        with self._reporting():
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(self._connect("rwc")) as connection:
                connection.execute("PRAGMA synchronous = FULL")
                connection.execute("BEGIN IMMEDIATE")
                if is_new := self._is_new(connection):
                    self._create(connection)
                else:
                    self.check(connection)
                    connection.execute("UPDATE about SET version = ? WHERE version < ?", (self.version, self.version))
                yield connection
                connection.execute("COMMIT")
            if not is_new:
                _sound[self.path] = self._state()

    def check(self, connection: sqlite3.Connection) -> None:
        """This reads the whole file, so it is done once, and again only if another program has changed the file."""
        state = self._state()
        if _sound.get(self.path) != state:
            if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise self.error(*DAMAGED)
            _sound[self.path] = state

    def error(self, problem: Message, remedy: Message) -> StoreError:
        return StoreError(Fault(problem, remedy, str(self.path)))

    def _state(self) -> tuple[int, ...]:
        try:
            status = self.path.stat()
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_mtime_ns

    def _connect(self, mode: str) -> sqlite3.Connection:
        address = f"{self.path.absolute().as_uri()}?mode={mode}".replace("file://", "file:////", self._is_on_a_share)
        connection = sqlite3.connect(address, BUSY_SECONDS, isolation_level=None, uri=True)
        connection.row_factory = sqlite3.Row
        return connection

    @property
    def _is_on_a_share(self) -> bool:
        """SQLite takes a Windows server's name as part of the path, not as the address's host."""
        return self.path.drive.startswith("\\\\")

    def _is_new(self, connection: sqlite3.Connection) -> bool:
        if not (names := [row[0] for row in connection.execute("SELECT name FROM sqlite_master")]):
            # SQLite would take a file of a single byte for an empty one.
            if self.path.is_file() and self.path.stat().st_size == 1:
                raise self.error(*DAMAGED)
            return True
        about = connection.execute("SELECT format, version FROM about").fetchone() if "about" in names else None
        if not about or about["format"] != self.kind or type(about["version"]) is not int:
            raise self.error(message("store_foreign", "This file was not made by pfsoas, or is damaged."), PUT_BACK)
        if (found := about["version"]) > self.version:
            problem = message("store_newer", "This file was written by a newer pfsoas, in format {found}.", found=found)
            raise self.error(problem, sentences(UNTOUCHED, phrase("Upgrade pfsoas to use it.")))
        return False

    def _create(self, connection: sqlite3.Connection) -> None:
        for statement in ("CREATE TABLE about (format TEXT NOT NULL, version INTEGER NOT NULL)", *self.schema):
            connection.execute(statement)
        connection.execute("INSERT INTO about VALUES (?, ?)", (self.kind, self.version))

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, UnicodeDecodeError) as error:
            if not (trouble := TROUBLES.get(_code(error))):
                unknown = message("store_failed", "This file could not be used. SQLite says: {why}.", why=str(error))
                trouble = DAMAGED if self._proves_damaged(error) else (unknown, TRY_AGAIN)
            raise self.error(*trouble) from error
        except OSError as error:
            raise self.error(*(DISK_FULL if error.errno == errno.ENOSPC else UNWRITABLE)) from error

    def _proves_damaged(self, error: Exception) -> bool:
        """Looks for damage that the error's code does not show: garbled text or pages, or a missing table or column."""
        if isinstance(error, UnicodeDecodeError) or str(error).startswith(GARBLED):
            return True
        try:
            with closing(self._connect("ro")) as connection, closing(self._connect("memory")) as model:
                self._create(model)
                columns = _columns(connection)  # A file that was never written to has none.
                is_whole = connection.execute("PRAGMA integrity_check(1)").fetchone()[0] == "ok"
                return not is_whole or (bool(columns) and not columns >= _columns(model))
        except (sqlite3.Error, UnicodeDecodeError) as second:
            return TROUBLES.get(_code(second)) == DAMAGED


def _code(error: Exception) -> int:
    """SQLite's primary result code, or 0 for an error of Python's own."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _columns(connection: sqlite3.Connection) -> set[tuple[str, str]]:
    query = "SELECT t.name, c.name FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'"
    return {(table, column) for table, column in connection.execute(query)}
