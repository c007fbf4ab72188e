from dataclasses import replace
from datetime import date, time

import pytest

from pfsoas.export.html_report import html_report
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.solver.quotes.offers import quote
from tests.cases import DEAR_MORNING
from tests.ui.board import PATIENCE, Dashboard, plain
from tests.ui.test_pages import SCHEDULE_TABS

HEAD = "order,revenue,due,deadline,penalty_per_hour,A\n"
RIVALS = HEAD + "Big,100,2,2,0,2\nSmall,30,2,2,0,2\nLong,30,2,2,0,5"


def entering(board, label, value, kind="number_input"):
    board.widget(kind, label).set_value(value)
    return board.run()


def quoted(orders=HEAD + "First,100,2,9,10,2"):
    board = Dashboard(orders, tariff=DEAR_MORNING).plan().open("quote")
    return entering(board, "A", 1.0).click("Get a quote")


def test_one_click_requires_a_rejected_order_and_undo_takes_it_back():
    board = Dashboard(RIVALS).plan().open("schedule", "Order lists")
    assert "Big would be dropped. In this plan it pays from a price of 100.0" in board.text
    assert [button.key for button in board.app.button if "Require" in button.label] == ["require Small"]
    before = board.work.draft
    board.app.session_state["schedule tab"] = "Order lists"
    assert board.click("Require and plan again").work.run.finished.wait(PATIENCE)
    assert "Small is now required. The net revenue was 100.00 before." in board.open("schedule").text
    assert board.work.planned.result.accepted == ["Small"]
    assert "out of date" not in board.click("Undo").text
    assert (board.work.draft, board.work.planned.result.accepted) == (before, ["Big"])


def test_a_required_order_that_leaves_no_plan_is_undone_on_the_run_page():
    board = Dashboard("order,revenue,due,deadline,required,A\nMust,9,2,2,yes,2\nX,90,2,2,,2").plan()
    board.open("schedule", "Order lists").app.session_state["schedule tab"] = "Order lists"
    assert board.click("Require and plan again").work.run.finished.wait(PATIENCE)
    assert "cannot all fit" in board.open("run").text
    assert "out of date" not in board.click("Undo").open("schedule").text


def test_a_long_list_of_rejected_orders_is_paged_and_searched():
    board = Dashboard(HEAD + "\n".join(f"O{index},{index},1,1,0,2" for index in range(25))).plan()
    assert board.text.count("Even on an empty line it would") == 10
    assert board.choose("Show", 20).text.count("Even on an empty line it would") == 5
    assert "**O17**" in entering(board, "Find an order", "o17", "text_input").text
    assert "0 orders" in entering(board, "Find an order", "none", "text_input").text


@pytest.mark.parametrize("orders", [HEAD + "First,100,2,9,10,2", "order,A\nFirst,2", HEAD + "First,1,1,1,0,2"])
def test_a_quoted_order_is_added_to_the_case_and_the_plan(orders):
    board = quoted(orders)
    before = board.work.planned.result
    assert "Enter the agreed price first" in board.click("Add to the plan").app.error[0].value
    entering(board, "Agreed price", 40.0).click("Add to the plan")
    result = board.work.planned.result
    assert set(result.accepted) == {*before.accepted, "New order 1"}
    assert (result.case.orders[-1].revenue, result.case) == (40, board.work.checked.case)
    assert all("out of date" not in board.open("schedule", tab).text for tab in SCHEDULE_TABS)
    assert b"then changed by a quote" in html_report(result)
    assert plan_workbook(result).startswith(b"PK")
    assert board.click("Undo").work.planned.result is before


def test_planning_again_starts_from_the_quoted_plan_where_every_order_is_required(monkeypatch):
    board, starts = entering(quoted("order,A\nFirst,2"), "Agreed price", 40.0).click("Add to the plan"), []
    added = board.work.planned.result
    monkeypatch.setattr("pfsoas.solver.solve.run", lambda *arguments: starts.append(arguments[-1]) or added)
    board.plan()
    assert starts == [added]


def test_a_rush_and_a_price_that_is_too_low_are_warned_of():
    board = quoted()
    table = board.app.dataframe[0].value
    assert table["Promises"][:2].tolist() == ["⚠ breaks 1 promise", "keeps all promises"]
    assert table["Lowest price"][:2].tolist() == [13.01, 3.01]
    board.choose("Agreed delivery", board.work.checked.case.clock.local(3600).timestamp())
    text = entering(board, "Agreed price", 13.0).text
    assert "Complete later than promised: First" in text
    assert "The lowest for that date is 13.01." in text


def test_the_material_cost_is_covered_by_the_price_and_stays_with_the_order():
    board = entering(quoted(), "Material cost", 20.0).click("Get a quote")
    assert board.app.dataframe[0].value["Lowest price"][:2].tolist() == [33.01, 23.01]
    assert "covers electricity, material and" in board.text
    assert entering(board, "Agreed price", 40.0).click("Add to the plan").work.checked.case.orders[-1].cost == 20


def asking_for(board, day, hour=None):
    entering(board, "**Date the customer asks for**", day, "date_input")
    assert "The order has changed since the last quote" in entering(board, "Time (optional)", hour, "time_input").text
    return f"{plain(board.click('Get a quote').app.header[0].value)} {board.text}"


def agreed(board):
    box = board.widget("selectbox", "Agreed delivery")
    return box.options[box.index]


def test_the_date_asked_for_is_answered_first_priced_among_the_others_and_chosen():
    board = quoted()
    answer = asking_for(board, date(2026, 1, 7), time(12))
    assert "Yes, we can deliver by Wed 7 Jan 2026 12:00." in answer and "Taking it costs the plan 1.01." in answer
    assert (len(board.app.dataframe[0].value), agreed(board)) == (6, "Wed 7 Jan 2026 12:00")


def test_a_date_without_a_time_means_the_end_of_that_day():
    assert "Yes, we can deliver by Wed 7 Jan 2026 24:00" in asking_for(quoted(), date(2026, 1, 7))


def test_a_later_date_is_never_dearer_than_an_earlier_one(monkeypatch):
    def dear_if_asked(result, enquiry):
        found = quote(result, enquiry)
        last = replace(found.offers[-1], price=99.0)
        return replace(found, offers=(*found.offers[:-1], last)) if enquiry.dates else found

    monkeypatch.setattr("pfsoas.solver.quotes.offers.quote", dear_if_asked)
    board = quoted()
    assert "Taking it costs the plan 1.01." in asking_for(board, date(2026, 3, 1))
    entering(board, "Agreed price", 5.0).click("Add to the plan")
    assert "New order 1" in board.work.planned.result.accepted


def test_a_date_that_breaks_a_promise_is_not_answered_with_yes():
    board = quoted()
    assert "01:00 only by breaking other promises." in asking_for(board, date(2026, 1, 5), time(1))
    assert "Taking it costs the plan 13.01." in board.text
    assert "Complete later than promised: First" in board.text


@pytest.mark.parametrize("asked", [(date(2026, 1, 5), time(0, 30)), (date(2026, 1, 5), time(0))])
def test_a_date_that_cannot_be_met_is_refused_and_the_earliest_is_offered(asked):
    board = quoted()
    assert "No, we cannot deliver by" in asking_for(board, *asked)
    assert "no other customer is Mon 5 Jan 2026 03:00, which costs the plan 3.01." in board.text
    assert agreed(board) == "Mon 5 Jan 2026 03:00"


def test_entries_and_the_quote_outlive_a_page_switch():
    board = quoted().choose("Copy from an order", "First").click("Get a quote").open("orders").open("quote")
    assert board.widget("number_input", "A").value == 2
    assert "We can deliver by Mon 5 Jan 2026 04:00" in plain(board.app.header[0].value)


def test_no_plan_a_stale_plan_and_a_bad_enquiry_are_explained():
    board = Dashboard(RIVALS).open("quote")
    assert "a quote needs one" in board.text
    assert "The order has no work" in board.plan().open("quote").click("Get a quote").text
    board.open("orders").widget("text_input", "Revenue").set_value("70")
    board.click("Apply to all orders")
    assert "a quote would not hold" in board.open("quote").text
    assert board.widget("button", "Get a quote").disabled
