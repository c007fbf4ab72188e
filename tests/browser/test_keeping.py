"""Work outlives a refresh and a restart, and scenarios are tidied and exchanged."""

import re
from contextlib import ExitStack
from urllib.parse import urlsplit

from pfsoas.scenarios.autosaves import Autosaves
from pfsoas.ui.navigation import PAGES
from tests.browser.conftest import serving, visiting
from tests.browser.planner import PATIENCE, Planner
from tests.scenarios.samples import FILE

REVENUE = 2
WITH_TOKEN = re.compile(r"\?tab=\w+")


def with_week_13(planner):
    planner.goes_to("Scenarios").clicks("Import").uploads({"week.json": FILE.read_bytes()}, then="Imported")
    return planner.clicks("Open").arrives_at("Schedule")


def with_revenue(planner, revenue):
    return planner.goes_to("Orders").types_in_cell(REVENUE, 0, revenue).settle()


def test_an_edit_and_a_plan_outlive_a_refresh_on_every_page(planner):
    with_revenue(with_week_13(planner), "901")
    for name in list(PAGES)[1:]:
        planner.goes_to(str(PAGES[name][0])).page.wait_for_url(WITH_TOKEN)
        planner.refreshes().arrives_at(str(PAGES[name][0]))
    planner.goes_to("Orders").sees_in_cell(REVENUE, 0, "901")
    planner.goes_to("Schedule").sees("2,125 EUR").sees("out of date")
    planner.page.go_back()
    planner.arrives_at("Orders")


def test_a_duplicated_tab_goes_its_own_way(planner):
    with_revenue(with_week_13(planner), "902").page.wait_for_url(WITH_TOKEN)
    twin = Planner(planner.page.context.new_page(), planner.page.url).visit().sees_in_cell(REVENUE, 0, "902")
    twin.types_in_cell(REVENUE, 0, "903").settle().refreshes().sees_in_cell(REVENUE, 0, "903")
    planner.page.bring_to_front()
    planner.refreshes().sees_in_cell(REVENUE, 0, "902")


def test_a_scenario_is_saved_renamed_exported_deleted_and_had_back(planner):
    with_week_13(planner).saves("**Mine**").goes_to("Scenarios").clicks("More")
    planner.page.get_by_role("textbox", name="Name", exact=True).fill("For *Monday*")
    planner.clicks("Rename").sees("**Mine** is now For *Monday*.").settle()
    exported = planner.clicks("More").downloads("Export")
    planner.clicks("Delete").sees("Deleted or replaced (1)").settle().clicks("Undo").sees("Restored").settle()
    planner.clicks("Import").uploads({"theirs.json": exported}, then="For *Monday* (2)")
    planner.clicks("Open").arrives_at("Schedule").sees("2,125 EUR")


def test_unsaved_work_outlives_a_killed_server(chromium, tmp_path):
    with ExitStack() as browser:
        with serving(tmp_path) as address:
            planner = browser.enter_context(visiting(chromium, address))
            with_revenue(with_week_13(planner.visit()), "904").page.wait_for_url(WITH_TOKEN)
            for _ in range(10 * PATIENCE):
                if Autosaves(tmp_path / "home").recent():
                    break
                planner.page.wait_for_timeout(100)
            before = planner.page.url
        with serving(tmp_path, urlsplit(address).port):
            planner.page.wait_for_url(lambda url: url != before)
            planner.settle().goes_to("Schedule").sees("2,125 EUR").sees("out of date")
            planner.visit().clicks("Recover").arrives_at("Schedule").goes_to("Orders").sees_in_cell(REVENUE, 0, "904")
