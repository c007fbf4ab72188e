"""The answers about one week's file serve for the next, after a restart too."""

from contextlib import ExitStack
from urllib.parse import urlsplit

from tests.browser.conftest import serving, visiting

FIRST = {"week 10.csv": b"Orders of 2 March\n\nJob;Saw;Oven;Polish\nA;30;90;6\nB;60;15;12"}
SECOND = {"*week* 11.csv": b"Orders of 9 March\n\nJob;Saw;Oven;Polish\nC;120;30;6\nD;6;60;18\nE;3;6;9"}
IN_HOURS = {"week 12.csv": b"All times in hours\n\nJob;Saw;Oven;Polish\nF;2;3;1"}
QUESTION, USED = "hours, minutes or seconds?", "Your remembered answers were used"


def test_answers_are_remembered_shown_doubted_and_forgotten(chromium, tmp_path):
    def shot(name):
        planner.settle().page.screenshot(path=tmp_path / f"{name}.png", animations="disabled")

    with ExitStack() as browser:
        with serving(tmp_path) as address:
            planner = browser.enter_context(visiting(chromium, address))
            planner.visit().uploads(FIRST, then=QUESTION).clicks("minutes").arrives_at("Orders")
            planner.unfolds("was read").chooses("Polish", "Not used").sees("Read again").settle()
            planner.page.goto("about:blank")
        with serving(tmp_path, urlsplit(address).port):
            planner.visit().uploads(SECOND).arrives_at("Orders").sees("3 orders").sees(USED)
            planner.sees("Minutes").refreshes().sees(USED).sees("Forget these answers")
            shot("used")
            planner.goes_to("Scenarios").page.get_by_text("Remembered answers (1)").click()
            planner.sees("Column 'Polish': Not used.")
            shot("listed")
            planner.goes_to("Start").uploads(IN_HOURS, then="this file reads differently")
            shot("doubted")
            planner.clicks("Cancel").settle().goes_to("Orders").clicks("Forget these answers").sees(QUESTION)
            shot("forgotten")
            planner.goes_to("Scenarios")
            assert planner.page.get_by_text("Remembered answers").count() == 0
