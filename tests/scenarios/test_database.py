"""A file is called damaged only if it is, and is not read whole at every write."""

import errno
import os
import sqlite3
from pathlib import Path

import pytest

from pfsoas.scenarios.autosaves import Autosaves, Snapshot
from pfsoas.scenarios.database import Database, StoreError
from pfsoas.scenarios.store import Store
from tests.scenarios.samples import sample


@pytest.fixture
def database(home):
    return Database(home / "trial.sqlite", "trial", 1, ["CREATE TABLE notes (note TEXT UNIQUE)"])


@pytest.fixture
def checks(monkeypatch):
    seen, connect = [], Database._connect

    def traced(self, mode):
        connection = connect(self, mode)
        connection.set_trace_callback(lambda text: text.startswith("PRAGMA quick_check") and seen.append(self.path))
        return connection

    monkeypatch.setattr(Database, "_connect", traced)
    return seen


def too_long(db):
    db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 100)
    db.execute("INSERT INTO notes VALUES (?)", ("x" * 101,))


def locks_fail(db):
    error = sqlite3.OperationalError("locking protocol")
    error.sqlite_errorcode = sqlite3.SQLITE_PROTOCOL
    raise error


@pytest.mark.parametrize("exists", [False, True])
@pytest.mark.parametrize(
    ("deed", "cause"),
    [
        (too_long, "too big"),
        (locks_fail, "locking protocol"),
        (lambda db: db.execute("SELECT mistyped FROM notes"), "no such column"),
        (lambda db: db.execute("INSERT INTO notes VALUES ('a'), ('a')"), "UNIQUE constraint"),
        (lambda db: db.execute("SELECT ?"), "number of bindings"),
    ],
)
def test_an_error_in_a_sound_file_is_given_in_sqlites_words(database, exists, deed, cause):
    if exists:
        with database.writing():
            pass
    with pytest.raises(StoreError, match=cause) as refusal, database.writing() as db:
        deed(db)
    assert "damaged" not in str(refusal.value) and "move it" not in str(refusal.value)


def test_a_disk_too_full_for_the_folder_is_not_blamed_on_permissions(database, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "mkdir", full)
    with pytest.raises(StoreError, match="disk is full"), database.writing():
        pass


def test_the_whole_file_is_checked_once_however_many_tabs_write(checks):
    for number in range(6):
        Autosaves().write(str(number), Snapshot(sample().draft.noting(str(number))))
        Store().add(sample(), numbered=True)
        Store().check()
    assert sorted(checks) == [Autosaves().path, Store().path]


def test_a_file_that_another_program_damages_after_the_check_is_not_written_to():
    store = Store()
    for _ in range(2):
        store.add(sample(), numbered=True)
    later = store.path.stat().st_mtime + 10
    with store.path.open("r+b") as file:
        file.seek(4 * 4096)
        file.write(b"\xff" * 4096)
    os.utime(store.path, (later, later))
    before = store.path.read_bytes()
    for attempt in (store.check, lambda: store.add(sample("B"))):
        with pytest.raises(StoreError, match="damaged"):
            attempt()
    assert store.path.read_bytes() == before
