"""The saved scenarios. Nothing is overwritten without notice, and what is deleted or replaced can be restored."""

from __future__ import annotations

import dataclasses
import hashlib
from itertools import count
from pathlib import Path
from sqlite3 import Connection, Row

import msgspec

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, _, message, phrase
from pfsoas.scenarios.database import DAMAGED, Database, home_folder, stamp
from pfsoas.scenarios.formats.checked_json import decode, encode
from pfsoas.scenarios.formats.scenario_format import VERSION, read_scenario, text_of_file, with_name, write_scenario
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import LONGEST_NAME, Scenario, Summary, tidy_name

KEPT_DAYS = 30
DELETED, REPLACED = "deleted", "replaced"
# The document comes last, so that a list need not read past it.
SCHEMA = (
    "CREATE TABLE scenarios (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL, "
    "saved_at TEXT NOT NULL, removal TEXT NOT NULL, removed_at TEXT, summary TEXT NOT NULL, checksum TEXT NOT NULL, "
    "document TEXT NOT NULL)",
)
LISTED = "SELECT id, name, revision, saved_at, removal, summary, checksum FROM scenarios"
COPY = (
    "INSERT INTO scenarios (name, revision, saved_at, removal, removed_at, summary, checksum, document) "
    "SELECT ?, 1, ?, ?, ?, summary, checksum, document FROM scenarios WHERE id = ?"
)


class NameTaken(InputError):
    def __init__(self, holder: Entry) -> None:
        problem = message("name_taken", "There is already a scenario called '{name}'.", name=holder.name)
        super().__init__(Fault(problem, phrase("Choose another name.")))
        self.holder = holder


class Conflict(InputError):
    """Another tab changed the scenario first. `current` is the scenario as it is now, or None if it was deleted."""

    def __init__(self, problem: Message, current: Entry | None) -> None:
        super().__init__(Fault(problem, phrase("Nothing was changed.")))
        self.current = current


class Store:
    """Every failure is an InputError, and changes nothing."""

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or home_folder()) / "scenarios.sqlite"
        self._database = Database(self.path, "pfsoas scenarios", VERSION, SCHEMA)

    def entries(self) -> list[Entry]:
        """The most recently saved comes first."""
        with self._database.reading() as db:
            return self._entries(db, "removal = '' ORDER BY saved_at DESC, id DESC")

    def removed(self) -> list[Entry]:
        """The most recently removed comes first."""
        with self._database.reading() as db:
            return self._entries(db, "removal != '' ORDER BY removed_at DESC, id DESC")

    def check(self) -> None:
        """Checks the whole file. Listing the scenarios reads only part of it."""
        with self._database.reading() as db:
            self._database.check(db)

    def load(self, id: int) -> Scenario:
        return self.open(id)[1]

    def open(self, id: int) -> tuple[Entry, Scenario]:
        """The scenario as it is now, with the entry to give to `replace`."""
        entry, text = self._document(id)
        return entry, dataclasses.replace(read_scenario(text, entry.name), name=entry.name)

    def export(self, id: int) -> bytes:
        """The document as stored, so that it keeps even a plan that this release cannot open."""
        entry, text = self._document(id)
        return with_name(text, entry.name)

    def add(self, scenario: Scenario, numbered: bool = False) -> Entry:
        """A name that is in use raises NameTaken, or if `numbered` gets a number."""
        return self._insert(scenario.name, self._content(write_scenario(scenario), scenario), numbered)

    def import_file(self, file_name: str, content: bytes) -> tuple[Entry, tuple[Text, ...]]:
        """The new entry, and any warnings about the file's plan."""
        text = text_of_file(file_name, content)
        scenario = read_scenario(text, file_name)
        stored = self._content(text, scenario)
        return self._insert(scenario.name.strip()[:LONGEST_NAME] or _("Imported"), stored, True), scenario.warnings

    def replace(self, entry: Entry, scenario: Scenario) -> Entry:
        """Saves over `entry`, keeping its name. Raises Conflict if another tab has saved over it since."""
        content = self._content(write_scenario(dataclasses.replace(scenario, name=entry.name)), scenario)
        with self._database.writing() as db:
            now = self._unchanged(db, entry)
            if content["checksum"] != now.checksum:
                db.execute(COPY, (now.name, now.saved_at.isoformat(), REPLACED, stamp(), now.id))
            return self._update(db, now.id, saved_at=stamp(), **content)

    def rename(self, entry: Entry, name: str) -> Entry:
        with self._database.writing() as db:
            if (now := self._current(db, entry.id, entry.name)).name != entry.name:
                problem = message(
                    "renamed_meanwhile",
                    "'{old}' has been renamed to '{new}' in the meantime.",
                    old=entry.name,
                    new=now.name,
                )
                raise Conflict(problem, now)
            return self._update(db, entry.id, name=self._free_name(db, name, numbered=False, own=entry.id))

    def duplicate(self, entry: Entry) -> Entry:
        with self._database.writing() as db:
            name = self._free_name(db, self._current(db, entry.id, entry.name).name, numbered=True)
            return self._current(db, db.execute(COPY, (name, stamp(), "", None, entry.id)).lastrowid)

    def delete(self, entry: Entry) -> Entry:
        with self._database.writing() as db:
            self._unchanged(db, entry)
            return self._update(db, entry.id, removal=DELETED, removed_at=stamp())

    def restore(self, entry: Entry) -> Entry:
        with self._database.writing() as db:
            if not self._entries(db, "id = ? AND removal != ''", entry.id):
                problem = message(
                    "restored_meanwhile",
                    "'{name}' has been restored, or cleared away, in the meantime.",
                    name=entry.name,
                )
                raise Conflict(problem, None)
            name = self._free_name(db, entry.name, numbered=True)
            return self._update(db, entry.id, name=name, removal="", removed_at=None)

    def _content(self, text: str, scenario: Scenario) -> dict[str, str]:
        return {"summary": encode(Summary.of(scenario)).decode(), "checksum": _checksum(text), "document": text}

    def _insert(self, name: str, content: dict[str, str], numbered: bool) -> Entry:
        with self._database.writing() as db:
            values = {"name": self._free_name(db, name, numbered), "now": stamp(), **content}
            statement = "INSERT INTO scenarios VALUES (NULL, :name, 1, :now, '', NULL, :summary, :checksum, :document)"
            return self._current(db, db.execute(statement, values).lastrowid)

    def _update(self, db: Connection, id: int, **values: str | None) -> Entry:
        columns = ", ".join(f"{column} = :{column}" for column in values)
        db.execute(f"UPDATE scenarios SET revision = revision + 1, {columns} WHERE id = :id", {"id": id, **values})
        db.execute("DELETE FROM scenarios WHERE removal != '' AND removed_at < ?", (stamp(KEPT_DAYS),))
        return self._entries(db, "id = ?", id)[0]

    def _document(self, id: int) -> tuple[Entry, str]:
        with self._database.reading() as db:
            entry = self._current(db, id)
            text = db.execute("SELECT document FROM scenarios WHERE id = ?", (id,)).fetchone()[0]
        if type(text) is not str or _checksum(text) != entry.checksum:
            problem = message("scenario_damaged", "The scenario '{name}' is damaged.", name=entry.name)
            raise self._database.error(problem, phrase("Put back a copy of this file."))
        return entry, text

    def _current(self, db: Connection, id: int | None, name: Text = "") -> Entry:
        if not (found := self._entries(db, "id = ? AND removal = ''", id)):
            name = name or phrase("This scenario")
            raise Conflict(message("deleted_meanwhile", "'{name}' has been deleted in the meantime.", name=name), None)
        return found[0]

    def _unchanged(self, db: Connection, entry: Entry) -> Entry:
        if (now := self._current(db, entry.id, entry.name)).checksum == entry.checksum:
            return now
        problem = message("saved_meanwhile", "'{name}' has been saved from another tab in the meantime.", name=now.name)
        raise Conflict(problem, now)

    def _free_name(self, db: Connection, name: str, numbered: bool, own: int = 0) -> str:
        """A name that no other scenario has. Upper and lower case count as the same."""
        name = tidy_name(name)
        holders = {entry.name.casefold(): entry for entry in self._entries(db, "removal = '' AND id != ?", own)}
        if name.casefold() not in holders:
            return name
        if not numbered:
            raise NameTaken(holders[name.casefold()])
        numbers = (f" ({number})" for number in count(2))
        names = (name[: LONGEST_NAME - len(number)].rstrip() + number for number in numbers)
        return next(each for each in names if each.casefold() not in holders)

    def _entries(self, db: Connection, condition: str, *values: object) -> list[Entry]:
        return [self._entry(row) for row in db.execute(f"{LISTED} WHERE {condition}", values)]

    def _entry(self, row: Row) -> Entry:
        try:
            return msgspec.convert(dict(row) | {"summary": decode(str(row["summary"]), Summary, "")}, Entry)
        except (InputError, msgspec.ValidationError) as error:
            raise self._database.error(*DAMAGED) from error


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
