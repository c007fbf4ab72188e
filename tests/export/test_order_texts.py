"""An order's product, quantity, customer and remarks reach every table and file, as text, and change no plan."""

import csv
import io
from dataclasses import replace
from html import escape

import pytest

import pfsoas
from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import plan_files
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.report.changes import changes_of, sentences, tables
from pfsoas.report.charts.gantt.bar_details import BarDetails
from pfsoas.report.plan import dates_to_confirm, dispatch_list
from tests.cases import write_case
from tests.report.plans import shift_work
from tests.report.running import after_the_breakdown
from tests.spreadsheets import open_workbook

AWKWARD = {"product": "=SUM(A1:A9)", "quantity": "007", "customer": "<b>A & B</b>", "remarks": "**first**\nsecond"}
TITLES = ["Product", "Quantity", "Customer", "Remarks"]


def with_texts(result, **by_order):
    orders = tuple(replace(order, **by_order.get(order.name, {})) for order in result.case.orders)
    return replace(result, case=replace(result.case, orders=orders))


def awkward():
    return with_texts(shift_work(), X=AWKWARD, Z=AWKWARD)


def rows_in(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_case_without_them_shows_none():
    result = after_the_breakdown()
    cells = {cell for sheet in open_workbook(plan_workbook(result)) for row in sheet.values for cell in row}
    assert cells.isdisjoint([*TITLES, "About the order"]) and b'class="about"' not in html_report(result)
    assert not any(b"remarks" in content for content in plan_files(result).values())


@pytest.mark.parametrize("name", ["schedule.csv", "decisions.csv", "changes.csv"])
def test_csv_files_have_them_after_their_old_columns(name):
    plain = after_the_breakdown()
    old, new = (rows_in(plan_files(result)[name]) for result in (plain, with_texts(plain, Y=AWKWARD)))
    assert [row[:-4] for row in new] == old and new[0][-4:] == list(ORDER_TEXTS)
    by_order = {row[new[0].index("order")]: row[-4:] for row in new[1:]}
    assert by_order["Y"] == ["'=SUM(A1:A9)", "007", "<b>A & B</b>", "**first**\nsecond"]
    assert by_order["X"] == [""] * 4


@pytest.mark.parametrize("name", ["Schedule", "Decisions", "Rejected"])
def test_the_workbook_has_them_as_text(name):
    rows = list(open_workbook(plan_workbook(awkward()))[name].iter_rows())
    top = next(at for at, row in enumerate(rows) if "Product" in [cell.value for cell in row])
    first = [cell.value for cell in rows[top]].index("Product")
    titles, cells = (row[first : first + 4] for row in rows[top : top + 2])
    assert [cell.value for cell in titles] == TITLES
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in AWKWARD.values()]


def test_a_dispatch_list_has_them_as_text_before_the_columns_to_fill_in():
    sheet = open_workbook(plan_workbook(with_texts(shift_work(), X=AWKWARD | {"quantity": ""})))["1 Saw"]
    titles, cells = (row[-3:] for row in sheet.iter_rows(3, 4))
    assert [cell.value for cell in titles] == ["About the order", "Done at", "Hours left"]
    assert (cells[0].value, cells[0].data_type) == ("=SUM(A1:A9)\n<b>A & B</b>\n**first**\nsecond", "s")


def test_a_dispatch_list_has_them_only_beside_work():
    result = with_texts(shift_work(), X={"quantity": "20", "product": "Hub"}, Y={"quantity": "5"})
    listing = dispatch_list.machine_steps(result, 0).listing
    assert listing.only("step", "about").rows == [
        ["Run", "20 × Hub"], ["Pause", ""], ["Resume", "20 × Hub"], ["Change over", ""], ["Run", "Quantity: 5"],
    ]  # fmt: skip


def test_the_report_has_them_under_accepted_and_rejected_orders():
    page = html_report(awkward()).decode()
    line = "Product: =SUM(A1:A9) · Quantity: 007 · Customer: <b>A & B</b> · Remarks: **first**\nsecond"
    assert page.count(escape(line)) == 2 and "<b>A & B" not in page


def test_a_bar_tells_them_without_markup_and_cuts_long_ones():
    result = with_texts(shift_work(), X=AWKWARD, Y={"remarks": "word " * 500})
    details = BarDetails(result.case, result.phases[-1])
    assert details.text(0, []).split("<br>")[1:5] == [
        "Product: =SUM(A1:A9)",
        "Quantity: 007",
        "Customer: &lt;b&gt;A &amp; B&lt;/b&gt;",
        "Remarks: **first** second",
    ]
    assert details.text(2, []).count("word") < 40 and "…" in details.text(2, [])


def test_the_calls_name_the_customer_and_count_each_once():
    plain, same = after_the_breakdown(), {"customer": "Customer A"}
    changes = changes_of(with_texts(plain, X=same, Y=same | {"product": "Hub"}))
    assert sentences.calls(changes_of(plain)) == "2 customers to call"
    assert sentences.calls(changes) == "1 customer to call"
    assert [row[:3] for row in tables.calls(changes).rows] == [["X", "Customer A", ""], ["Y", "Customer A", "Hub"]]
    assert dates_to_confirm.line(changes.result.case, changes.calls[0].dates).startswith("X (Customer A): promised")


@pytest.mark.parametrize("out", ["later", "later.xlsx"])
def test_they_change_no_plan_and_advance_keeps_them(out, tmp_path):
    plain, cells = "order,revenue,due,deadline,A\nX,90,9,9,3", io.StringIO()
    csv.writer(cells).writerows(
        [["order", "revenue", "due", "deadline", "A", *AWKWARD], ["X", 90, 9, 9, 3, *AWKWARD.values()]]
    )
    without, case = (pfsoas.read_case(write_case(tmp_path / "case", text)) for text in (plain, cells.getvalue()))
    assert case == without
    pfsoas.advance(pfsoas.solve(case, iterations=1), 1, out=tmp_path / out)
    (order,) = pfsoas.read_case(tmp_path / out).orders
    assert {name: getattr(order, name) for name in AWKWARD} == AWKWARD
