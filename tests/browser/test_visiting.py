"""What every browser test relies on, although they share one browser."""

import pytest

from tests.browser.conftest import visiting

FETCH = "url => fetch(url, {mode: 'no-cors'}).then(() => 'answered', () => 'blocked')"


def test_a_request_to_another_address_is_blocked_and_fails_the_test(chromium, server):
    health = f"{server}_stcore/health"
    with pytest.raises(AssertionError, match=r"reached out.*localhost"), visiting(chromium, server) as planner:
        planner.page.goto(health)
        answers = [planner.page.evaluate(FETCH, url) for url in (health, health.replace("127.0.0.1", "localhost"))]
    assert answers == ["answered", "blocked"]


def test_a_visit_finds_nothing_of_the_one_before(chromium, server):
    with visiting(chromium, server) as before:
        before.page.goto(f"{server}_stcore/health")
        before.page.evaluate("localStorage.left = sessionStorage.left = document.cookie = 'left=1'")
        second_tab = before.page.context.new_page()
    with visiting(chromium, server) as planner:
        planner.page.goto(f"{server}_stcore/health")
        assert planner.page.context is before.page.context and second_tab.is_closed()
        assert "left" not in planner.page.evaluate("JSON.stringify([localStorage, sessionStorage, document.cookie])")
