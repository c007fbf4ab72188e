from datetime import datetime, timedelta

import numpy as np

from pfsoas.report.charts.energy_shares import shares_chart
from pfsoas.report.charts.gantt import plan_gantt
from pfsoas.report.charts.gantt.opening_hours import opening_hours_chart
from pfsoas.report.charts.phase_gains_chart import gains_chart
from pfsoas.report.charts.power_curve import load_chart
from pfsoas.report.charts.price_curve import price_chart
from pfsoas.report.charts.progress_curve import progress_chart
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.plan import breakdowns
from tests.cases import make_case
from tests.report.plans import result_of

TWO_ORDERS = "order,revenue,due,deadline,family,A\nX,50,5,9,x,2\nY,50,5,9,y,2"


def chart_of(result):
    return plan_gantt.gantt_chart(result, range(len(result.phases)), 0, plan_gantt.whole_span(result))


def traces(chart, name):
    return [trace for trace in chart.data if trace.name == name]


def clock_times(times):
    return [time[11:16] for time in times]


def spans(bars):
    ends = [
        datetime.fromisoformat(at) + timedelta(milliseconds=int(ms)) for at, ms in zip(bars.base, bars.x, strict=True)
    ]
    return list(zip(clock_times(bars.base), [f"{end:%H:%M}" for end in ends], strict=True))


def test_each_phase_has_a_panel_on_one_time_axis_with_its_moves_and_late_orders():
    chart = chart_of(result_of(make_case(TWO_ORDERS), search=[(0, 2), (2, 4)], refine=[(0, 2), (4, 6)]))
    assert [(bars.xaxis, bars.yaxis) for bars in traces(chart, "Operations")] == [(None, "y"), (None, "y2")]
    trail, head = traces(chart, "Moved in this phase")
    assert (clock_times(trail.x[:2]), head.yaxis, head.showlegend) == (["02:00", "04:00"], "y2", True)
    assert [(late.yaxis, clock_times(late.x)) for late in traces(chart, "Needs a later date")] == [("y2", ["06:00"])]


def test_a_phase_with_other_orders_in_a_new_sequence_says_so_instead_of_drawing_arrows():
    case = make_case(f"{TWO_ORDERS}\nV,10,9,9,x,1\nW,30,9,9,x,1")
    result = result_of(case, slide=[(0, 2), (2, 4), (4, 5)], refine={1: (0, 2), 0: (2, 4), 3: (5, 6)})
    chart = chart_of(result)
    before, after = (title.text for title in chart.layout.annotations)
    assert "final plan" in after and "final plan" not in before
    assert after.endswith("1 order added · 1 order dropped · new sequence")
    assert [(star.yaxis, clock_times(star.x)) for star in traces(chart, "Order added")] == [("y2", ["05:00"])]
    assert traces(chart, "Moved in this phase") == []
    assert sum(bars.y[0] for bars in gains_chart(result).data) == 20


def test_dates_are_marked_only_where_orders_share_them():
    case = make_case("order,revenue,due,deadline,A\nX,50,5,6,2\nY,50,4,6,2")
    chart = chart_of(result_of(case, search=[(0, 2), (2, 4)]))
    assert (traces(chart, "Due"), clock_times(traces(chart, "Shared deadline")[0].x)) == ([], ["06:00", "06:00"])


def test_an_order_keeps_its_colour_in_every_panel():
    chart = chart_of(result_of(make_case(TWO_ORDERS), search=[(0, 2)], refine=[(0, 2), (2, 4)]))
    first, second = (bars.marker for bars in traces(chart, "Operations"))
    assert first.color[0] == second.color[0] != second.color[1]


def test_closed_time_pauses_and_changeovers_are_drawn():
    case = make_case(
        TWO_ORDERS,
        "machine,running_kw,can_pause\nA,1,yes",
        downtime="machine,from,to\nA,1,2\nA,3.5,4",
        changeovers="machine,from_family,to_family,hours\nA,x,y,1",
    )
    chart = chart_of(result_of(case, search=[(0, 3), (5, 7)]))
    assert {name: spans(*traces(chart, name)) for name in ("Closed", "Operations", "Paused", "Changeover")} == {
        "Closed": [("01:00", "02:00"), ("03:30", "04:00")],
        "Operations": [("00:00", "01:00"), ("02:00", "03:00"), ("05:00", "07:00")],
        "Paused": [("01:00", "02:00")],
        "Changeover": [("03:00", "03:30"), ("04:00", "04:30")],
    }


def test_bars_end_at_the_wall_clock_time_across_both_clock_changes():
    for day, end in (("2026-03-29", "06:00"), ("2026-10-25", "04:00")):
        case = make_case("order,revenue,due,deadline,A\nX,50,9,9,5", start=f"{day} 00:00", timezone="Europe/Berlin")
        assert spans(*traces(chart_of(result_of(case, search=[(0, 5)])), "Operations")) == [("00:00", end)]


def test_the_axis_never_runs_backwards_in_the_repeated_hour():
    clock = make_case(TWO_ORDERS, start="2026-10-25 00:00", timezone="Europe/Berlin").clock
    times = TimeAxis(clock, 0, 6 * 3600).at(np.arange(0, 6 * 3600, 600))
    assert times == sorted(set(times))


def test_estimated_prices_are_marked_in_every_chart_over_time():
    case = make_case(TWO_ORDERS, tariff="start,price\n0,1\n1,2\n2,3")
    result = result_of(case, search=[(0, 2), (2, 4)])
    for chart in (chart_of(result), opening_hours_chart(case)):
        assert spans(*traces(chart, "Estimated prices"))[0][0] == "03:00"
    for chart in (load_chart(result), price_chart(case.clock, case.prices, "")):
        assert clock_times(traces(chart, "Estimated price")[0].x)[0] == "03:00"


def test_names_never_reach_a_chart_as_markup():
    case = make_case(
        "order,revenue,due,deadline,family,<i>M\n<i>X,50,5,9,<i>x,2\nY,50,5,9,y,2",
        "machine,running_kw\n<i>M,1",
        "from,to,price,period\n00:00,24:00,1,<i>p",
        changeovers="machine,from_family,to_family,hours\n<i>M,<i>x,y,1",
        currency="<i>c",
    )
    result = result_of(case, search=[(0, 2), (3, 5)])
    shares = shares_chart(breakdowns.by_period(result), case.currency)
    for chart in (chart_of(result), load_chart(result), waterfall_chart(result), opening_hours_chart(case), shares):
        assert "<i>" not in str(chart.to_dict())
        assert "&lt;i&gt;" in str(chart.to_dict())


def test_the_progress_curve_leaves_out_the_climb_of_its_first_instants():
    (line,) = progress_chart([(0.001, 10), (0.002, 500), (0.01, 900), (3, 910), (10, 910)], "").data
    assert line.y == (900, 910, 910)


def test_a_large_plan_opens_on_a_part_with_few_bars():
    count = plan_gantt.QUICK_BAR_COUNT + 500
    case = make_case("order,revenue,due,deadline,A\n" + "\n".join(f"O{i},9,{count},{count},1" for i in range(count)))
    result = result_of(case, search=[(hour, hour + 1) for hour in range(count)])
    (bars,) = traces(plan_gantt.gantt_chart(result, [0], 0, plan_gantt.quick_span(result, [0])), "Operations")
    assert len(bars.x) == plan_gantt.QUICK_BAR_COUNT


def test_the_parts_for_printing_cover_all_work_and_leave_out_idle_days():
    case = make_case("order,revenue,due,deadline,A\nX,50,99,99,1\nY,50,99,99,1")
    parts = plan_gantt.legible_parts(result_of(case, search=[[(2.5, 3.5)], [(61.5, 62.5)]]))
    assert [(start / 3600, end / 3600) for start, end in parts] == [(2, 14), (50, 62), (62, 74)]


def test_a_price_has_the_same_colour_in_every_part_of_a_plan():
    case = make_case(TWO_ORDERS, tariff="from,to,price\n00:00,02:00,1\n02:00,04:00,2\n04:00,24:00,7")
    scale = plan_gantt.gantt_chart(result_of(case, search=[[(0, 2)], [(4, 6)]]), [0], 0, 3 * 3600).layout.coloraxis
    assert (scale.cmin, scale.cmax) == (1, 7)
