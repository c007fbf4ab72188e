from dataclasses import replace
from types import SimpleNamespace

import pytest

from pfsoas.draft import route
from pfsoas.draft.changes import what_ifs
from pfsoas.draft.changes.machine_edits import with_machines, with_twin
from pfsoas.draft.changes.merge import with_upload
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from pfsoas.report.comparison.input_differences import differences
from pfsoas.solver.options import Options
from tests.draft.changes.test_edits import FILES
from tests.draft.changes.test_merge import orders_on
from tests.draft.to_case.test_stages import bakery


def typed(draft, machine, column, text):
    table = draft.table("machines")
    cells = zip(table.column("machine"), table.column(column), strict=True)
    return with_machines(draft, table.with_column(column, [text if name == machine else old for name, old in cells]))


def deleted(draft, machine):
    table = draft.table("machines")
    return with_machines(draft, replace(table, rows=tuple(row for row in table.rows if row[0] != machine)))


def times(draft):
    case = build_case(draft)
    return {machine.name: (case.durations[:, at] / 3600).tolist() for at, machine in enumerate(case.machines)}


def test_a_twin_has_the_power_hours_and_rules_of_its_machine():
    draft = with_twin(draft_of(FILES.items()), "Oven", numbered=True)
    case = build_case(draft)
    assert route.stages(draft) == {"Saw": ["Saw"], "Oven": ["Oven 1", "Oven 2"]}
    assert case.machines[2] == replace(case.machines[1], name="Oven 2")
    assert times(draft) == {"Saw": [1, 3], "Oven 1": [2, 4], "Oven 2": [2, 4]}
    for named in ([s.machine for s in case.shifts], [s.machine for s in case.downtime], case.changeovers):
        assert [each if isinstance(each, str) else each[0] for each in named] == ["Oven 1", "Oven 2"]


def test_a_twin_keeps_the_orders_own_times():
    assert times(with_twin(bakery(), "Old"))["Baking 3"] == [2, 0, 5]


@pytest.mark.parametrize("name", ["Kiln", "Baking"])
def test_a_renamed_machine_of_a_stage_keeps_its_times(name):
    expected = {name if old == "Old" else old: cells for old, cells in times(bakery()).items()}
    assert times(typed(bakery(), "Old", "machine", name)) == expected


@pytest.mark.parametrize("slip", ["", "New", "revenue"])
def test_a_slip_while_renaming_loses_no_own_time(slip):
    draft = bakery()
    for name in (slip, "Kiln"):
        draft = with_machines(draft, draft.table("machines").with_column("machine", ["Mixer", "New", "Packer", name]))
    assert draft == typed(bakery(), "Old", "machine", "Kiln")


@pytest.mark.parametrize("machine", ["Mixer", "New", "Old", "Packer"])
@pytest.mark.parametrize("stage", ["", "Baking", "Mixer", "Other"])
def test_every_machine_keeps_its_times_in_any_stage(machine, stage):
    assert times(typed(bakery(), machine, "stage", stage)) == times(bakery())


def test_a_stage_is_renamed_row_by_row():
    orders = typed(typed(bakery(), "New", "stage", "Ovens"), "Old", "stage", "Ovens").table("orders")
    before = bakery().table("orders")
    assert (orders.columns[4:], orders.rows) == (("Mixer", "Ovens", "Packer", "Old"), before.rows)


def test_a_row_that_is_typed_in_takes_the_hours_of_its_stage():
    table = bakery().table("machines")
    draft = with_machines(bakery(), replace(table, rows=(*table.rows, ("Spare", "", "", "1", "", "")), row_numbers=()))
    assert times(typed(draft, "Spare", "stage", "Baking"))["Spare"] == [1.4, 3, 3]


def test_a_stage_keeps_its_hours_until_its_last_machine_goes():
    assert times(deleted(bakery(), "Old"))["New"] == times(bakery())["New"]
    assert deleted(deleted(bakery(), "Old"), "New").table("orders").columns[4:] == ("Mixer", "Packer")


def test_own_times_are_set_aside_when_a_stage_takes_their_name():
    assert typed(bakery(), "Packer", "stage", "Old").table("orders").column("Old *") == ["", "no", "5"]


@pytest.mark.parametrize("columns", [("Mixer", "Baking", "Packer"), ("Old", "Mixer"), ("Baking", "Oiling")])
def test_new_orders_keep_the_stages(columns):
    draft = with_upload(bakery(), orders_on(*columns))
    assert set(draft.table("machines").rows) >= set(bakery().table("machines").rows)
    assert route.stages(draft)["Baking"] == ["New", "Old"]
    assert set(route.stages(draft)) == {"Mixer", "Baking", "Packer", *columns} - {"Old"}


def changes(*drafts):
    run = {"options": Options(), "result": SimpleNamespace(method="best", seed=0), "effort": ""}
    rows = differences([SimpleNamespace(case=build_case(draft), **run) for draft in drafts])
    return [(str(row.title), *row.owners, *map(str, row.texts)) for row in rows]


def test_one_more_machine_changes_nothing_else():
    draft = draft_of(FILES.items())
    varied = what_ifs.with_one_more_machine(draft, build_case(draft), "Oven")
    assert changes(draft, varied) == [
        ("Orders may overtake each other", "no", "yes"),
        ("Machines", "Oven 2", "not there", "there"),
    ]


def test_one_more_machine_keeps_the_default_deadlines():
    draft = bakery("order,revenue,due,deadline,A\nX,5,,,4\nY,5,,,4", "")
    varied = build_case(what_ifs.with_one_more_machine(draft, build_case(draft), "A"))
    assert (len(varied.machines), varied.horizon) == (2, 8 * 3600)


def test_a_new_speed_is_one_difference_and_a_barred_machine_another():
    draft = typed(bakery(), "New", "speed", "1.3")
    draft = draft.with_table("orders", draft.table("orders").with_column("Old", ["no", "no", "5"]))
    assert changes(bakery(), draft) == [
        ("Speed", "New", "2", "1.3"),
        ("Hours of work on Old", "X", "2 h", "cannot use it"),
    ]
