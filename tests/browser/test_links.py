import pytest

from pfsoas.ui.navigation import PAGES
from tests.browser.planner import START


@pytest.mark.parametrize("name", PAGES)
def test_a_page_opens_by_its_link_on_a_fresh_server(first_visitor, name):
    page = first_visitor.visit(name).arrives_at(START if name == "start" else str(PAGES[name][0])).page
    page.get_by_test_id("stTopNavLink").filter(has_text="Compare", visible=True).last.wait_for()
    page.locator("[data-testid=stTopNavLink][aria-current=page]:visible", has_text=str(PAGES[name][0])).last.wait_for()
    assert page.get_by_role("dialog").count() == page.get_by_test_id("stException").count() == 0
    first_visitor.goes_to("Plant").sees("There are no orders yet").goes_to("Start")
