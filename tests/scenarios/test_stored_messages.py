"""Messages come back from storage as they went in, and release 1's plain sentences are still recognised."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime
from gettext import NullTranslations
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from pfsoas.draft.changes import edits, merge
from pfsoas.draft.tables import Draft
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.errors import InputError
from pfsoas.language import Message, counted_message, message, messages, name_some, phrase, sentences
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.language.nested_messages import parts_of
from pfsoas.scenarios.autosaves import Autosaves, Snapshot
from pfsoas.scenarios.formats.release_1 import decode_part
from pfsoas.scenarios.formats.upload_format import StoredPending
from pfsoas.scenarios.scenario import Scenario
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.uploads.apply_upload import take
from pfsoas.uploads.requests import Request
from pfsoas.uploads.stored_upload import Inputs, sources_of
from pfsoas.uploads.unfixed_faults import with_file_faults
from tests.scenarios import samples
from tests.scenarios.samples import FORMAT_1, opened, sample, sql

SECOND_HALF_PAST_TWO = datetime(2026, 10, 25, 2, 30, fold=1, tzinfo=ZoneInfo("Europe/Berlin"))
NOTES = (
    message("a", "{cost:,.2f} by {due:end}, on {day}.", cost=1234.5678, due=SECOND_HALF_PAST_TWO, day=date(2026, 3, 2)),
    message(
        "b", "{at} or {naive}, {most}.", at=datetime(2026, 3, 2, tzinfo=UTC), naive=datetime(2026, 3, 2), most=np.inf
    ),
    sentences(
        counted_message("c", "{count} order.", "{count} orders.", np.int64(2)), phrase("See {x}.", x=name_some("甲{x}"))
    ),
    message("d", "{cell:quoted}", cell="x" * 70 + "1"),
    message("d", "{cell:quoted}", cell="x" * 70 + "2"),
    "Plain {text}.",
)
LONG_CELL = "ask the foreman " * 5 + "first"
ROUTING = f"Order,Machine,Time (h)\nA,Saw,1\nA,Oven,soon\nB,Saw,{LONG_CELL}\nB,Oven,2\n".encode()


def written(*notes):
    return samples.written(Scenario("A", Draft(notes=notes), Options()))


def test_notes_come_back_equal_from_the_store_and_from_an_exported_file():
    old = sample().planned
    planned = replace(old, draft=replace(old.draft, notes=NOTES), result=replace(old.result, run_notes=NOTES[::-1]))
    store = Store()
    entry = store.add(Scenario("A", replace(old.draft, notes=NOTES[1:]), Options(), planned))
    for again in (store.load(entry.id), store.load(store.import_file("a.json", store.export(entry.id))[0].id)):
        assert (again.draft.notes, again.planned.draft.notes, again.result.run_notes) == (NOTES[1:], NOTES, NOTES[::-1])


def test_templates_are_stored_in_english_and_shown_in_the_readers_language(monkeypatch):
    class Shouting(NullTranslations):
        def pgettext(self, context, text):
            return text.upper()

    monkeypatch.setattr(messages, "catalogue", lambda name: Shouting() if name == "zh" else NullTranslations())
    with LANGUAGE.using("zh"):
        document = written(message("late", "It is late."))
        assert document["inputs"]["notes"] == [{"type": "message", "template": "It is late.", "code": "late"}]
        assert str(opened(document).draft.notes[0]) == "IT IS LATE."


def nested(depth, template):
    data = ""
    for _ in range(depth):
        data = {"type": "message", "template": template, "arguments": {"a": data}}
    return data


@pytest.mark.parametrize(
    "change",
    [
        {"code": 7},
        {"arguments": []},
        {"plural": "Late.{a}"},
        {"arguments": {"a": nested(60, "{a}")}},
        {"arguments": {"a": nested(15, "{a}" * 50)}},
        {"template": "Late.{a:.2f}", "arguments": {"a": 10**400}},
        *({"arguments": {"a": "", "b": odd}} for odd in (
            {"type": "day", "value": "soon"}, {"type": "number", "value": "x"}, {}, 1.5,
            {"type": "moment", "value": "2026-03-02T00:00+00:00", "zone": "Nowhere"},
            {"type": "moment", "value": "2026-03-02T00:00+00:00", "zone": "Europe"},
            {"type": "moment", "value": "0001-01-01T00:00+10:00", "zone": "UTC"},
        )),
    ],
)  # fmt: skip
def test_a_message_that_could_not_be_shown_is_refused_by_its_place(change):
    document = written(message("late", "Late.{a}", a=""))
    assert opened(document).draft.notes[0].code == "late"
    document["inputs"]["notes"][0] |= change
    with pytest.raises(InputError, match=r"'inputs.notes\[0\].* is (not valid|missing)"):
        opened(document)


def autosave_of_this_release():
    draft = merge.with_preset(edits.blank_draft(date(2026, 3, 1), "Europe/Berlin"), next(iter(PRESETS.values())))
    inputs = take(Inputs(draft), Request(sources_of([("routing.csv", ROUTING)]))).inputs
    pending = take(inputs, Request(sources_of([("more.csv", b"Order,Saw (h),Due\nC,1,03/04/2026\n")])))
    return Snapshot(inputs.draft, kept=inputs.kept, stuck=pending)


def autosave_of_release_1():
    """The same work, as that release wrote it."""
    Autosaves().path.parent.mkdir(parents=True, exist_ok=True)
    sql(Autosaves().path, (FORMAT_1 / "autosaves.sql").read_text("utf-8"))
    return Autosaves().read("a")[0]


def autosave_of_format_2():
    sql(Autosaves().path, (samples.FORMAT_2 / "autosaves.sql").read_text("utf-8"))
    return Autosaves().read("a")[0]


@pytest.fixture(params=[autosave_of_this_release, autosave_of_release_1, autosave_of_format_2])
def work(request):
    first = request.param()
    Autosaves().write("b", first)
    again = Autosaves().read("b")[0]
    assert again == first
    return again


def test_an_autosaved_fault_is_cleared_by_editing_its_own_cell(work):
    reading, table = work.kept["orders"].reading, work.draft.table("orders")
    oven, saw = sorted(reading.faults, key=lambda fault: fault.row)
    assert with_file_faults(reading, table.with_column("Saw", ["5", LONG_CELL]), []) == list(reading.faults)
    assert with_file_faults(reading, table.with_column("Saw", ["1", "3"]), []) == [oven]
    assert with_file_faults(reading, table.with_column("Oven", ["3", "2"]), []) == [saw]


def test_an_autosaved_question_can_be_answered(work):
    applied = take(Inputs(work.draft, work.kept), work.stuck.answered("day-first"))
    assert applied.inputs.draft.table("orders").column("due")[0].startswith("2026-04-03")


def test_a_flag_in_a_plain_remedy_is_set_apart():
    fault = {"problem": "A time is repeated.", "remedy": "Set the file's zone (--file-timezone).", "row": None}
    old = json.dumps({"sources": [], "blank": None, "at": 0, "question": None, "faults": [fault]})
    advice, flag = parts_of(decode_part(old, StoredPending, 1, "", "").read().faults[0].remedy)
    assert (advice, flag.code, flag.get("flag")) == ("Set the file's zone.", "use_flag", "--file-timezone")


def test_autosaved_notes_go_when_they_no_longer_hold(work):
    def codes(draft):
        return {note.code for note in draft.notes if isinstance(note, Message)} & known

    known = {"start_assumed", "zone_assumed", "preset_source"}
    assert codes(work.draft) == known
    assert codes(merge.with_flat_price(work.draft, 1)) == known - {"preset_source"}
    assert codes(edits.with_setting(work.draft, "timezone", "UTC")) == known - {"zone_assumed"}
    assert codes(edits.with_setting(work.draft, "start", "2026-03-02 06:00")) == known - {"start_assumed"}
