"""shown.xls, shown.ods and shown.xlsx in workbooks/ hold the same made-up sheet."""

import io
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

from pfsoas import InputError
from pfsoas.readers.orders import read_orders
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import read_sheets
from tests.readers.orders.tables import clean, read, read_book, said


def written(rows, fill=lambda sheet, book: None, options=None, **hints):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        sheet = book.add_worksheet("Plan")
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
        fill(sheet, book)
    return read_orders(read_sheets("plan.xlsx", content.getvalue()), Hints(**hints))


@pytest.fixture(params=["xlsx", "xls", "ods"])
def shown(request):
    content = (Path(__file__).parents[1] / "workbooks" / f"shown.{request.param}").read_bytes()
    return lambda **hints: read_orders(read_sheets("plan", content), Hints(**hints))


def test_hidden_columns_are_left_out_and_marked_rows_are_named(shown):
    reading = shown()
    assert clean(reading) == "order,Saw,Mill | 007,1,2 | 012,3,4"
    assert "hidden in the sheet, and not used: 'Old saw (h)'." in said(reading)
    assert "filtered out in the sheet, but read: 012." in said(reading)
    assert "left out as struck through: WO-0013." in said(reading)
    assert reading.row_hints == ["hidden_rows", "struck_rows"]


def test_the_planner_can_decide_otherwise(shown):
    reading = shown(hidden_rows="leave-out", struck_rows="take", column={"Old saw (h)": "machine"})
    assert clean(reading) == "order,Saw,Old saw,Mill | 007,1,9,2 | WO-0013,5,9,6"


def test_a_hidden_operation_is_named_with_its_order():
    rows = [["Order", "Machine", "Time (h)"], ["A", "Saw", 1], ["", "Mill", 2], ["B", "Saw", 3], ["", "Mill", 4]]
    assert "but read: B (row 5)." in said(written(rows, lambda sheet, _: sheet.set_row(4, options={"hidden": True})))


def test_a_workbook_with_1904_dates():
    def fill(sheet, book):
        sheet.write_datetime("B2", date(2026, 3, 5), book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write_column("D2", [26 / 24, 3 / 24], book.add_format({"num_format": "h:mm"}))

    rows = [["Order", "Due", "Saw (h)", "Oven"], ["A", "", 1], ["B", 44635, 2]]
    assert (
        clean(written(rows, fill, {"date_1904": True})) == "order,due,Saw,Oven | A,2026-03-05,1,26 | B,2026-03-16,2,3"
    )


def test_a_title_that_is_stored_in_each_of_its_merged_cells_is_a_title():
    def fill(sheet, book):
        sheet.merge_range("A1:E1", "")
        sheet.write_row("A1", ["Work orders"] * 5)

    rows = [[], ["Order", "Saw (h)", "Mill (h)", "By", "From"], ["A1", 1, 2, "Team", "S"], ["A2", 3, 4, "Team", "S"]]
    assert clean(written(rows, fill)) == "order,Saw,Mill | A1,1,2 | A2,3,4"


def routing(header, merged, second=(None, None, "Helper", None)):
    rows = [["Order", "Operation", header, "Time"], ["A", "Cut", "Saw", 1], second, ["A", "Weld", "Welder", 2]]
    return read_book({"Plan": [*rows, ["B", "Cut", "Saw", 3], ["B", "Weld", "Welder", 4]]}, merged)


@pytest.mark.parametrize(("header", "machines"), [("Needs", "Cut,Weld"), ("Resource", "Saw,Welder")])
def test_an_operation_merged_over_two_rows_counts_once(header, machines):
    reading = routing(header, ["A2:A3", "B2:B3", "D2:D3"])
    assert clean(reading) == f"order,{machines} | A,1,2 | B,3,4" and "Not read: row 3" in said(reading)


def test_one_time_merged_over_two_operations_is_refused():
    with pytest.raises(InputError, match=r"row 3.*merged over several operations"):
        routing("Machine", ["D2:D3"], ("A", "Bend", "Press", None))


def test_an_order_merged_over_two_rows_counts_once():
    rows = [["Order", "Saw", "Mill", "Tool"], ["A", 1, 2, "T1"], [None, None, None, "T2"], ["B", 3, 4, "T1"]]
    assert clean(read_book({"Plan": rows}, ["A2:A3", "B2:B3", "C2:C3"])) == "order,Saw,Mill | A,1,2 | B,3,4"


def test_a_whole_number_with_a_decimal_point_names_the_same_order():
    assert clean(read("Order,Saw,Mill | 4714.0,1,2 | 4715.0,3,4")) == "order,Saw,Mill | 4714,1,2 | 4715,3,4"
    assert clean(read("Order,Saw,Mill | 4714.0,1,2 | 4714.1,3,4")) == "order,Saw,Mill | 4714.0,1,2 | 4714.1,3,4"
    long = "Order,Machine,Time | 4714.0,Saw,1 | 4714,Mill,2 | 4715,Saw,3 | 4715.0,Mill,4"
    assert clean(read(long)) == "order,Saw,Mill | 4714,1,2 | 4715,3,4"
    joined = read("Order,Revenue | 4714,5 | 007,6", "Order,Saw,Mill | 4714.0,1,2 | 7.0,3,4")
    assert clean(joined) == "order,revenue,Saw,Mill | 4714,5,1,2 | 007,6,3,4"
