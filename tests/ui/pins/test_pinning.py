import threading

import pytest

from pfsoas.draft.changes.pin_edits import Pin, pins_of
from pfsoas.draft.morning import frozen
from pfsoas.errors import NoPlanError
from pfsoas.language import phrase
from pfsoas.model.clock import HOUR
from pfsoas.solver.options import Options
from pfsoas.ui.pins import pin_runs
from tests.cases import DEAR_MORNING
from tests.ui.board import PATIENCE, Dashboard

HEAD = "order,revenue,due,deadline,penalty_per_hour,A\n"
# Power costs 3 until 04:00 and 1 after it, so Gear is best at 04:00 and Axle at 06:00.
TWO = HEAD + "Gear,100,6,6,0,2\nAxle,50,8,12,5,2"


class AtTheChart(Dashboard):
    def run(self):
        self.app.session_state["schedule tab"] = "Final plan"  # AppTest forgets which tab is open.
        return super().run()


def planned(orders=TWO, *machines, **more):
    board = AtTheChart(orders, *machines, tariff=DEAR_MORNING, **more)
    board.work.options, board.work.repeatable = Options(iterations=5), True
    return board.plan()


def editing(board, order, start=None):
    board.click("Pin an operation").choose("Order", order)
    if start:
        field = board.widget("datetime_input", "Start")
        field.set_value(field.value.replace(hour=int(start[:2]), minute=int(start[3:])))
    return board.run()


def settled(board):
    if pending := pin_runs.of(board.work).pending:
        assert pending.run.finished.wait(PATIENCE)
    return board.run()


def pinning(board, order, start):
    return settled(editing(board, order, start).click("Pin it and plan the rest"))


def starts(board):
    result = board.work.planned.result
    return dict(zip(result.accepted, (result.plan.starts[result.plan.firsts] / HOUR).tolist(), strict=True))


def clicking_in_list(board, label):
    board.app.session_state["pin list"] = True
    board.run().app.session_state["pin list"] = True
    return settled(board.click(label))


def test_a_plan_without_pins_shows_only_one_button_for_them():
    board = planned()
    assert [button.label for button in board.app.button if "pin" in button.label.lower()] == ["Pin an operation"]
    assert not any("Pins" in fold.label for fold in board.app.expander) and not board.app.datetime_input


def test_pinning_in_place_costs_nothing_and_moves_nothing():
    board = settled(editing(planned(), "Axle").click("Pin it where it is"))
    assert pins_of(board.work.checked.case) == [Pin(1, 0, 6 * HOUR)]
    assert "Net revenue stays at 146.00. Nothing is overdue." in board.text
    assert "No unpinned operation moved" in board.text
    assert "out of date" not in board.text


def test_the_rest_is_planned_around_a_pin_and_its_price_is_shown():
    board = pinning(planned(), "Axle", "04:00")
    assert starts(board)["Gear"] <= 2 and starts(board)["Axle"] == 4
    assert "Net revenue falls by 4.00, to 142.00." in board.text
    assert "Pinned: Axle on A, from Mon 5 Jan 2026 04:00." in board.text
    assert "1 unpinned operation moved" in board.text


def test_the_price_names_later_and_dropped_orders():
    assert "Later for the customer: Axle by 1 h 30 min." in pinning(planned(), "Axle", "07:30").text
    board = pinning(planned(HEAD + "Gear,100,4,4,0,3\nAxle,50,8,8,0,2"), "Axle", "01:00")
    assert "Dropped: Gear." in board.text


def test_the_price_counts_overdue_hours():
    board = planned("order,revenue,due,deadline,promised,A\nGear,100,4,4,4,2")
    assert "Overdue hours rise by 3 h, to 3 h." in pinning(board, "Gear", "05:00").text


def test_undo_restores_the_inputs_and_the_plan_step_by_step():
    board, steps = planned(), []
    for order, start in (("Axle", "09:00"), ("Gear", "01:00"), ("Axle", "03:00")):
        steps.append((board.work.draft, board.work.planned))
        pinning(board, order, start)
    assert starts(board) == {"Gear": 1, "Axle": 3}
    board.click("Close")
    for draft, plan in reversed(steps):
        board.click("Undo")
        assert board.work.draft is draft and board.work.planned is plan
    assert "Undo" not in [button.label for button in board.app.button]


def test_a_pin_that_breaks_a_rule_is_refused_with_the_rule():
    board = editing(planned(), "Gear", "05:00")
    assert "It cannot go there" in board.text and "deadline" in board.text
    assert board.widget("button", "Pin it and plan the rest").disabled
    assert not board.work.history


def test_pins_in_the_way_are_named_and_freed_only_on_request():
    board = editing(pinning(planned(), "Gear", "03:00"), "Axle", "04:00")
    assert "Other pins or frozen work are in the way" in board.text
    assert "Gear on A, from Mon 5 Jan 2026 03:00" in board.text
    assert pins_of(board.work.checked.case) == [Pin(0, 0, 3 * HOUR)]
    settled(board.click("Free that pin, and pin this"))
    assert pins_of(board.work.checked.case) == [Pin(1, 0, 4 * HOUR)]
    assert "Freed: Gear on A." in board.text


def test_running_work_says_why_it_cannot_be_pinned():
    board = editing(planned(progress="order,machine,hours_left\nGear,A,1"), "Gear")
    assert "Gear is already running on A" in board.text
    assert not board.app.datetime_input


def test_an_operation_is_given_another_machine_with_or_without_a_start():
    machines = "machine,stage,running_kw\nOld,A,5\nNew,A,1"
    board = editing(planned(HEAD + "Gear,100,6,6,0,2", machines), "Gear").choose("Machine", 0)
    board.widget("checkbox", "Pin only the machine").check()
    settled(board.run().click("Pin it and plan the rest"))
    assert pins_of(board.work.checked.case) == [Pin(0, 0, None)]
    assert "Net revenue falls by 8.00" in board.text


def test_pins_are_freed_in_the_dialog_or_from_the_list():
    board = planned(
        TWO + "\nBolt,50,20,20,0,1", planned="order,machine,start,pinned\nGear,A,0,yes\nAxle,A,2,yes\nBolt,A,9,yes"
    )
    assert "Net revenue rises by 4.00" in settled(editing(board, "Gear").click("Free it")).text
    assert "Freed: Axle on A." in clicking_in_list(board, "Free").text
    assert pins_of(board.work.checked.case) == [Pin(2, 0, 9 * HOUR)]
    assert pins_of(clicking_in_list(board.click("Undo"), "Free all").work.checked.case) == []


def test_a_gain_that_only_the_further_search_found_is_not_credited_to_the_pin():
    board = AtTheChart(HEAD + "Gear,100,6,6,0,2", tariff=DEAR_MORNING)
    board.work.options = Options("its-oar", iterations=1)  # It never waits for cheap hours.
    pinning(board.plan(), "Gear", "04:00")
    assert "Net revenue rises by 4.00" in board.text
    assert "The gain comes only from searching further" in board.text


def test_the_move_that_a_pin_spares_is_not_passed_off_as_a_gain():
    board = planned(HEAD + "Gear,100,6,6,0,2", planned="order,machine,start\nGear,A,0")
    board.work.change(board.work.draft.with_settings(cost_per_move="9"))
    text = pinning(board.plan(), "Gear", "04:00").text
    assert "Net revenue rises by 4.00" in text and "9.00 for moves is not charged" in text
    assert "searching further" not in text


def test_a_run_that_finds_no_plan_changes_nothing(monkeypatch):
    def no_plan(*_arguments):
        raise NoPlanError(phrase("No room was found."), (), certain=False)

    board = planned()
    before = board.work.draft, board.work.planned
    monkeypatch.setattr("pfsoas.solver.solve.run", no_plan)
    assert "nothing was changed" in pinning(board, "Axle", "04:00").text and "No room was found." in board.text
    assert (board.work.draft, board.work.planned) == before


@pytest.mark.parametrize("meanwhile", ["cancel", "edit"])
def test_a_run_is_dropped_if_it_is_cancelled_or_the_inputs_change(monkeypatch, meanwhile):
    board, may_end = planned(), threading.Event()
    before = board.work.planned
    monkeypatch.setattr("pfsoas.solver.solve.run", lambda *_arguments: may_end.wait(PATIENCE) and before.result)
    assert editing(board, "Axle", "04:00").click("Pin it and plan the rest").app.get("progress")
    if meanwhile == "cancel":
        board.click("Cancel")
    else:
        board.work.change(board.work.draft.with_settings(currency="EUR"))
    may_end.set()
    assert ("changed in the meantime" in settled(board).text) == (meanwhile == "edit")
    assert board.work.planned is before and not pins_of(board.work.checked.case)


def test_a_plan_that_is_out_of_date_cannot_be_pinned():
    board = planned()
    board.work.change(board.work.draft.with_settings(currency="EUR"))
    assert "Plan again before you pin" in editing(board, "Gear").text


def test_the_repeated_hour_is_asked_about_and_the_skipped_hour_refused():
    board = editing(planned(start="2026-10-25 00:00", timezone="Europe/Berlin"), "Axle", "02:30")
    board.widget("radio", "This time happens twice").set_value(1)
    settled(board.run().click("Pin it and plan the rest"))
    assert starts(board)["Axle"] == 3.5
    assert (
        "the clocks skip it"
        in editing(planned(start="2026-03-29 00:00", timezone="Europe/Berlin"), "Axle", "02:30").text
    )


def test_a_confirmed_plan_is_pinned_at_its_promised_dates_and_undo_leaves_it_confirmed():
    board = planned(HEAD + "Gear,100,6,6,0,2\nAxle,50,2,12,0.5,2").click("Confirm")
    assert board.work.planned.result.tnr == 143
    settled(editing(board, "Gear").click("Pin it where it is"))
    assert "Net revenue stays at 146.00" in board.text and "the confirmed plan counts as 146.00" in board.text
    assert all(order.is_committed for order in board.work.checked.case.orders)
    assert "out of date" not in board.click("Undo").text and board.work.is_confirmed


def test_frozen_work_that_is_freed_and_pinned_again_is_the_planners_own():
    board = planned(planned="order,machine,start\nGear,A,2026-01-05 04:00")
    board.work.change(frozen.with_frozen(board.work.draft, board.work.checked.case, 5))
    settled(editing(board.plan(), "Gear").click("Free it"))
    assert "0 operations start in the 5 frozen hours" in board.text
    settled(editing(board, "Gear").click("Pin it where it is"))
    assert [row["order"] for row in frozen.own_pins(board.work.draft)] == ["Gear"]


def test_when_no_plan_is_found_freeing_the_pins_that_leave_no_room_is_offered():
    orders = "order,revenue,due,deadline,required,A\nGear,100,9,9,,2\nAxle,50,9,9,,2\nX,50,7,7,yes,2\nY,50,7,7,yes,2"
    board = pinning(planned(orders, planned="order,machine,start,pinned\nGear,A,1,yes"), "Axle", "05:00")
    assert "nothing was changed" in board.text and "Other pins may be in the way: Gear on A." in board.text
    settled(board.click("Free that pin, and pin this"))
    assert pins_of(board.work.checked.case) == [Pin(1, 0, 5 * HOUR)]


def test_committed_work_can_be_pinned_long_after_every_deadline():
    board = editing(planned("order,revenue,due,deadline,promised,A\nGear,100,4,4,4,2"), "Gear")
    field = board.widget("datetime_input", "Start")
    field.set_value(field.value.replace(day=12, hour=0))
    assert starts(settled(board.run().click("Pin it and plan the rest"))) == {"Gear": 7 * 24}


def test_the_chart_of_what_changed_can_be_pinned_too():
    board = Dashboard(TWO, tariff=DEAR_MORNING, planned="order,machine,start\nGear,A,0").plan()
    board.open("schedule", "What changed")
    assert board.app.get("plotly_chart")[0].proto.alt == "The new plan, drawn over the known one"
    assert "Pinned: Axle on A" in pinning(board, "Axle", "09:00").text
