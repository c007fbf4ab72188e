"""The Schedule and Quote pages as a planner sees them on a laptop."""

import csv
import io

import pytest

from pfsoas.locations import SAMPLE_FOLDER
from tests.cases import DEAR_MORNING, case_files
from tests.ui.test_pages import PHASES

SAMPLES = sorted(folder.name for folder in SAMPLE_FOLDER.iterdir() if folder.is_dir())


def plans_with_ehts(planner, sample):
    planner.page.locator(f".st-key-{sample} button").click()
    planner.arrives_at("Orders").goes_to("Run").page.get_by_text("Energy-saving search (EHTS)").click()
    planner.page.get_by_role("spinbutton", name="Tabu length").wait_for()
    return planner.settle().clicks("Start planning").arrives_at("Schedule")


def open_view(planner):
    return planner.page.get_by_role("tab", selected=True).inner_text()


def assert_all_in_view(planner):
    page = planner.page
    chart = page.get_by_test_id("stPlotlyChart")
    chart.locator(".ytick").first.wait_for(state="attached")
    page.get_by_test_id("stMetric").nth(3).wait_for()
    cards, actions = page.get_by_test_id("stMetric").all(), page.locator(".st-key-actions").all()
    assert (open_view(planner), len(cards), len(actions)) == ("Final plan", 4, 1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    for part in (*cards, *actions, chart):
        box = part.bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] <= 768
        assert 0 <= box["x"] < box["x"] + box["width"] <= 1366


@pytest.mark.parametrize("sample", SAMPLES)
def test_figures_actions_and_the_whole_chart_fit_a_laptop_also_after_a_re_plan(planner, sample):
    assert_all_in_view(plans_with_ehts(planner, sample))
    planner.clicks("Confirm").sees("dates are promised").settle()
    assert_all_in_view(planner)
    planner.goes_to("Re-plan").clicks("A machine is down").clicks("Add the stop").sees("is down until").settle()
    planner.clicks("Re-plan now").arrives_at("Schedule").page.get_by_role("tab", name="What changed").wait_for()
    assert_all_in_view(planner)


def test_from_a_sample_to_the_charts_of_ehts_and_the_csv(planner):
    page = plans_with_ehts(planner, "paper_setting").page
    assert page.get_by_role("tab").all_inner_texts()[:4] == [
        "Final plan",
        PHASES,
        "Net revenue (TNR)",
        "Energy cost (TEC)",
    ]
    planner.opens(PHASES).sees("After the search").sees("After the shift").sees("After the slide")
    planner.opens("Net revenue (TNR)").sees("From revenue to net revenue").sees("What each phase gained")
    planner.opens("Energy cost (TEC)").sees("Cost by machine").sees("Cost by tariff period")
    rows = list(csv.DictReader(io.StringIO(planner.downloads_schedule().decode("utf-8-sig"))))
    accepted = page.get_by_test_id("stMetricValue").nth(2).inner_text()
    assert (accepted, len(rows)) == (f"{len({row['order'] for row in rows})} of 10", 6 * int(accepted.split()[0]))

    planner.goes_to("Run").clicks("Start planning").arrives_at("Schedule").sees("Cost by machine")
    assert open_view(planner.refreshes().sees("Cost by machine")) == "Energy cost (TEC)"
    planner.clicks("rejected").sees("Require and plan again")
    assert open_view(planner) == "Order lists"


def test_a_quote_answers_the_date_that_the_customer_asks_for(planner):
    page = planner.page
    planner.uploads(case_files("order,revenue,due,deadline,A\nGears,100,2,2,2", tariff=DEAR_MORNING))
    planner.arrives_at("Orders").clicks("Plan now").arrives_at("Schedule").goes_to("Quote")
    page.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
    page.keyboard.type("20260106")
    page.keyboard.press("Escape")
    page.get_by_role("spinbutton", name="A", exact=True).fill("2")
    planner.clicks("Get a quote").sees("Taking it costs the plan 2.01.").settle()
    assert "Yes, we can deliver by Tue 6 Jan 2026 24:00." in page.get_by_role("heading", level=2).inner_text().replace(
        "\u2060", ""
    )
    page.get_by_role("spinbutton", name="Agreed price").fill("50")
    planner.clicks("Add to the plan").arrives_at("Schedule").sees("New order 1 is added, for Tue 6 Jan 2026 24:00")
