import random
from dataclasses import replace
from datetime import timedelta

import pytest

from pfsoas.draft.advance import advanced
from pfsoas.draft.changes import edits, machine_edits
from pfsoas.draft.morning import frozen, order_list
from pfsoas.draft.morning.checklist import Status
from pfsoas.draft.morning.rows import rows_in, with_cells, with_rows
from pfsoas.draft.morning.start_time import usual_time
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case import build_case
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.model.clock import DAY, HOUR
from pfsoas.readers.clean_form import read_draft
from pfsoas.solver.options import Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.draft.morning.mornings import Morning, cells, planned, planned_as

SAMPLES = ["heat_treatment", "forge", "enamel_works"]


def solved(draft):
    return planned_as(draft, run(build_case(draft), Options(method="ehts", iterations=3), Monitor()).plan)


def pins(draft):
    return [row.removesuffix(" yes") for row in cells(draft, "planned", "order", "machine", "pinned") if "yes" in row]


def pinning(draft, order, machine, **more):
    rows = rows_in(draft.table("planned"))
    mine = {"pinned": "yes", **more}
    return with_rows(
        draft, "planned", (r | mine if (r["order"], r["machine"]) == (order, machine) else r for r in rows)
    )


def test_confirming_promises_each_date_that_the_customer_is_told_and_sets_a_cost_for_moves():
    confirmed = Morning.after().confirmed
    assert cells(confirmed.draft, "orders", "order", "promised") == ["A 10:00", "B 10:00", "C 11:00", "Spare"]
    assert confirmed.draft.settings["cost_per_move"] == "2"
    assert confirmed.planned.result.money.penalty > 0 == confirmed.result.money.penalty


def test_the_next_hours_are_frozen():
    assert pins(Morning.after().at(1).draft) == ["A Oven 1", "B Saw", "C Saw"]


def test_a_breakdown_frees_only_what_it_makes_impossible_and_says_so():
    draft = Morning.after().stops("Oven 1", 3).at(1).draft
    assert pins(draft) == ["B Saw", "C Saw"]
    assert [str(note).split(".")[0] for note in frozen.notes_in(draft)[1:]] == ["A on Oven 1 is no longer frozen"]
    assert cells(draft, "downtime") == ["Oven 1 01:00 03:00"]


@pytest.mark.parametrize(("until", "warm"), [(5.5, "yes"), (7, "no")])
def test_a_machine_cools_down_in_a_long_stop(until, warm):
    assert cells(Morning.after().stops("Oven 1", until).at(5).draft, "machines", "warm")[1] == warm


def test_yesterdays_frozen_hours_thaw_but_the_planners_own_pins_stay():
    first = Morning.after()
    first.draft, first.entries = pinning(first.draft, "C", "Oven 1"), replace(first.entries, frozen_hours=20)
    assert len(pins(first.applies(1).draft)) == 5
    second = Morning.after(solved(first.draft))
    second.entries = replace(second.entries, frozen_hours=0)
    assert pins(second.at(0.5).draft) == ["C Oven 1"]


def test_a_frozen_operation_that_the_planner_moves_is_an_own_pin():
    morning = Morning.after().applies(1)
    morning.draft = pinning(morning.draft, "C", "Saw", start="2026-01-05 20:00")
    assert "C Saw 20:00 yes" in cells(morning.at(2).draft, "planned")


def test_an_own_pin_that_cannot_be_kept_is_named_and_not_freed():
    morning = Morning.after().stops("Oven 1", 9)
    morning.draft = pinning(morning.draft, "C", "Oven 1")
    found = morning.at(1)
    assert list(found.lost_pins) == [("C", "Oven 1")] and "C Oven 1" in pins(found.draft)
    morning.draft = frozen.unpinned(morning.draft, found.lost_pins)
    assert not morning.at(1).lost_pins


@pytest.mark.parametrize("first_hour", [1.5, 9])
def test_planning_again_from_another_time_leaves_nothing_of_the_first_try(first_hour):
    plan = planned(demand="per_kw\n5", downtime="machine,from,to\nOven 2,3,7")
    again = Morning.after(plan).stops("Saw", 12).applies(first_hour)
    again.entries = replace(again.entries, breakdowns=())
    assert build_case(again.at(0.5).draft) == build_case(Morning.after(plan).at(0.5).draft)


@pytest.mark.parametrize("was_applied", [False, True])
def test_edits_on_other_pages_count(was_applied):
    morning = Morning.after().applies(3) if was_applied else Morning.after()
    draft = with_cells(morning.draft, "orders", "order", "revenue", {"B": "7"})
    draft = edits.set_for_all(draft, "tariff", {"price": "0.5"})
    draft = with_rows(draft, "downtime", [{"machine": "Saw", "from": "2026-01-06 01:00", "to": "2026-01-06 02:00"}])
    machines = draft.table("machines").with_column("machine", ["Saw", "Kiln", "Oven 2"])
    morning.draft = order_list.without_orders(machine_edits.with_machines(draft, machines), {"C"})
    found = morning.at(5.5)
    case = build_case(found.draft)
    assert [(order.name, order.revenue, order.due / HOUR) for order in case.orders] == [
        ("B", 7, 4.5),
        ("Spare", 1, 24.5),
    ]
    assert (case.prices.prices.max(), case.downtime[0].start) == (0.5, 19.5 * HOUR)
    assert cells(found.draft, "progress")[-1] == "B Kiln 2.5" and case.machines[1].family == "blue"
    assert [str(note) for note in found.notes] == ["No longer among the orders, and so cancelled: C."]


def test_a_bare_table_of_times_is_re_planned_with_a_new_order():
    orders = Table.of(["order", "Saw", "Oven"], [("A", 2, 3), ("B", 2, 3), ("C", 2, 3)])
    morning = Morning.after(solved(Draft({"orders": orders}, {"start": "2026-01-05 00:00", "timezone": "UTC"})))
    case = morning.stops("Oven", 30).at(3).edited
    new = replace(case.orders[0], name="New", due=50 * HOUR, deadline=50 * HOUR, promised=None)
    morning.draft = order_list.with_new_order(morning.draft, case, new)
    assert sorted(solved(morning.at(3).draft).result.accepted) == ["A", "B", "C", "New"]


def test_a_bare_list_still_gets_a_plan_after_a_long_breakdown():
    def orders(names):
        return Table.of(["order", "Saw", "Oven"], [(name, 2, 3) for name in names])

    morning = Morning.after(solved(Draft({"orders": orders("AB")}, {"start": "2026-01-05 00:00", "timezone": "UTC"})))
    listed = morning.draft.with_table("orders", orders("ABN"))
    morning.draft, _match = order_list.with_line_kept(listed, morning.draft, ["orders"])
    assert solved(morning.stops("Oven", 30).at(3).draft).result.accepted[-1] == "N"


def test_a_faulty_edit_is_reported_in_its_place():
    morning = Morning.after().applies(3)
    morning.draft = with_cells(morning.draft, "orders", "order", "due", {"B": "soon"})
    assert [(fault.row, fault.column) for fault in morning.at(4).faults] == [(3, "due")]


@pytest.mark.parametrize("sample", SAMPLES)
def test_without_corrections_the_morning_is_the_plan_advanced(sample):
    morning, dice = Morning.after(solved(read_draft(SAMPLE_FOLDER / sample))), random.Random(sample)
    confirmed = morning.confirmed
    case, plan = confirmed.result.case, confirmed.result.plan
    for minute in dice.sample(range(plan.makespan // 60), 8):
        expected = advanced(confirmed.draft, case, plan, minute * 60, 4 * HOUR)
        found = build_case(morning.applies(minute / 60).draft)
        assert replace(found, assumptions=()) == replace(build_case(expected), assumptions=())


@pytest.mark.parametrize("sample", SAMPLES)
def test_three_disturbed_mornings_each_get_a_plan_and_never_repeat_work(sample):
    plan, dice, done = solved(read_draft(SAMPLE_FOLDER / sample)), random.Random(sample), set()
    for _ in range(3):
        morning = Morning.after(plan).stops(dice.choice(plan.case.machines).name, 13)
        begun = [each for each in morning.at(9).operations if each.status is not Status.NOT_STARTED]
        if late := [each for each in begun if not each.was_running]:
            morning.says(*dice.choice(late).key, "NOT_STARTED")
        found = morning.at(9)
        done |= {key for key, fact in found.happened.facts.items() if fact.status is Status.DONE}
        plan = solved(found.draft)
        case, operations = plan.case, zip(plan.result.plan.orders, plan.result.plan.machines, strict=True)
        assert done.isdisjoint((case.orders[order].name, case.machines[at].stage_name) for order, at in operations)
        assert set(morning.confirmed.result.accepted) <= {*plan.result.accepted, *case.finished}
    assert done


@pytest.mark.parametrize(
    ("hours_on", "makespan", "expected"), [(5.51, 50, 5.5), (60, 50, 60), (-10, 50, 0), (-900, 50, 24), (900, 11, 5)]
)
def test_the_usual_time_is_now_unless_that_has_nothing_to_do_with_the_plan(hours_on, makespan, expected):
    clock = planned().case.clock
    at, why = usual_time(clock, makespan * HOUR, clock.origin + timedelta(hours=hours_on))
    assert at == expected * HOUR
    assert (why is None) == (0 <= hours_on * HOUR < 7 * DAY)
