"""Saving, opening and keeping work, without a browser. A second Dashboard with the first one's token is a refresh."""

import json
from dataclasses import replace

import pytest

from pfsoas.scenarios.autosaves import Autosaves
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import LARGEST_COUNT, Options
from pfsoas.ui.navigation import PAGES
from pfsoas.ui.quote.quote_form import Form
from pfsoas.ui.scenarios import save_button
from pfsoas.ui.session import open_tabs
from tests.cases import hours
from tests.scenarios.samples import FILE, document, sample, store_of_format_1
from tests.ui.board import PATIENCE, Dashboard

ORDERS = "order,revenue,due,deadline,A\nX,50,5,9,2\nY,60,5,9,2"


def refreshed(board):
    return Dashboard(token=board.tab.token)


def restarted(board):
    open_tabs.autosave_all()
    open_tabs._tabs.clear()
    return refreshed(board)


def in_currency(board, currency):
    board.work.change(board.work.draft.with_settings(currency=currency))
    return board.run()


def in_menu(board, button=None, name=None):
    """A browser would keep the popover open by itself."""
    board.app.session_state[save_button.IS_OPEN] = True
    board.run()
    if name is not None:
        board.widget("text_input", "Scenario name").set_value(name)
    board.app.session_state[save_button.IS_OPEN] = True
    return board.click(button) if button else board


def opening():
    return Dashboard().open("scenarios").click("Open")


def stored_currency():
    return Store().load(Store().entries()[0].id).draft.settings["currency"]


@pytest.mark.parametrize("again", [refreshed, restarted])
def test_edits_options_and_an_outdated_plan_outlive_the_session(again):
    board = Dashboard(ORDERS).plan()
    board.work.options = Options("ts", seed=5)
    after = again(in_currency(board, "CHF")).open("schedule")
    assert (after.work.draft, after.work.options) == (board.work.draft, Options("ts", seed=5))
    assert after.work.planned.result.tnr == 110
    assert "out of date" in after.text


@pytest.mark.parametrize("again", [refreshed, restarted])
def test_an_upload_keeps_its_question_and_then_its_answers(again):
    board = again(Dashboard().upload({"times.csv": "Job;Saw;Oven\nA;30;90\nB;60;15"}))
    assert "hours, minutes or seconds?" in board.text
    board = again(board.click("minutes")).open("orders")
    assert board.widget("selectbox", "Unit of the times").value == "minutes"
    assert hours(board.choose("Unit of the times", "hours").work.checked.case.durations) == [[30, 90], [60, 15]]


def test_an_uploads_unread_cell_stays_a_fault_and_is_not_saved_as_something_else():
    board = Dashboard().upload({"times.csv": "Job;Saw (min);Oven (min)\nA;30;90\nB;soon;15"})
    after = restarted(board).open("scenarios")
    assert after.work.checked.faults == board.work.checked.faults != []
    assert "Mend those first" in in_menu(after).text


def test_a_run_under_way_goes_on_after_a_refresh():
    board = Dashboard(ORDERS)
    board.work.options, board.work.repeatable = Options("ts", iterations=LARGEST_COUNT), True
    board.work.start_run()
    after = refreshed(board).open("run").click("Stop")
    assert after.work.run.finished.wait(PATIENCE)
    assert after.work.planned.result.tnr == 110


def test_a_duplicated_tab_has_work_of_its_own():
    first = in_currency(Dashboard(ORDERS), "EUR")
    second = in_currency(refreshed(first), "CHF")
    in_currency(first, "USD")
    assert [restarted(board).work.draft.settings["currency"] for board in (first, second)] == ["USD", "CHF"]


def test_a_duplicated_tab_has_a_quote_form_of_its_own():
    first = Dashboard(ORDERS)
    first.work.extras["quote"] = Form("Mine", hours={"A": 1})
    form = refreshed(first).work.extras["quote"]
    form.hours["A"] += 1
    assert (form.name, form.hours, first.work.extras["quote"].hours) == ("Mine", {"A": 2}, {"A": 1})


def test_a_new_tab_recovers_unsaved_work_until_it_is_saved():
    Dashboard(ORDERS).plan().tab.autosave()
    board = Dashboard().click("Recover")
    assert (board.app.title[0].value, board.work.planned.result.tnr) == ("Schedule", 110)
    in_menu(board.open("scenarios"), "Save as new", "Mine").tab.autosave()
    assert Autosaves().recent() == []
    assert restarted(board).work.is_saved


def test_opening_a_scenario_keeps_what_was_at_hand():
    Store().add(sample())
    board = Dashboard(ORDERS).plan().open("scenarios").click("Open")
    assert board.app.title[0].value == "Schedule"
    assert (board.work.is_saved, board.work.changed_since(board.work.planned)) == (True, [])
    assert [recent.summary.net_revenue for recent in Autosaves().recent()] == [110]
    board.open("orders").click("Undo")
    assert (board.work.saved, board.work.planned.result.tnr) == (None, 110)


def test_two_tabs_never_save_over_each_other_unnoticed():
    Store().add(sample())
    first, second = (in_currency(opening().open("scenarios"), currency) for currency in ("CHF", "USD"))
    in_menu(first, "Save over “Week 13”")
    assert "saved from another tab" in in_menu(second, "Save over “Week 13”").text
    assert (stored_currency(), second.work.is_saved) == ("CHF", False)
    in_menu(second, "Replace “Week 13”")
    assert (stored_currency(), len(Store().removed())) == ("USD", 2)


def test_a_name_in_use_is_not_taken_without_asking():
    Store().add(sample())
    board = in_menu(Dashboard(ORDERS).open("scenarios"), "Save as new", "week 13")
    assert "already a scenario called 'Week 13'" in board.text
    assert stored_currency() == "EUR"


def test_importing_tells_of_each_file_and_opening_of_a_lost_plan():
    bad = document() | {"name": "Bad"}
    bad["plan"]["machines"] = ["Other", "Oven"]
    files = {"a.json": FILE.read_text("utf-8"), "b.csv": ORDERS, "c.json": json.dumps(bad)}
    board = Dashboard().open("scenarios").upload(files)
    assert "b.csv: This is not a scenario file" in board.text
    assert [entry.name for entry in Store().entries()] == ["Bad", "Week 13"]
    assert "The saved plan is left out" in board.click("Open").text
    assert board.app.title[0].value == "Orders"


def test_a_scenario_file_among_the_uploads_is_imported():
    board = Dashboard().upload({"attachment": FILE.read_text("utf-8")})
    assert (board.app.title[0].value, Store().entries()[0].name) == ("Scenarios", "Week 13")


def test_a_long_list_is_paged_and_searched():
    for number in range(12):
        Store().add(sample(f"Week {number}"))
    board = Dashboard().open("scenarios")
    assert "**Week 2**" in board.text and "**Week 1**" not in board.text
    board.widget("text_input", "Find").set_value("week 1")
    assert "**Week 1**" in board.run().text and "**Week 2**" not in board.text


@pytest.mark.parametrize("number", range(4))
def test_every_page_shows_the_stored_samples(number):
    store = store_of_format_1()
    store.add(replace(sample("Odd"), options=Options(seed=2**62, seconds=1e20, slide_step_hours=1e-9)))
    board, entry = Dashboard(), store.entries()[number]
    board.work.open_scenario(*store.open(entry.id))
    for page in PAGES:
        assert board.open(page).work.is_saved


def test_damaged_files_are_reported_and_planning_goes_on(home):
    for path in (Store().path, Autosaves().path):
        path.write_text("not a database " * 100)
    board = Dashboard(ORDERS).plan()
    board.tab.autosave()
    assert "Unsaved work is not being kept" in board.open("scenarios").text
    assert "scenarios.sqlite: This file is damaged" in board.text
    assert "Not saved" in in_menu(board, "Save as new", "Mine").text
    assert refreshed(board).work.planned.result.tnr == 110
    assert "could not be read" in restarted(board).text
    assert {path.read_text() for path in home.iterdir()} == {"not a database " * 100}
