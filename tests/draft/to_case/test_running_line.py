"""Progress, promises, the known plan and the machines' state, from their tables to a case."""

import pytest

from pfsoas import InputError
from pfsoas.model.running_line import Begun, Planned
from tests.cases import make_case

HOUR = 3600
MACHINES = "machine,stage,running_kw\nSaw,,5\nOld,Oven,9\nNew,Oven,9\nPack,,1"
ORDERS = "order,revenue,due,deadline,Saw,Oven,Old,Pack\nX,240,8,9,1,2,,3\nY,240,8,9,1,2,no,\nZ,240,8,9,,2,,3"
PROGRESS, PLANNED = "order,machine,end,hours_left\n", "order,machine,start,pinned\n"


def running(progress="", planned="", orders=ORDERS, machines=MACHINES, **more):
    return make_case(orders, machines, progress=PROGRESS + progress, planned=PLANNED + planned, **more)


def notes(case):
    return {note.code: str(note) for note in case.assumptions}


def test_the_furthest_row_counts_and_earlier_stages_are_finished():
    x, y, z = running("X,New,,0.5\nY,Saw,-1.5,").orders
    assert (x.durations, x.begun) == ((0, 0, 1800, 3 * HOUR), Begun(2, is_running=True))
    assert (y.durations, y.begun) == ((0, 0, 2 * HOUR, 0), Begun(0, end=-5400))
    assert (z.begun, z.is_committed, x.is_committed) == (None, False, True)


def test_an_order_with_nothing_left_is_no_part_of_the_case():
    case = running("Y,New,2026-01-04 23:00,0\nY,Saw,-5,", "Y,Pack,1,yes")
    assert ([order.name for order in case.orders], case.finished) == (["X", "Z"], ("Y",))
    assert "Y" in notes(case)["orders_finished"]


def test_if_every_order_is_finished_the_remedy_is_to_add_some():
    with pytest.raises(InputError, match=r"Every order is finished.*Add new orders"):
        running("X,Pack,,\nY,New,,\nZ,Pack,,")


def test_what_has_happened_is_a_fact_even_where_it_broke_a_rule():
    case = running("Y,Old,,1\nZ,Saw,-1,\nX,Saw,-1,\nX,New,-3,")
    assert [order.durations for order in case.orders] == [(0, 0, 0, 10800), (0, 3600, 0, 0), (0, 7200, 7200, 10800)]
    assert "Z on Saw, Y on Old" in notes(case)["progress_without_work"]


@pytest.mark.parametrize(
    ("table", "rows", "row", "column", "code"),
    [
        ("progress", "X,Saw,,1\nY,Saw,,1", 3, "hours_left", "machine_busy"),
        ("progress", "X,Saw,,1\nX,Old,,1", 2, "hours_left", "runs_twice"),
        ("progress", "X,Old,-1,\nX,Saw,,1", 3, "hours_left", "runs_behind"),
        ("progress", "X,Saw,2026-01-05 00:01,", 2, "end", "ends_in_future"),
        ("progress", "W,Saw,,", 2, "order", "not_an_order"),
        ("progress", "X,Oven,,", 2, "machine", "not_a_machine"),
        ("progress", "X,,-1,", 2, "machine", "empty_cell"),
        ("progress", "X,Old,-1,\nX,New,-1,", 3, "machine", "repeated_operation"),
        ("progress", "X,Saw,,-1", 2, "hours_left", "negative"),
        ("progress", "X,Saw,soon,", 2, "end", "not_a_time"),
        ("planned", "W,Saw,1,", 2, "order", "not_an_order"),
        ("planned", "X,Drill,1,", 2, "machine", "not_a_machine"),
        ("planned", "X,Old,1,\nX,New,2,", 3, "machine", "repeated_operation"),
        ("planned", "X,Saw,1,maybe", 2, "pinned", "not_a_flag"),
        ("planned", "Y,Old,1,yes", 2, "machine", "pin_without_work"),
        ("planned", "Z,Saw,,yes", 2, "machine", "pin_without_work"),
    ],
)
def test_what_cannot_be_true_is_refused_by_cell(table, rows, row, column, code):
    with pytest.raises(InputError) as refusal:
        running(**{table: rows})
    assert [(f.file, f.row, f.column, f.problem.code) for f in refusal.value.faults] == [
        (f"{table}.csv", row, column, code)
    ]


def test_planned_rows_count_only_for_work_that_is_still_to_begin():
    x, y, z = running("X,Old,,1", "X,Saw,-2,yes\nX,New,1,yes\nX,Pack,2,\nY,Old,3,\nZ,Saw,1,\nZ,New,,yes").orders
    assert (x.planned, y.planned, z.planned) == ((Planned(3, 7200),), (Planned(1, 10800),), (Planned(2, None, True),))
    assert z.must_be_accepted and not y.must_be_accepted


def test_a_promised_day_ends_at_midnight_and_decides_what_is_already_due():
    orders = "order,revenue,due,deadline,promised,A\nX,240,-2,30,2026-01-05,1\nY,240,5,5,-1,1\nZ,240,2,3,4,1"
    case = make_case(orders)
    assert [order.promised for order in case.orders] == [24 * HOUR, -HOUR, 4 * HOUR]
    said = notes(case)
    assert said["already_due"].endswith(": Y.") and "promise of Z lies" in said["promised_after_deadline"]
    assert "missing for X, Z:" in said["no_penalty"] and "missing for Y:" in said["no_penalty_committed"]
    assert case.orders[1].penalty_per_second * HOUR == pytest.approx(10)


def test_default_deadlines_count_only_the_remaining_work_and_respect_promises():
    orders = "order,revenue,due,promised,A\nX,9,0,,50\nY,9,0,,2\nZ,9,0,30,1\nDone,9,0,,50"
    case = make_case(orders, progress=PROGRESS + "X,A,,1\nDone,A,-9,")
    assert [order.deadline / HOUR for order in case.orders] == [4, 4, 30]
    assert "may still run overdue" in notes(case)["default_deadlines"]


def test_each_default_of_a_running_line_has_a_note():
    machines = "machine,running_kw,warmup_hours\nA,1,1\nB,1,1"
    orders = "order,revenue,due,deadline,family,A,B\nX,9,8,9,a,1,1\nY,9,8,9,b,1,1"
    changeovers = "machine,from_family,to_family,hours\nB,a,b,1"
    said = notes(running("X,A,,", "Y,A,-1,", orders, machines, changeovers=changeovers))
    assert "X on A" in said["no_end"] and "on X," in said["begun_without_promise"]
    assert "A, B" in said["taken_as_cold"] and " B " in said["no_machine_family"]
    assert "on Y " in said["planned_before_start"] and "free_moves" in said


def test_a_stage_that_every_order_has_passed_is_not_called_unusable():
    assert "machine_unused" not in notes(running("X,Old,-1,\nY,New,-1,\nZ,New,-1,"))


def test_a_machine_starts_set_up_and_warm():
    machines = "machine,running_kw,warmup_hours,family,warm\nA,1,1,STEEL,yes\nB,1,1,brass,"
    changeovers = "machine,from_family,to_family,hours\nA,Steel,Steel,1\nB,Brass,Steel,2"
    orders = "order,revenue,due,deadline,family,A,B\nX,9,8,9,Steel,1,1"
    case = make_case(orders, machines, changeovers=changeovers, cost_per_move=2.5)
    assert [(case.first_changeover(at, 0), case.starts_warm(at)) for at in (0, 1)] == [(HOUR, True), (7200, False)]
    assert case.cost_per_move == 2.5 and "unused_families" not in notes(case)
