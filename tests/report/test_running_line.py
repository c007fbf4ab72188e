"""Promises, overdue hours, running work and the machines' state, in every kind of report."""

from dataclasses import replace

import pytest

import pfsoas
from pfsoas.draft.changes import what_ifs
from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import plan_files
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Phase
from pfsoas.report.changes import changes_of
from pfsoas.report.charts.gantt.plan_gantt import gantt_chart
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.report.money_terms import NET, TERMS
from pfsoas.report.plan import dates_to_confirm, gain_over_usual, ledger, listings, machine_load, overdue, records
from pfsoas.report.plan.dispatch_list import machine_steps
from pfsoas.solver.options import Options
from tests.cases import make_case
from tests.report.running import after_the_breakdown, at_three, monday, planned, undisturbed
from tests.running_cases import random_running
from tests.spreadsheets import open_workbook


def steps(result, machine=0):
    listing = machine_steps(result, machine).listing.only("step", "start", "note")
    return [(step, f"{start:%H:%M}", note) for step, start, note in listing.rows]


def compared(*results):
    return Comparison([Compared("S", result, Options()) for result in results])


def too_long_a_wait():
    """X left the saw an hour ago, and may wait for the oven for only half an hour."""
    case = make_case(
        "order,revenue,due,deadline,Saw,Oven\nX,9,9,9,1,1",
        "machine,running_kw,max_wait_hours\nSaw,1,\nOven,1,0.5",
        progress="order,machine,end\nX,Saw,-1",
    )
    return planned(case, "X Oven 0 1")


def test_the_summary_ends_with_the_moves_and_the_overdue_hours():
    summary = records.summary(after_the_breakdown())
    assert list(summary.items())[-4:] == [("move_cost", 5), ("moves", 1), ("overdue_hours", 1), ("finished", ["W"])]


def test_overdue_hours_are_told_by_order_and_cause():
    assert overdue.lines(after_the_breakdown()) == ["Y: 1 h past its deadline of Mon 5 Jan 2026 07:00"]
    assert overdue.in_brief(too_long_a_wait()) == "1 order is overdue by 30 min: X (waits 30 min too long for Oven)."
    assert steps(too_long_a_wait(), 1) == [("Run", "00:00", "Overdue: it starts 30 min after its longest wait ends.")]
    assert listings.accepted(after_the_breakdown()).stressed_rows() == [False, True, False]
    assert overdue.warning(undisturbed()) == [] and "Overdue hours" not in listings.accepted(undisturbed()).header


def test_a_promised_order_is_late_only_after_its_promise_and_never_slides():
    orders = "order,revenue,due,deadline,promised,A\nX,9,1,9,3,2\nY,9,1,9,3,2"
    result = planned(make_case(orders, max_slide_hours=4), "X A 0 2", "Y A 2 4")
    dates = dates_to_confirm.of_accepted(result.case, replace(result.plan, slide=4 * HOUR))
    assert [(each.seconds_late / HOUR, each.to_confirm / HOUR) for each in dates] == [(0, 3), (1, 4)]
    with pytest.raises(what_ifs.DoesNotApply, match="no promise can slide"):
        what_ifs.with_longer_slide(None, result.case, 8)


def test_the_date_to_confirm_of_an_overdue_order_is_not_shown_before_its_completion():
    result = planned(make_case("order,revenue,due,deadline,promised,A\nX,9,1,1,1,1.125"), "X A 0 1.125")
    assert dates_to_confirm.needing_later(result)[0].to_confirm == 68 * 60


def test_dispatch_lists_mark_running_and_pinned_work_and_leave_room_for_progress():
    assert steps(undisturbed(), 1)[0] == ("Run", "03:00", "Already running.")
    assert steps(after_the_breakdown(), 1)[0] == ("Run", "06:00", "Already begun. Go on when the machine opens.")
    assert steps(undisturbed()) == [("Run", "03:00", "Pinned.")]
    header, first = list(open_workbook(plan_workbook(undisturbed()))["2 Oven"].values)[2:4]
    assert (header[-2:], first[-2:]) == (("Done at", "Hours left"), (None, None))


@pytest.mark.parametrize(
    ("warms_up", "before"),
    [(False, []), (True, [("Switch off", "00:00", ""), ("Switch on", "02:00", "Warm up until the run.")])],
)
def test_a_warm_machine_stays_on_or_is_switched_off_at_once(warms_up, before):
    case = make_case("order,revenue,due,deadline,A\nX,9,9,9,1", "machine,running_kw,warmup_hours,warm\nA,1,1,yes")
    result = planned(case, "X A 3 4")
    phase = Phase.checked("search", case, replace(result.plan, warm_ups=result.plan.warm_ups | warms_up))
    result = replace(result, phases=(phase,))
    assert steps(result) == [*before, ("Run", "03:00", ""), ("Switch off", "04:00", "No more work is planned.")]
    assert ("Kept warm" in {trace.name for trace in gantt_chart(result, [0], 0, 4 * HOUR).data}) != warms_up


def test_the_changeover_from_a_machines_first_family_is_listed_and_counted():
    case = make_case(
        "order,revenue,due,deadline,family,A\nX,9,9,9,ash,1",
        "machine,running_kw,family\nA,1,oak",
        changeovers="machine,from_family,to_family,hours\nA,oak,ash,1",
    )
    result = planned(case, "X A 1 2")
    assert steps(result)[0] == ("Change over", "00:00", "From oak.")
    assert machine_load.loads(result)[0].changeover_hours == 1


def test_the_gantt_chart_marks_work_by_shape_and_outlines_old_places():
    result = after_the_breakdown()
    traces = {trace.name: trace for trace in gantt_chart(result, [0], 0, 6 * HOUR, changes=changes_of(result)).data}
    marked = {"Already running": [0, 1], "Pinned": [1, 0], "Moved since the last plan": [1, 1], "Overdue": [1, 1]}
    assert {name: list(*traces[name].customdata) for name in marked} == marked
    assert len({traces[name].marker.symbol for name in marked}) == len(marked)
    assert [list(each) for each in traces["Operations"].customdata] == [[0, 1], [1, 0], [1, 1], [2, 0], [2, 1]]
    assert (list(traces["Old place"].base), list(traces["Old place"].y)) == (["2026-01-05T04:00:00.000"], [1])


def test_a_more_overdue_plan_is_never_called_better_whatever_it_earns():
    poor, rich = undisturbed(), after_the_breakdown()
    (verdict,), (reverse,) = compared(poor, rich).verdicts, compared(rich, poor).verdicts
    assert (str(verdict.title), verdict.is_finding, verdict.difference > 0) == ("Worse, 1 h more overdue", False, True)
    assert str(reverse.title) == "Better, 1 h less overdue"
    usual = planned(at_three(), "X Oven 0 1", "Y Saw 0 1", "Y Oven 4 5").phases[0]
    assert gain_over_usual.summary(replace(poor, usual=usual)).startswith("This plan is better than the usual way")
    assert gain_over_usual.summary(replace(poor, usual=poor.phases[0], phases=(usual,))).startswith(
        "This plan is worse"
    )


def test_a_comparison_tells_finished_from_cancelled_and_names_progress_and_pins():
    comparison = compared(monday(), after_the_breakdown())
    fates = {row[0]: row[1] for row in comparison.orders().only("order", "new_fate").rows}
    assert (fates["W"], fates["Z"], fates["Y"]) == ("finished", "not in the list", "late by 3 h, 1 h overdue")
    texts = {(row.key, *row.owners): str(row.texts[1]) for row in comparison.differences}
    assert (texts["progress", "X"], texts["pin", "Y"]) == ("running on Oven", "Saw from Mon 5 Jan 2026 03:00")


def test_an_order_with_no_trade_may_be_kept_out_by_pins_or_overdue_hours():
    (row,) = listings.rejected(after_the_breakdown()).only("why").rows
    assert row[0].startswith("No way was found to take it without breaking a pin or adding overdue hours")


def test_only_a_case_with_a_known_plan_exports_its_changes():
    for result, has_changes in ((monday(), False), (after_the_breakdown(), True)):
        assert ("changes.csv" in plan_files(result)) == has_changes
        assert ("What changed" in open_workbook(plan_workbook(result)).sheetnames) == has_changes
        assert (b"<h2>Customers to call</h2>" in html_report(result)) == has_changes
    changes = changes_of(result, monday())
    sheet = open_workbook(plan_workbook(result, changes))["What changed"]
    assert ("Net revenue (TNR)", 268, -65, 489, -89, 603) in [row[:6] for row in sheet.values]
    assert b"The disturbance costs 65.00 EUR" in html_report(result, changes)


@pytest.mark.parametrize("seed", range(12))
def test_the_reports_of_any_running_line_add_up(seed):
    result = pfsoas.solve(random_running(seed), "ehts", iterations=3)
    summary, rows = records.summary(result), [row for row in records.decisions(result) if row.accepted]
    assert sum(term.sign * summary[term.name] for term in TERMS) == pytest.approx(summary["tnr"], abs=0.001)
    assert sum(summary["worth"]["parts"].values()) == pytest.approx(summary["worth"]["difference"])
    for name in ("move_cost", "overdue_hours"):
        assert sum(getattr(row, name) for row in rows) == pytest.approx(summary[name], abs=0.001)
    for lines in ledger.ledgers(result.case, result.phases):
        assert lines.pop(NET) == pytest.approx(sum(lines.values()), abs=0.05)
    for machine in range(len(result.case.machines)):
        work = [
            row[1]
            for row in machine_steps(result, machine).listing.only("step", "duration").rows
            if row[0] in ("Run", "Resume")
        ]
        assert sum(each.total_seconds() for each in work) == pytest.approx(
            machine_load.loads(result)[machine].work_hours * HOUR
        )
    changes = changes_of(result)
    assert changes is None or len(changes.moves) == result.money.moves
    assert plan_workbook(result) and gantt_chart(result, range(len(result.phases)), 0, 99 * HOUR, changes=changes).data
