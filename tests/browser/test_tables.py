"""Every editable table, with real clicks and keys: what is on screen is what is planned."""

from typing import NamedTuple

import pytest

from pfsoas.draft.tables import COLUMNS
from pfsoas.readers.clean_form import draft_of
from tests.browser.conftest import visiting
from tests.browser.table_on_screen import TableOnScreen
from tests.cases import case_files

ORDERS = "order,revenue,due,deadline,family,A,B\nX,100,20,24,x,2,1\nY,200,20,24,y,1,1"
MACHINES = "machine,running_kw,idle_kw\nA,1,0\nB,2,0"
CASE = {
    "orders": ORDERS,
    "machines": MACHINES,
    "tariff": "from,to,price\n00:00,04:00,3\n04:00,24:00,1",
    "shifts": "machine,from,to\nA,00:00,22:00\nB,01:00,23:00",
    "downtime": "machine,from,to\nA,30,31\nB,32,33",
    "changeovers": "machine,from_family,to_family,hours\nA,x,y,1\nB,y,x,2",
}
SERIES = "start,price\n0,3\n4,1"


class Place(NamedTuple):
    """`rows` are the first `columns` of the two rows that the table begins with, and of two more to paste."""

    name: str
    page: str
    columns: str
    rows: str
    typed: tuple[str, str]
    fault: str
    tab: str = ""


PLACES = {
    "orders": Place(
        "orders", "Orders", "order,revenue", "X,100 Y,200 V,5 W,6", ("7", "8"), "Orders, row 3, column 'Revenue'"
    ),
    "machines": Place(
        "machines", "Plant", "machine,running_kw", "A,1 B,2 C,5 D,6", ("7", "8"),
        "Machines, row 3, column 'Running power (kW)'", "Machines",
    ),
    "periods": Place(
        "tariff", "Tariff", "from,to,price", "00:00,04:00,3 04:00,24:00,1 00:00,02:00,5 02:00,04:00,6", ("7", "8"),
        "Tariff, row 3, column 'Price/kWh'",
    ),
    "series": Place("tariff", "Tariff", "start,price", "0,3 4,1 8,5 12,6", ("7", "8"), "Tariff, row 3, column 'Price"),
    "shifts": Place(
        "shifts", "Plant", "machine,from,to", "A,00:00,22:00 B,01:00,23:00 A,02:00,09:00 A,10:00,12:00",
        ("20:00", "21:00"), "Shifts, row 3, column 'To'", "Shifts",
    ),
    "downtime": Place(
        "downtime", "Plant", "machine,from,to", "A,30,31 B,32,33 A,34,35 B,36,37", ("40", "41"),
        "Holidays and maintenance, row 3, column 'To'", "Holidays and maintenance",
    ),
    "changeovers": Place(
        "changeovers", "Plant", ",".join(COLUMNS["changeovers"]), "A,x,y,1 B,y,x,2 A,y,x,5 B,x,y,6", ("7", "8"),
        "Changeovers of B from y to x, row 3, column 'Hours'", "Changeovers",
    ),
}  # fmt: skip


@pytest.fixture(scope="module")
def planner(chromium, server):
    """One page for all these tests. Each begins by opening a case."""
    with visiting(chromium, server) as planner:
        yield planner.visit()


def opens_case(planner, **tables):
    planner.goes_to("Start").uploads(case_files(**CASE | tables)).arrives_at("Orders")


def goes_to_table(planner, place):
    if place.page != "Orders":
        planner.goes_to(place.page)
    if place.tab:
        planner.opens(place.tab)
    if place.name == "changeovers":
        planner.page.get_by_text("All machines as a list").click()
        planner.page.get_by_text("From family").wait_for(state="attached")
    return TableOnScreen(planner)


def rows_in_the_case(planner, name, columns):
    table = draft_of([("case.xlsx", planner.downloads("Download this case"))]).table(name)
    return [list(row) for row in zip(*map(table.column, columns), strict=True) if any(row)]


@pytest.mark.parametrize("title", PLACES)
def test_edits_added_rows_pastes_and_deletions_all_count_and_move_no_table(planner, title):
    place = PLACES[title]
    first, second, third, fourth = rows = [row.split(",") for row in place.rows.split()]
    last = len(first) - 1
    opens_case(planner, **({"tariff": SERIES} if title == "series" else {}))
    table = goes_to_table(planner, place).shows(rows[:2])

    table.selects(last, 1)
    top = table.top
    table.types("oops")
    planner.sees(place.fault).settle()
    assert table.top == top
    assert planner.page.get_by_text(place.fault).bounding_box()["y"] > top

    table.adds_row(2).shows([first, [*second[:last], "oops"]])
    table.pastes([third, fourth]).shows([first, [*second[:last], "oops"], third, fourth])
    table.deletes_row(0).shows([[*second[:last], "oops"], third, fourth])
    second[last], third[last] = place.typed
    table.selects(last, 0).types(second[last]).types(third[last]).shows([second, third, fourth])
    table.deletes_row(2).shows([second, third])
    table.adds_row(2).pastes([fourth])
    fourth[last] = place.typed[0]
    table.selects(last, 2).types(fourth[last]).shows([second, third, fourth])

    planner.goes_to("Run").goes_to("Orders")
    assert rows_in_the_case(planner, place.name, place.columns.split(",")) == [second, third, fourth]
    goes_to_table(planner, place).shows([second, third, fourth])


def test_a_new_case_begins_with_its_machines_on_the_orders_page(planner):
    planner.goes_to("Start").clicks("Type in a new case").arrives_at("Orders")
    TableOnScreen(planner, 1).adds_row(0).pastes([["Saw", "5"], ["Oven", "90"]]).shows([["Saw", "5"], ["Oven", "90"]])
    planner.page.get_by_text("Oven (h)").wait_for(state="attached")
    assert rows_in_the_case(planner.settle(), "machines", ["machine", "running_kw"]) == [["Saw", "5"], ["Oven", "90"]]


def test_the_changeover_matrix_keeps_its_cells_when_a_family_loses_its_last_changeover(planner):
    opens_case(planner, changeovers="machine,from_family,to_family,hours\nA,old,x,1\nA,x,y,2")
    table = TableOnScreen(planner.goes_to("Plant").opens("Changeovers"), has_ticks=False).shows(
        [["", "1", ""], ["", "", "2"]]
    )
    table.selects(1, 0).presses("Delete")
    table.selects(1, 1).pastes([["3", "4"], ["5", "6"]])
    table.selects(2, 2).types("7").shows([["", "3", "4"], ["", "5", "7"]])
    expected = [["x", "x", "3"], ["x", "y", "4"], ["y", "x", "5"], ["y", "y", "7"]]
    assert rows_in_the_case(planner.goes_to("Orders"), "changeovers", COLUMNS["changeovers"][1:]) == expected
    TableOnScreen(planner.goes_to("Plant").opens("Changeovers")).shows([["3", "4"], ["5", "7"]])


def test_times_in_minutes_can_be_typed_one_after_another(planner):
    opens_case(planner)
    table = TableOnScreen(planner).shows([["X"], ["Y"]]).selects(4, 0).types("90 min")
    planner.settle()
    table.types("0:15").shows([["X", "100", "20", "24", "90 min"], ["Y", "200", "20", "24", "0:15"]])
    assert rows_in_the_case(planner.goes_to("Run").goes_to("Orders"), "orders", ["A"]) == [["1.5"], ["0.25"]]


def test_a_cell_counts_if_a_click_elsewhere_ends_the_typing(planner):
    opens_case(planner)
    table = goes_to_table(planner, PLACES["downtime"]).shows([["A"], ["B"]])
    table.selects(2, 0).begins_typing("40")
    planner.opens("Shifts").sees("Set the shifts of")
    table.shows([["A", "00:00"], ["B", "01:00"]]).selects(2, 0).begins_typing("20:00")
    planner.goes_to("Orders")
    assert rows_in_the_case(planner, "downtime", ["to"]) == [["40"], ["33"]]
    assert rows_in_the_case(planner, "shifts", ["to"]) == [["20:00"], ["23:00"]]


def test_undo_takes_back_one_entry_and_typing_goes_on_from_there(planner):
    opens_case(planner)
    table = TableOnScreen(planner).shows([["X"], ["Y"]]).selects(1, 0).types("much")
    planner.sees("'much' is not")
    table.types("more")
    planner.sees("'more' is not").clicks("Undo")
    table.shows([["X", "much"], ["Y", "200"]]).selects(1, 0).types("5").shows([["X", "5"], ["Y", "200"]])
    assert rows_in_the_case(planner.goes_to("Run").goes_to("Orders"), "orders", ["revenue"]) == [["5"], ["200"]]


def test_prices_typed_around_a_new_row_are_planned_with_and_an_enquiry_outlives_its_page(planner):
    planner.goes_to("Start").uploads(case_files("order,revenue,due,deadline,A\nX,100,2,2,2", tariff=CASE["tariff"]))
    table = TableOnScreen(planner.arrives_at("Orders").goes_to("Tariff")).shows([["00:00"], ["04:00"]])
    table.selects(2, 1).types("0.5").adds_row(2).selects(2, 0).begins_typing("7")
    assert [float(row["energy_cost"]) for row in planner.plans()] == [14]
    planner.goes_to("Tariff")
    table.shows([["00:00", "04:00", "7"], ["04:00", "24:00", "0.5"]])

    hours = planner.goes_to("Quote").page.get_by_role("spinbutton", name="A", exact=True)
    hours.click()
    planner.page.keyboard.type("1.5")
    planner.goes_to("Run").goes_to("Quote")
    assert hours.input_value() == "1.5"
