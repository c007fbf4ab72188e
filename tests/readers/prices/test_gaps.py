"""Hours that have no price, or two, from the file to the case."""

import pytest

from pfsoas import InputError
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files
from tests.readers.prices.exports import BERLIN, expected, noted, plain, read, series, slots, text


def case_with(reading, start="2025-06-14 00:00", hours=24):
    files = case_files(f"order,revenue,due,deadline,A\nX,9,{hours},{hours},1", start=start, timezone=BERLIN)
    return build_case(draft_of(files.items()).with_tariff(reading.table, reading.currency))


def blanked(some, first, end, filler=""):
    return plain([slot._replace(price=filler) if first <= at < end else slot for at, slot in enumerate(some)])


@pytest.mark.parametrize("filler", ["", "-", "n/e", "N/A"])
def test_unpublished_hours_are_left_out_and_estimated_in_the_plan(filler):
    reading = read(blanked(slots(days=9), 30, 999, filler))
    assert series(reading) == expected(slots()[:30])
    assert noted(reading, "from 2025-06-15 06:00 on have no price")
    assert case_with(reading, hours=48).prices.estimated_from == 30 * 3600


def test_zeros_that_may_stand_for_unpublished_hours_are_pointed_out():
    assert noted(read(blanked(slots(), 48, 999, "0.00")), "all zero")


def test_a_file_with_nothing_published_is_refused():
    with pytest.raises(InputError, match="price column is empty"):
        read(blanked(slots(), 0, 999, "-"))


def test_a_plan_that_starts_before_the_first_price_is_refused():
    with pytest.raises(InputError, match="after the plan does"):
        case_with(read(blanked(slots(), 0, 2)))


@pytest.mark.parametrize("content", [blanked(slots(), 5, 8), plain(slots()[:5] + slots()[8:])], ids=["empty", "absent"])
def test_three_hours_are_bridged_with_a_note(content):
    reading = read(content)
    assert noted(reading, "no price from 2025-06-14 05:00 to 2025-06-14 08:00. The gap is bridged")
    assert case_with(reading).prices.at([7 * 3600]).tolist() == [slots()[4].price / 1000]


@pytest.mark.parametrize(
    "content", [blanked(slots(), 30, 34), plain(slots()[:30] + slots()[34:])], ids=["empty", "absent"]
)
def test_a_longer_gap_is_refused_only_inside_the_plan(content):
    reading = read(content)
    assert noted(reading, "too long to bridge")
    assert case_with(reading, hours=30).prices.estimated_from is None
    assert case_with(reading, start="2025-06-15 10:00").prices.prices[0] == slots()[34].price / 1000
    for plan in ({"hours": 31}, {"start": "2025-06-15 08:00"}):
        with pytest.raises(InputError, match="no price from Sun 15 Jun 2025 06:00 to Sun 15 Jun 2025 10:00"):
            case_with(reading, **plan)


def test_a_long_gap_among_the_hours_that_are_repeated_is_pointed_out():
    case = case_with(read(blanked(slots(), 55, 65)), start="2025-06-16 20:00", hours=48)
    assert any("repeated hours have a gap" in str(note) for note in case.notes)


def test_a_plan_wholly_after_the_prices_says_that_none_is_real():
    case = case_with(read(plain(slots())), start="2026-06-14 00:00")
    assert any("before the plan starts" in str(note) for note in case.notes)


def test_a_long_gap_survives_being_written_and_read_again():
    reading = read(blanked(slots(), 30, 40))
    assert read(text("start,price", map(",".join, reading.table.rows))).table == reading.table


def test_a_long_gap_between_spans_of_several_hours_is_found():
    rows = ["2025-06-14 00:00,2025-06-14 06:00,0.1", "2025-06-14 06:00,2025-06-14 12:00,0.2"]
    reading = read(text("from,to,EUR/kWh", [*rows, "2025-06-14 22:00,2025-06-15 06:00,0.3"]))
    assert [price for _, price in series(reading)] == [100, 200, None, 300]


def test_missing_days_among_daily_prices_are_pointed_out():
    days = [f"2025-06-{day:02},0.{day}" for day in (*range(10, 16), *range(20, 26))]
    case = case_with(read(text("date,EUR/kWh", days)), hours=200)
    assert any("Check whether rows are missing" in str(note) for note in case.notes)


def test_rows_that_repeat_are_left_out_with_a_note():
    reading = read(plain(slots()[:48] + slots()[24:]))
    assert series(reading) == expected(slots())
    assert noted(reading, "left out: 24.")


def test_two_prices_for_one_time_are_refused():
    with pytest.raises(InputError, match="row 74: This row and row 7 give two prices for 2025-06-14 05:00"):
        read(plain([*slots(), slots()[5]._replace(price=99)]))
