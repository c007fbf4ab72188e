"""Progress as people report it: our dispatch lists filled in, or a plain sheet."""

import io
from datetime import datetime, time

import pytest

import pfsoas
from pfsoas import InputError
from pfsoas.draft.advance import advanced
from pfsoas.draft.to_case import build_case
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.readers.clean_form import draft_of
from pfsoas.readers.progress import read_progress, with_progress_added
from tests.cases import case_files, write_case
from tests.spreadsheets import open_workbook

ORDERS = "order,revenue,due,deadline,required,Saw,Oven,remarks\n007,90,40,40,yes,1,3,Rush\nY,90,40,40,yes,1,1,"
MACHINES = "machine,running_kw,can_pause\nSaw,1,no\nOven,1,yes"
PINS = "order,machine,start,pinned\n007,Saw,0,yes\n007,Oven,1,yes\nY,Saw,1,yes\nY,Oven,6,yes"
DRAFT = draft_of(case_files(ORDERS, MACHINES, planned=PINS, downtime="machine,from,to\nOven,2,4").items())
AT_NINE = DRAFT.with_settings(start="2026-01-05 09:00")


@pytest.fixture(scope="module")
def result():
    return pfsoas.solve(build_case(DRAFT), iterations=1)


def filled_in(result, entries):
    """The plan's workbook. `entries` has Done at and Hours left by sheet, step and order."""
    book = open_workbook(plan_workbook(result))
    for (sheet, *step), values in entries.items():
        (row,) = (row for row in book[sheet].iter_rows() if [cell.value for cell in row[:2]] == step)
        row[-2].value, row[-1].value = values
    book.save(content := io.BytesIO())
    return "plan.xlsx", content.getvalue()


def read(text, draft=AT_NINE):
    return read_progress("floor.csv", text.encode(), draft)


def test_a_dispatch_list_takes_times_ticks_and_hours_left(result):
    entries = {
        ("1 Saw", "Run", "007"): (time(1, 10), None),
        ("1 Saw", "Run", "Y"): ("x", None),
        ("2 Oven", "Resume", "007"): (None, 0.5),
    }
    found = read_progress(*filled_in(result, entries), AT_NINE)
    assert found.table.rows == (
        ("007", "Saw", "2026-01-05 01:10", ""),
        ("Y", "Saw", "2026-01-05 02:00", ""),
        ("007", "Oven", "", "0.5"),
    )
    assert found.not_begun == (("Y", "Oven"),)
    assert {"tick_as_end", "end_without_day", "blank_rows"} <= {note.code for note in found.notes}


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ({}, "No row says that any work is done"),
        ({("2 Oven", "Run", "007"): ("2:00", None)}, r"2 Oven.*row 4, column 'Done at': This run pauses"),
        ({("1 Saw", "Run", "Y"): (datetime(2026, 1, 6, 8), None)}, r"1 Saw.*row 5, column 'Done at'.*not happened yet"),
        ({("1 Saw", "Run", "Y"): (None, 1), ("2 Oven", "Run", "Y"): ("x", None)}, r"'Hours left'.*2 Oven.*has it done"),
    ],
)
def test_a_dispatch_list_is_refused_by_sheet_and_cell(entries, said, result):
    with pytest.raises(InputError, match=said):
        read_progress(*filled_in(result, entries), AT_NINE)


def test_the_file_has_the_last_word_over_what_was_planned(result):
    later = advanced(DRAFT, result.case, result.plan, 390 * 60)
    entries = {("1 Saw", "Run", "007"): ("x", None), ("2 Oven", "Resume", "007"): (None, "1:30")}
    case = build_case(with_progress_added(later, read_progress(*filled_in(result, entries), later)))
    assert [order.durations for order in case.orders] == [(0, 5400), (3600, 3600)]
    assert any("Y on Saw, Y on Oven, but by plan.xlsx" in note for note in case.notes)


@pytest.mark.parametrize(
    "text",
    [
        "order,machine,end,hours_left\n007,Saw,-10.5,\n007,Oven,,1.5",
        "Auftrag;Maschine;Fertig am;Restzeit (min);Werker\n7;saw;04.01.2026 22:30;;Kim\n7;OVEN;;90;Kim\nY;Saw;;;",
        "Monday's report\n\nJob,Work centre,End,Actual end,Time left\n"
        "007,Saw,8:00,22:30,-\n007,Oven,,,1h 30m\nTotal,,,,1.5",
    ],
)
def test_a_plain_sheet_in_the_usual_spellings(text):
    assert read(text).table.rows == (("007", "Saw", "2026-01-04 22:30", ""), ("007", "Oven", "", "1.5"))


def test_an_empty_row_is_finished_only_in_the_clean_form():
    assert len(read("order,machine,end\n007,Saw,-1\nY,Saw,").table.rows) == 2
    assert read("Order,Machine,Done at\n007,Saw,8:00\nY,Saw,").not_begun == (("Y", "Saw"),)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Job,Machine,Done at\nW,Saw,8:00", "row 2, column 'Job': 'W' is not among the orders"),
        ("Job,Machine,Done at\nY,Saw,8.30", "row 2, column 'Done at': '8.30' is not a time"),
        ("Job,Machine,Hours left\nY,Saw,some", "row 2, column 'Hours left': 'some' is not a number"),
        ("Job,Machine,Hours left\nY,,1", "row 2, column 'Machine': This is empty"),
        ("Job,Machine,Hours\nY,Saw,1", "No progress was found"),
    ],
)
def test_a_plain_sheet_is_refused_by_its_own_cells(text, said):
    with pytest.raises(InputError, match=said) as refusal:
        read(text)
    assert len(refusal.value.faults) == 1


def test_progress_is_read_beside_a_case(tmp_path):
    write_case(tmp_path / "case", ORDERS, MACHINES, progress="order,machine,hours_left\nY,Saw,1\n007,Oven,2")
    (tmp_path / "floor.csv").write_text("Order,Machine,Done at,Hours left\n007,Oven,23:00,\nY,Oven,,0.25")
    case = pfsoas.read_case(tmp_path / "case", tmp_path / "floor.csv")
    assert (case.finished, case.orders[0].durations) == (("007",), (0, 900))
