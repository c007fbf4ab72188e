from tests.cases import DEAR_MORNING, case_files

ORDERS = "order,revenue,due,deadline,Saw\nGears,100,2,2,2\n*Pins*,30,2,2,2"


def test_a_planner_requires_an_order_thinks_again_and_quotes_another(planner):
    page = planner.page
    planner.uploads(case_files(ORDERS, "machine,running_kw\nSaw,1", DEAR_MORNING)).arrives_at("Orders")
    assert [row["order"] for row in planner.plans()] == ["Gears"]
    planner.clicks("1 order rejected")
    planner.sees("lower the net revenue by 70.00: Gears would be dropped").settle().clicks("Require and plan again")
    planner.sees("*Pins* is now required").sees("24.00").settle().clicks("Undo")
    page.get_by_test_id("stMetricValue").get_by_text("94.00").wait_for()

    planner.settle().goes_to("Quote").chooses("Copy from an order", "Gears")
    page.wait_for_function("document.querySelector('input[aria-label=Saw]').value === '2'")
    planner.settle().clicks("Get a quote").sees("We can deliver by Mon 5 Jan 2026 04").settle()
    planner.goes_to("Tariff").goes_to("Quote").sees("does not cover material")
    page.get_by_role("spinbutton", name="Agreed price").fill("50")
    planner.clicks("Add to the plan").arrives_at("Schedule").sees("New order 1 is added")
    assert b"2,New order 1,Saw,2026-01-05 02:00:00,2026-01-05 04:00:00" in planner.downloads_schedule()
