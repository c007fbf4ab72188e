"""A SQLite file with a format version. One that is damaged, foreign or newer is reported and never written to."""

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

BUSY_SECONDS = 15
UNTOUCHED = "It has been left untouched."
DAMAGED = "This file is damaged.", f"{UNTOUCHED} Put back a copy of it, or move it away to begin a new one."
UNWRITABLE = "This file cannot be opened for saving.", "Check its folder's permissions, or set PFSOAS_HOME to another."
DISK_FULL = "The disk is full.", "Make room on it, and try again."
TRY_AGAIN = "Nothing was changed. Try again, and if the folder is shared or synced, set PFSOAS_HOME to one that is not."
# Damage that comes without a code of its own.
GARBLED = ("Could not decode to UTF-8", "unsupported file format")
TROUBLES = {
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_BUSY: ("Another program is holding this file.", "Close that program, and try again."),
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_IOERR: ("The disk reported an error.", "Check that it is connected and has room, and try again."),
    sqlite3.SQLITE_READONLY: UNWRITABLE,
    sqlite3.SQLITE_PERM: UNWRITABLE,
    sqlite3.SQLITE_CANTOPEN: UNWRITABLE,
}

# Each file as it was when this process last found it sound, or wrote to it after that.
_sound: dict[Path, tuple[int, ...]] = {}


class StoreError(InputError):
    """The file cannot be used. Nothing in it was changed."""


def home_folder() -> Path:
    chosen = os.environ.get("PFSOAS_HOME")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("pfsoas", appauthor=False)


def stamp(days_ago: float = 0) -> str:
    """In UTC, and sorting as times do."""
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
        """Makes no file. One that is not there yet reads as empty."""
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
        """All of it is stored or none, also if the process is killed."""
        with self._reporting():
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(self._connect("rwc")) as connection:
                connection.execute("PRAGMA synchronous = FULL")
                connection.execute("BEGIN IMMEDIATE")
                if is_new := self._is_new(connection):
                    self._create(connection)
                else:
                    self.check(connection)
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

    def error(self, problem: str, remedy: str) -> StoreError:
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
            raise self.error("This file was not made by pfsoas, or is damaged.", DAMAGED[1])
        if about["version"] > self.version:
            problem = f"This file was written by a newer pfsoas, in format {about['version']}."
            raise self.error(problem, f"{UNTOUCHED} Upgrade pfsoas to use it.")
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
                unknown = f"This file could not be used. SQLite says: {error}.", TRY_AGAIN
                trouble = DAMAGED if self._proves_damaged(error) else unknown
            raise self.error(*trouble) from error
        except OSError as error:
            raise self.error(*(DISK_FULL if error.errno == errno.ENOSPC else UNWRITABLE)) from error

    def _proves_damaged(self, error: Exception) -> bool:
        """For an error whose code does not tell: garbled text or pages, or a table or column that is gone."""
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
