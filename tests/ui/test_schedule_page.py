"""The Schedule page's cards, actions and views, and the Run page's form."""

import pytest

from pfsoas.solver.options import Options
from tests.cases import DEAR_MORNING
from tests.ui.board import Dashboard, plain
from tests.ui.test_pages import ORDERS, PHASES

MIXED = "order,revenue,due,deadline,penalty_per_hour,A\nFirst,90,2,2,1,2\nLate,90,3,9,1,2\nLong,90,1,1,1,5"


def actions(board):
    return [button.label.partition("] ")[2] for button in board.app.button if str(button.key).startswith("action ")]


def acts(board, name):
    board.app.button(key=f"action {name}").click()
    return board.run()


def open_view(board):
    (label,) = (tab.label for tab in board.app.tabs if tab.children)
    return label


def test_the_cards_compare_with_the_usual_way():
    # Started at once, two hours cost 3 each. The plan waits until they cost 1.
    board = Dashboard("order,revenue,due,deadline,A\nX,50,24,24,2", "machine,running_kw\nA,1", DEAR_MORNING).plan()
    cards = [(card.label, plain(card.value), card.delta) for card in board.app.metric]
    assert cards == [
        ("Net revenue (TNR)", "48.00", "+4.00"),
        ("Energy cost (TEC)", "2.00", "-4.00"),
        ("Orders accepted", "1 of 1", "same as earliest due first"),
        ("Peak power", "1.0 kW", "same as earliest due first"),
    ]


def test_figures_that_rest_on_made_up_power_say_so():
    board = Dashboard(ORDERS, "machine\nA").plan()
    assert ["kW not entered yet" in card.label for card in board.app.metric] == [True, True, False, True]


def test_each_action_leads_to_its_list():
    board = Dashboard(MIXED).plan()
    assert (actions(board), open_view(board)) == (["1 order late", "1 order rejected"], "Final plan")
    assert "**Long**" in acts(board, "rejected").text
    assert list(acts(board, "late").app.dataframe[0].value["Order"]) == ["Late"]


def test_after_ehts_its_charts_are_offered_first_and_the_page_opens_on_the_final_plan():
    board = Dashboard(ORDERS)
    board.work.options = Options(method="ehts", iterations=1)
    labels = [tab.label for tab in board.plan().app.tabs]
    assert labels == ["Final plan", PHASES, "Net revenue (TNR)", "Energy cost (TEC)", "Order lists"]
    assert open_view(board) == "Final plan"


def test_a_chosen_view_outlives_a_page_switch_and_a_run():
    board = Dashboard(ORDERS).plan().open("schedule", "Energy cost (TEC)").open("run")
    board.work.options = Options(method="ehts", iterations=1)
    assert open_view(board.plan()) == "Energy cost (TEC)"


@pytest.mark.parametrize("fold", ["load", "operations"])
def test_the_folds_below_the_plan_are_drawn_once_they_are_open(fold):
    board = Dashboard(ORDERS).plan()
    assert len(board.app.dataframe) == 0
    board.app.session_state[f"{fold} fold"] = True
    assert len(board.run().app.dataframe) == 1


TABU = ["Iterations", "Neighbourhood size", "Tabu length"]


@pytest.mark.parametrize(("method", "shown"), [("best", []), ("ehts", [*TABU, "Slide step (hours)"]), ("ts", TABU)])
def test_run_shows_the_parameters_of_the_chosen_method_and_folds_the_seed_away(method, shown):
    board = Dashboard(ORDERS).open("run")
    board.widget("radio", "Method").set_value(method)
    folded = [box.label for box in board.run().widget("expander", "More settings").number_input]
    assert [box.label for box in board.app.number_input if box.label not in folded] == ["Time limit (seconds)", *shown]
    assert "Seed" in folded
