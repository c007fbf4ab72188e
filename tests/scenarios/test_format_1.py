"""What the first release stored opens, whole, in this one. If these fail, mend the reader and never the samples."""

import hashlib
import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from pfsoas.draft.columns import ORDERS
from pfsoas.locations import APP_FOLDER
from pfsoas.model.rejection import Trade
from pfsoas.scenarios.autosaves import Autosaves, Snapshot
from pfsoas.scenarios.database import Database, StoreError
from pfsoas.scenarios.store import NameTaken
from pfsoas.solver.options import Options
from tests.scenarios.samples import (
    FILE,
    FORMAT_1,
    changed,
    document,
    opened,
    rows,
    sample,
    sql,
    store_of_format_1,
    whole,
    written,
)


def from_store(name):
    store = store_of_format_1()
    return store.load(next(entry.id for entry in store.entries() if entry.name == name))


@pytest.mark.parametrize("source", [lambda: opened(FILE.read_bytes()), lambda: from_store("Week 13")])
def test_a_week_with_every_rule_and_every_reason(source):
    scenario = source()
    result = scenario.result
    assert (scenario.name, scenario.warnings, scenario.is_out_of_date) == ("Week 13", (), False)
    assert scenario.options == scenario.planned.options == Options("best", 7, None, 20, 25, 4, 0.25)
    assert [(phase.name, round(phase.money.tnr, 2)) for phase in (*result.phases, result.usual, result.at_once)] == [
        ("search", 2122.25), ("shift", 2122.25), ("slide", 2125.1), ("refine", 2125.1),
        ("usual", 1675.56), ("at once", 2122.25),
    ]  # fmt: skip
    assert (result.tec, result.upper_bound) == pytest.approx((244.9, 2335.196588))
    assert result.accepted == ["A-1", "A-2", "007", "=订单"]
    rush, cheap, rival = result.rejections
    assert (rush.order, rush.reason, rush.earliest_completion) == (3, "cannot_fit", 5 * 3600)
    assert (cheap.reason, round(cheap.loss_alone, 2), cheap.break_even) == ("unprofitable", 31.24, 36.25)
    assert (rival.reason, rival.trade) == ("displaced", Trade(369.23, 669.25, dropped=(2,)))
    assert "The oven's power was read from its plate." in result.notes
    assert "too little time for Rush" in result.run_notes[0]


def test_a_plan_that_rests_on_defaults():
    """A release that changes a default must keep the old one for plans like this."""
    scenario = from_store("Times only")
    assert (scenario.warnings, scenario.result.accepted) == ((), ["X", "Y", "Z"])
    assert scenario.result.tec == pytest.approx(19)
    assert {order.deadline for order in scenario.result.case.orders} == {7 * 3600}


def test_a_plan_whose_inputs_were_edited_since_into_faulty_ones():
    scenario = from_store("Edited since")
    assert (scenario.warnings, scenario.is_out_of_date) == ((), True)
    assert scenario.draft.table("orders").column("revenue") == ["50", "lots"]
    assert scenario.planned.draft.table("orders").column("revenue") == ["50", "60"]
    assert (scenario.options.seconds, scenario.planned.options.method) == (30, "ehts")
    assert scenario.result.tnr == pytest.approx(95)


def test_the_store_lists_restores_and_takes_more():
    store = store_of_format_1()
    listed = [(entry.name, entry.summary.accepted, entry.summary.currency) for entry in store.entries()]
    assert listed == [("Edited since", 2, "CNY"), ("Times only", 3, ""), ("Week 13", 4, "EUR")]
    assert store.load(store.restore(store.removed()[0]).id).draft.table("orders").column("order") == ["X", "Y", "Z"]
    assert store.import_file(FILE.name, FILE.read_bytes())[0].name == "Week 13 (2)"


def test_saving_it_again_loses_nothing():
    first = opened(document())
    again = written(first)
    assert again["version"] == 2
    assert {name: again["inputs"][name] for name in document()["inputs"]} == document()["inputs"]
    assert whole(opened(again).result) == whole(first.result)


@pytest.mark.parametrize("ending", [None, "finished", "shortened", "unfinished"])
def test_how_the_run_ended_is_kept(ending):
    stored = document()
    stored["plan"]["ending"] = ending
    assert opened(written(opened(stored))).result.ending == (ending or "finished")


def test_unknown_fields_are_ignored_as_that_format_promised():
    file = document()
    plan, inputs = file["plan"], file["inputs"]
    phase, rejection = plan["usual"], plan["rejections"][-1]
    for node in (file, file["options"], inputs, inputs["tables"]["orders"], plan, rejection, rejection["trade"]):
        node["colour"] = "red"
    phase["colour"] = phase["sequence"][0]["colour"] = phase["figures"]["colour"] = 1
    assert whole(opened(file).result) == whole(sample().result)


@pytest.mark.parametrize(
    ("path", "value", "why"),
    [
        (("stages", 0, "sequence", 2, "ends", 0), 5, "only one of its start and its end"),
        (("usual", "sequence", 0, "ends"), [5], "for each machine"),
        (("usual", "sequence", 0, "ends", 1), "x", "'plan.usual.sequence[0].ends[1]' is not valid"),
        (("method",), "other", "'plan.method' is not valid"),
    ],
)
def test_a_plan_that_cannot_be_migrated_costs_neither_the_inputs_nor_the_document(path, value, why):
    store, file = store_of_format_1(), changed(document(), "plan", *path, to=value)
    entry, (warning,) = store.import_file("a.json", json.dumps(file).encode())
    assert why in str(warning)
    assert store.load(entry.id).draft == sample().draft
    assert json.loads(store.export(entry.id)) == file | {"name": entry.name}


def test_a_machine_whose_name_has_become_a_columns_is_renamed_and_its_plan_holds(monkeypatch):
    file = json.loads(FILE.read_text("utf-8").replace('"Oven"', '"Weight"').replace('"Säge"', '"weight"'))
    assert opened(file).draft.table("machines").column("machine") == ["weight", "Weight"]
    saved_before = written(opened(file))
    monkeypatch.setitem(ORDERS.columns, "weight", replace(ORDERS.columns["family"], name="weight"))
    for scenario in (opened(file), opened(saved_before), opened(written(opened(file)))):
        assert [machine.name for machine in scenario.result.case.machines] == ["weight (1)", "Weight (1)"]
        assert (scenario.warnings, whole(scenario.result)[1]) == ((), whole(sample().result)[1])
        assert sum("'Weight' is now called 'Weight (1)'" in note for note in scenario.result.notes) == 1


@pytest.mark.parametrize("name", ["product", "Quantity", "customer", "remarks"])
def test_a_machine_may_have_had_the_name_of_one_of_the_orders_texts(name):
    scenario = opened(json.loads(FILE.read_text("utf-8").replace('"Oven"', f'"{name}"')))
    case = scenario.result.case
    assert case.machines[1].name == f"{name} (1)" and not any(getattr(each, name.lower()) for each in case.orders)
    assert (scenario.warnings, whole(scenario.result)[1]) == ((), whole(sample().result)[1])


def test_opening_and_a_refused_save_leave_the_store_to_the_first_release():
    store = store_of_format_1()
    before = store.path.read_bytes()
    assert all(store.load(entry.id).result and store.export(entry.id) for entry in store.entries())
    with pytest.raises(NameTaken):
        store.add(sample())
    assert store.path.read_bytes() == before


def test_a_store_holds_both_formats_and_the_first_release_then_refuses_it():
    store = store_of_format_1()
    old = store.entries()[-1]
    new = store.replace(old, store.load(old.id))
    back = store.restore(next(entry for entry in store.removed() if entry.removal == "replaced"))
    assert [json.loads(store.export(entry.id))["version"] for entry in (new, back)] == [2, 1]
    assert whole(store.load(new.id).result) == whole(store.load(back.id).result) == whole(sample().result)
    before = store.path.read_bytes()
    with pytest.raises(StoreError, match="newer pfsoas"), Database(store.path, "pfsoas scenarios", 1, ()).writing():
        pass
    assert store.path.read_bytes() == before


def test_an_autosaved_plan_opens_beside_work_in_the_new_format():
    autosaves, file = Autosaves(), document()
    sql(autosaves.path, (FORMAT_1 / "autosaves.sql").read_text("utf-8"))
    part = json.dumps(file["plan"] | {"inputs": file["inputs"]}).encode()
    key = hashlib.sha256(part).hexdigest()
    sql(autosaves.path, f"INSERT INTO parts VALUES ('{key}', x'{part.hex()}')")
    sql(autosaves.path, f"UPDATE tabs SET planned = '{key}', saved_at = '2999-01-01T00:00:00+00:00'")
    autosaves.write("b", Snapshot(sample().draft))
    assert rows(autosaves.path, "SELECT version FROM about") == [(2,)]
    assert [recent.tab for recent in autosaves.recent()] == ["a", "b"]
    work, warnings = autosaves.read("a")
    assert (whole(work.planned.result), warnings) == (whole(sample().result), ())


def test_another_day_and_zone_give_the_same_figures():
    """These two zones never share a date."""
    store_of_format_1()
    script = (
        "import sys; from pfsoas.scenarios.store import Store\n"
        "scenarios = [Store().load(entry.id) for entry in Store().entries()]\n"
        "print([(round(each.result.tnr, 2), each.warnings) for each in scenarios], 'numba' in sys.modules)"
    )
    for zone in ("Pacific/Kiritimati", "Pacific/Pago_Pago"):
        output = subprocess.check_output([sys.executable, "-c", script], cwd=APP_FOLDER, env=os.environ | {"TZ": zone})
        assert output.decode().strip() == "[(95.0, ()), (-19.0, ()), (2125.1, ())] False"
