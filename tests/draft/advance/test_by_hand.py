"""Small plans whose state at a later time can be seen by eye."""

from dataclasses import replace

import numpy as np
import pytest

from pfsoas.draft.advance import advanced
from pfsoas.draft.to_case import build_case
from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files

HOUR = 3600
TWO = "order,revenue,due,deadline,family,A\nX,90,20,30,a,1\nY,90,20,30,b,2"


def after(to, operations, *tables, frozen=0, slide=0, **more):
    """`operations` are (order, machine, start, end, warm-up). All times are hours."""
    draft = draft_of(case_files(*tables, **more).items())
    orders, machines, starts, ends, warm_ups = np.array(operations).T
    times = (np.round(each * HOUR).astype(int) for each in (starts, ends))
    case, plan = build_case(draft), Plan(orders.astype(int), machines.astype(int), *times, 0, warm_ups.astype(bool))
    plan = replace(plan, slide=slide * HOUR)
    assert not list(broken_rules(case, plan))
    return advanced(draft, case, plan, round(to * HOUR), frozen * HOUR)


def rows(draft, table, *columns):
    return list(draft.table(table).cells(*columns)) if columns else list(draft.table(table).rows)


def test_hours_left_are_open_hours_and_ends_are_kept_to_the_second():
    plan = [(0, 0, 1 / HOUR, 1 + 1 / HOUR, 0), (1, 0, 2, 9, 0)]
    machines, stop = "machine,running_kw,can_pause\nA,1,yes", "machine,from,to\nA,2.5,7.5\nA,-3,-1"
    later = after(4, plan, TWO, machines, downtime=stop)
    assert rows(later, "progress") == [("X", "A", "2026-01-05 01:00:01", ""), ("Y", "A", "", "1.5")]
    assert rows(later, "downtime") == [("A", "2026-01-05 02:30", "2026-01-05 07:30")]
    assert rows(later, "planned") == []


def test_every_time_means_the_same_moment_in_the_hour_that_happens_twice():
    orders = "order,revenue,release,due,deadline,A\nX,90,2.75,3.75,2026-10-26,1"
    prices, site = "start,price\n0,1\n2.5,2\n3.5,3\n99,4", "start,load_kw\n-1,5\n3.75,7"
    more = {"tariff": prices, "site": site, "start": "2026-10-25 00:00", "timezone": "Europe/Berlin"}
    later = after(3.5, [(0, 0, 3.75, 4.75, 0)], orders, **more)
    assert later.settings["start"] == "2026-10-25 02:30+01:00"
    assert rows(later, "orders", "release", "due") == [("2026-10-25 02:45+02:00", "2026-10-25 02:45+01:00")]
    case = build_case(later)
    assert case.tariff.starts[:3] == (-12600, -HOUR, 0) and case.load.starts == (-16200, 900)
    assert (case.orders[0].due, case.orders[0].planned[0].start) == (900, 900)
    assert not any("happens twice" in note for note in case.notes)


def test_confirming_promises_the_slid_due_time_and_keeps_earlier_promises():
    orders = "order,revenue,due,deadline,promised,A\nOn time,9,1,9,,1\nSlid,9,1,9,,1\n"
    orders += "Late,9,0,9,,1\nOld,9,1,9,7,1\nNo,9,1,9,,1"
    later = after(0, [(at, 0, at, at + 1, 0) for at in range(4)], orders, max_slide_hours=2, slide=2)
    assert [order.promised for order in build_case(later).orders] == [3 * HOUR, 3 * HOUR, 2 * HOUR, 7 * HOUR, None]
    assert "progress" not in later.tables and later.table("orders").column("due") == ["1", "1", "0", "1", "1"]


@pytest.mark.parametrize(
    ("to", "family", "warm", "down_until"),
    [(0.5, "a", "yes", None), (1, "a", "yes", None), (1.25, "b", "no", "01:30"), (2, "b", "no", None),
     (3.5, "b", "yes", "04:00"), (4, "b", "yes", None), (7, "b", "no", None)],
)  # fmt: skip
def test_a_machine_part_way_through_a_changeover_or_warm_up_is_down_until_it_is_over(to, family, warm, down_until):
    machines = "machine,running_kw,warmup_hours,warm\nA,1,1,yes"
    changeovers = "machine,from_family,to_family,hours\nA,a,b,0.51"
    later = after(to, [(0, 0, 0, 1, 0), (1, 0, 4.01, 6.01, 1)], TWO, machines, changeovers=changeovers)
    assert rows(later, "machines", "family", "warm") == [(family, warm)]
    assert rows(later, "downtime", "to") == ([(f"2026-01-05 {down_until}",)] if down_until else [])
    assert rows(later, "planned", "warm_up") == ([("yes" * (to < 3),)] if to <= 4 else [])


def test_a_changeover_from_no_family_is_not_lost():
    changeovers = "machine,from_family,to_family,hours\nA,,b,2"
    later = after(1, [(0, 0, 0, 1, 0), (1, 0, 3, 5, 0)], TWO.replace(",a,", ",,"), changeovers=changeovers)
    assert rows(later, "downtime", "to") == [("2026-01-05 03:00",)]


def test_the_next_hours_are_frozen_and_own_pins_stay():
    orders = "order,revenue,due,deadline,A\n" + "\n".join(f"{name},9,20,20,1" for name in "VWXYZ")
    pins = "order,machine,start,pinned\nV,A,0,yes\nY,A,6,yes\nZ,A,,yes"
    later = after(1, [(at, 0, 2 * at, 2 * at + 1, 0) for at in range(5)], orders, planned=pins, frozen=3)
    assert [(order, start[-5:], pin) for order, start, pin in rows(later, "planned", "order", "start", "pinned")] == [
        ("W", "02:00", "yes"),
        ("X", "04:00", ""),
        ("Y", "06:00", "yes"),
        ("Z", "", "yes"),
    ]


def test_each_charge_is_paid_up_to_the_peak_reached_in_its_hours():
    orders = "order,revenue,due,deadline,energy_factor,A\nX,90,20,30,1,1\nY,90,20,30,2,2"
    demand = "per_kw,paid_kw,limit_kw,from,to\n1,,,,\n1,80,,,\n1,2,,01:00,09:00\n,,500,,"
    more = {"demand": demand, "site": "load_kw\n5"}
    later = after(2, [(0, 0, 0, 1, 0), (1, 0, 2, 4, 0)], orders, "machine,running_kw\nA,40", **more)
    assert later.table("demand").column("paid_kw") == ["45", "80", "5", ""]


@pytest.mark.parametrize("orders", ["order,A\nX,1\nY,2\nZ,3", "order,due,A\nX,1,1\nY,1,2\nZ,1,3"])
def test_default_dates_and_penalties_do_not_drift(orders):
    before = build_case(draft_of(case_files(orders).items())).orders[1:]
    later = build_case(after(2, [(0, 0, 0, 1, 0), (1, 0, 1, 3, 0), (2, 0, 3, 6, 0)], orders))
    for old, new in zip(before, later.orders, strict=True):
        assert (new.due + 2 * HOUR, new.deadline + 2 * HOUR) == (old.due, old.deadline)
        assert old.penalty_per_hour in (None, new.penalty_per_hour)
    assert "deadlines_fixed" in [note.code for note in later.assumptions]
