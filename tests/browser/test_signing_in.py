import io

import openpyxl
import pytest

from pfsoas.access import passwords
from pfsoas.access.passwords import Hashed, Role
from tests.browser.conftest import serving, visiting
from tests.browser.planner import START
from tests.ui.test_shop_floor_page import planned

PLANNERS, READ_ONLY = "for planners", "read only"


@pytest.fixture(autouse=True)
def with_passwords_and_a_plan(tmp_path, monkeypatch):
    monkeypatch.setenv("PFSOAS_HOME", str(tmp_path / "home"))
    planned().click("Confirm")
    passwords.write({Role.PLANNER: Hashed.of(PLANNERS), Role.SHOP_FLOOR: Hashed.of(READ_ONLY)})


def signs_in(visitor, password):
    visitor.page.get_by_label("Password").fill(password)
    visitor.page.get_by_role("button", name="Sign in").click()
    return visitor


def menu(visitor):
    links = visitor.page.get_by_test_id("stTopNavLink").filter(visible=True).all_inner_texts()
    return {text.split("\n")[-1] for text in links}


def test_a_planner_signs_in_works_and_signs_out_of_all_tabs(chromium, tmp_path):
    with serving(tmp_path, guarded=True) as address, visiting(chromium, address) as planner:
        planner.page.goto(address)
        signs_in(planner, "a wrong one").sees("The password is wrong.")
        signs_in(planner, PLANNERS).arrives_at(START).uploads({"times.csv": b"order,Saw (h),Oven (h)\nA,1,2\nB,2,1"})
        planner.visit("sign_out").arrives_at(START)  # A link signs nobody out.
        other = planner.page.context.new_page()
        other.goto(f"{address}shop_floor")
        other.get_by_text("Dispatch list: Saw").wait_for()
        planner.page.bring_to_front()
        planner.page.get_by_test_id("stTopNavLink").filter(has_text="Sign out", visible=True).last.click()
        for page in (planner.page, other):
            page.get_by_label("Password").wait_for()


def test_the_shop_floor_gets_its_page_and_its_download_and_nothing_else(chromium, tmp_path):
    with serving(tmp_path, guarded=True) as address, visiting(chromium, address) as visitor:
        page = visitor.page
        page.goto(f"{address}scenarios")
        signs_in(visitor, READ_ONLY).arrives_at("Shop floor").sees("Dispatch list: Saw")
        assert menu(visitor) == {"Shop floor", "Sign out"}
        visitor.chooses("Machine", "Oven").sees("Dispatch list: Oven").refreshes().sees("Dispatch list: Oven")
        book = openpyxl.load_workbook(io.BytesIO(visitor.downloads("Download dispatch lists")))
        assert book.sheetnames == ["1 Saw", "2 Oven"]

        # Going back in the history names a page over the websocket alone.
        page.evaluate("history.pushState({}, '', '/scenarios'); history.pushState({}, '', '/'); history.back()")
        page.wait_for_function("location.pathname === '/scenarios' || document.querySelector('[role=dialog]')")
        assert visitor.settle().page.get_by_role("heading", level=1).all_inner_texts() == ["Shop floor"]

        passwords.write(passwords.read() | {Role.SHOP_FLOOR: Hashed.of("a new one")})
        page.get_by_label("Password").wait_for()


def test_the_shop_floor_cannot_fetch_a_planners_download(chromium, tmp_path):
    with serving(tmp_path, guarded=True) as address, visiting(chromium, address) as planner:
        planner.page.goto(f"{address}replan")
        signs_in(planner, PLANNERS).arrives_at("Re-plan").clicks("Re-plan from it").settle().goes_to("Schedule")
        with planner.page.expect_download() as download:
            planner.downloads_plan("Excel workbook")
        assert planner.page.request.get(download.value.url).status == 200
        form = {"form": {"password": READ_ONLY}, "headers": {"Origin": address.rstrip("/")}}
        assert planner.page.request.post(f"{address}sign-in", **form).ok
        assert planner.page.request.get(download.value.url).status == 403


def test_started_by_streamlit_itself_it_shows_nothing(chromium, tmp_path):
    with serving(tmp_path) as address, visiting(chromium, address) as visitor:
        visitor.page.goto(f"{address}scenarios")
        visitor.sees("This dashboard has a password").settle()
        assert menu(visitor) == set() and "Confirmed plan" not in visitor.page.content()
