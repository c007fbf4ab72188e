import time
from dataclasses import replace

import pytest

from pfsoas.language.catalogues import LANGUAGE
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.ui.compare.scenario_picks import AT_HAND
from pfsoas.ui.compare.what_if_batch import Job, Variation
from pfsoas.ui.language import tab_language
from tests.cases import DEAR_MORNING
from tests.ui.board import PATIENCE, Dashboard, plain

# Only one order fits into the day shift. In the night both do.
ORDERS = "order,revenue,due,deadline,required,A\nX,900,28,30,yes,6\nY,500,28,30,no,6"
MACHINES = "machine,running_kw,idle_kw\nA,1,0"
DAY_SHIFT = "machine,from,to,days\n,06:00,14:00,Mon-Fri"


def planned(**more):
    board = Dashboard(ORDERS, MACHINES, DEAR_MORNING, currency="EUR", **more)
    board.work.options, board.work.repeatable = Options(iterations=200), True
    return board.plan().open("compare")


def picks(board):
    return board.work.extras["compare"]


def until(condition):
    give_up = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.02)


def finished(board):
    until(lambda: not picks(board).batch.waiting)
    return board.run()


def save(board, name):
    scenario = board.work.scenario(name)
    board.work.note_saved(entry := Store().add(scenario), scenario)
    return entry


def cards(board):
    return [(plain(metric.value), metric.delta) for metric in board.app.metric]


def test_without_a_plan_the_page_says_where_to_begin():
    assert "no plan to compare" in Dashboard().open("compare").text


def test_each_variation_is_saved_or_says_why_not():
    board = finished(planned(shifts=DAY_SHIFT).click("All seven"))
    assert [entry.name.removeprefix("Plan of 5 Jan, ") for entry in reversed(Store().entries())] == [
        "one flat price",
        "one more like A",
        "night shift",
        "slide 8 h longer",
        "Energy-saving search (EHTS)",
    ]
    assert "Night shift: earns more (+486.00 EUR)" in board.text
    assert "Weekend shift: does not apply" in board.text and "A down on Mon 5 Jan 2026: has no plan" in board.text
    assert cards(board)[:3] == [("894.00 EUR", "The base"), ("1,380 EUR", "+486.00"), ("894.00 EUR", "Earns the same")]
    assert "Exact: both plans are proven optimal" in board.text and "Wages are not counted" in board.text
    for tab, seen in {
        "Inputs that differ": "Shifts (A)",
        "Orders that changed": "Now accepted (1): Y",
        "Breakdowns": "Energy cost by machine (EUR)",
        "Gantt charts": "Times are local to UTC",
        "Assumptions": "Optimal",
    }.items():
        assert seen in board.open("compare", tab).text


def test_a_variation_is_named_in_the_tabs_language():
    board = planned(shifts=DAY_SHIFT)
    board.app.session_state[tab_language.KEY].chosen = "zh"
    board.run()
    with LANGUAGE.using("zh"):  # The test's own thread looks up the boxes' options.
        finished(board.click("夜班"))
    assert [entry.name.rpartition(", ")[2] for entry in Store().entries()] == ["加夜班"]


def test_a_plant_that_is_always_open_gets_no_night_shift():
    board = finished(planned().click("Night shift"))
    assert "does not apply. The plant already runs around the clock." in board.text and not Store().entries()


def test_the_settings_shape_the_variation():
    board = finished(planned().choose("Another tariff", "higher").click("Another tariff"))
    assert "would earn exactly 2.40 EUR less here" in board.text


def test_a_variation_starts_from_the_bases_plan(monkeypatch):
    from pfsoas.solver import solve

    board, starts, run = planned(), [], solve.run
    monkeypatch.setattr(solve, "run", lambda *given: starts.append(given[3]) or run(*given))
    finished(board.click("Later promises"))
    assert starts == [board.work.planned.result]


def test_stop_saves_nothing_half_searched_and_the_next_click_works():
    board = planned()
    base, batch = board.work.planned, picks(board).batch
    for title in ("endless", "waiting", "waiting"):
        batch.add(Job(AT_HAND, "Base", base, Variation(title, lambda: base.draft, Options("ts", iterations=10**9))))
    until(lambda: batch.run)
    finished(board.run().click("Stop"))
    assert board.text.count("stopped, and not saved") == 2 and not Store().entries()
    assert len(cards(finished(board.click("Later promises")))) == 2


def test_a_new_plan_is_compared_with_the_scenario_that_it_came_from():
    board = planned()
    entry = save(board, "![x](http://a.invalid) *one*")
    assert board.run().widget("selectbox", "Base").options == [entry.name]
    board.work.change(board.work.draft.with_settings(currency="USD"))
    board.plan().open("compare")
    assert [delta for _, delta in cards(board)] == ["The base", "Another currency"]
    assert not any("![x](" in element.value for element in board.app.markdown)
    board.work.change(board.work.draft.with_settings(currency="CHF"))
    assert "The current plan: its inputs were edited" in board.run().text
    Store().delete(entry)
    assert not cards(board.run()) and picks(board).base == AT_HAND


def test_scenarios_without_a_plan_are_not_offered_and_the_base_can_trade_places():
    first = planned()
    old, new = save(first, "old"), save(first, "new")
    Store().add(replace(first.work.scenario("unplanned"), planned=None))
    board = Dashboard().open("compare")
    assert board.widget("selectbox", "Base").options == ["new", "old"]
    assert (picks(board).base, picks(board).others) == (old.id, [new.id])
    assert picks(board.choose("Base", new.id)).others == [old.id]


@pytest.mark.parametrize("in_a_new_tab", [False, True])
def test_another_weeks_scenario_does_not_become_the_base(in_a_new_tab):
    save(planned(start="2025-12-29 00:00"), "last week")
    board = planned()
    this_week = save(board, "this week")
    del board.work.extras["compare"]
    board = (Dashboard() if in_a_new_tab else board).open("compare")
    assert (picks(board).base, picks(board).others) == (this_week.id, [])


@pytest.mark.parametrize("click", [False, True])
def test_a_damaged_store_is_reported_and_left_alone(click):
    board = planned()
    Store().path.write_bytes(b"not a database" * 100)
    board = finished(board.click("Later promises")) if click else board.run()
    assert "cannot be read" in board.text and ("not saved" in board.text) == click
    assert Store().path.read_bytes() == b"not a database" * 100


def test_the_sites_what_ifs_appear_only_where_they_apply_and_say_what_changed():
    special = {"Lower contracted demand", "Higher contracted demand", "More solar power", "No night work"}
    assert not special & {button.label for button in planned(shifts=DAY_SHIFT).app.button}
    board = planned(demand="per_kw,paid_kw\n8,100", site="from,to,solar_kw\n10:00,14:00,4")
    assert special <= {button.label for button in board.app.button}
    assert "goes from 100 to 110 kW" in finished(board.click("Higher contracted demand")).text
    assert Store().entries()[0].name.endswith("contracted demand 10% higher")
