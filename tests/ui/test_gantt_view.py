import json

import numpy as np

from pfsoas.model.clock import DAY, HOUR
from pfsoas.solver.options import Options
from pfsoas.ui.widgets import time_window
from tests.cases import make_case
from tests.ui.board import Dashboard


def three_weeks():
    """An order a day, with no work on the third day."""
    orders = (f"WO-{100 + day} Hubs,9,{24 * day + 1},{24 * day + 9},{24 * day + 9},2" for day in range(21) if day != 2)
    board = Dashboard("\n".join(["order,revenue,release,due,deadline,A", *orders]), "machine,running_kw\nA,0.1")
    board.work.options = Options(method="ehts", iterations=0)
    return board.plan().open("schedule", "Final plan")


def labels(board):
    (chart,) = board.app.get("plotly_chart")
    (bars,) = (each for each in json.loads(chart.proto.spec)["data"] if each.get("name") == "Operations")
    return bars["text"]


def pressing(board, label, value):
    board.widget("segmented_control", label).set_value(value)
    return board.run()


def test_days_and_weeks_are_stepped_through_and_idle_days_are_skipped():
    board = three_weeks()
    assert len(labels(board)) == 20
    assert labels(pressing(board, "Time shown", DAY)) == ["100"] and board.widget("button", "Previous").disabled
    assert labels(board.click("Next").click("Next")) == ["103"]
    assert labels(board.click("Previous")) == ["101"]
    assert labels(pressing(board, "Time shown", 7 * DAY).click("Next")) == [str(each) for each in range(107, 114)]


def test_finding_an_order_goes_to_its_day_and_offers_it_for_pinning():
    board = pressing(three_weeks(), "Time shown", DAY)
    assert labels(board.choose("Find an order, product or customer", "name: WO-115 Hubs")) == ["115"]
    assert board.click("Pin an operation").widget("selectbox", "Order").value == "WO-115 Hubs"


def test_the_view_is_remembered_on_other_pages_and_through_a_refresh():
    board = pressing(pressing(three_weeks(), "Time shown", DAY).click("Next"), "Rows", "order")
    for each in (board.open("orders"), Dashboard(token=board.tab.token)):
        (chart,) = each.open("schedule", "Final plan").app.get("plotly_chart")
        assert json.loads(chart.proto.spec)["layout"]["yaxis"]["ticktext"] == ["WO-101 Hubs"]


def test_a_day_runs_from_midnight_to_midnight_also_when_the_clocks_change():
    clock = make_case("order,A\nX,1", start="2026-10-24 06:00", timezone="Europe/Berlin").clock
    offers = time_window.offers(np.array([[0], [50 * HOUR]]), 50 * HOUR, clock)
    assert [(first / HOUR, last / HOUR) for first, last in offers[DAY]] == [(0, 18), (18, 43), (43, 50)]
    assert list(offers) == [DAY, 7 * DAY]


def test_shorter_times_are_offered_where_a_day_has_too_many_bars():
    starts = np.arange(0, DAY, 20)
    assert list(time_window.offers(np.array([starts, starts + 20]), DAY, None)) == [HOUR, 8 * HOUR, DAY, 7 * DAY]
