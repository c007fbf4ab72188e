from dataclasses import replace

import pytest

from pfsoas.draft.changes.edits import blank_draft
from pfsoas.draft.morning import frozen
from pfsoas.draft.morning.order_list import Match
from pfsoas.draft.to_case import build_case
from pfsoas.model.clock import HOUR
from pfsoas.uploads.apply_upload import take
from pfsoas.uploads.requests import Request
from pfsoas.uploads.stored_upload import Inputs, sources_of
from tests.cases import case_files
from tests.draft.morning.mornings import MACHINES, ORDERS, Morning, cells, planned

TODAY = "order,revenue,due,deadline,Saw,Oven\nNew,500,20,30,1,1\nC,900,20,30,2,3"
BLANK = blank_draft(planned().case.clock.origin.date(), "UTC")


def uploading(inputs, files, blank=None):
    files = [(name, text if isinstance(text, bytes) else text.encode()) for name, text in files.items()]
    return take(inputs, Request(sources_of(files), blank))


def running():
    """A is finished, and B and C are running. C is frozen on the oven."""
    return Morning.after().applies(5.5).draft


@pytest.mark.parametrize("blank", [None, BLANK], ids=["orders page", "start page"])
def test_a_new_list_is_matched_by_order_and_keeps_progress_promises_and_pins(blank):
    outcome = uploading(Inputs(running()), {"today.csv": TODAY}, blank)
    draft = outcome.inputs.draft
    assert outcome.match == Match(matched=["C"], new=["New"], kept=["B"], dropped=["A", "Spare"])
    assert cells(draft, "orders", "order", "revenue", "family", "promised") == [
        "New 500",
        "C 900 green 11:00",
        "B 1000 blue 10:00",
    ]
    _new, c, b = build_case(draft).orders
    assert b.begun.is_running and c.durations[0] == HOUR / 2 and c.planned[0].pinned
    assert not frozen.own_pins(draft)


def test_the_planners_whole_workbook_keeps_the_line_and_its_start():
    outcome = uploading(Inputs(running()), case_files(ORDERS, MACHINES), BLANK)
    case, before = build_case(outcome.inputs.draft), build_case(running())
    assert (case.clock, case.orders, case.machines) == (before.clock, before.orders, before.machines)
    assert case.cost_per_move == before.cost_per_move


def test_a_list_without_deadlines_keeps_the_old_ones_and_gives_new_orders_the_default():
    draft = uploading(
        Inputs(running()), {"today.csv": "order,revenue,due (h),Saw (h),Oven (h)\nNew,5,1,1,1\nC,9,9,2,3"}
    ).inputs.draft
    new, c, _b = build_case(draft).orders
    assert c.deadline == 34.5 * HOUR and new.deadline > new.due
    assert any(note.code == "new_orders_dated" for note in draft.notes)


def test_a_file_that_replaces_one_of_two_gives_no_promise_to_another_order():
    head = "Job,Revenue,Due (h),Deadline (h)\n"
    times = "Job,Saw (h),Oven (h)\nA,2,3\nB,2,3\nC,2,3\nSpare,2,3\nNew,1,1"
    jobs = head + "A,1000,10,40\nB,1000,10,40\nC,1000,10,40\nSpare,1,30,40"
    kept = uploading(Inputs(planned().draft), {"jobs.csv": jobs, "times.csv": times}).inputs.kept
    outcome = uploading(Inputs(Morning.after().draft, kept), {"jobs.csv": head + "New,5,20,40\nC,1000,10,40"})
    promises = cells(outcome.inputs.draft, "orders", "order", "promised")
    assert {"New", "A 10:00", "B 10:00", "C 11:00"} <= set(promises)


@pytest.mark.parametrize("other", ["order,revenue,Drill (h)\nA,5,1", "order,revenue,Saw (h),Oven (h)\nX,5,1,1"])
def test_another_case_on_the_start_page_starts_afresh(other):
    outcome = uploading(Inputs(running()), {"other.csv": other}, BLANK)
    assert outcome.match is None and not build_case(outcome.inputs.draft).is_running


def test_an_order_that_the_list_cancels_goes_and_one_that_it_calls_finished_waits_for_the_progress():
    text = "Order,Status,Revenue,Saw (h),Oven (h)\nNew,Open,500,1,1\nB,Cancelled,1000,2,3\nC,Done,900,2,3"
    outcome = uploading(Inputs(running()), {"today.csv": text}, BLANK)
    assert outcome.match == Match(matched=[], new=["New"], kept=["C"], dropped=["A", "B", "Spare"])
    assert any("stay until the progress says so too: C." in str(note) for note in outcome.inputs.draft.notes)
    source = outcome.inputs.kept["orders"].source
    again = take(outcome.inputs, Request((replace(source, hints=replace(source.hints, closed_orders="take")),)))
    assert cells(again.inputs.draft, "orders", "order", "promised") == ["New", "B", "C 11:00"]
