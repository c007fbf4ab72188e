"""Files that release 1 could read, and that use the words of a running line for something else."""

import pytest

from pfsoas import InputError, read_case
from tests.cases import write_case
from tests.spreadsheets import write_workbook

ORDERS = "order,revenue,due,deadline,A\nX,90,8,9,1"


def test_a_planners_own_promised_column_is_the_due_time(tmp_path):
    (tmp_path / "week.csv").write_text("Job,Value,Promised,Saw (h)\nX,90,2026-01-05 08:00,1")
    write_case(tmp_path / "case", "order,revenue,Promised,deadline,A\nX,90,8,9,1")
    own = read_case(tmp_path / "week.csv", start="2026-01-05 00:00")
    for case in (own, read_case(tmp_path / "case", time_unit="hours")):
        assert (case.orders[0].due, case.orders[0].promised) == (8 * 3600, None)


def test_a_machine_may_be_called_promised(tmp_path):
    write_case(tmp_path, "order,revenue,due,deadline,promised\nX,90,8,9,1", "machine,running_kw\npromised,1")
    case = read_case(tmp_path)
    assert (case.machines[0].name, case.orders[0].durations, case.orders[0].promised) == ("promised (1)", (3600,), None)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("progress.csv", "Order,Machine,% done\nX,A,20"),
        ("planned.csv", "Order,Machine,Start,End\nX,A,1,2"),
        ("planned.csv", "Week,Tons\n1,20"),
    ],
)
def test_an_own_table_of_the_same_name_is_left_out_with_a_note(name, text, tmp_path):
    (write_case(tmp_path, ORDERS) / name).write_text(text)
    (tmp_path / "progress.txt").write_text("")
    case = read_case(tmp_path)
    assert not case.is_running and any(f"{name} was not read" in note for note in case.notes)


def test_a_misspelt_column_beside_a_telling_one_is_refused(tmp_path):
    with pytest.raises(InputError, match="column 'ende'"):
        read_case(write_case(tmp_path, ORDERS, progress="order,machine,ende,hours_left\nX,A,-1,1"))


def test_own_orders_may_be_on_a_sheet_called_planned(tmp_path):
    rows = [["Order", "Machine", "Time (h)"], ["X", "Saw", 1], ["X", "Oven", 2]]
    (tmp_path / "week.xlsx").write_bytes(write_workbook({"Planned": rows}))
    assert read_case(tmp_path / "week.xlsx").orders[0].durations == (3600, 7200)
