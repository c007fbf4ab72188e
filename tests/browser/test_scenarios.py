import re

from tests.browser.conftest import serving, visiting
from tests.cases import DEAR_MORNING, case_files
from tests.spreadsheets import open_workbook

ORDERS = "order,revenue,due,deadline,Saw\n齿轮,900,28,30,6\n007,500,28,30,6"
MACHINES = "machine,running_kw,idle_kw\nSaw,1,0"


def case(closes):
    shifts = f"machine,from,to,days\n,06:00,{closes},Mon-Fri"
    return case_files(ORDERS, MACHINES, DEAR_MORNING, shifts=shifts, currency="EUR", timezone="Asia/Shanghai")


def net_revenues(planner, count):
    values = planner.page.get_by_test_id("stMetricValue")
    values.nth(count - 1).wait_for()
    return values.all_inner_texts()


def test_two_saved_scenarios_are_compared_after_a_restart(chromium, tmp_path):
    with serving(tmp_path) as address, visiting(chromium, address) as planner:
        for name, closes in (("One shift", "14:00"), ("Two shifts", "22:00")):
            planner.visit().uploads(case(closes)).arrives_at("Orders").clicks("Plan now").arrives_at("Schedule")
            planner.saves(name)

    with serving(tmp_path) as address, visiting(chromium, address) as planner:
        planner.visit("compare").sees(re.compile("A:.+One shift")).sees(re.compile("B:.+Two shifts")).sees(
            "both plans are proven optimal"
        )
        assert net_revenues(planner, 2) == ["894.00 EUR", "1,388 EUR"]
        planner.opens("Inputs that differ").sees("Shifts (Saw)")
        planner.opens("Orders that changed").sees("Now accepted (1): 007")
        planner.opens("Gantt charts").sees("energy 12.00 EUR · 2 of 2 orders")
        book = open_workbook(planner.downloads("Download comparison"))
        assert ("Net revenue (TNR)", 894, 1388, 494) in book["Summary"].values

        planner.clicks("Night shift").sees("Saved as 'One shift, night shift'").refreshes()
        assert net_revenues(planner, 3) == ["894.00 EUR", "1,388 EUR", "1,380 EUR"]


def test_variations_in_quick_succession_all_join_the_comparison(planner):
    planner.uploads(case("14:00")).arrives_at("Orders").clicks("Plan now").arrives_at("Schedule").goes_to("Compare")
    planner.clicks("All seven").sees("Weekend shift: does not apply").sees("(EHTS): ").settle()
    chosen = planner.page.get_by_test_id("stMultiSelect").inner_text()
    assert re.findall("Plan of 5 Jan, (\\w+)", chosen) == ["slide", "Saw", "Energy"]
