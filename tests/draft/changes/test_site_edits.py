"""A change to the load leaves the solar power as it was, and the other way round."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from pfsoas.draft.changes import edits, merge, site_edits
from pfsoas.draft.changes.site_edits import LOAD, SOLAR
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files

ORDERS = "order,revenue,due,deadline,A\nX,100,168,168,2"
BOTH = draft_of(case_files(ORDERS, site="load_kw,solar_kw\n5,7").items())


def powers(draft):
    meter = build_case(draft).meter
    return meter.load_kw[0], meter.solar_kw[0]


def kw(**columns):
    return Table.of(list(columns), [list(columns.values())])


@pytest.mark.parametrize("draft", [BOTH, site_edits.held_apart(BOTH)], ids=["one table", "two"])
def test_each_is_changed_alone(draft):
    assert powers(draft) == (5, 7)
    assert powers(site_edits.with_base_load(draft, 2.5)) == (2.5, 7)
    assert powers(site_edits.with_power(draft, SOLAR, kw(solar_kw=1))) == (5, 1)
    assert powers(site_edits.without_power(draft, LOAD)) == (0, 7)
    assert powers(site_edits.without_power(draft, SOLAR)) == (5, 0)
    assert site_edits.power_table(draft, SOLAR) == kw(solar_kw=7)
    uploads = [("site", kw(load_kw=1)), ("site", kw(solar_kw=2)), ("solar", kw(solar_kw=2))]
    uploads.append(("site", kw(load_kw=1, solar_kw=2)))
    merged = [powers(merge.with_upload(draft, Draft({name: table}))) for name, table in uploads]
    assert merged == [(1, 7), (5, 2), (5, 2), (1, 2)]


def test_a_past_week_is_repeated_weekday_by_weekday_wherever_the_plan_starts():
    # From Friday 20 March, across the change to summer time. The load is the day of the month.
    first, zone = datetime.fromisoformat("2026-03-19T23:00+00:00"), ZoneInfo("Europe/Berlin")
    times = [(first + timedelta(hours=hour)).astimezone(zone) for hour in range(20 * 24)]
    site = "start,load_kw\n" + "\n".join(f"{time.isoformat()},{time.day}" for time in times)
    draft = draft_of(case_files(ORDERS, site=site, start="2026-05-04 00:00", timezone=zone.key).items())
    assert site_edits.past_weeks(draft) == [date(2026, 3, 23), date(2026, 3, 30)]
    week = site_edits.with_past_week(draft, date(2026, 3, 23))
    assert build_case(week).meter.load_kw[: 7 * 1440 : 1440].tolist() == [23, 24, 25, 26, 27, 28, 29]
    assert powers(edits.with_setting(week, "start", "2026-05-07 09:00")) == (26, 0)
    with pytest.raises(InputError, match="does not cover"):
        site_edits.with_past_week(draft, date(2026, 4, 6))


def test_a_pattern_has_no_past_weeks():
    assert site_edits.past_weeks(BOTH) == []
