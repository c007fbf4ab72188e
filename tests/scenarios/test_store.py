import json
import os
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from pfsoas.errors import InputError
from pfsoas.scenarios import database
from pfsoas.scenarios.database import StoreError, stamp
from pfsoas.scenarios.store import KEPT_DAYS, Conflict, NameTaken, Store
from tests.scenarios.samples import document, sample, sql, whole


@pytest.fixture
def store():
    return Store()


def names(entries):
    return [entry.name for entry in entries]


def in_currency(currency):
    return replace(scenario := sample(), draft=scenario.draft.with_settings(currency=currency))


def currency(store, entry):
    return store.load(entry.id).draft.settings["currency"]


def test_looking_makes_no_file_and_saving_makes_one_in_pfsoas_home(store, home):
    assert (store.entries(), list(home.iterdir())) == ([], [])
    entry = store.add(sample())
    assert list(home.iterdir()) == [home / "scenarios.sqlite"]
    assert Store().entries() == [entry]
    assert whole(Store().load(entry.id).result) == whole(sample().result)


def test_without_pfsoas_home_it_is_in_the_users_data_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("PFSOAS_HOME")
    monkeypatch.setattr(database.platformdirs, "user_data_path", lambda name, appauthor: tmp_path / name)
    assert Store().path == tmp_path / "pfsoas" / "scenarios.sqlite"


def test_the_folder_may_have_any_name(tmp_path):
    store = Store(tmp_path / "50% #1 ü" / "new")
    assert [store.add(sample())] == store.entries()
    assert store.path.is_file()


@pytest.mark.parametrize("name", ["'; DROP TABLE scenarios; --", "**夜班** <b>", "007", "%_?:name"])
def test_a_name_is_only_text(store, name):
    assert store.load(store.add(sample(name)).id).name == name


@pytest.mark.parametrize("name", ["", " \n\x00", "x" * 101])
def test_an_unusable_name_is_refused(store, name):
    with pytest.raises(InputError, match="The name"):
        store.add(sample(name))


def test_a_name_is_used_once(store):
    first, second = store.add(sample("Öfen 1")), store.add(sample("B"))
    for attempt in (lambda: store.add(sample(" öfen  1")), lambda: store.rename(second, "ÖFEN 1")):
        with pytest.raises(NameTaken) as refusal:
            attempt()
        assert refusal.value.holder == first
    assert store.rename(first, "ÖFEN 1").name == "ÖFEN 1"
    assert store.duplicate(store.add(sample("x" * 100))).name == "x" * 96 + " (2)"


def test_a_duplicate_goes_its_own_way(store):
    first = store.add(sample())
    second = store.replace(store.duplicate(first), in_currency("CHF"))
    assert (second.name, currency(store, first), currency(store, second)) == ("Week 13 (2)", "EUR", "CHF")


def test_what_is_deleted_or_replaced_can_be_restored(store):
    store.delete(store.replace(store.add(sample()), in_currency("CHF")))
    assert store.entries() == []
    assert [entry.removal for entry in store.removed()] == ["deleted", "replaced"]
    back = [store.restore(entry) for entry in store.removed()]
    assert [(entry.name, currency(store, entry)) for entry in back] == [("Week 13", "CHF"), ("Week 13 (2)", "EUR")]
    with pytest.raises(Conflict):
        store.restore(back[0])


def test_only_what_was_removed_long_ago_is_cleared_away(store):
    store.add(sample("Kept"))
    store.delete(store.add(sample("Old")))
    long_ago = stamp(KEPT_DAYS + 1)
    sql(store.path, f"UPDATE scenarios SET saved_at = '{long_ago}', removed_at = '{long_ago}'")
    store.delete(store.add(sample("New")))
    assert (names(store.entries()), names(store.removed())) == (["Kept"], ["New"])


def test_a_tab_cannot_undo_what_it_has_not_seen(store):
    seen = store.add(sample())
    newer = store.replace(seen, in_currency("CHF"))
    for attempt in (lambda: store.replace(seen, in_currency("USD")), lambda: store.delete(seen)):
        with pytest.raises(Conflict, match="saved from another tab") as refusal:
            attempt()
        assert refusal.value.current == newer
    store.rename(newer, "Renamed")
    with pytest.raises(Conflict, match="renamed to 'Renamed'"):
        store.rename(newer, "Other")
    last = store.replace(newer, in_currency("USD"))
    assert last.name == "Renamed"
    store.delete(last)
    with pytest.raises(Conflict, match="deleted"):
        store.replace(last, sample())


def test_a_colleague_imports_the_same_figures_under_the_present_name(store, tmp_path):
    entry = store.rename(store.add(sample()), "For Monday")
    theirs = Store(tmp_path)
    imported, warnings = theirs.import_file("a.json", store.export(entry.id))
    assert (imported.name, imported.summary, warnings) == ("For Monday", entry.summary, ())
    assert whole(theirs.load(imported.id).result) == whole(sample().result)


def test_an_imported_plan_that_is_left_out_is_still_stored(store):
    file = document()
    file["plan"]["machines"] = ["Other"]
    entry, warnings = store.import_file("a.json", json.dumps(file).encode())
    assert (entry.summary.net_revenue, len(warnings)) == (None, 1)
    assert json.loads(store.export(entry.id)) == file


def overwrite(path, at, content):
    with path.open("r+b") as file:
        file.seek(at)
        file.write(content)


@pytest.mark.parametrize(
    ("harm", "problem"),
    [
        (lambda path: path.write_bytes(b"order,revenue\n" * 500), "damaged"),
        (lambda path: path.write_bytes(b"S"), "damaged"),
        (lambda path: os.truncate(path, path.stat().st_size // 2), "damaged"),
        (lambda path: overwrite(path, 4 * 4096, b"\xff" * 4096), "damaged"),
        (lambda path: sql(path, "DROP TABLE scenarios"), "damaged"),
        (lambda path: sql(path, "UPDATE scenarios SET summary = '{'"), "damaged"),
        (lambda path: sql(path, "ALTER TABLE scenarios DROP COLUMN revision"), "damaged"),
        (lambda path: sql(path, "UPDATE scenarios SET name = CAST(x'ff' AS TEXT)"), "damaged"),
        (lambda path: overwrite(path, 47, b"\x09"), "damaged"),
        (lambda path: sql(path, "DROP TABLE about"), "not made by pfsoas"),
        (lambda path: sql(path, "UPDATE about SET version = 3; DROP TABLE scenarios"), "newer pfsoas, in format 3"),
    ],
)
def test_a_damaged_or_newer_store_is_reported_and_left_untouched(store, home, harm, problem):
    entry = store.add(sample())
    harm(store.path)
    before = store.path.read_bytes()
    for attempt in (lambda: store.load(entry.id), lambda: store.add(sample("B")), lambda: store.delete(entry)):
        with pytest.raises(StoreError, match=problem) as refusal:
            attempt()
        assert refusal.value.faults[0].file == str(store.path)
    assert [path.read_bytes() for path in home.iterdir()] == [before]


def test_a_changed_digit_is_noticed_and_the_other_scenarios_still_open(store):
    bad, good = store.add(sample("Bad")), store.add(sample("Good"))
    sql(store.path, "UPDATE scenarios SET document = replace(document, '900', '800') WHERE name = 'Bad'")
    with pytest.raises(StoreError, match="'Bad' is damaged"):
        store.load(bad.id)
    assert store.load(good.id).result


def test_a_folder_that_cannot_be_written_is_reported(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="cannot be opened for saving"):
        Store(tmp_path / "file" / "home").add(sample())


def test_a_store_that_another_program_holds_is_reported(store, monkeypatch):
    store.add(sample())
    monkeypatch.setattr(database, "BUSY_SECONDS", 0)
    with closing(sqlite3.connect(store.path)) as other, pytest.raises(StoreError, match="Another program"):
        other.execute("BEGIN EXCLUSIVE")
        store.add(sample("B"))
