"""Runs that go on while the planner does something else, in this tab or in others."""

import csv
import io
import os
from contextlib import ExitStack, contextmanager

import pytest

from tests.browser.conftest import serving
from tests.browser.planner import Planner
from tests.cases import DEAR_MORNING, case_files

# Keeps what the page sends, so that a poll can be made to arrive as late as it may on a busy machine.
KEEP_MESSAGES = """
window.sent = [];
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (message) {
    const copy = message.slice();
    sent.push(() => send.call(this, copy));
    send.call(this, message);
};
"""


@contextmanager
def on_one_core():
    """A process that is started meanwhile stays on it. Only Linux can do this."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


@pytest.fixture(scope="module")
def server(chromium, tmp_path_factory):
    """These searches go on until they are stopped. On all cores they would starve the browser that is to stop them."""
    with ExitStack() as stack:
        with on_one_core():
            address = stack.enter_context(serving(tmp_path_factory.mktemp("server")))
        yield address


def allows_an_hour(planner):
    planner.goes_to("Run").page.get_by_label("Time limit (seconds)").fill("3600")
    return planner


def polls(page, count):
    page.wait_for_function("count => sent.length >= count", arg=page.evaluate("sent.length") + count)


def test_a_poll_that_arrives_after_a_page_switch_leaves_the_new_page_whole(planner):
    page = planner.page
    page.add_init_script(KEEP_MESSAGES)
    planner.visit().clicks("Open this sample").arrives_at("Orders")
    allows_an_hour(planner).clicks("Start planning").sees("best so far")
    # Schedule ends early without a plan, and the other two have their progress bar in the same place.
    for title in ("Schedule", "Plant", "Tariff"):
        polls(page, 1)
        page.evaluate("void (window.late = sent.at(-1))")
        planner.goes_to(title).page.evaluate("late()")
        polls(page, 2)
        assert page.get_by_role("heading", level=1).all_inner_texts() == [title]
    planner.clicks("Stop").page.get_by_text("best so far").wait_for(state="detached")
    planner.goes_to("Schedule").sees("The run was stopped")


def test_a_run_outlives_a_refresh_and_after_a_stop_another_begins(planner):
    planner.clicks("Open this sample").arrives_at("Orders")
    allows_an_hour(planner).clicks("Start planning").sees("Decides orders, sequence, waiting")
    planner.sees("Best net revenue so far").refreshes().sees("best so far")
    planner.clicks("Stop").arrives_at("Schedule").sees("The run was stopped").sees("No plan can earn more than")
    assert planner.downloads_schedule().count(b"\n") > 20
    planner.goes_to("Run").page.get_by_label("Time limit (seconds)").fill("1")
    planner.clicks("Start planning").arrives_at("Schedule").refreshes().sees("Net revenue (TNR)")
    assert planner.page.get_by_text("The run was stopped").count() == 0


def own_case(tab):
    """Too large to be proven optimal, so its run goes on. Names and hours tell the tabs apart."""
    hours = {
        (f"Tab {tab} order {order}", machine): 1 + (order * (tab + 2) + place * order // 3) % 7 / 4
        for order in range(30)
        for place, machine in enumerate("ABC")
    }
    names = list(dict.fromkeys(name for name, _ in hours))
    rows = [
        f"{name},{100 + 7 * index},20,40,{','.join(str(hours[name, machine]) for machine in 'ABC')}"
        for index, name in enumerate(names)
    ]
    machines = "machine,running_kw,idle_kw\nA,4,1\nB,9,2\nC,5,1"
    return case_files("\n".join(["order,revenue,due,deadline,A,B,C", *rows]), machines, DEAR_MORNING), hours


def test_five_tabs_solve_at_once_answer_meanwhile_and_end_with_plans_of_their_own(planner):
    tabs = [planner, *(Planner(planner.page.context.new_page(), planner.address).visit() for _ in range(4))]
    for number, tab in enumerate(tabs):
        allows_an_hour(tab.uploads(own_case(number)[0]).arrives_at("Orders"))
    for tab in tabs:
        tab.clicks("Start planning")
    for tab in tabs:
        tab.sees("best so far")
    planner.goes_to("Orders").sees_in_cell(1, 0, "Tab 0 order 0").sees("best so far").goes_to("Run")
    for tab in tabs:
        tab.clicks("Stop")
    for number, tab in enumerate(tabs):
        tab.arrives_at("Schedule").sees("The run was stopped")
        hours, free_from = own_case(number)[1], {}
        rows = list(csv.DictReader(io.StringIO(tab.downloads_schedule().decode("utf-8-sig"))))
        assert len(rows) >= 3 * 10
        for row in sorted(rows, key=lambda row: float(row["start_hour"])):
            order, machine, start, end = row["order"], row["machine"], float(row["start_hour"]), float(row["end_hour"])
            assert round(end - start, 4) == hours[order, machine]
            assert max(free_from.get(order, 0), free_from.get(machine, 0)) <= start < end <= 40
            free_from[order] = free_from[machine] = end
