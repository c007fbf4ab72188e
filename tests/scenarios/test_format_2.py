"""What format 2 stored opens, whole. If these fail, mend the reader and never the samples."""

import pytest

from pfsoas.scenarios.store import Store
from tests.scenarios.samples import FORMAT_2, in_format_2, opened, sample, sql, whole, written


def from_file():
    return opened((FORMAT_2 / "two furnaces.pfsoas.json").read_bytes())


def from_store():
    store = Store()
    sql(store.path, (FORMAT_2 / "scenarios.sql").read_text("utf-8"))
    assert [entry.name for entry in store.removed()] == ["Dropped"]
    return store.load(store.entries()[0].id)


@pytest.mark.parametrize("source", [from_file, from_store, lambda: opened(written(from_file()))])
def test_a_line_with_parallel_machines_overtaking_and_waits(source):
    scenario = source()
    result, case, plan = scenario.result, scenario.result.case, scenario.result.plan
    assert (scenario.name, scenario.warnings, result.rejected) == ("Two furnaces", (), ["Rush"])
    assert (result.tnr, result.tec, result.usual.money.tnr) == pytest.approx((2069.65, 427.85, 1340.05))
    assert (case.overtaking, case.machines[3].min_wait, case.machines[3].max_wait) == (True, 900, 3600)
    assert [[case.orders[order].name for order in plan.orders[plan.queue(machine)]] for machine in range(4)] == [
        ["Shafts", "Gears", "Pins"],
        ["Shafts"],
        ["Gears", "Pins", "Rings"],
        ["Gears", "Pins", "Shafts", "Rings"],
    ]
    assert result.run_notes[0].code == "work_longer_than_deadline"


def test_the_week_is_the_same_in_both_formats():
    week = opened(in_format_2())
    assert (week.draft, week.options, week.warnings) == (sample().draft, sample().options, ())
    assert whole(week.result) == whole(sample().result)
