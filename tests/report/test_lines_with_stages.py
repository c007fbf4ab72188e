"""Charts, tables and comparisons of plans with parallel machines, overtaking and limits on waiting."""

import csv
import io
from dataclasses import replace

import openpyxl
import pytest

from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import schedule_csv
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.model.case import Machine
from pfsoas.model.rejection import CANNOT_FIT, Rejection
from pfsoas.report.charts.gantt.comparison_gantt import Timeline, comparing_gantt
from pfsoas.report.charts.gantt.opening_hours import opening_hours_chart
from pfsoas.report.comparison import cost_splits, luck_margin
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.verdicts import verdict
from pfsoas.report.plan import (
    breakdowns,
    gain_over_usual,
    line_features,
    listings,
    machine_load,
    overview,
    reason_sentences,
)
from pfsoas.report.plan.dispatch_list import machine_steps
from pfsoas.solver.options import Options
from tests.cases import make_case
from tests.report.plans import X_IN_THE_BIG_OVEN, Y_OVERTAKES, result_of, result_on_machines, shift_work, two_ovens
from tests.report.test_charts import chart_of, traces

Y_FOLLOWS = [*X_IN_THE_BIG_OVEN, "Y Saw 4 5", "Y Big 5 6", "Y Press 7 8"]


def overtaking(**more):
    return result_on_machines(two_ovens(**more), search=Y_OVERTAKES)


def compared(result):
    return Compared("S", result, Options())


def test_every_gantt_chart_names_a_stage_beside_its_machines_and_rules_it_off():
    result = overtaking()
    side_by_side = comparing_gantt(Timeline([compared(result), compared(overtaking(spare=True))]), 0, 8 * 3600)
    for chart, middles in (
        (chart_of(result), [("y", 1.5)]),
        (opening_hours_chart(result.case), [("y", 1.5)]),
        (side_by_side, [("y", 1.5), ("y2", 2)]),
    ):
        names = [note for note in chart.layout.annotations if note.yref != "paper"]
        assert [(note.text, note.yref, note.y) for note in names] == [("<b>Oven</b>", *at) for at in middles]
        assert chart.layout.shapes[0].path == "M0,0.5L1,0.5M0,2.5L1,2.5"
    assert not chart_of(shift_work()).layout.shapes


def test_a_stages_name_never_reaches_a_chart_as_markup():
    case = two_ovens()
    case = replace(case, machines=tuple(replace(m, stage="<i>" + m.stage_name) for m in case.machines))
    assert "<i>" not in str(chart_of(result_on_machines(case, search=Y_OVERTAKES)).to_dict())


def test_an_operation_that_only_changed_machine_is_shown_as_moved():
    elsewhere = [step.replace("Y Big", "Y Small") for step in Y_FOLLOWS]
    chart = chart_of(result_on_machines(two_ovens(), search=Y_FOLLOWS, refine=elsewhere))
    (mark,) = traces(chart, "Moved from another machine")
    assert (mark.yaxis, round(*mark.y)) == ("y2", 2)
    assert "Moved here from Big in this phase" in mark.hovertext[0]
    assert chart.layout.annotations[1].text.endswith("1 operation moved · 1 operation on another machine")


def test_a_sequence_is_new_if_a_queue_changed_whatever_the_positions():
    def is_new(case, before, after):
        phases = result_on_machines(case, search=before, shift=after).phases
        return breakdowns.sequence_changes(*(phase.plan for phase in phases)).resequenced

    assert is_new(two_ovens(), Y_FOLLOWS, Y_OVERTAKES)
    apart = make_case("order,revenue,due,deadline,A,B\nX,9,9,9,1,\nY,9,9,9,,1", "machine,running_kw\nA,1\nB,1")
    assert not is_new(replace(apart, overtaking=True), ["X A 0 1", "Y B 1 2"], ["Y B 1 2", "X A 5 6"])


def test_a_bar_gives_the_wait_before_it_only_where_that_is_limited():
    (bars,) = traces(chart_of(overtaking()), "Operations")
    assert [[line for line in text.split("<br>") if " after " in line] for text in bars.hovertext] == [
        [],
        ["Starts straight after Saw (at most 1 h)"],
        ["Waits 1 h after Big (at least 30 min, at most 2 h)"],
        [],
        [],
        ["Waits 30 min after Small (at least 30 min, at most 2 h)"],
    ]


@pytest.mark.parametrize(
    ("least", "most", "said"), [(0, 0, "no wait allowed"), (60, 60, "exactly 1 min"), (60, None, "at least 1 min")]
)
def test_limits_on_waiting_are_put_in_words(least, most, said):
    assert line_features.wait_limits(Machine("A", 1, min_wait=least, max_wait=most)) == said


def test_the_bottleneck_is_the_fullest_stage_and_not_the_fullest_machine():
    result = overtaking(spare=True)
    assert machine_load.stage_loads(result) == [("Saw", 2, 0, 7), ("Oven", 5, 0, 21), ("Press", 2, 0, 7)]
    said = "The bottlenecks are Saw and Press, with a load of 28.6%."
    assert openpyxl.load_workbook(io.BytesIO(plan_workbook(result)))["Load"]["A2"].value == said
    assert said.encode() in html_report(result)


def test_a_machine_that_the_plan_leaves_unused_is_named():
    assert overview.remarks(overtaking(spare=True))[-1].startswith("This plan leaves Spare unused.")
    assert not machine_load.unused_warning(overtaking())


def test_the_csv_always_gives_the_stage_and_tables_only_where_there_are_stages():
    def stages(result):
        return [row["stage"] for row in csv.DictReader(io.StringIO(schedule_csv(result).decode("utf-8-sig")))]

    assert (stages(overtaking()), stages(shift_work())) == (["Saw", "Oven", "Press"] * 2, ["Saw", "Oven", "Saw"])
    for table in (listings.operations, listings.machine_loads):
        assert (table(overtaking()).header[-1], table(overtaking()).rows[1][-1]) == ("Stage", "Oven")
        assert "Stage" not in table(shift_work()).header


def test_a_dispatch_list_has_its_own_sequence_and_says_by_when_work_must_start():
    saw, big, _, press = (machine_steps(overtaking(), machine).listing for machine in range(4))
    assert [(row[1], row[6], row[7] and row[7].hour) for row in saw.rows] == [("X", "Big", 2), ("Y", "Small", None)]
    assert (big.header[7], big.rows[0][7].hour) == ("Must start there by", 7)
    assert "start_by" not in press.keys
    assert [(row[1], row[-1][-6:]) for row in press.rows] == [("Y", "05:00."), ("X", "07:00.")]


def test_the_yardstick_and_the_position_claim_no_single_sequence():
    result = result_on_machines(two_ovens(), search=Y_OVERTAKES, shift=[*Y_OVERTAKES[:5], "Y Press 4 5"])
    assert gain_over_usual.timing(result).startswith(
        "Waiting for cheaper hours, by itself, saves 1.00 of energy cost: the same work on the same"
    )
    assert "first start" in overview.assumptions(result)[-1]


def test_a_plan_is_priced_in_a_case_with_a_machine_more_or_an_unused_one_fewer():
    result, wider = overtaking(), overtaking(spare=True)
    assert luck_margin.earns_in(result, wider.case) == luck_margin.earns_in(wider, result.case) == result.tnr
    on_the_spare = result_on_machines(wider.case, search=[step.replace("Big", "Spare") for step in Y_OVERTAKES])
    assert luck_margin.earns_in(on_the_spare, result.case) is None
    # One more machine cannot lose money, so the search is to blame.
    assert not verdict(compared(result), compared(on_the_spare)).is_finding


def test_a_plan_with_one_sequence_is_priced_where_overtaking_ranks_its_orders_otherwise():
    case = make_case("order,revenue,due,deadline,A,B\nX,9,9,9,,1\nY,9,9,9,2,1", "machine,running_kw\nA,1\nB,1")
    result = result_of(case, search=[[(-1 / 3600, -1 / 3600), (1, 2)], [(0, 2), (2, 3)]])
    assert luck_margin.earns_in(result, replace(case, overtaking=True)) == 18


def test_the_margin_of_luck_is_wider_than_on_a_simple_line():
    simple = shift_work()
    overtakes = replace(simple, case=replace(simple.case, overtaking=True))
    margins = [luck_margin.spread(compared(replace(result, method="best"))) for result in (simple, overtakes)]
    assert margins == pytest.approx([0.0025 * 300, 0.0075 * 300])


def test_an_order_that_never_fits_is_pointed_to_the_longest_waits():
    assert "longest waits" in reason_sentences.explanation(overtaking(), Rejection(0, CANNOT_FIT))


def test_stage_loads_are_compared_across_a_machine_more():
    splits = cost_splits.splits([compared(overtaking()), compared(overtaking(spare=True))])
    rows = {str(split.topic): split.rows for split in splits}
    assert rows["Stage load"]["Oven"] == pytest.approx([500 / 14, 500 / 21])
    assert rows["Machine load"]["Spare"] == [None, 0]
