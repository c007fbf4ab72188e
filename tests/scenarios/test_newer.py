"""Nothing is dropped silently: not what a newer release stored, nor a field that this one has gained."""

import hashlib
import json
from dataclasses import fields, is_dataclass, replace

import pytest

from pfsoas.draft.tables import Table
from pfsoas.model.plan import Plan
from pfsoas.model.rejection import Rejection, Trade
from pfsoas.readers.questions import Hints, Reading
from pfsoas.readers.sheets.workbook_values import StoredNumber
from pfsoas.report.money_terms import TERMS
from pfsoas.scenarios.autosaves import Autosaves, Snapshot
from pfsoas.scenarios.formats import checked_json
from pfsoas.scenarios.formats.checked_json import NewerError
from pfsoas.scenarios.formats.plan_format import FIGURES, Operations
from pfsoas.scenarios.formats.result_format import StoredRejection, StoredTrade
from pfsoas.scenarios.store import Store
from pfsoas.uploads.stored_upload import Source, StoredUpload
from tests.scenarios.samples import changed, in_format_2, opened, rows, sample, sql, written

TABLE = {"source": "", "columns": ["a"], "rows": [["1"]]}


@pytest.mark.parametrize(
    ("path", "value", "named"),
    [
        (("from_the_future",), {"name": "Monday"}, "from_the_future"),
        (("inputs", "tables", "future"), TABLE, "inputs.tables.future"),
        (("options", "method"), "future", "options.method = future"),
        (("plan", "future"), 1.5, "plan.future"),
        (("plan", "usual", "operations", "future"), [0], "plan.usual.operations.future"),
        (("plan", "usual", "figures", "future"), 12.5, "plan.usual.figures = future"),
        (("plan", "phases", 0, "name"), "future", "plan.phases[0].name = future"),
        (("plan", "rejections", 0, "reason"), "future", "plan.rejections[0].reason = future"),
    ],
)
def test_a_field_or_choice_that_is_not_known_is_refused_as_newer(path, value, named):
    with pytest.raises(NewerError) as refusal:
        opened(changed(in_format_2(), *path, to=value))
    assert (
        str(refusal.value)
        == f"week.json: This was saved by a newer pfsoas: it uses '{named}'. Upgrade pfsoas to open it."
    )


def with_future(part, text):
    draft = sample().draft
    if part == "settings":
        draft = draft.with_settings(future=text)
    else:
        draft = draft.with_table(part, draft.table(part).with_column("future", [text] * len(draft.table(part).rows)))
    return draft, written(replace(sample(), draft=draft, planned=None))


@pytest.mark.parametrize("part", ["orders", "machines", "settings"])
def test_a_column_is_newer_only_if_its_writer_knew_it_and_it_is_filled(part):
    mistyped, file = with_future(part, "1")
    assert opened(file).draft == mistyped
    file["inputs"]["declared"][part].append("future")
    with pytest.raises(NewerError, match=f"week.json: .* uses '{part}.future'"):
        opened(file)
    unused, file = with_future(part, "")
    file["inputs"]["declared"][part].append("future")
    assert opened(file).draft == (sample().draft if part == "settings" else unused)


def test_a_newer_scenario_in_the_store_is_listed_and_exported_but_not_opened():
    store = Store()
    entry, file = store.add(sample()), in_format_2() | {"future": 1}
    text = json.dumps(file).encode()
    sql(
        store.path,
        f"UPDATE scenarios SET document = CAST(x'{text.hex()}' AS TEXT), "
        f"checksum = '{hashlib.sha256(text).hexdigest()}', "
        "summary = replace(summary, '{', '{\"future\":1,')",
    )
    assert [each.summary for each in store.entries()] == [entry.summary]
    assert json.loads(store.export(entry.id)) == file
    with pytest.raises(NewerError, match="Week 13"):
        store.load(entry.id)


def test_a_newer_autosave_is_listed_but_not_recovered():
    autosaves, part = Autosaves(), b'{"future": {}}'
    for tab in "ab":
        autosaves.write(tab, Snapshot(sample().draft))
    key = hashlib.sha256(part).hexdigest()
    sql(autosaves.path, f"INSERT INTO parts VALUES ('{key}', x'{part.hex()}')")
    sql(autosaves.path, f"UPDATE tabs SET kept = '{key}' WHERE tab = 'a'")
    sql(autosaves.path, "UPDATE tabs SET state = '{\"future\":1,' || substr(state, 2) WHERE tab = 'b'")
    assert len(autosaves.recent()) == len(rows(autosaves.path, "SELECT tab FROM tabs")) == 2
    for tab, named in (("a", "uploads.future"), ("b", "state.future")):
        with pytest.raises(NewerError, match=named):
            autosaves.read(tab)


def names(model):
    return {each.name for each in fields(model)} if is_dataclass(model) else set(model._fields)


def test_each_field_of_a_stored_class_has_a_place():
    for model, form in (checked_json._forms | {Trade: StoredTrade}).items():
        assert names(model) <= set(form.__struct_fields__), model
    assert names(Plan) - {"slide", "warm_ups"} == set(Operations.__struct_fields__)  # Those two are the phase's.
    assert names(Rejection) - {"break_even"} <= set(StoredRejection.__struct_fields__)
    assert {term.attribute for term in TERMS} <= {attribute for attribute, _ in FIGURES.values()}


def test_an_upload_keeps_its_answers_and_its_machines():
    cell = StoredNumber("7")  # a workbook's cells are not of the exact type str
    hints = Hints(select=("Week",), column={cell: "time"}, machines="alternatives")
    reading = Reading(
        Table(("order",), ((cell,),)), "wide", machines=Table.of(["machine", "stage"], [["Saw 1", "Saw"]])
    )
    work = Snapshot(sample().draft, kept={"orders": StoredUpload(Source((("a.xls", b"\xff\0"),), hints), reading)})
    Autosaves().write("a", work)
    assert Autosaves().read("a") == (work, ())
