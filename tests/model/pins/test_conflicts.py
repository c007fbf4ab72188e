"""Each contradiction is named, and a case that has a plan has none."""

import pytest

from pfsoas.model.pins.conflicts import conflicts
from tests.cases import make_case
from tests.running_cases import random_running

ORDERS = "order,revenue,release,due,deadline,promised,family,A,B\nX,9,0,20,20,20,x,2,2\nY,9,1,20,20,,y,1,1"
BRIDGE = "\nZ,0,0,20,20,,z,1,"
PLAIN = "machine,running_kw\nA,10\nB,10"
RUNNING = "order,machine,hours_left\nX,A,3"
CHANGEOVER = "machine,from_family,to_family,hours\nA,x,y,3"
LIMIT = "limit_kw\n15"


def with_column(column, first, second):
    return f"machine,running_kw,{column}\nA,10,{first}\nB,10,{second}"


def pinned(pins, orders=ORDERS, machines=PLAIN, **tables):
    """`pins` is like 'X,A,2 Y,B,5'."""
    planned = "\n".join(["order,machine,start,pinned", *(f"{pin},yes" for pin in pins.split())])
    return make_case(orders, machines, planned=planned, **tables)


def named(case, pins):
    return " ".join(case.orders[order].name + case.machines[machine].name for order, machine in pins)


@pytest.mark.parametrize(
    ("pins", "tables", "blamed", "words"),
    [
        ("X,A,-1", {}, "XA", "That time has passed"),
        ("Y,A,0", {}, "YA", "Y is not released until Mon 5 Jan 2026 01:00"),
        ("X,A,3", {"downtime": "machine,from,to\nA,2,6"}, "XA", "A is down, and works again on Mon 5 Jan 2026 06:00"),
        ("X,A,3", {"shifts": "machine,from,to\n,06:00,22:00"}, "XA", "A is closed until Mon 5 Jan 2026 06:00"),
        ("X,A,1", {"downtime": "machine,from,to\nA,2,6"}, "XA", "A stops on Mon 5 Jan 2026 02:00"),
        ("X,A,1 Y,A,2", {}, "YA XA", "X is pinned to A until Mon 5 Jan 2026 03:00"),
        ("Y,A,2", {"progress": RUNNING}, "YA", "X runs on A until Mon 5 Jan 2026 03:00"),
        ("X,A,0 Y,A,4", {"changeovers": CHANGEOVER}, "YA XA", "the changeover after it takes 3 h"),
        ("Y,A,2", {"changeovers": CHANGEOVER, "machines": with_column("family", "x", "")}, "YA", "A is set up for x"),
        ("X,A,1", {"machines": with_column("warmup_hours", 2, "")}, "XA", "A is cold"),
        ("X,B,1", {}, "XB", "X cannot be at B before Mon 5 Jan 2026 02:00"),
        ("X,A,1 X,B,3", {"machines": with_column("min_wait_hours", "", 1)}, "XB XA", "a wait of 1 h"),
        ("X,A,0 X,B,4", {"machines": with_column("max_wait_hours", "", 1)}, "XB XA", "longer than the 1 h"),
        (
            "X,A,0",
            {"machines": with_column("max_wait_hours", "", 1), "downtime": "machine,from,to\nB,0,6"},
            "XA",
            "X would wait for B longer",
        ),
        ("Y,A,19", {}, "YA", "its deadline is Mon 5 Jan 2026 20:00"),
        ("X,A,0 Y,A,2 Y,B,6 X,B,8", {}, "XB YB YA XA", "X is ahead of Y on A"),
        ("Y,B,6 X,B,8", {"progress": RUNNING}, "XB YB", "Orders may not overtake"),
        ("X,A,0 Y,A,2 Y,B,3", {}, "YB YA XA", "Y may not overtake X, which cannot be done on B before"),
        ("Y,A,1 X,B,3", {"orders": ORDERS.replace("y,1,1", "y,1,")}, "XB YA", "Pinned work is in its way: Y on A"),
        ("X,B,2 Y,A,3", {"demand": LIMIT}, "YA XB", "at least 20.0 kW on Mon 5 Jan 2026 03:00, above the limit of 15"),
    ],
)
def test_a_contradiction_is_named_with_its_pins_and_its_rule(pins, tables, blamed, words):
    case = pinned(pins, **tables)
    [conflict] = conflicts(case)
    assert named(case, conflict.pins) == blamed
    assert str(conflict.why).startswith(f"{blamed[0]} cannot start on {blamed[1]} on ")
    assert words in str(conflict.why) and "free it" in str(conflict.why)


def test_running_work_that_passes_a_limit_is_named():
    [conflict] = conflicts(make_case(ORDERS, PLAIN, progress=f"{RUNNING}\nY,B,1", demand=LIMIT))
    assert conflict.pins == ()
    assert "X on A with 10.0 kW, Y on B with 10.0 kW" in str(conflict.why)


def test_pins_that_leave_a_required_order_no_room_are_named():
    orders = "order,revenue,due,deadline,required,A\nX,9,20,20,no,2\nY,9,3,3,yes,2\nZ,9,20,20,no,1"
    case = pinned("X,A,1 Z,A,9", orders, "machine,running_kw\nA,1")
    [conflict] = conflicts(case)
    assert named(case, conflict.pins) == "XA" and "The required order Y finds no room" in str(conflict.why)


@pytest.mark.parametrize(
    ("pins", "tables"),
    [
        ("X,A,0 Y,A,4", {"changeovers": CHANGEOVER, "orders": ORDERS + BRIDGE}),
        ("X,A,1", {"machines": with_column("warmup_hours,warm", "2,yes", ",")}),
        ("X,A,2 Y,A,4", {"machines": with_column("warmup_hours", 2, "")}),
        ("X,B,9", {"machines": with_column("max_wait_hours", "", 1), "progress": RUNNING}),
        ("X,B,9", {"machines": with_column("max_wait_hours", "", 1)}),
        ("X,A,1", {"machines": with_column("can_pause", "yes", ""), "downtime": "machine,from,to\nA,2,6"}),
        ("X,A,100", {}),
        ("Y,B,1 X,B,3", {"progress": f"{RUNNING}\nY,A,"}),
    ],
    ids=["bridge", "warm", "stays on", "overdue wait", "later start", "pause", "overdue order", "past sequence"],
)
def test_what_a_plan_can_still_arrange_is_no_conflict(pins, tables):
    assert conflicts(pinned(pins, **tables)) == []


@pytest.mark.parametrize("seed", range(40))
def test_a_case_with_a_plan_has_no_conflict(seed):
    assert conflicts(random_running(seed, odd_seconds=seed % 2, orders=6, span=24)) == []
