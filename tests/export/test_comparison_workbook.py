from datetime import datetime

from pfsoas.export.comparison_workbook import comparison_workbook
from pfsoas.report.comparison.side_by_side import Comparison
from tests.report.scenarios import ORDERS, flat, scenario
from tests.spreadsheets import open_workbook


def workbook(*scenarios):
    return open_workbook(comparison_workbook(Comparison(scenarios)))


def test_figures_are_numbers_and_money_in_another_currency_has_no_difference():
    book = workbook(scenario(), scenario({0: [(0, 2)]}, tariff=flat(2)), scenario(currency="USD"))
    rows = {row[0]: row[1:] for row in book["Summary"].values}
    assert rows["Figure"] == ("A, money in EUR", "B, money in EUR", "C, money in USD", "B less A", "C less A")
    assert rows["Net revenue (TNR)"] == (1496, 996, 1496, -500, None)
    assert any(text.startswith("B: S. Earns less (-500.00 EUR).") for text in rows if text)
    assert ("Tariff daily 00:00 to 24:00", None, "1 EUR/kWh", "2 EUR/kWh", "1 USD/kWh") in book[
        "Inputs that differ"
    ].values
    changed = list(book["Orders that changed"].values)[1]
    assert changed[:6] == ("B: S", "Y", "Now rejected", "on time", "rejected", datetime(2026, 1, 5, 4))
    assert ("Running", 4, 2, 4) in book["Breakdowns"].values


def test_names_stay_text_and_nothing_need_differ():
    formula = {"orders": ORDERS.replace("Y", "=1+1"), "name": "=A1"}
    book = workbook(scenario(**formula), scenario({0: [(0, 2)]}, **formula))
    assert book["Orders that changed"]["B2"].value == "=1+1" and book["Inputs that differ"].max_row == 1
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
