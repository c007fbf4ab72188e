from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from pfsoas.draft.meter_peak import highest_demand
from pfsoas.model.clock import Clock
from pfsoas.model.tariff import FREE, Series

CLOCK = Clock(datetime(2026, 3, 2, 5, 7, tzinfo=UTC), ZoneInfo("Europe/Berlin"))


def readings(first, last, peaks, step=900, base=10):
    def at(text):
        return CLOCK.seconds(datetime.fromisoformat(f"2026-{text}"))

    starts, high = range(at(first), at(last), step), {at(when): kw for when, kw in peaks.items()}
    return Series(tuple(starts), tuple(high.get(start, base) for start in starts))


def found(load, solar=None, minutes=15):
    peak = highest_demand(load, solar, CLOCK, minutes)
    return peak.kw, f"{peak.at:%m-%d %H:%M}", peak.is_so_far


def test_this_months_peak_leaves_out_the_month_before_and_the_plans_own_time():
    load = readings("02-27", "03-04", {"02-28 23:45": 900, "03-01 00:00": 300, "03-02 06:15": 800})
    assert found(load) == (300, "03-01 00:00", True)


def test_without_this_month_the_latest_is_taken():
    load = readings("01-30", "03-01", {"01-31 12:00": 900, "02-10 08:30": 400})
    assert found(load) == (400, "02-10 08:30", False)


def test_readings_are_averaged_over_the_intervals_of_the_wall_clock():
    load = readings("03-01 00:05", "03-02", {"03-01 09:10": 100, "03-01 09:15": 130}, step=300)
    assert found(load) == (50, "03-01 09:15", True)
    assert found(load, minutes=60) == (27.5, "03-01 09:00", True)


def test_solar_power_counts_only_where_it_was_measured():
    load = readings("03-01", "03-02", {"03-01 12:00": 100, "03-01 20:00": 70})
    assert found(load, readings("03-01 10:00", "03-01 14:00", {}, base=50))[0] == 70
    assert found(load, readings("03-03", "03-04", {}, base=50))[0] == 100


def test_recurring_hours_are_no_history():
    assert highest_demand(FREE, None, CLOCK, 15) is None
