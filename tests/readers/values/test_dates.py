import pytest

from pfsoas.readers.questions import Ambiguous
from pfsoas.readers.values import is_moment, moment_text, moments
from tests.readers.values.columns import parsed


def texts(*cells, **options):
    return [value and moment_text(value) for value in parsed(moments, *cells, **options).values]


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-14", "2026/3/14", "20260314", "46095", "14.03.2026", "14.3.26", "14/03/2026", "3/14/2026"),
        *("14-Mar-26", "March 14, 2026", "Sat, 14 Mar 2026", "14. März 2026", "14 mars 2026", "14 de marzo de 2026"),
        *("14 marca 2026", "2026年3月14日", "2026年3月14日 星期六", "Sa. 14.03.2026", "Sa 14.03.26"),
    ],
)
def test_spellings_of_a_day(cell):
    assert texts(cell) == ["2026-03-14"]


@pytest.mark.parametrize(
    ("cell", "clean"),
    [
        ("2026-03-14T18:30:00.000", "2026-03-14 18:30"),
        ("14.03.2026, 18:30 Uhr", "2026-03-14 18:30"),
        ("14.3.2026 0.00", "2026-03-14 00:00"),
        ("14-03-2026 18.30.15", "2026-03-14 18:30:15"),
        ("14/03/2026 01:00:00 (WEST)", "2026-03-14 01:00+01:00"),
        ("14/03/2026 18h30", "2026-03-14 18:30"),
        ("3/14/2026 6:30 PM", "2026-03-14 18:30"),
        ("3/14/2026 12 am", "2026-03-14 00:00"),
        ("2026/3/14 下午 06:30:15", "2026-03-14 18:30:15"),
        ("46095,75", "2026-03-14 18:00"),
        ("14.03.2026 24:00", "2026-03-15 00:00"),
        ("2026-03-14T18:30Z", "2026-03-14 18:30+00:00"),
        ("2026-03-14 18:30 -0330", "2026-03-14 18:30-03:30"),
        ("14.03.2026 18:30 (CET)", "2026-03-14 18:30+01:00"),
    ],
)
def test_spellings_of_a_day_and_time(cell, clean):
    assert texts(cell) == [clean]


@pytest.mark.parametrize(
    "cell",
    ["2026-02-30", "31.04.2026", "13/13/2026", "14.03.2026 25:00", "3/14/2026 13:00 PM", "KW 12", "14.03.", "12"],
)
def test_what_is_not_a_date_is_a_fault(cell):
    assert list(parsed(moments, "2026-03-14", cell).bad) == [1]
    assert not is_moment(cell)


@pytest.mark.parametrize(
    ("beside", "options", "day"),
    [
        ("13/02/2026", {}, "2026-02-01"),
        ("02/13/2026", {}, "2026-01-02"),
        ("", {"dates": "month-first"}, "2026-01-02"),
        ("", {"elsewhere": "13/02/2026"}, "2026-02-01"),
        ("", {"elsewhere": "13/02/2026", "dates": "month-first"}, "2026-01-02"),
    ],
)
def test_day_or_month_is_settled_by_column_then_hint_then_sheet(beside, options, day):
    read = parsed(moments, "01/02/2026", beside, **options)
    assert str(read.values[0]) == day
    assert "'01/02/2026' is " in str(read.notes[0])


@pytest.mark.parametrize("cells", [("01/02/2026", "03/03/2026"), ("01/02/2026", "13/02/2026", "02/13/2026")])
def test_day_or_month_is_asked_if_nothing_settles_it(cells):
    with pytest.raises(Ambiguous, match=r"1 February 2026 or 2 January 2026\? Say which with --dates"):
        parsed(moments, *cells)


def test_nothing_is_asked_where_the_answer_is_known_or_changes_nothing():
    assert texts("03/03/2026") + texts("01.02.2026") == ["2026-03-03", "2026-02-01"]


def test_a_date_in_the_other_order_than_its_column_is_a_fault():
    assert list(parsed(moments, "13/02/2026", "02/13/2026").bad) == [1]
