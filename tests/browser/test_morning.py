from tests.browser.conftest import serving, visiting
from tests.browser.planner import SELECT_CELL
from tests.cases import case_files
from tests.spreadsheets import open_workbook
from tests.ui.test_replan_page import FLAT, MACHINES, ORDERS

STATUS, ENDED_AT = 2, 4  # columns of the checklist


def test_a_planner_confirms_a_plan_and_re_plans_it_in_the_morning_after_a_restart(chromium, tmp_path):
    with serving(tmp_path) as address, visiting(chromium, address) as planner:
        planner.visit().uploads(case_files(ORDERS, MACHINES, FLAT)).arrives_at("Orders").plans()
        planner.clicks("Confirm").sees("3 dates are promised")

    with serving(tmp_path) as address, visiting(chromium, address) as planner:
        page = planner.visit().clicks("Re-plan from it").arrives_at("Re-plan").page
        # The plan lies in the past, so the time is 05:00, its middle. C is on the saw, and B is next for the oven.
        planner.sees("3 operations are done and 1 running").types_in_cell(ENDED_AT, 0, "05:30")
        planner.sees("C on Saw, column 'Ended at'").settle().refreshes().sees_in_cell(ENDED_AT, 0, "05:30")
        planner.types_in_cell(ENDED_AT, 0, "04:45").sees("4 operations are done and 0 running").settle()
        planner.cell(STATUS, 1).wait_for(state="attached")
        page.wait_for_function(SELECT_CELL, arg=[0, f"glide-cell-{STATUS + 1}-1"], polling=300)
        page.keyboard.press("Enter")
        page.get_by_role("option", name="Not started").click()
        planner.sees("3 operations are done and 0 running").settle().clicks("Undo")
        planner.sees("4 operations are done and 0 running").settle()

        planner.clicks("A machine is down").chooses("Machine", "Oven").clicks("Add the stop")
        planner.sees("Oven is down until Mon 5 Jan 2026 09:00").sees("2 frozen operations cannot stay").settle()
        planner.clicks("New order").chooses("Copy from an order", "A")
        page.wait_for_function("document.querySelector('input[aria-label=Saw]').value === '2'")
        planner.settle().page.get_by_role("spinbutton", name="Revenue").fill("500")
        planner.clicks("Add the order").sees("New order: New order 1").settle()

        planner.clicks("Re-plan now").arrives_at("Schedule").sees("2 customers to call")
        planner.settle().opens("What changed").sees("The disturbance costs")
        planner.clicks("Confirm").sees("3 dates are promised").settle()
        assert "What changed" in open_workbook(planner.downloads_plan("Excel workbook")).sheetnames
        schedule = planner.downloads_schedule()
        assert b"B,Oven,2026-01-05 09:00:00" in schedule and b"New order 1,Oven" in schedule
        assert b",A," not in schedule and b"C,Saw" not in schedule
        planner.goes_to("Scenarios").sees("Confirmed plan from Mon 5 Jan 2026 00")
        planner.sees("Confirmed plan from Mon 5 Jan 2026 05")
