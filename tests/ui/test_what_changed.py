from dataclasses import replace

from tests.ui.board import Dashboard, plain

ORDERS = "order,revenue,due,deadline,promised,A\nX,50,2,3,2,2"


def planned(**tables):
    board = Dashboard(ORDERS, **tables)
    board.work.options, board.work.repeatable = replace(board.work.options, iterations=2), True
    return board.plan()


def test_after_a_breakdown_the_calls_come_first_and_overdue_hours_have_a_card():
    board = planned(planned="order,machine,start\nX,A,0", downtime="machine,from,to\nA,0,2")
    assert "1 customer to call" in board.text and "X (1 h past its deadline)" in board.text
    assert list(board.app.dataframe[0].value["Order"]) == ["X"]
    assert "Overdue" in plain(board.app.metric[0].label) and board.app.metric[0].value == "1.0 h"
    assert board.app.tabs[0].label == "What changed"


def test_a_case_with_no_known_plan_shows_none_of_it():
    board = planned()
    assert "What changed" not in [tab.label for tab in board.app.tabs]
    assert "promise is kept" not in board.text and not any("Overdue" in card.label for card in board.app.metric)
