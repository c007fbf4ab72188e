from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from pfsoas.draft.price_coverage import missed_start
from pfsoas.model.clock import DAY, HOUR, Clock
from pfsoas.model.tariff import Series

CLOCK = Clock(datetime(2026, 1, 20, 6, tzinfo=UTC), ZoneInfo("UTC"))


def hourly(first, count):
    return Series(tuple((first + hour) * HOUR for hour in range(count)), (1.0,) * count)


@pytest.mark.parametrize(
    ("first", "count", "start"),
    [
        (18, 100, "2026-01-21 06:00"),  # the first morning with prices
        (26, 5, "2026-01-21 08:00"),  # they reach over no morning
        (-246, 120, "2026-01-12 06:00"),  # the last morning with two days of prices ahead
        (-246, 30, "2026-01-10 06:00"),  # too few for the whole plan
    ],
)
def test_the_start_that_is_offered_has_prices(first, count, start):
    assert missed_start(hourly(first, count), CLOCK, 2 * DAY).start == datetime.fromisoformat(start)


def test_prices_that_end_within_the_plan_cover_its_start():
    assert missed_start(hourly(0, 3), CLOCK, 2 * DAY) is None


def test_the_start_that_is_offered_is_not_one_that_the_clocks_skip():
    clock = Clock(datetime(2026, 3, 28, 1, 30, tzinfo=UTC), ZoneInfo("Europe/Berlin"))
    assert missed_start(hourly(20, 100), clock, DAY).start == datetime(2026, 3, 29, 3, 30)
