from datetime import date

import pytest

from pfsoas.draft.changes import edits, machine_edits
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.readers.clean_form import draft_of
from pfsoas.readers.clean_form.cell_spelling import in_hours
from tests.cases import case_files, hours

FILES = case_files(
    "order,revenue,due,deadline,family,Saw,Oven\nA,100,160,168,x,1,2\nB,200,160,168,y,3,4",
    "machine,running_kw\nSaw,5\nOven,50",
    shifts="machine,from,to\nOven,00:00,24:00",
    downtime="machine,from,to\nOven,30,31",
    changeovers="machine,from_family,to_family,hours\nOven,x,y,2",
)


@pytest.fixture
def draft():
    return draft_of(FILES.items())


def with_route(draft, *names):
    return machine_edits.with_machines(draft, Table.of(("machine", "running_kw"), [(name, 5) for name in names]))


def test_one_value_is_set_for_all_orders(draft):
    case = build_case(edits.set_for_all(draft, "orders", {"due": " 2026-01-06 12:00 ", "revenue": ""}))
    assert [order.due for order in case.orders] == [36 * 3600] * 2
    assert [order.revenue for order in case.orders] == [100, 200]


@pytest.mark.parametrize(("column", "text"), [("revenue", "-1"), ("revenue", ""), ("deadline", "soon")])
def test_a_value_that_no_order_can_have_is_refused_once(draft, column, text):
    with pytest.raises(InputError) as refusal:
        edits.set_for_all(draft, "orders", {column: text})
    assert len(refusal.value.faults) == 1


@pytest.mark.parametrize(("typed", "kept"), [("1:30", "1.5"), ("45 min", "0.75"), ("2", "2"), ("long", "long")])
def test_a_time_typed_with_its_unit_becomes_hours(draft, typed, kept):
    orders = draft.table("orders").with_column("Saw", [typed, "3"])
    assert in_hours(orders, draft).column("Saw") == [kept, "3"]


def test_a_renamed_machine_keeps_its_hours_and_its_rules(draft):
    case = build_case(with_route(draft, "Saw", "Kiln"))
    assert hours(case.durations) == [[1, 2], [3, 4]]
    assert (case.shifts[0].machine, case.downtime[0].machine) == ("Kiln", "Kiln")
    assert case.changeovers == {("Kiln", "x", "y"): 7200}


@pytest.mark.parametrize("slip", ["", "Saw", "revenue"])
def test_a_slip_while_renaming_loses_nothing(draft, slip):
    assert with_route(with_route(draft, "Saw", slip), "Saw", "Kiln") == with_route(draft, "Saw", "Kiln")


def test_hours_follow_the_names_when_the_route_is_retyped_in_another_order(draft):
    case = build_case(with_route(with_route(draft, "Oven", "Oven"), "Oven", "Saw"))
    assert hours(case.durations) == [[2, 1], [4, 3]]


def test_a_removed_machine_takes_its_column_and_its_rules_along(draft):
    case = build_case(with_route(draft, "Saw"))
    assert (hours(case.durations), case.shifts, case.downtime, case.changeovers) == ([[1], [3]], (), (), {})


def test_no_hours_are_lost_when_one_edit_both_removes_and_renames(draft):
    assert with_route(draft, "Kiln").table("orders").column("Oven") == ["2", "4"]


def test_a_new_machine_does_not_take_over_an_unknown_column(draft):
    draft = draft.with_table("orders", draft.table("orders").with_column("quantity", ["7", "8"]))
    assert with_route(draft, "Saw", "Oven", "Lathe").table("orders").column("Lathe") == ["", ""]


def test_every_order_skips_an_added_machine(draft):
    assert hours(build_case(with_route(draft, "Saw", "Oven", "Lathe")).durations) == [[1, 2, 0], [3, 4, 0]]


@pytest.mark.parametrize(("count", "open_hours"), [(1, 40), (2, 80), (3, 120)])
def test_a_shift_pattern_sets_the_plant_and_leaves_a_machine_with_its_own(draft, count, open_hours):
    saw, oven = build_case(edits.with_shifts(draft, "", edits.SHIFTS[:count], "Mon-Fri")).calendars
    assert [sum(hours(machine.closes - machine.opens)) for machine in (saw, oven)] == [open_hours, 167]


def test_closed_days_include_the_last(draft):
    saw, _ = build_case(edits.with_closed_days(draft, "", date(2026, 1, 7), date(2026, 1, 8))).calendars
    assert (hours(saw.closes[:1]), hours(saw.opens[1:])) == ([48], [96])


def test_the_matrix_runs_from_rows_to_columns_and_touches_one_machine(draft):
    assert edits.changeover_matrix(draft, "Oven") == [["", "2"], ["", ""]]
    case = build_case(edits.with_changeover_matrix(draft, ["Saw"], [["", ""], ["0.5", ""]]))
    assert case.changeovers == {("Oven", "x", "y"): 7200, ("Saw", "y", "x"): 1800}
