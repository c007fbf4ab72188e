"""What the first release stored opens, whole, in this one. If these fail, mend the reader and never the samples."""

import json
import os
import subprocess
import sys

import pytest

from pfsoas.locations import APP_FOLDER
from pfsoas.model.rejection import Trade
from pfsoas.scenarios.formats.checked_json import dump
from pfsoas.scenarios.formats.scenario_format import write_scenario
from pfsoas.solver.options import Options
from tests.scenarios.samples import FILE, document, opened, store_of_format_1, whole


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
    written = json.loads(dump(write_scenario(first)))
    assert written["inputs"] == document()["inputs"]
    assert whole(opened(written).result) == whole(first.result)


@pytest.mark.parametrize("ending", [None, "finished", "shortened", "unfinished"])
def test_how_the_run_ended_is_kept(ending):
    stored = document()
    stored["plan"]["ending"] = ending
    assert opened(json.loads(dump(write_scenario(opened(stored))))).result.ending == (ending or "finished")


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
