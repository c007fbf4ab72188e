from datetime import UTC, datetime

import pytest

from pfsoas.draft.changes import edits
from pfsoas.draft.morning.entries import Correction
from pfsoas.model.clock import HOUR
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.ui.replan import morning_state
from pfsoas.ui.session import open_tabs
from tests.draft.morning.mornings import cells
from tests.readers.test_progress import filled_in
from tests.ui.board import PATIENCE, Dashboard
from tests.ui.test_schedule_page import actions

# Only one plan is on time: A, B and C are sawn from 00:00, and baked from 02:00, 05:00 and 08:00.
ORDERS = """order,revenue,due,deadline,penalty_per_hour,Saw,Oven
A,1000,5,40,10,2,3
B,1000,8,40,10,2,3
C,1000,11,40,10,2,3"""
MACHINES = "machine,running_kw,idle_kw\nSaw,1,1\nOven,1,1"
FLAT = "from,to,price\n00:00,24:00,1"


@pytest.fixture(autouse=True)
def set_clock(monkeypatch):
    def set_to(hour, minute=0):
        monkeypatch.setattr(morning_state, "present_time", lambda: datetime(2026, 1, 5, hour, minute, tzinfo=UTC))

    set_to(5, 30)
    return set_to


def planned(orders=ORDERS, **more):
    board = Dashboard(orders, MACHINES, FLAT, **more)
    board.work.options, board.work.repeatable = Options(iterations=5), True
    return board.plan()


def confirmed():
    return planned().click("Confirm").open("replan")


def replans(board):
    assert board.click("Re-plan now").work.run.finished.wait(PATIENCE)
    assert board.work.run.result, board.work.run.error
    return board.run().open("schedule")


def oven_down(board, hour):
    board.widget("selectbox", "Machine").set_value("Oven")
    board.widget("datetime_input", "Down until").set_value(datetime(2026, 1, 5, hour))
    return board.click("Add the stop")


def uploads(board, box, name, content):
    board.app.file_uploader[box].set_value([(name, content, "text/csv")])
    return board.run()


def restarted(board, same_tab):
    board.tab.autosave()
    open_tabs._tabs.clear()
    return Dashboard(token=board.tab.token if same_tab else None)


def test_confirming_writes_the_promises_and_keeps_the_plan_up_to_date_and_undo_takes_it_back():
    board = planned().click("Confirm")
    assert "3 dates are promised" in board.text and "out of date" not in board.text
    assert cells(board.work.draft, "orders", "promised") == ["05:00", "08:00", "11:00"]
    assert [entry.name for entry in Store().entries()] == ["Confirmed plan from Mon 5 Jan 2026 00:00"]
    board.click("Undo")
    assert not (board.work.confirmed or board.work.draft.table("orders").has("promised") or Store().entries())


def test_a_breakdown_leads_to_calls_and_confirming_renews_those_promises(set_clock):
    board = oven_down(confirmed(), 9)
    assert "C on Oven is no longer frozen" in board.text
    assert "2 customers to call" in actions(replans(board))
    assert "The disturbance costs" in board.open("schedule", "What changed").text
    assert "2 customers to call" in actions(board.click("Confirm"))
    assert cells(board.work.draft, "orders", "promised") == ["05:00", "11:30", "14:30"]
    assert len(Store().entries()) == 2

    set_clock(12)
    board = replans(restarted(board, same_tab=False).click("Re-plan from it").open("replan"))
    result = board.work.planned.result
    assert (result.accepted, result.case.finished, result.money.penalty) == (["C"], ("A", "B"), 0)
    assert not any("to call" in action for action in actions(board))


@pytest.mark.parametrize("same_tab", [True, False])
def test_the_entries_and_the_earlier_plan_outlast_a_restart(same_tab):
    board = oven_down(confirmed(), 9)
    board.work.morning = board.work.morning.correcting(Correction("B", "Oven", hours_left="4"))
    before = replans(board.run()).work
    board = restarted(board, same_tab)
    board = board if same_tab else board.click("Re-plan from it")
    assert (board.work.morning, board.work.draft) == (before.morning, before.draft)
    assert "The disturbance costs" in board.open("schedule", "What changed").text
    assert "Oven is down until Mon 5 Jan 2026 09:00" in board.open("replan").text


def test_a_confirmed_plan_opens_from_the_scenarios_and_outlasts_further_runs():
    confirmed()
    board = Dashboard().open("scenarios").click("Open")
    assert board.work.is_confirmed and "out of date" not in board.open("schedule").text
    board.work.change(edits.set_for_all(board.work.draft, "tariff", {"price": "2"}))
    board.plan()
    assert board.work.confirmed and not board.work.is_confirmed
    assert "not confirmed yet" in board.open("replan").text
    assert replans(board).work.planned.case.prices.prices.min() == 2


def test_a_deleted_confirmed_plan_is_reported_and_its_promises_stay():
    board = confirmed()
    Store().delete(Store().entries()[0])
    board = restarted(board, same_tab=True)
    assert "no longer among the scenarios" in board.text and board.work.draft.table("orders").has("promised")


def test_an_impossible_entry_stops_the_plan_and_stays_when_the_time_is_changed():
    board = confirmed()
    board.work.morning = board.work.morning.correcting(Correction("B", "Oven", end="07:00"))
    run = board.work.run
    assert "B on Oven, column 'Ended at'" in board.run().click("Re-plan now").text and board.work.run is run
    board.widget("datetime_input", "Re-plan from").set_value(datetime(2026, 1, 5, 7, 30))
    assert "cannot be true" not in board.run().text
    assert replans(board).work.planned.case.finished == ("A", "B")


def test_an_order_is_added_as_a_copy_of_a_finished_one_and_another_is_cancelled():
    board = replans(confirmed()).click("Confirm").open("replan").choose("Copy from an order", "A")
    assert "The revenue is empty" in board.click("Add the order").text
    board.widget("number_input", "Revenue").set_value(70.0)
    board.click("Add the order").widget("selectbox", "Order").set_value("C")
    assert "cancelled: C" in board.click("Remove the order").text
    assert "cancelled: C" not in board.click("Undo").text
    new = replans(board).work.planned.case.orders[-1]
    assert (new.name, new.revenue, new.durations, new.promised) == (
        "New order 1",
        70,
        (2 * HOUR, 3 * HOUR),
        47.5 * HOUR,
    )


def test_todays_list_names_the_unfinished_orders_that_it_lacks():
    today = b"order,revenue,due,deadline,Saw,Oven\nB,1000,8,40,2,3\nD,500,20,40,1,1"
    board = uploads(confirmed(), 0, "today.csv", today)
    assert "New: D." in board.text and "so they are kept: C." in board.text
    assert replans(board.click("Cancel them")).work.planned.result.accepted == ["B", "D"]


def test_todays_list_in_a_new_tab_points_to_the_confirmed_plan():
    confirmed()
    assert "not linked to 'Confirmed plan" in Dashboard().upload({"orders.csv": ORDERS}).text


def test_uploaded_progress_fills_the_checklist_and_a_wrong_file_changes_nothing():
    board = uploads(confirmed(), 1, "progress.csv", b"order,machine,end,hours_left\nZ,Saw,,")
    assert "progress.csv, row 2, column 'order'" in board.text and not board.work.morning.corrections
    uploads(board, 1, "progress.csv", b"order,machine,end,hours_left\nA,Oven,,1")
    assert "2 operations are not in your file" in board.text
    case = replans(board.click("Mark them as not started")).work.planned.case
    assert [order.durations for order in case.orders] == [(0, HOUR), (2 * HOUR, 3 * HOUR), (2 * HOUR, 3 * HOUR)]


@pytest.mark.parametrize("page", ["replan", "start"])
def test_our_dispatch_lists_come_back_filled_in(page):
    board = confirmed()
    entries = {("1 Saw", "Run", "A"): ("x", None), ("1 Saw", "Run", "B"): (None, 0.5)}
    uploads(board.open(page), -1, *filled_in(board.work.planned.result, entries))
    assert "Read: progress of 2 operations" in board.text and "not in your file" not in board.text
    case = replans(board.open("replan")).work.planned.case
    assert [order.durations for order in case.orders] == [(0, 3 * HOUR), (HOUR / 2, 3 * HOUR), (2 * HOUR, 3 * HOUR)]


def test_moving_the_start_elsewhere_gets_a_warning_that_leads_to_that_time():
    board = confirmed().open("orders")
    assert "nobody has said" not in board.text
    board.widget("datetime_input", "Plan starts").set_value(datetime(2026, 1, 5, 9))
    assert "after 6 operations of the confirmed plan" in board.run().text
    assert board.click("Say what was done").app.title[0].value == "Re-plan"
    case = replans(board.open("replan")).work.planned.case
    assert (case.clock.origin.hour, case.finished, case.orders[0].due) == (9, ("A", "B"), 2 * HOUR)
    assert "nobody has said" not in board.text


def test_a_line_from_files_shows_its_tables_and_its_faults_lead_there():
    files = {"progress": "order,machine,end\nA,Saw,3", "planned": "order,machine,start\nB,Saw,2026-01-05 01:00"}
    board = Dashboard(ORDERS, MACHINES, FLAT, **files).open("run")
    assert "1 thing to mend on the Re-plan page" in board.text
    assert "has not happened yet" in board.open("replan").text and len(board.app.dataframe) == 2
    assert uploads(board, 1, "progress.csv", b"order,machine,end\nA,Saw,-1").work.checked.case
    board.open("orders").widget("datetime_input", "Plan starts").set_value(datetime(2026, 1, 5, 2))
    assert "after 1 operation of the confirmed plan" in board.run().text


@pytest.mark.parametrize("is_replanned", [False, True])
def test_a_quote_on_a_running_line_is_added_and_survives_re_planning(is_replanned):
    board = replans(confirmed()).click("Confirm") if is_replanned else confirmed()
    board.open("quote").choose("Copy from an order", "A").click("Get a quote")
    board.widget("number_input", "Agreed price").set_value(50.0)
    result = board.click("Add to the plan").work.planned.result
    assert result.accepted[-1] == "New order 1" and result.money.penalty == 0
    assert "New order 1" in replans(board.open("replan")).work.planned.result.accepted
