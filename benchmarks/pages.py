"""How long each page and tab takes to answer a click in Chromium: python benchmarks/pages.py [--sizes 50x20 ...]

A time runs from the click to the last change on the page, charts included. It is the median of the rounds, after one
that loads the browser's code. The steps from quoting on are done once.
Needs Playwright and Chromium.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from functools import partial
from pathlib import Path

from instances import DRAFTS
from processes import ROOT

from pfsoas.export.case_workbook import case_workbook

sys.path.insert(0, str(ROOT))
from tests.browser.conftest import CHROMIUM_NAMES, serving, visiting

PAGES = ("Start", "Orders", "Plant", "Tariff", "Run", "Quote", "Scenarios", "Schedule", "Compare")
WATCH = """
window.changed = window.clicked = 0;
new MutationObserver(() => requestAnimationFrame(() => changed = performance.now()))
    .observe(document, {childList: true, subtree: true});
for (const kind of ['mouseup', 'keydown']) addEventListener(kind, () => changed = clicked = performance.now(), true);
"""
AT_REST = """() => performance.now() - changed > 700 && document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""


def seconds(planner, deed):
    deed()
    planner.page.wait_for_function(AT_REST, polling=100)
    return planner.page.evaluate("changed - clicked") / 1000


def zoom(page):
    area = page.locator(".nsewdrag").first
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.up()


def tour(planner):
    for title in PAGES:
        yield title, seconds(planner, partial(planner.goes_to, title))
        tabs = planner.page.get_by_role("tab").all_inner_texts()
        for tab in tabs[1:] + tabs[:1]:
            yield f"{title}: {tab}", seconds(planner, partial(planner.opens, tab))
            if tab in ("Final plan", "Gantt charts"):
                yield f"{title}: zoom", seconds(planner, partial(zoom, planner.page))


def changes(planner):
    planner.goes_to("Quote").chooses("Copy from an order", "O001").page.wait_for_function(AT_REST)
    yield "Quote: Get a quote", seconds(planner, lambda: planner.clicks("Get a quote").sees("Agreed price"))
    planner.page.get_by_role("spinbutton", name="Agreed price").fill("5000")
    yield "Quote: Add to the plan", seconds(planner, lambda: planner.clicks("Add to the plan").arrives_at("Schedule"))
    planner.page.wait_for_function(AT_REST)
    for view in ("Week", "By order", "Day", "By machine"):
        yield f"Schedule: {view}", seconds(planner, planner.page.get_by_role("radio", name=view, exact=True).click)
    yield "Schedule: Confirm", seconds(planner, lambda: planner.clicks("Confirm").sees("dates are promised"))
    for title in ("Shop floor", "Re-plan", "Orders"):
        yield f"{title}, once confirmed", seconds(planner, partial(planner.goes_to, title))
    yield "Orders: edit a cell", seconds(planner, lambda: planner.types_in_cell(2, 0, "999"))


def measure(planner, rounds, orders, machines):
    """With shifts, downtime and changeovers, a plan by the default method, and a variation to compare it with."""
    planner.page.add_init_script(WATCH)
    planner.visit().uploads({"case.xlsx": case_workbook(DRAFTS["shifts"](orders, machines, 1))}).arrives_at("Orders")
    planner.clicks("Plan now").arrives_at("Schedule").goes_to("Compare")
    planner.clicks("Later promises").sees("Saved as").settle()
    times = defaultdict(list)
    for _ in range(1 + rounds):
        for name, taken in tour(planner):
            times[name].append(taken)
    return {name: statistics.median(taken[1:]) for name, taken in times.items()} | dict(changes(planner))


def main():
    from playwright.sync_api import sync_playwright

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", default=["50x20", "100x20", "500x20"], help="orders x machines")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    sizes, columns = arguments.sizes, []
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, CHROMIUM_NAMES))))
        for size in sizes:
            with (
                tempfile.TemporaryDirectory() as folder,
                serving(Path(folder)) as address,
                visiting(chromium, address) as planner,
            ):
                columns.append(measure(planner, arguments.rounds, *map(int, size.split("x"))))
    print(f"| Seconds | {' | '.join(sizes)} |\n|---|{'---:|' * len(sizes)}")
    for name in columns[0]:
        print(f"| {name} | {' | '.join(f'{column[name]:.1f}' for column in columns)} |")


if __name__ == "__main__":
    main()
