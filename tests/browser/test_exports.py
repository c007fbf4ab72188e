from dataclasses import replace

from pfsoas.export.html_report import html_report
from tests.browser.planner import PATIENCE
from tests.cases import DEAR_MORNING, case_files
from tests.report.plans import result_of, shift_work
from tests.spreadsheets import open_workbook

MARKUP = "</script><b>x</b><!--"


def test_the_report_draws_its_charts_offline_and_shows_names_as_typed(chromium, tmp_path):
    case = shift_work().case
    machines = (case.machines[0], replace(case.machines[1], name=MARKUP))
    orders = (replace(case.orders[0], name=MARKUP), *case.orders[1:])
    case = replace(case, machines=machines, orders=orders, currency=MARKUP, assumptions=(MARKUP,))
    report = tmp_path / "report.html"
    report.write_bytes(html_report(result_of(case, search=[[(6, 9), (9, 11)]], shift=[[(7, 10), (10, 12)]])))
    context = chromium.new_context(offline=True, timezone_id="America/Denver")
    page, requests, errors = context.new_page(), [], []
    page.set_default_timeout(PATIENCE * 1000)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.goto(report.as_uri())
    charts = page.locator("[role=img].js-plotly-plot")
    for chart in charts.all():
        chart.locator(".trace path").first.wait_for(state="attached")
    assert charts.count() == 7
    assert page.get_by_label("The machines' work").locator(".ytick").all_text_contents() == ["Saw", MARKUP]
    assert page.get_by_role("cell", name=MARKUP, exact=True).count() == 2  # the order and the machine
    assert page.get_by_role("listitem").first.inner_text() == MARKUP
    assert page.locator("b").count() == 0
    assert (requests, errors) == ([report.as_uri()], [])
    context.close()


def test_the_schedule_page_gives_every_file(planner):
    planner.uploads(case_files("order,revenue,due,deadline,A\n007,100,2,2,1.5", tariff=DEAR_MORNING))
    planner.arrives_at("Orders").clicks("Plan now").arrives_at("Schedule")
    book = open_workbook(planner.downloads_plan("Excel workbook"))
    assert [cell.value for cell in book["1 A"][4][:2]] == ["Run", "007"]
    assert b">95.50</td>" in planner.downloads_plan("Report to mail or print")
    assert b",1.5000,4.5000" in planner.downloads_schedule()
    planner.clicks("Download").page.get_by_text("Semicolons and decimal commas").click()
    planner.sees("A-101;12,5")
    assert b";0,0000;4,5000;" in planner.settle().downloads("Accepted and rejected orders (CSV)")
