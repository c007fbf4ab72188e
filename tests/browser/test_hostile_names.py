"""Names that look like markup stay text on every page. `visiting` fails on any request that leaves the server."""

import re

from pfsoas.ui.navigation import PAGES
from tests.names import MARKUP, ORDERS, SCENARIO, hostile_files

# Kept up from the first moment, so that a toast or a tooltip counts too.
WATCH = """
window.rendered = new Set();
window.look = () => document.querySelectorAll('a, img, strong, em').forEach(node => {
    const target = node.getAttribute('href') ?? node.getAttribute('src') ?? node.getAttribute('xlink:href') ?? '';
    const is_ours = target.startsWith('#') || target.startsWith('data:');
    if ((!is_ours && target.includes('evil')) || node.textContent === 'evil') rendered.add(node.parentNode.outerHTML);
});
new MutationObserver(look).observe(document, {childList: true, subtree: true});
"""


def rendered(page):
    return page.evaluate("look(), [...rendered]")


def look_at_charts(page):
    """Pointing at bars and lines brings up their labels."""
    charts = "[...document.querySelectorAll('[data-testid=stPlotlyChart], .js-plotly-plot')]"
    page.wait_for_function(f"{charts}.every(chart => chart.querySelector('.main-svg'))")
    page.evaluate(
        """async () => {
        for (const area of document.querySelectorAll('.js-plotly-plot .nsewdrag')) {
            const box = area.getBoundingClientRect();
            for (const [x, y] of [[0.1, 0.25], [0.3, 0.5], [0.5, 0.75], [0.7, 0.75]]) {
                const at = {clientX: box.left + x * box.width, clientY: box.top + y * box.height, bubbles: true};
                area.dispatchEvent(new MouseEvent('mousemove', at));
                await new Promise(done => setTimeout(done, 60));
            }
        }
    }"""
    )


def look_at_every_tab(planner, has_tabs=False):
    page = planner.page
    look_at_charts(page)
    if has_tabs:
        page.get_by_role("tab").first.wait_for()
    for tab in page.get_by_role("tab").filter(visible=True).all_inner_texts()[1:]:
        look_at_charts(planner.opens(tab.strip()).page)
    assert page.get_by_test_id("stException").count() == 0
    assert rendered(page) == []


def test_names_stay_text_on_every_page_and_in_the_report(planner, tmp_path):
    page, requests = planner.page, []
    page.add_init_script(WATCH)
    page.on("request", lambda request: requests.append(request.url))
    for name, revenue in ((f"@{MARKUP}", 1), (SCENARIO, 300)):
        planner.visit().uploads(hostile_files(revenue)).arrives_at("Orders").clicks("Plan now").arrives_at("Run")
        planner.clicks("Plan anyway").arrives_at("Schedule").saves(name)
        assert rendered(page) == []
    report = tmp_path / "report.html"
    report.write_bytes(planner.downloads_plan("Report to mail or print"))

    for name in PAGES:
        planner.goes_to(str(PAGES[name][0]))
        if name == "replan":
            planner.clicks("Confirm").sees("Re-plan from").settle()
            planner.clicks("A machine is down").clicks("Add the stop").sees("is down until").settle()
        if name == "quote":
            planner.chooses("Copy from an order", ORDERS[1])
            page.wait_for_function("[...document.querySelectorAll('input')].some(box => box.value === '3')")
            planner.settle().clicks("Get a quote").sees("Agreed price").settle()
        if name in ("scenarios", "compare"):
            planner.sees(re.compile(r"\*\W*evil\W*\*"))  # Labels have invisible joiners after their signs.
        look_at_every_tab(planner, has_tabs=name in ("plant", "schedule", "compare"))

    own = f"Job,{MARKUP} (h),Oven (h)\n{ORDERS[0]},{MARKUP},1\nB,1,2\nC,2,1"
    planner.goes_to("Start").uploads({"[a](evil) **evil**.csv": own.encode()}).arrives_at("Orders").sees("to mend")
    look_at_every_tab(planner)

    page.route(f"{planner.address}report", lambda route: route.fulfill(path=report))
    page.goto(f"{planner.address}report")
    page.get_by_role("cell", name=ORDERS[0], exact=True).first.wait_for()
    look_at_charts(page)
    assert rendered(page) == []
    assert [url for url in requests if "evil.png" in url] == []

    page.evaluate("markup => document.body.insertAdjacentHTML('beforeend', markup)", "<p><a href=/evil>a</a></p>")
    assert len(rendered(page)) == 1  # The watch does see what it is meant to.
