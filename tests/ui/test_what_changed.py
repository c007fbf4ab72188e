from dataclasses import replace

from tests.ui.board import Dashboard
from tests.ui.test_schedule_page import actions, acts

ORDERS = "order,revenue,due,deadline,promised,A\nX,50,2,3,2,2"


def planned(**tables):
    board = Dashboard(ORDERS, **tables)
    board.work.options, board.work.repeatable = replace(board.work.options, iterations=2), True
    return board.plan()


def test_after_a_breakdown_the_calls_and_the_overdue_orders_need_action():
    board = planned(planned="order,machine,start\nX,A,0", downtime="machine,from,to\nA,0,2")
    assert actions(board) == ["1 customer to call", "1 order overdue"]
    assert [tab.label for tab in board.app.tabs][:2] == ["Final plan", "What changed"]
    assert list(acts(board, "calls").app.dataframe[0].value["Order"]) == ["X"]
    assert "X (1 h past its deadline)" in acts(board, "overdue").text
    assert "1 operation of 1 has moved" in board.open("schedule", "What changed").text


def test_a_case_with_no_known_plan_shows_none_of_it():
    board = planned()
    assert "What changed" not in [tab.label for tab in board.app.tabs]
    assert "Every order is accepted and on time" in board.text and actions(board) == []
