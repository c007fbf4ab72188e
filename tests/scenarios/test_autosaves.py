import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from pfsoas.draft.tables import Draft
from pfsoas.scenarios import autosaves
from pfsoas.scenarios.autosaves import KEPT_DAYS, Autosaves, Snapshot
from pfsoas.scenarios.database import StoreError, stamp
from tests.scenarios.samples import sample, sql, whole

SAMPLE = sample()
WORK = Snapshot(SAMPLE.draft, SAMPLE.options, True, SAMPLE.planned)


def edited(number):
    return replace(WORK, draft=WORK.draft.noting(str(number)))


def offered(*but):
    return [recent.tab for recent in Autosaves().recent(*but)]


def parts():
    with closing(sqlite3.connect(Autosaves().path)) as db:
        return db.execute("SELECT count(*) FROM parts").fetchone()[0]


def test_work_comes_back_with_its_plan():
    Autosaves().write("a", WORK)
    work, warnings = Autosaves().read("a")
    assert (replace(work, planned=WORK.planned), warnings) == (WORK, ())
    assert whole(work.planned.result) == whole(SAMPLE.result)
    assert Autosaves().read("b") is None


def test_an_edit_does_not_encode_the_plan_again_nor_leave_the_old_draft(monkeypatch):
    writer = Autosaves()
    writer.write("a", WORK)
    before = parts()
    monkeypatch.setitem(autosaves.WRITERS, "planned", None)
    writer.write("a", edited(1))
    assert parts() == before
    assert writer.read("a")[0].draft.notes[-1] == "1"


def test_only_unsaved_work_is_offered_and_each_once():
    writer = Autosaves()
    works = {"first": WORK, "twin": WORK, "saved": replace(edited(1), is_saved=True), "empty": Snapshot(Draft())}
    for tab, work in (works | {"refreshed": edited(2)}).items():
        writer.write(tab, work)
    writer.write("last", edited(3), continues="refreshed")
    assert offered() == ["last", "twin"]
    assert offered("first") == ["last"]
    assert writer.read("refreshed")


def test_old_and_surplus_autosaves_go_but_refreshes_push_out_no_unsaved_work(monkeypatch):
    monkeypatch.setattr(autosaves, "KEPT_TABS", 3)
    writer = Autosaves()
    writer.write("old", edited("old"))
    sql(writer.path, f"UPDATE tabs SET saved_at = '{stamp(KEPT_DAYS + 1)}'")
    writer.write("unsaved", edited("unsaved"))
    for number in range(8):
        writer.write(str(number), edited(number), continues=str(number - 1))
    assert offered() == ["7", "unsaved"]
    assert [tab for tab in ("old", *"01234567") if writer.read(tab)] == list("4567")
    assert parts() == 5 + 2  # the drafts, the plan, and nothing


def test_a_damaged_part_is_reported():
    Autosaves().write("a", WORK)
    sql(Autosaves().path, "UPDATE parts SET content = CAST(replace(content, '900', '800') AS BLOB)")
    with pytest.raises(StoreError, match="damaged"):
        Autosaves().read("a")
