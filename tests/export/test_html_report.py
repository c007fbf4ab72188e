import json
import re
from dataclasses import replace

from pfsoas.export.html_report import MOST_GANTT_PARTS, html_report
from tests.cases import make_case
from tests.report.plans import result_of, shift_work


def text_of(result):
    """What a reader sees where scripts do not run."""
    page = re.sub(r"<(script|style)\b.*?</\1>", "", html_report(result).decode(), flags=re.DOTALL)
    return " ".join(re.sub(r"<[^>]*>", " ", page).split())


def test_figures_assumptions_and_orders_need_no_script():
    text = text_of(replace(shift_work(), run_notes=("Stopped early.",)))
    assert "Revenue 300.00 Penalties -10.00 Energy cost (TEC) -41.00" in text
    assert "Net revenue (TNR) 249.00" in text
    assert "Stopped early." in text
    assert "X 1 Tue 6 Jan 2026 08:00 Tue 6 Jan 2026 09:00 Tue 6 Jan 2026 09:00 1.00 100.00 10.00 35.00" in text
    assert "Z 5.00 Mon 5 Jan 2026 01:00 Mon 5 Jan 2026 02:00 Cannot fit" in text
    assert "Even on an empty line it would be complete on Tue 6 Jan" in text
    assert "The usual way earns 249.00 EUR. This plan earns the same." in text
    assert "The bottleneck is Saw, with a load of 40.9%." in text


def test_the_gantt_chart_is_of_the_final_plan():
    case = make_case("order,revenue,due,deadline,A\nX,9,9,9,1")
    page = html_report(result_of(case, search=[[(0, 1)]], shift=[[(5, 6)]])).decode()
    charts = map(json.loads, re.findall(r'<script class="chart" type="application/json">(.*?)</script>', page))
    bars = [trace["base"] for chart in charts for trace in chart["data"] if trace.get("name") == "Operations"]
    assert bars == [["2026-01-05T05:00:00.000"]]


def test_a_long_plan_says_where_the_detailed_charts_stop():
    days = range(MOST_GANTT_PARTS + 1)
    case = make_case("order,revenue,due,deadline,A\n" + "\n".join(f"O{day},9,999,999,1" for day in days))
    text = text_of(result_of(case, search=[[(24 * day, 24 * day + 1)] for day in days]))
    assert text.count("In detail, from") == MOST_GANTT_PARTS
    assert "Work from Thu 15 Jan 2026 00:00 is not drawn in detail." in text


def test_a_plan_without_orders_lists_the_rejected_and_carries_no_script():
    result = result_of(shift_work().case, search=[])
    assert "Accepted orders (0) None. Rejected orders (3)" in text_of(result)
    assert b"<script" not in html_report(result)
