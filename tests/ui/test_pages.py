"""The pages without a browser. What needs one, such as typing in a table, is in tests/browser."""

import pytest

from pfsoas.solver.options import DEFAULT_ITERATIONS, Options
from pfsoas.solver.run import compiler_thread
from pfsoas.ui.inputs.editors import as_on_screen
from pfsoas.ui.navigation import PAGES
from tests.cases import DEAR_MORNING
from tests.ui.board import Dashboard

ORDERS = "order,revenue,due,deadline,family,A\nX,50,20,24,x,2\nY,50,20,24,y,2"
PLANT_TABS = ["Machines", "Shifts", "Holidays and maintenance", "Changeovers"]
SCHEDULE_TABS = ["Final plan", "Order lists", "Net revenue (TNR)", "Energy cost (TEC)"]
PHASES = "Peak avoidance and due-date slide"


@pytest.mark.parametrize("page", list(PAGES)[1:])
def test_every_page_opens_with_nothing_entered(page):
    assert Dashboard().open(page).app.title[0].value == str(PAGES[page][0])


@pytest.mark.parametrize("method", ["best", "ehts", "ts"])
@pytest.mark.parametrize("sample", ["heat_treatment", "paper_setting"])
def test_a_sample_fills_every_view(sample, method):
    board = Dashboard()
    board.app.button(key=sample).click()
    board.run().open("run").widget("radio", "Method").set_value(method)
    board.run().widget("number_input", "Iterations").set_value(5)
    board.run().plan()
    assert board.work.run.result.method == method
    assert ("plan can earn more" in board.text) == (method == "best")
    views = [*SCHEDULE_TABS, *([] if method == "ts" else [PHASES])]
    assert {tab.label for tab in board.app.tabs} == set(views)
    for page, tab in [*(("schedule", tab) for tab in views), *(("plant", tab) for tab in PLANT_TABS)]:
        shown = next(each for each in board.open(page, tab).app.tabs if each.label == tab)
        assert len(shown.children) > 0


def test_every_page_opens_on_a_case_that_is_wrong_throughout():
    board = Dashboard(
        "order,revenue,required,family,Z\nX,much,perhaps,x,1",
        "machine,running_kw,can_pause\nA,-1,sometimes\nA,,",
        "from,to,price\nnoon,24:00,dear",
        shifts="machine,from,to\nB,6,7",
        changeovers="machine,from_family,to_family,hours\nA,x,x,long",
        start="soon",
        timezone="Mars",
    )
    before = board.work.draft
    for page, tab in [("orders", None), ("tariff", None), *(("plant", tab) for tab in PLANT_TABS), ("run", None)]:
        assert "to mend" in board.open(page, tab).text
    assert all(str(fault) in board.text for fault in as_on_screen(board.work.checked.faults, board.work.draft))
    assert board.widget("button", "Start planning").disabled
    assert board.work.draft is before


def test_settings_and_options_outlive_page_switches():
    board = Dashboard(ORDERS).open("orders")
    board.open_settings().widget("text_input", "Longest slide (hours)").set_value("3")
    board.run().open("run").widget("number_input", "Iterations").set_value(7)
    assert board.run().open_settings().widget("text_input", "Longest slide (hours)").value == "3"
    assert board.open("run").widget("number_input", "Iterations").value == 7


def test_the_default_run_is_best_against_the_clock():
    board = Dashboard(ORDERS).open("run")
    assert board.widget("number_input", "Time limit (seconds)").placeholder == "10 (default)"
    assert "Optimal: " in board.plan().text
    assert board.work.run.options == Options("best")


def test_best_counts_iterations_only_in_a_repeatable_run():
    board = Dashboard(ORDERS).open("run")

    def iterations_after(kind, label, value):
        board.widget(kind, label).set_value(value)
        return board.run().work.run_options.iterations

    assert iterations_after("radio", "Method", "ehts") == DEFAULT_ITERATIONS
    assert iterations_after("number_input", "Iterations", 7) == 7
    assert iterations_after("radio", "Method", "best") is None
    assert board.widget("number_input", "Iterations").value is None
    assert iterations_after("toggle", "Repeatable run", True) == 7
    assert iterations_after("number_input", "Iterations", None) == DEFAULT_ITERATIONS
    assert iterations_after("toggle", "Repeatable run", False) is None
    assert iterations_after("number_input", "Iterations", 9) == 9
    assert board.widget("toggle", "Repeatable run").value


def test_orders_that_the_refinement_adds_are_named():
    # Started at once, the order costs more than it earns, so only a phase that may wait accepts it.
    board = Dashboard("order,revenue,due,deadline,A\nGears,5,9,9,2", tariff=DEAR_MORNING).plan()
    assert "Added: Gears" in board.open("schedule", PHASES).text
    for tab in SCHEDULE_TABS:
        assert "Optimal: " in board.open("schedule", tab).text


def test_a_plan_is_out_of_date_after_an_edit_and_not_after_its_undoing():
    board = Dashboard(ORDERS).plan().open("orders")
    board.widget("text_input", "Revenue").set_value("70")
    assert "out of date" in board.click("Apply to all orders").open("schedule").text
    assert "out of date" not in board.open("orders").click("Undo").open("schedule").text


def test_a_gap_in_the_tariff_is_pointed_out():
    board = Dashboard(ORDERS, tariff="from,to,price\n00:00,12:00,1\n13:00,24:00,1").open("tariff")
    assert "no price from 12:00 to 13:00" in board.text


def test_the_assumptions_are_shown_before_and_after_the_run():
    board = Dashboard(ORDERS, tariff="start,price\n0,1\n1,2").plan()
    notes = board.work.run.result.notes
    assert any("estimated" in note for note in notes)
    for page in ("orders", "run", "schedule"):
        assert all(note in board.open(page).text for note in notes)


def test_the_page_says_that_the_solver_is_compiling(monkeypatch):
    monkeypatch.setattr(compiler_thread, "is_ready", lambda: False)
    assert "The solver is compiling" in Dashboard(ORDERS).open("run").text


def test_the_page_says_why_nothing_is_accepted():
    board = Dashboard("order,revenue,due,deadline,A\nX,0.5,2,2,2", tariff=DEAR_MORNING).plan()
    assert "would cost at least as much" in board.text


def test_required_orders_that_do_not_fit_are_named():
    board = Dashboard("order,revenue,due,deadline,required,A\nGears,9,3,3,yes,2\nPins,9,3,3,yes,2").plan()
    assert "cannot all fit" in board.open("run").text
    assert "Gears, Pins" in board.text


def test_an_obstacle_is_explained_before_any_run_starts():
    board = Dashboard("order,revenue,due,deadline,A\nGears,9,3,3,5").open("orders").click("Plan now")
    assert board.work.run is None
    assert "Gears" in board.text
    assert not board.widget("button", "Plan anyway").disabled


def test_an_operation_longer_than_a_shift_is_explained_on_the_plant_and_run_pages():
    board = Dashboard("order,revenue,due,deadline,A\nGears,9,99,99,9", shifts="machine,from,to\n,06:00,14:00")
    (explanation,) = map(str, board.work.checked.obstacles)
    assert "pause" in explanation
    assert all(explanation in board.open(page).text for page in ("plant", "run"))


def test_a_higher_peak_is_warned_of():
    # The saw's order moves into the cheap hour in which the oven already runs.
    orders = "order,revenue,release,due,deadline,Saw,Oven\nX,500,0,5,5,1,\nY,500,4,5,5,,1"
    board = Dashboard(orders, "machine,running_kw\nSaw,10\nOven,20", DEAR_MORNING).plan()
    assert "raised the 15-minute peak from 20.0 kW to 30.0 kW" in board.text


def test_a_steady_peak_is_not_warned_of():
    assert "15-minute peak" not in Dashboard(ORDERS).plan().text


def test_one_click_gives_the_plant_two_shifts():
    board = Dashboard(ORDERS).open("plant", "Shifts")
    board.app.session_state["plant tab"] = "Shifts"
    (calendar,) = board.click("Two shifts :gray[06:00-22:00]").work.checked.case.calendars
    assert (calendar.opens.tolist(), calendar.closes.tolist()) == ([6 * 3600], [22 * 3600])
