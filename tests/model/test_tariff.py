from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from pfsoas import InputError
from tests.cases import make_case

BERLIN = {"timezone": "Europe/Berlin"}


def case_with(tariff, deadline=48, **settings):
    return make_case(f"order,revenue,due,deadline,A\nX,1,{deadline},{deadline},1", tariff=tariff, **settings)


def prices_at(case, *hours):
    return case.prices.at(np.array(hours) * 3600).tolist()


def series(prices, first=0):
    return "start,price\n" + "\n".join(f"{first + hour},{price}" for hour, price in enumerate(prices))


def test_the_row_that_fills_more_of_days_and_months_wins():
    case = case_with("from,to,price,days,months\n00:00,24:00,1,,\n08:00,12:00,2,Mon,\n10:00,11:00,3,Mon,12-1")
    assert prices_at(case, 7, 8, 10, 11, 24 + 10) == [1, 2, 3, 2, 1]


def test_hours_past_midnight_belong_to_the_day_they_start_on():
    case = case_with("from,to,price,days\n00:00,24:00,1,\n22:00,06:00,2,Mon")
    assert prices_at(case, 2, 22, 26, 30, 46) == [1, 2, 2, 1, 1]


@pytest.mark.parametrize(("start", "morning"), [("2026-03-29 00:00", 5), ("2026-10-25 00:00", 7)])
def test_periods_follow_the_wall_clock_across_a_clock_change(start, morning):
    case = case_with("from,to,price\n00:00,06:00,1\n06:00,24:00,2", start=start, **BERLIN)
    assert prices_at(case, morning - 0.01, morning) == [1, 2]


def test_a_gap_is_named_even_outside_the_plans_hours():
    with pytest.raises(InputError, match="no price from 00:00 to 24:00 on Sat, Sun"):
        case_with("from,to,price,days\n00:00,24:00,1,Mon-Fri")


def test_a_tie_with_different_prices_names_both_rows():
    with pytest.raises(InputError, match=r"tariff.csv, row 3.*overlaps row 2 from 11:00 to 12:00 every day"):
        case_with("from,to,price\n00:00,12:00,1\n11:00,24:00,2")


def test_a_series_that_starts_after_the_plan_is_refused():
    with pytest.raises(InputError, match=r"row 2.*start on Mon 5 Jan 2026 01:00, after the plan"):
        case_with(series([1, 2], first=1))


@pytest.mark.parametrize(
    ("known", "repeated", "next_prices"), [(200, "week", [32, 33]), (30, "day", [6, 7]), (5, "price", [4, 4])]
)
def test_a_short_series_repeats_its_end_and_says_so(known, repeated, next_prices):
    case = case_with(series(range(known)), deadline=400)
    assert prices_at(case, known, known + 1) == next_prices
    assert case.prices.estimated_from == known * 3600
    assert any(f"repeating the last {repeated}" in note for note in case.notes)


def test_repeated_prices_keep_their_time_of_day_after_a_clock_change():
    case = case_with(series(range(24)), start="2026-03-28 00:00", **BERLIN)
    assert prices_at(case, 24 + 17) == [18]


def test_a_series_that_covers_the_plan_is_not_estimated():
    case = case_with(series(range(48)))
    assert case.prices.estimated_from is None
    assert not any("price" in note for note in case.notes)


# Days on which the clocks go forward, then back: at 02:00, at midnight, and by half an hour.
CLOCK_CHANGES = [
    ("Europe/Berlin", "2026-03-29"), ("Europe/Berlin", "2026-10-25"),
    ("America/Santiago", "2026-09-06"), ("America/Santiago", "2026-04-04"),
    ("America/Havana", "2026-03-08"), ("America/Havana", "2026-11-01"),
    ("Australia/Lord_Howe", "2026-10-04"), ("Australia/Lord_Howe", "2026-04-05"),
]  # fmt: skip


def half_hours(zone, first_day, days):
    first, end = (datetime.combine(first_day + timedelta(n), time(), ZoneInfo(zone)).timestamp() for n in (0, days))
    return [datetime.fromtimestamp(at, ZoneInfo(zone)) for at in range(int(first), int(end), 1800)]


def dated_case(zone, moments, price):
    rows = "".join(f"\n{moment.isoformat()},{price(moment)}" for moment in moments)
    return case_with(f"start,price{rows}", deadline=500, start=str(moments[0].date()), timezone=zone)


@pytest.mark.parametrize(("zone", "change"), CLOCK_CHANGES)
@pytest.mark.parametrize(("days", "days_before"), [(1, 0), (7, 0), (7, 3), (7, 6)])
def test_a_whole_day_or_week_with_a_clock_change_repeats_by_the_wall_clock(zone, change, days, days_before):
    def price(moment):
        return moment.toordinal() % days * 10_000 + moment.hour * 100 + moment.minute

    first = date.fromisoformat(change) - timedelta(days_before)
    given, later = half_hours(zone, first, days), half_hours(zone, first + timedelta(days), 8)
    case, known = dated_case(zone, given, price), set(map(price, given))
    assert any(f"repeating the last {'day' if days == 1 else 'week'}" in note for note in case.notes)
    for moment in later:
        # A time that the clocks skipped has the first price after it.
        expected = min(each for each in known if each >= price(moment))
        assert case.prices.at(np.array([case.clock.seconds(moment)]))[0] == expected, moment


@pytest.mark.parametrize(("days", "repeated"), [(1, "price"), (7, "day")])
def test_prices_that_stop_short_of_a_spring_day_or_week_are_not_one(days, repeated):
    case = dated_case("Europe/Berlin", half_hours("Europe/Berlin", date(2026, 3, 29), days)[:-1], lambda at: at.hour)
    assert any(f"repeating the last {repeated}" in note for note in case.notes)


@pytest.mark.parametrize(("zone", "change"), CLOCK_CHANGES)
def test_a_daily_price_lasts_until_its_day_ends(zone, change):
    last = date.fromisoformat(change)
    case = dated_case(zone, [half_hours(zone, last - timedelta(n), 1)[0] for n in range(6, -1, -1)], date.weekday)
    assert case.prices.estimated_from == case.clock.seconds(half_hours(zone, last + timedelta(1), 1)[0])
    assert any(f"{last:%b %Y} 24:00, before" in note and "the last week" in note for note in case.notes)


def test_a_gap_in_the_first_hour_of_a_repeated_day_of_25_hours_is_noted():
    moments = half_hours("Europe/Berlin", date(2026, 10, 24), 2)
    rows = "".join(f"\n{at.isoformat()},{'' if (at.day, at.hour) == (25, 0) else 1}" for at in moments)
    case = case_with(f"start,price{rows}", start="2026-10-25 12:00", **BERLIN)
    assert any("The repeated hours have a gap" in note for note in case.notes)
