"""Progress and the known plan follow edits of orders and machines, and are stored with the rest."""

from dataclasses import replace

import pytest

from pfsoas.draft.changes.machine_edits import with_machines, with_twin
from pfsoas.draft.changes.order_edits import with_orders
from pfsoas.draft.changes.stated_machines import with_stated_machines
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_folder import write_case
from pfsoas.readers.clean_form import draft_of, read_draft
from pfsoas.scenarios.formats.checked_json import decode, encode
from pfsoas.scenarios.formats.input_format import StoredDraft
from tests.cases import case_files

FILES = case_files(
    "order,revenue,due,deadline,promised,Saw,Oven,Pack\n007,9,8,9,8.5,1,2,3\nY,9,8,9,,1,2,3\nZ,9,8,9,,1,2,3",
    "machine,stage,running_kw,warmup_hours,family,warm\nSaw,,5,,,\nOld,Oven,9,1,a,yes\nNew,Oven,9,1,,\nPack,,1,,,",
    progress="order,machine,end,hours_left\n007,Old,2026-01-04 23:00:07,\nY,Old,,0.5",
    planned="order,machine,start,pinned,warm_up\n007,Pack,1,yes,\nY,Pack,2026-01-05 04:00,,\nZ,Old,3,,yes",
    cost_per_move=2.5,
)
DRAFT = draft_of(FILES.items())


def renamed(table, column, old, new):
    return table.with_cells(column, column, {old: new})


def without(table, name):
    kept = [at for at, row in enumerate(table.rows) if row[0] != name]
    return replace(table, rows=tuple(table.rows[at] for at in kept), row_numbers=tuple(map(table.row_number, kept)))


def state(draft):
    return [(order.name, order.durations, order.begun, order.planned) for order in build_case(draft).orders]


@pytest.mark.parametrize("steps", [["W"], ["", "W"], ["Z", "W"]])
def test_a_renamed_order_keeps_its_progress_even_by_way_of_a_faulty_name(steps):
    draft = DRAFT
    for name in steps:
        draft = with_orders(draft, draft.table("orders").with_column("order", ["007", name, "Z"]))
    assert state(draft) == [("W" if name == "Y" else name, *rest) for name, *rest in state(DRAFT)]


def test_a_deleted_order_takes_its_rows_along():
    assert state(with_orders(DRAFT, without(DRAFT.table("orders"), "Y"))) == state(DRAFT)[::2]


def test_a_renamed_machine_keeps_its_work():
    assert state(with_machines(DRAFT, renamed(DRAFT.table("machines"), "machine", "Old", "Gas"))) == state(DRAFT)


def test_deleting_a_machine_does_not_undo_finished_work():
    draft = with_machines(DRAFT, without(DRAFT.table("machines"), "Old"))
    assert [order.durations for order in build_case(draft).orders[:2]] == [(0, 0, 10800), (0, 7200, 10800)]
    assert "Y was running" in str(draft.notes[-1])
    draft = with_machines(draft, without(draft.table("machines"), "New"))
    assert [order.durations for order in build_case(draft).orders[:2]] == [(0, 10800), (0, 10800)]


def test_machines_that_a_file_replaces_hand_on_their_work():
    stated = Table.of(("machine", "stage", "speed"), [("Gas", "Oven", 1), ("New", "Oven", 1)])
    assert state(with_stated_machines(DRAFT, stated, ())) == state(DRAFT)


def test_a_twin_starts_cold_and_with_no_work():
    draft = with_twin(DRAFT, "Old")
    assert [draft.table(name) for name in ("progress", "planned")] == [DRAFT.table(n) for n in ("progress", "planned")]
    assert [(machine.family, machine.warm) for machine in build_case(draft).machines[1:4:2]] == [
        ("a", True),
        ("", False),
    ]


@pytest.mark.parametrize("form", ["case", "case.xlsx", "scenario"])
def test_a_running_case_reads_back_unchanged(form, tmp_path):
    if form == "scenario":
        again = decode(encode(StoredDraft.of(DRAFT)), StoredDraft, "stored").read()
    else:
        write_case(DRAFT, tmp_path / form)
        again = read_draft(tmp_path / form)
    assert replace(build_case(again), assumptions=()) == replace(build_case(DRAFT), assumptions=())
