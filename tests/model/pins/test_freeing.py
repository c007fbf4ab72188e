"""Only the pins that must go are set free, and then there is a plan."""

import random

import pytest

import pfsoas
from pfsoas.draft.to_case import build_case
from pfsoas.model.pins import trial_plan
from pfsoas.model.pins.conflicts import conflicts
from pfsoas.model.pins.freeing import pins_to_free
from pfsoas.model.pins.pinned_line import pins_of
from tests.cases import make_case
from tests.disturbed_cases import disturbed, frozen_draft, with_wish, without_pins

ORDERS = "order,revenue,due,deadline,promised,A,B,C\n" + "\n".join(f"{name},9,30,30,30,1,1,1" for name in "XYZ")
STARTS = {"XA": 0, "XB": 1, "XC": 2, "YA": 1, "YB": 2, "YC": 3, "ZA": 6, "ZB": 7, "ZC": 8}
PLAIN = "machine,running_kw\nA,10\nB,10\nC,10"
NO_WAIT = "machine,running_kw,max_wait_hours\nA,10,\nB,10,0\nC,10,"


def freed(machines=PLAIN, wish=None, starts=STARTS, **tables):
    """The reason for each freed pin. `wish` moves pins and keeps them."""
    wish = wish or {}
    rows = (f"{order},{machine},{start},yes" for (order, machine), start in (starts | wish).items())
    case = make_case(ORDERS, machines, planned="\n".join(["order,machine,start,pinned", *rows]), **tables)
    found = pins_to_free(case, [("XYZ".index(order), "ABC".index(machine)) for order, machine in wish])
    return {"XYZ"[order] + "ABC"[machine]: why.code.removeprefix("pin_") for order, machine, why in found}


def down(machine, start, end):
    return f"machine,from,to\n{machine},{start},{end}"


def test_a_breakdown_frees_its_operation_and_what_follows_on_the_route():
    assert freed(downtime=down("B", 2, 4)) == {"YB": "down", "YC": "early"}


def test_an_order_that_may_not_overtake_is_freed_with_the_one_ahead():
    assert freed(downtime=down("C", 2, 3)) == {"XC": "down", "YC": "sequence"}


def test_a_longest_wait_frees_the_operation_before():
    assert freed(NO_WAIT, downtime=down("B", 7, 9)) == {"ZA": "wait", "ZB": "down"}


def test_work_that_runs_longer_frees_a_pin_that_would_now_pass_the_limit():
    starts = {"YA": 1, "ZA": 6}
    assert freed(starts=starts, progress="order,machine,hours_left\nX,C,2", demand="limit_kw\n15") == {"YA": "power"}


def test_others_give_way_to_a_wish():
    assert freed(wish={"YC": 7.5}) == {"ZC": "busy"}
    assert freed(wish={"YC": 8.5}).keys() == {"ZC"}


def test_a_moved_order_gives_up_its_own_pins_before_others_do():
    assert freed(wish={"XC": 10}).keys() == {"XA", "XB"}


def test_nothing_gives_way_to_an_impossible_wish():
    assert freed(wish={"ZC": 2}, downtime=down("A", 0, 1), starts={"YA": 1, "XC": 9}) == {}


def test_a_pin_is_freed_if_two_orders_need_the_same_hour_before_their_pins(monkeypatch):
    machines, starts = "machine,stage,running_kw\nA,,10\nB,,10\nC,,10\nD,C,10", {"XB": 2, "YC": 2, "ZA": 1, "ZC": 9}
    assert freed(machines, starts=starts) == {"YC": "no_room"}
    monkeypatch.setattr(trial_plan, "MOST_WORK", 0)
    assert freed(machines, starts=starts) == {"YC": "no_room", "ZC": "no_room"}


@pytest.mark.parametrize("seed", range(24))
def test_nothing_is_freed_until_something_changes_and_then_a_plan_is_found(seed):
    draft, rng = frozen_draft(seed, odd_seconds=seed % 2), random.Random(seed)
    unchanged = build_case(draft)
    assert (pins_to_free(unchanged), conflicts(unchanged)) == ([], [])
    wished, wish = with_wish(unchanged, rng)
    for case, keep in ((disturbed(draft, rng), []), (wished, [wish])):
        found = pins_to_free(case, keep)
        assert {each[:2] for each in found} <= pins_of(case).keys() - keep
        if not conflicts(without_pins(case, pins_of(case).keys() - keep)):
            assert bool(found) >= bool(conflicts(case))
            assert pfsoas.solve(without_pins(case, found), "ehts", iterations=3).accepted
