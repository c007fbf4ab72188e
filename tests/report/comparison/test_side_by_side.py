import pytest

from pfsoas.language import phrase
from pfsoas.report.charts.comparison_bars import comparing_bars
from pfsoas.report.charts.gantt.comparison_gantt import Timeline, comparing_gantt
from pfsoas.report.comparison import input_differences, order_changes
from pfsoas.report.comparison.side_by_side import Comparison
from tests.report.scenarios import ORDERS, SAW, flat, scenario


def inputs(*scenarios):
    return [tuple(row) for row in Comparison(scenarios).inputs(10).rows]


def figures(*scenarios):
    return {str(figure.title): figure.differences[1:] for figure in Comparison(scenarios).figures}


def test_differences_count_from_the_base_and_never_cross_currencies():
    found = figures(scenario(), scenario({0: [(0, 2)]}, currency="€"), scenario({0: [(0, 2)]}, currency="USD"))
    assert (found["Net revenue (TNR)"], found["Energy cost (TEC)"]) == ([-498, None], [-2, None])
    assert (found["Orders accepted"], found["Last completion"]) == ([-1, -1], [-2, -2])


@pytest.mark.parametrize("pair", [("$", "USD"), ("kr", "SEK")])
def test_a_currency_that_may_be_another_is_not_subtracted(pair):
    assert figures(*(scenario(currency=currency) for currency in pair))["Revenue"] == [None]


def test_the_same_inputs_in_another_spelling_do_not_differ():
    shuffled = "order,revenue,due,deadline,penalty_per_hour,Saw\nZ,300,4,10,10,2\n"
    shuffled += "X,1e3,2026-01-05 04:00,10,10,2\nY,500,4,10,10,2"
    whole, halves = "machine,from,to\nSaw,00:00,12:00", "machine,from,to\n,00:00,06:00\n,06:00,12:00"
    assert inputs(scenario(shifts=whole), scenario(orders=shuffled, shifts=halves)) == []


def test_inputs_differ_by_name_and_orders_that_differ_alike_share_a_row():
    orders = ORDERS.replace("Z,300,4,10,10,2", "W,300,4,10,10,2").replace(",10,10,", ",12,10,").replace("500", "500.25")
    other = scenario(orders=orders, machines=SAW.replace(",1,0", ",7,0"), downtime="machine,from,to\n,5,6")
    assert inputs(scenario(), other) == [
        ("Running power", "Saw", "1 kW", "7 kW"),
        ("Downtime Mon 5 Jan 2026 05:00 to Mon 5 Jan 2026 06:00", "Saw", "no stop", "stopped"),
        ("Orders", "Z", "there", "not there"),
        ("Orders", "W", "not there", "there"),
        ("Revenue", "Y", "500 EUR", "500.25 EUR"),
        ("Deadline", "X, Y", "Mon 5 Jan 2026 10:00", "Mon 5 Jan 2026 12:00"),
    ]
    rows = Comparison([scenario(), scenario(), other]).differences
    assert input_differences.in_brief(rows, 1) == []
    assert input_differences.in_brief(rows, 2)[-3:] == ["Orders (Z, W)", "Revenue (Y)", "Deadline (X, Y)"]


@pytest.mark.parametrize(
    ("change", "topic"),
    [
        ({"max_slide_hours": 2}, "Longest slide"),
        ({"slide_cost_per_hour": 2}, "Cost per hour of slide"),
        ({"tariff": flat(1.0001)}, "Tariff"),
        ({"method": "ehts"}, "Method"),
        ({"iterations": 7}, "Search effort"),
        ({"shifts": "machine,from,to\n,00:00,09:00"}, "Shifts"),
        ({"machines": "machine,running_kw,idle_kw,can_pause\nSaw,1,0,yes"}, "Can pause"),
        ({"changeovers": "machine,from_family,to_family,hours\nSaw,a,b,1"}, "Changeover"),
        ({"orders": ORDERS.replace("300,4,10,10,2", "300,4,10,10,2.0003")}, "Hours of work"),
    ],
)
def test_each_kind_of_input_is_compared(change, topic):
    row = Comparison([scenario(), scenario(**change)]).differences[0]
    assert str(row.topic) == topic and row.texts[0] != row.texts[1]


def test_two_series_with_one_description_are_told_apart():
    rising, falling = (scenario(tariff=f"start,price\n0,2\n3,{a}\n6,{b}\n9,2") for a, b in ((1, 3), (3, 1)))
    assert ("Tariff first differs on Mon 5 Jan 2026 03:00", "", "1 EUR/kWh", "3 EUR/kWh") in inputs(rising, falling)


def test_one_moment_in_two_zones_is_no_difference():
    base, berlin = scenario(), scenario(start="2026-01-05 01:00", timezone="Europe/Berlin")
    assert inputs(base, berlin) == [("Time zone of the plant", "", "UTC", "Europe/Berlin")]
    assert Comparison([base, berlin]).orders().rows == []


def test_dates_that_follow_a_new_start_are_one_row():
    later = scenario(orders=ORDERS.replace("Z,300,4", "Z,300,5"), start="2026-01-12 00:00")
    assert inputs(scenario(), later)[1:] == [
        ("Due", "X, Y", "as given", "moved with the start"),
        ("Due", "Z", "Mon 5 Jan 2026 04:00", "Mon 12 Jan 2026 05:00"),
        ("Deadline", "X, Y, Z", "as given", "moved with the start"),
    ]


def test_default_deadlines_that_hide_a_stop_are_pointed_out():
    bare = "order,revenue,Saw\nX,100,2"
    stopped = scenario({0: [(24, 26)]}, bare, downtime="machine,from,to\nSaw,0,24")
    (caveat,) = Comparison([scenario({0: [(0, 2)]}, bare), stopped]).caveats()
    assert "Look at the last completion" in caveat


def test_orders_that_change_fate_or_promise_are_listed():
    other = scenario({2: [(0, 2)], 0: [(5, 7)]}, ORDERS.replace("X,1000,4", "X,1000,5.5") + "\nW,1,4,10,10,2")
    comparison = Comparison([scenario(), other])
    assert order_changes.in_sentences(comparison.changes[0]) == [
        "Now accepted (1): Z",
        "Now rejected (1): Y",
        "Now late (1): X",
        "Promised later by 3 h (1): X",
        "New in the list (1): W",
    ]
    row = comparison.orders().rows[2]
    assert (*row[1:5], row[-2]) == ("X", "Now late, promised later", "on time", "late by 1 h 30 min", 3)


def test_a_scenario_that_states_no_currency_is_compared_with_any():
    assert figures(scenario(currency=""), scenario(currency="CNY"))["Revenue"] == [0]


def test_the_parts_of_a_difference_add_up_and_other_currencies_are_split_in_kwh():
    base, other = scenario(), scenario({2: [(0, 2)], 0: [(5, 7)]}, tariff=flat(2))
    gains = Comparison([base, other]).splits[0]
    assert [row[1] for row in gains.rows.values()] == pytest.approx([-200, -30, -4, -234])
    assert comparing_bars(gains, ["A", "B"]).data[0].text[-1] == "B  -234.00"
    foreign = Comparison([base, scenario(tariff=flat(9), currency="CNY")]).splits
    assert {split.unit for split in foreign} == {"%", "kWh"} and foreign[1].rows == {"Saw": [4, 4]}


def operations(chart):
    return [trace for trace in chart.data if trace.name == "Operations"]


def test_plans_share_an_axis_whatever_their_start_zone_machines_and_currency():
    lathe = {"orders": ORDERS.replace("Saw", "Lathe"), "machines": SAW.replace("Saw", "Lathe")}
    later = scenario(
        {1: [(0, 2)]}, start="2026-01-05 11:00", timezone="Asia/Shanghai", currency="CNY", name="<b>", **lathe
    )
    timeline = Timeline([scenario(), later])
    chart = comparing_gantt(timeline, 0, max(timeline.ends))
    own, other = operations(chart)
    assert (own.base[0], other.base[0]) == ("2026-01-05T00:00:00.000", "2026-01-05T03:00:00.000")
    assert (chart.layout.yaxis.ticktext, chart.layout.yaxis2.ticktext) == (("Saw",), ("Lathe",))
    assert "B: &lt;b&gt;" in chart.layout.annotations[1].text and not chart.layout.coloraxis2.showscale
    assert len(operations(comparing_gantt(timeline, 0, 3600))) == 1
    lined_up = comparing_gantt(Timeline(timeline.scenarios, lined_up=True), 0, 4 * 3600)
    assert [list(trace.base) for trace in operations(lined_up)] == [[0, 2], [0]]


def test_a_plan_that_accepts_nothing_can_be_compared():
    comparison = Comparison([scenario({}), scenario()])
    assert figures(*comparison.scenarios)["Last completion"] == [None]
    assert comparison.splits[-1].rows[phrase("Running")] == [0, 4]
    assert len(operations(comparing_gantt(Timeline(comparison.scenarios), 0, 4 * 3600))) == 1
