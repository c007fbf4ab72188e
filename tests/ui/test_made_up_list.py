"""The Orders page's list of what is still made up."""

import pytest
from streamlit.testing.v1 import AppTest

from pfsoas.draft.made_up import kinds_in
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_workbook import case_workbook
from pfsoas.locations import APP_FOLDER, SAMPLE_FOLDER
from pfsoas.readers.clean_form import draft_of, read_draft
from pfsoas.scenarios.store import Store
from pfsoas.ui.inputs.made_up import kinds
from tests.ui.board import PATIENCE, Dashboard

BARE = {"week.csv": "Order,Saw (h),Oven (h)\nA,1,9\nB,2,3"}
CONFIRMATIONS = ("We work around the clock", "These orders have no due dates", "Make every order, whatever it earns")


@pytest.fixture
def board():
    return Dashboard().upload(BARE).open("orders")


def enter_power(board, saw, oven):
    board.widget("text_input", "Saw").set_value(saw)
    board.widget("text_input", "Oven").set_value(oven)
    return board.click("Use this power")


def test_each_item_leaves_when_it_is_given(board):
    assert kinds(board.work) == ["power", "hours", "tariff", "dates", "revenues"]
    enter_power(board, "7.5", "120").click("Two shifts :gray[06:00-22:00]").click("Use this price")
    assert kinds(board.work) == ["dates", "revenues"]
    for name, column, text in (("dates", "due", "200"), ("revenues", "revenue", "900")):
        board.app.text_input(f"for all {name} {board.work.changes} {column}").set_value(text)
        board.app.button(f"apply {name}").click()
        assert "Still made up" in board.text
        board.run()
    case = board.work.checked.case
    assert "Still made up" not in board.text and [machine.running_kw for machine in case.machines] == [7.5, 120]
    assert {(order.revenue, order.due) for order in case.orders} == {(900, 200 * 3600)} and len(case.shifts) == 2


@pytest.mark.parametrize(("oven", "said"), [("", "No power is given for Oven."), ("much", "Oven: 'much' is not a")])
def test_power_is_taken_only_once_every_machine_has_a_number(board, oven, said):
    assert said in enter_power(board, "7", oven).text
    assert "power" in kinds(board.work) and board.widget("text_input", "Saw").value == "7"


def test_a_confirmation_changes_no_case_and_survives_saving(board):
    case = board.work.checked.case
    for label in CONFIRMATIONS:
        board.click(label)
    assert kinds(board.work) == ["power", "tariff"] and board.work.checked.case == case
    entry = Store().add(board.work.scenario("Week 12"))
    for draft in (Store().load(entry.id).draft, draft_of([("case.xlsx", case_workbook(board.work.draft))])):
        assert kinds_in(draft, build_case(draft)) == ["power", "tariff"]
    assert kinds(board.click("Undo").work) == ["power", "tariff", "revenues"]


@pytest.mark.parametrize("answer", ["Yes", "No"])
def test_work_that_is_longer_than_the_chosen_shift_is_asked_about(board, answer):
    assert "Oven: some operations take longer than a shift" in board.click("One shift :gray[06:00-14:00]").text
    assert "pausing" not in kinds(board.click(answer).work)
    assert [machine.can_pause for machine in board.work.checked.case.machines] == [False, answer == "Yes"]
    assert ("cannot be planned" in board.text) == (answer == "No")


def test_a_plan_keeps_its_made_up_power_until_it_is_made_again(board):
    enter_power(board.plan().open("orders"), "7", "120")
    assert "power" in kinds(board.work, of_plan=True) and "power" not in kinds(board.work)
    assert "power" not in kinds(board.plan().work, of_plan=True)


def test_the_reading_is_folded_unless_it_is_in_question(board):
    def is_open(board):
        return next(each for each in board.app.expander if "was read" in each.label).proto.expanded

    assert not is_open(board)
    assert is_open(Dashboard().upload({"week.csv": "Order,Saw (h),Oven (h)\nA,1,9\nB,soon,3\nC,1,1"}))


@pytest.mark.parametrize("path", sorted(SAMPLE_FOLDER.glob("*/orders.csv")), ids=lambda path: path.parent.name)
def test_no_sample_has_anything_in_the_list(path):
    draft = read_draft(path.parent)
    assert kinds_in(draft, build_case(draft)) == []


@pytest.mark.parametrize(("language", "first"), [("en", "heat_treatment"), ("zh", "gear_works_zh")])
def test_the_chinese_sample_comes_first_in_chinese(language, first):
    app = AppTest.from_file(APP_FOLDER / "dashboard.py", default_timeout=PATIENCE)
    app.query_params["lang"] = language
    assert next(each.key for each in app.run().button if (SAMPLE_FOLDER / str(each.key)).is_dir()) == first
