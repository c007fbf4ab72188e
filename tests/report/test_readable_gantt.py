from itertools import pairwise

import numpy as np
import pytest

import pfsoas
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.model.clock import HOUR
from pfsoas.report.charts.gantt import plan_gantt
from pfsoas.report.charts.gantt.bars import QUICK_BAR_COUNT
from pfsoas.report.charts.gantt.colours import SHADES, colours_of
from pfsoas.report.charts.gantt.order_gantt import order_chart
from pfsoas.report.charts.gantt.short_names import short_names
from pfsoas.report.plan import order_search
from tests.cases import make_case
from tests.report.plans import result_of, shift_work
from tests.report.test_charts import clock_times, spans, traces


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        ("HT-4101 Gear shafts|HT-4102 Bolts M8", "4101|4102"),
        ("Oven trays 701|Sink bowls 702", "701|702"),
        ("DN50 flange 701|DN50 cover 702", "701|702"),
        ("SO-2026-000123|SO-2026-000124", "0123|0124"),
        ("WO-1001-10|WO-1001-20|WO-1002-10", "1001-10|1001-20|1002-10"),
        ("A-100 Hub|B-100 Hub", "A-100|B-100"),
        ("O01|O02", "O01|O02"),
        ("HT-4101 Gears|HT-4102 Pins|Rush job", "4101|4102|Rush job"),
        ("HT-4101 Gears|HT-4102 Pins|4101", "HT-4101|HT-4102|4101"),
        ("Gear shafts|Gear wheels", "shafts|wheels"),
        ("热处理4101齿轮轴|热处理4102锥齿轮", "4101|4102"),
        ("华东机械厂齿轮轴|华东机械厂法兰", "齿轮轴|法兰"),
        ("齿轮轴渗碳淬火加急单|法兰调质", "齿轮轴渗碳…|法兰调质"),
    ],
)
def test_names_are_shortened_to_what_tells_them_apart(names, labels):
    assert "|".join(short_names(names.split("|")).values()) == labels


def test_no_two_orders_ever_share_a_label():
    rng, parts = np.random.default_rng(1), ["1", "12", "2026", "A", "Gear", "-", " ", "轴", "a very long name"]
    for _attempt in range(500):
        names = {"".join(rng.choice(parts, rng.integers(1, 5))).strip() or "x" for _name in range(6)}
        assert len(set(short_names(sorted(names)).values()) - {""}) == len(names), names


def test_colours_are_either_unique_or_shades_that_differ_between_neighbours():
    names = [f"O{number}" for number in range(30)]
    assert len(set(colours_of(names[:12]).values())) == 12
    rows = names, names[::4]
    colours = colours_of(names, rows)
    assert set(colours.values()) == set(SHADES)
    assert all(colours[one] != colours[other] for row in rows for one, other in pairwise(row))


@pytest.mark.parametrize("sample", sorted(each.name for each in SAMPLE_FOLDER.iterdir() if each.is_dir()))
def test_every_sample_fits_the_height_given_and_each_bar_has_a_short_label(sample):
    result = pfsoas.solve(pfsoas.read_case(SAMPLE_FOLDER / sample), "its-oar", iterations=1)
    end = plan_gantt.whole_span(result)
    chart = plan_gantt.gantt_chart(result, [0], 0, end, height=380)
    (bars,) = traces(chart, "Operations")
    assert chart.layout.height <= 380 >= order_chart(result, 0, end, 380).layout.height
    assert len(bars.text) == len(bars.x) and max(map(len, bars.text)) <= 4


def test_by_order_each_row_has_an_orders_machines_and_its_due_time():
    result = shift_work()
    chart = order_chart(result, 0, 41 * HOUR, 380)
    (bars,), (due,) = traces(chart, "Operations"), traces(chart, "Due")
    assert chart.layout.yaxis.ticktext == ("X", "Y")
    assert list(zip(bars.y, bars.text, strict=True)) == [(0, "Saw"), (0, "Saw"), (0, "Oven"), (1, "Saw")]
    assert (due.y, clock_times(due.x)) == ((0, 1), ["08:00", "16:00"])
    assert not traces(chart, "Closed")  # The oven never closes.
    assert order_chart(result, 0, 24 * HOUR, 380).layout.yaxis.ticktext == ("X",)


def test_too_many_bars_become_blocks_that_leave_the_long_gaps_open():
    count = QUICK_BAR_COUNT + 2
    case = make_case("order,revenue,due,deadline,A\n" + "\n".join(f"O{i},9,3000,3000,1" for i in range(count)))
    starts = [hour + 5 * (hour >= 2) for hour in range(count)]
    result = result_of(case, search=[(start, start + 1) for start in starts])
    chart = plan_gantt.gantt_chart(result, [0], 0, result.plan.makespan)
    (blocks,) = (trace for trace in chart.data if trace.meta == "blocks")
    assert not traces(chart, "Operations")
    assert (spans(blocks)[0], list(blocks.x / 3_600_000)) == (("00:00", "02:00"), [2, count - 2])


def test_the_search_lists_orders_and_what_several_share():
    case = make_case(
        "order,revenue,due,deadline,A,product,customer\nX,9,9,9,1,Hub,Acme\nY,9,9,9,1,Ring,Acme\nZ,9,9,9,1,Hub,Acme"
    )
    assert list(order_search.entries(result_of(case, search=[(0, 1), (1, 2)])).values()) == [
        ("Acme (2 orders)", [0, 1]),
        ("X · Hub · Acme", [0]),
        ("Y · Ring · Acme", [1]),
        ("Rejected: Z · Hub · Acme", []),
    ]
