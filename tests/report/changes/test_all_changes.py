from dataclasses import replace

from pfsoas.report.changes import changes_of, sentences, tables
from pfsoas.report.words import cell
from tests.cases import make_case
from tests.report.plans import shift_work
from tests.report.running import after_the_breakdown, at_three, monday, planned, undisturbed


def shown(listing):
    return [[cell(value).removeprefix("Mon 5 Jan 2026 ") for value in row] for row in listing.rows]


def kinds(changes):
    return [(each.kind, each.name) for each in changes.orders]


def test_there_is_nothing_to_compare_with_unless_a_plan_was_confirmed():
    orders = "order,revenue,due,deadline,promised,A\nX,9,9,9,,1\nY,9,9,9,5,1"
    wishes = make_case(orders, planned="order,machine,start,pinned\nX,A,0,yes")
    assert changes_of(shift_work()) is None
    assert changes_of(planned(wishes, "X A 0 1", "Y A 1 2")) is None


def test_a_plan_that_runs_as_known_has_no_calls_and_no_moves():
    changes = changes_of(undisturbed())
    assert sentences.calls(changes) == "Every promise is kept"
    assert sentences.others(changes) == ["Finished (1): W.", "No operation has moved."]


def test_calls_give_the_promise_and_the_new_date():
    changes = changes_of(after_the_breakdown())
    assert sentences.calls(changes) == "2 customers to call"
    assert shown(tables.calls(changes)) == [
        ["X", "04:00", "07:00", "3.00", ""],
        ["Y", "05:00", "08:00", "3.00", "1 h past its deadline"],
    ]
    assert tables.calls(changes).stressed_rows() == [False, True]


def test_an_order_that_was_planned_late_needs_a_call_only_if_it_is_later_still():
    case = at_three(planned="order,machine,start\nY,Saw,0\nY,Oven,2")
    as_known, later = (changes_of(planned(case, "X Oven 0 1", "Y Saw 0 1", f"Y Oven {t} {t + 1}")) for t in (2, 3))
    assert (as_known.calls, [row.change for row in tables.records(as_known)]) == ([], ["still_late", "finished"])
    assert "Late, but no later than in the last plan (1): Y." in sentences.others(as_known)
    assert [each.dates.name for each in later.calls] == ["Y"]


def test_a_new_stop_does_not_pass_for_lateness_that_was_known():
    """The oven may pause, so the known start still holds, but the end does not."""
    case = at_three(downtime="machine,from,to\nOven,1.5,2.5")
    case = replace(case, machines=tuple(replace(machine, can_pause=True) for machine in case.machines))
    changes = changes_of(planned(case, "X Oven 0 1", "Y Saw 0 1", "Y Oven 1 3"))
    assert ([each.dates.name for each in changes.calls], changes.moves) == (["Y"], [])


def test_only_the_earlier_result_tells_of_cancelled_orders_and_of_new_ones_that_are_not_taken():
    alone, with_earlier = changes_of(after_the_breakdown()), changes_of(after_the_breakdown(), monday())
    assert (kinds(alone), alone.cost) == ([("taken", "Rush"), ("finished", "W")], None)
    assert kinds(with_earlier) == [("taken", "Rush"), ("not_taken", "Huge"), ("cancelled", "Z"), ("finished", "W")]


def test_an_order_of_the_known_plan_that_was_never_promised_can_be_dropped():
    case = at_three("Z,100,3,6,,10,1,1", planned="order,machine,start\nZ,Saw,1\nZ,Oven,2")
    changes = changes_of(planned(case, "X Oven 0 1", "Y Saw 0 1", "Y Oven 1 2"))
    assert ("dropped", "Z") in kinds(changes)


def test_moves_are_those_that_the_money_counts():
    result = after_the_breakdown()
    for changes in (changes_of(result), changes_of(result, monday())):
        assert shown(tables.moves(changes)) == [["Y", "Oven", "04:00", "07:00", "3.00"]]
        assert (len(changes.moves), changes.known_operations) == (result.money.moves, 2)


def test_a_pin_elsewhere_is_listed_as_the_planners_own_move():
    case = at_three(planned="order,machine,start,pinned\nY,Saw,0,\nY,Oven,2,yes")
    result = planned(case, "X Oven 0 1", "Y Saw 0 1", "Y Oven 2 3")
    assert sentences.moves(changes_of(result, monday())) == "1 operation of 2 has moved: 1 pinned by you."
    assert result.money.moves == 0
