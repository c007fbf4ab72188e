import pytest

import pfsoas
from pfsoas import InputError
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files, make_case, write_case

HEADER = "order,revenue,due,deadline,A\n"


def places(*tables, **more):
    with pytest.raises(InputError) as caught:
        make_case(*tables, **more)
    assert all(fault.remedy for fault in caught.value.faults)
    return [(fault.file, fault.row, fault.column) for fault in caught.value.faults]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("X,lots,1,2,1", "revenue"),
        ("X,nan,1,2,1", "revenue"),
        ("X,1e999,1,2,1", "revenue"),
        ("X,,1,2,1", "revenue"),
        ("X,1,next week,2,1", "due"),
        ("X,1,2026-02-30 10:00,2,1", "due"),
        ("X,1,3,2,1", "deadline"),
        ("X,1,1,2,-1", "A"),
        ("X,1,1,2,", "A"),
        (",1,1,2,1", "order"),
        ("W,1,1,2,1", "order"),
    ],
)
def test_a_faulty_cell_is_refused_by_file_row_and_column(row, column):
    assert places(f"{HEADER}W,1,1,2,1\n\n{row}") == [("orders.csv", 4, column)]


def test_all_faults_are_reported_at_once():
    found = places(f"{HEADER}X,a,1,2,1\nY,1,1,2,b", "machine,running_kw\nA,c", "from,to,price\n0,24:00,1")
    assert [place[2] for place in found] == ["running_kw", "revenue", "A", "from"]


def test_a_misspelt_column_is_not_passed_over():
    assert places("order,revenue,due,deadline,penalty_per_hr,A\nX,1,1,2,5,1") == [("orders.csv", 1, "penalty_per_hr")]


def test_a_stray_comma_is_not_passed_over():
    assert places(f"{HEADER}X,1,500,4,8,1") == [("orders.csv", 2, "")]


def test_an_unknown_zone_is_refused():
    assert places(f"{HEADER}X,1,1,2,1", timezone="../Mars") == [("settings.toml", None, "timezone")]


def test_a_time_that_the_clocks_skip_is_refused():
    assert places(f"{HEADER}X,1,2026-03-29 02:30,9999,1", timezone="Europe/Berlin") == [("orders.csv", 2, "due")]


def test_dates_are_read_in_the_plants_zone_unless_they_have_an_offset():
    case = make_case(f"{HEADER}007,1,2026-01-05 06:00,2026-01-05T06:00Z,1", timezone="Asia/Shanghai")
    assert (case.orders[0].name, case.orders[0].due, case.orders[0].deadline) == ("007", 6 * 3600, 14 * 3600)


def test_defaults_are_noted():
    case = make_case(f"{HEADER}X,1,2026-01-05,2026-01-06,1", "machine,running_kw\nA,1", max_slide_hours=1)
    assert case.orders[0].due == 24 * 3600
    for words in ("idle power", "penalty per hour", "end of that day", "promising later is free"):
        assert any(words in note for note in case.notes)


def test_a_placeholder_deadline_is_planned_within_the_longest_horizon():
    case = make_case(f"{HEADER}X,1,5,9999-12-31,1", timezone="America/Los_Angeles")
    assert case.horizon == 400 * 86400
    assert pfsoas.solve(case, "ehts").accepted == ["X"]


def test_a_folder_without_a_table_says_which(tmp_path):
    (write_case(tmp_path, f"{HEADER}X,1,1,2,1") / "tariff.csv").unlink()
    with pytest.raises(InputError, match="It has no tariff"):
        pfsoas.read_case(tmp_path)


@pytest.mark.parametrize(
    ("zone", "due", "hours", "twice"),
    [
        ("America/Santiago", "2026-09-05", 24, False),
        ("America/Santiago", "2026-09-05 24:00", 24, False),
        ("America/Santiago", "2026-09-06 00:00", 24, False),
        ("America/Santiago", "2026-09-06", 47, False),
        ("America/Santiago", "2026-04-04 23:30", 47.5, True),
        ("America/Havana", "2026-11-01", 49, False),
        ("America/Havana", "2026-11-01 00:30", 24.5, True),
    ],
)
def test_only_a_time_that_happens_twice_is_said_to(zone, due, hours, twice):
    start = {"09": "2026-09-05", "04": "2026-04-03", "11": "2026-10-31"}[due[5:7]]
    files = case_files(f"{HEADER}X,1,1,99,1", start=start, timezone=zone)
    draft = draft_of(files.items())
    case = build_case(draft.with_table("orders", draft.table("orders").with_column("due", [due])))
    assert (case.orders[0].due / 3600, any("clocks go back" in note for note in case.notes)) == (hours, twice)
