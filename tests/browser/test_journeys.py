import codecs
import re

import pytest

from pfsoas.readers.clean_form import draft_of
from tests.cases import DEAR_MORNING, case_files

ORDERS = "order,revenue,due,deadline,family,A\n齿轮,100,20,24,x,2\n007,200,20,24,y,1"
REVENUE, PRICE = 2, 3  # columns, after the row numbers and the names


def shows_net_revenue(planner, amount):
    planner.page.get_by_test_id("stMetricValue").first.get_by_text(amount, exact=True).wait_for()


def test_from_upload_to_the_downloaded_schedule(planner):
    orders = "order,revenue,due,deadline,A\n齿轮,100,2,2,2\n007,200,3,3,1\nToo small,1,3,3,1"
    planner.uploads(case_files(orders, tariff=DEAR_MORNING, timezone="Asia/Shanghai")).arrives_at("Orders")
    for page in ("Plant", "Tariff", "Run"):
        planner.clicks(f"Next: {page}").arrives_at(page)
    planner.clicks("Start planning").arrives_at("Schedule").sees("no plan can earn more than this one")
    shows_net_revenue(planner, "291.00")
    content = planner.downloads_schedule()
    assert content.startswith(codecs.BOM_UTF8)
    assert content.decode().splitlines()[1:] == [
        "1,齿轮,A,2026-01-05 00:00:00,2026-01-05 02:00:00,0.000000,2.000000,2.0000,6.0000,A,no",
        "2,007,A,2026-01-05 02:00:00,2026-01-05 03:00:00,2.000000,3.000000,1.0000,3.0000,A,no",
    ]


def test_a_direct_link_on_a_fresh_server_leads_to_a_run_in_three_clicks(first_visitor):
    first_visitor.visit("schedule").page.get_by_role("link", name="Go to Start").click()
    first_visitor.clicks("Open this sample").arrives_at("Orders").clicks("Plan now")
    first_visitor.sees(re.compile("best so far|Orders accepted"))


def test_edits_in_a_row_all_count_and_outlive_page_switches(planner):
    planner.uploads(case_files(ORDERS)).arrives_at("Orders")
    planner.types_in_cell(REVENUE, 0, "1").types_in_cell(REVENUE, 1, "20").types_in_cell(REVENUE, 0, "much")
    planner.sees("Orders, row 2, column 'Revenue': 'much' is not a number").goes_to("Tariff")
    planner.types_in_cell(PRICE, 0, "1").types_in_cell(PRICE, 0, "dear").sees("'dear' is not a number")
    planner.types_in_cell(PRICE, 0, "2").sees("Price in the first week")
    planner.page.get_by_text("to mend").wait_for(state="detached")
    planner.goes_to("Orders").sees_in_cell(REVENUE, 0, "much").types_in_cell(REVENUE, 0, "300")
    planner.page.get_by_text("to mend").wait_for(state="detached")
    assert len(planner.plans()) == 2
    shows_net_revenue(planner, "314.00")


def test_old_edits_are_not_laid_over_a_new_upload_of_the_same_shape(planner):
    planner.uploads(case_files(ORDERS)).arrives_at("Orders")
    planner.types_in_cell(REVENUE, 0, "much").sees("'much' is not a number").settle()
    planner.clicks("Upload").uploads({"next week.csv": ORDERS.encode()}).sees_in_cell(REVENUE, 0, "100")
    saved = draft_of([("case.xlsx", planner.downloads("Download this case"))])
    assert saved.table("orders").column("revenue") == ["100", "200"]


def test_a_price_file_for_other_dates_is_uploaded_edited_twice_and_planned_with(planner):
    planner.uploads(case_files("order,revenue,due,deadline,A\nGears,100,4,4,2")).arrives_at("Orders")
    hours = [f"17.03.2025 {hour:02}:00;800,0" for hour in range(24)]
    prices = {"spot.csv": "\n".join(["Time (UTC);Price [EUR/MWh]", *hours]).encode()}
    planner.goes_to("Tariff").clicks("Upload prices").uploads(prices).sees("do not cover the start")
    planner.clicks("Start the plan on 2025-03-17 00:00").page.get_by_text("do not cover").wait_for(state="detached")
    planner.settle().sees_in_cell(1, 1, "2025-03-17 01:00+00:00")
    planner.types_in_cell(2, 1, "0.5").types_in_cell(2, 2, "0.25")
    assert [row["start"] for row in planner.plans()] == ["2025-03-17 01:00:00"]
    shows_net_revenue(planner, "99.25 EUR")


def test_the_plant_page_shapes_the_plan_and_its_charts(planner):
    orders = "order,revenue,due,deadline,family,A\nX,100,48,48,x,9\nY,200,48,48,y,1"
    planner.uploads(case_files(orders, "machine,running_kw,can_pause\nA,1,yes")).arrives_at("Orders").goes_to("Plant")
    planner.opens("Shifts")
    planner.clicks("One shift").sees("Closed").settle()
    planner.opens("Changeovers")
    planner.sees("Copy to all machines").settle()
    planner.types_in_cell(1, 0, "0.5").types_in_cell(0, 1, "long").sees("'long' is not a number")
    planner.types_in_cell(0, 1, "0.5").page.get_by_text("to mend").wait_for(state="detached")
    assert max(row["end"] for row in planner.plans()) == "2026-01-06 08:30:00"
    for name in ("Closed", "Paused", "Changeover"):
        planner.page.locator(".legend").get_by_text(name, exact=True).wait_for()


def test_markup_in_names_stays_text(planner):
    name = f"![x]({planner.address}x.png) <b>bold</b> :smile:"
    orders = f"order,revenue,due,deadline,A\n{name},100,0,24,9\nB,1,24,24,1"
    planner.uploads(case_files(orders, currency="**$**:smile:")).arrives_at("Orders")
    planner.unfolds("Assumptions and notes").sees(f"plan starts: {name}.").plans()
    planner.page.get_by_text("Assumptions and notes").click()
    planner.sees(f"plan starts: {name}.")
    main = planner.page.get_by_test_id("stMain")
    assert main.get_by_test_id("stMetricValue").first.inner_text().replace("\u2060", "").endswith(" **$**:smile:")
    assert main.locator("img").count() == 0


def test_a_machine_renamed_in_its_table_keeps_its_hours(planner):
    planner.uploads(case_files(ORDERS)).arrives_at("Orders").goes_to("Plant")
    planner.types_in_cell(1, 0, "Kiln").settle().goes_to("Orders")
    planner.page.get_by_text("Kiln (h)").wait_for(state="attached")
    assert {(row["machine"], row["energy_kwh"]) for row in planner.plans()} == {("Kiln", "2.0000"), ("Kiln", "1.0000")}


def test_an_untidy_file_is_asked_about_corrected_mended_and_planned(planner):
    text = "Wochenplan KW 12;;;\n;;;\nAuftrag;Säge;Ofen;Gestelle\n007;30;7,5;4\nWelle;offen;90;9\nSumme;30;97,5;13\n"
    planner.uploads({"woche.csv": text.encode("cp1252")}, then="What is in 'Gestelle'?")
    planner.clicks("Time on this machine").sees("hours, minutes or seconds?").settle()
    planner.clicks("minutes").arrives_at("Orders").sees("woche.csv, row 5, column 'Säge': 'offen'")
    planner.types_in_cell(5, 1, "120 min").sees("only costs count").settle()
    planner.chooses("Gestelle", "Not used").sees("Kept: 1 edit of yours").settle()
    lengths = {(r["order"], r["machine"]): float(r["end_hour"]) - float(r["start_hour"]) for r in planner.plans()}
    expected = {("007", "Säge"): 0.5, ("007", "Ofen"): 0.125, ("Welle", "Säge"): 2, ("Welle", "Ofen"): 1.5}
    assert lengths == pytest.approx(expected, abs=1e-5)
