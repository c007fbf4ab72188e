import pytest

from tests.readers.orders.tables import question, read, read_book, said


def reading(cells, header="Due", times="Saw (min);Mill (min)", work="60;30", **hints):
    rows = [f"A{at};{cell};{work}" for at, cell in enumerate(cells.split("|"), 1)]
    return read(" | ".join([f"Order;{header};{times}", *rows]), **{"start": "2026-03-02", "time_unit": ""} | hints)


@pytest.mark.parametrize(
    "cells",
    [
        "5.3|16.3", "05,03|16,03", "3.5|3.16", "03.05|03.16",
        "05.03.|16.03.", "5.3.|16.3.", "05.03|16.03", "5.03|16.03", "Do 05.03.|Mo 16.03.",
        "5. 3.|16. 3.", "3/5|3/16", "05/03|16/03", "03-05|03-16", "5-Mar|16-Mar", "Mar 5|Mar 16",
        "5th March|16th March", "5. März|16. Mrz", "5 mars|16 mars", "5 de marzo|16 de marzo",
        "5 marca|16 marca", "3月5日|3月16日", "3月5号|3月16号", "05.03.|16.03.2026",
    ],
)  # fmt: skip
def test_a_date_without_a_year_takes_the_nearest(cells):
    found = reading(cells)
    assert found.table.column("due") == ["2026-03-05", "2026-03-16"] and "nearest year" in said(found)


def test_the_nearest_year_may_be_the_next_or_the_last():
    assert reading("28.12.|05.01.", start="2026-12-20").table.column("due") == ["2026-12-28", "2027-01-05"]
    assert reading("28.12.|05.01.", start="2027-01-02").table.column("due") == ["2026-12-28", "2027-01-05"]


def test_a_time_of_day_stays_with_its_date():
    expected = ["2026-03-05 14:00", "2026-03-16 08:30"]
    assert reading("05.03. 14:00|16.03. 08:30").table.column("due") == expected
    assert reading("3/5;14:00|3/16;08:30", "Due date;Due time").table.column("due") == expected


def test_the_order_of_day_and_month_is_asked_if_no_cell_settles_it():
    assert question("Order,Due,Saw,Mill | A,3/5,1,2 | B,3/6,1,2").hint == "dates"


@pytest.mark.parametrize(
    "cells",
    [
        "20260305|20260316",
        "20260305.0|20260316.0",
        "05032026|16032026",
        "46086|46097",
        "46,086|46,097",
        "46086.0|46097.0",
    ],
)
@pytest.mark.parametrize(("times", "work"), [("Saw (min);Mill (min)", "60;30"), ("Saw (s);Mill (s)", "36000;7200")])
def test_a_number_that_spells_a_date_is_one(cells, times, work):
    assert reading(cells, times=times, work=work).table.column("due") == ["2026-03-05", "2026-03-16"]


@pytest.mark.parametrize(
    "cell",
    ["KW 10", "KW10", "KW 10/26", "10. KW", "CW 10", "Week 10", "wk10", "2026-W10", "S10", "Semana 10", "第10周"],
)
def test_a_week_is_due_on_its_friday_and_released_on_its_monday(cell):
    assert reading(f"{cell}|{cell}").table.column("due") == ["2026-03-06"] * 2
    assert reading(f"{cell}|{cell}", "Release").table.column("release") == ["2026-03-02"] * 2


@pytest.mark.parametrize(
    "cells",
    [
        "260305|260316",
        "050326|160326",
        "0305|0316",
        "2026.03|2026.04",
        "202610|202612",
        "31.02.|05.03.",
        "KW 10-11|KW 12",
    ],
)
def test_what_only_looks_like_a_date_is_refused(cells):
    assert reading(cells).faults[0].row == 2


@pytest.mark.parametrize(
    ("cells", "header", "hours"),
    [
        ("120|480", "Due", [2, 8]),
        ("90.6|120.6", "Due", [1.51, 2.01]),
        ("12.03|90.06", "Due", [0.2005, 1.501]),
        ("16.03|20.03", "Due (h)", [16.03, 20.03]),
        ("1200|45000", "Due", [20, 750]),
    ],
)
def test_plain_numbers_stay_times_from_the_start(cells, header, hours):
    assert list(map(float, reading(cells, header).table.column("due"))) == pytest.approx(hours)


def test_dates_under_an_unknown_header_are_no_machine():
    assert reading("05.03.|16.03.", "Wann", "Saw;Mill", time_unit="hours").table.columns == ("order", "Saw", "Mill")


def test_decimal_hours_that_the_work_can_meet_stay_hours():
    assert reading("5.3|16.3", times="Saw (h);Mill (h)", work="1;2").table.column("due") == ["5.3", "16.3"]


def test_a_stored_number_that_may_have_lost_a_zero_is_refused():
    book = read_book({"Plan": [["Order", "Due", "Saw (min)", "Mill (min)"], ["A", 28.09, 60, 30], ["B", 16.1, 60, 30]]})
    assert [fault.row for fault in book.faults] == [3]
