"""Tariffs that recur: presets, URDB records and typed tables, each checked hour by hour."""

import json
from datetime import datetime

import numpy as np
import pytest

from pfsoas import InputError
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files
from tests.readers.prices.exports import noted, question, read, text


def week(table, month=1):
    """Prices by weekday and hour."""
    monday = datetime.fromisocalendar(2026, datetime(2026, month, 14).isocalendar().week, 1)
    files = case_files("order,revenue,due,deadline,A\nX,9,168,168,1", start=f"{monday:%F}")
    case = build_case(draft_of(files.items()).with_table("tariff", table))
    return case.prices.at(np.arange(168) * 3600 + 1800).reshape(7, 24).tolist()


def day(codes, **prices):
    return [prices[code] for code in codes.replace(" ", "")]


def shaanxi(month, weekend):
    evening = "pppssppf" if month in (7, 8) else "ppsspppf" if month in (12, 1) else "pppppppf"
    return day("vvvvvvff fffvvvff" + evening, v=0.310405, f=0.604125, p=0.897845, s=0.981765)


def zhejiang(month, weekend):
    evening = "ppsssspf" if month in (1, 7, 8, 12) else "pppppppf"
    return day("vvvvvvvf fffvvvff" + evening, v=0.344511, f=0.629919, p=1.034247, s=1.129383)


def guangdong(month, weekend):
    rest = "ffpsffps sppfffff" if 7 <= month <= 9 else "ffppffpp pppfffff"
    return day("vvvvvvvv" + rest, v=0.294469, f=0.729969, p=1.221569, s=1.520069)


def california(month, weekend):
    if 6 <= month <= 9:
        return day("oooooooo oooooooo pppppooo", o=0.11343, p=0.14199 if weekend else 0.15186)
    return day("oooooooo dddddddd pppppooo", o=0.12331, d=0.08973, p=0.12428)


def spain(month, weekend):
    periods = [0.306, 0.277, 0.254, 0.231, 0.210]
    high = int("001332022310"[month - 1])
    return [0.199] * 24 if weekend else day("nnnnnnnn lhhhhhll llhhhhll", n=0.199, h=periods[high], l=periods[high + 1])


PUBLISHED = {
    "Shaanxi": (shaanxi, "CNY", "Asia/Shanghai", "December 2025"),
    "Zhejiang": (zhejiang, "CNY", "Asia/Shanghai", "August 2026"),
    "Guangdong": (guangdong, "CNY", "Asia/Shanghai", "September 2026"),
    "California": (california, "USD", "America/Los_Angeles", "October 2024"),
    "Spain": (spain, "EUR", "Europe/Madrid", "January 2022"),
}


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_a_preset_has_the_published_price_in_every_hour_of_every_month(preset):
    [(prices, *facts)] = [entry for place, entry in PUBLISHED.items() if place in preset.name]
    assert [preset.currency, preset.timezone, str(preset.month)] == facts
    for month in range(1, 13):
        assert week(preset.table, month) == [prices(month, weekday > 4) for weekday in range(7)]
    assert all(words in " ".join(map(str, preset.warnings)) for words in (str(preset.month), "bill", "demand charge"))


def record(**more):
    summer, winter = [0] * 12 + [1] * 6 + [0] * 6, [0] * 7 + [2] * 17
    return {
        "name": "Large works",
        "label": "a1",
        "energyratestructure": [[{"rate": 0.1, "adj": 0.01}], [{"rate": 0.3}, {"rate": 0.9}], [{"rate": 0.2}]],
        "energyweekdayschedule": [winter] * 5 + [summer] * 4 + [winter] * 3,
        "energyweekendschedule": [[0] * 24] * 12,
        "flatdemandstructure": [[{"rate": 20}]],
    } | more


def as_in_the_bulk_download(record):
    return {
        "rateName": record["name"],
        "energyRateStrux": [{"energyRateTiers": tiers} for tiers in record["energyratestructure"]],
        "energyWeekdaySched": record["energyweekdayschedule"],
        "energyWeekendSched": record["energyweekendschedule"],
        "flatDemandStrux": [{"flatDemandTiers": [{"rate": 20}]}],
    }


@pytest.mark.parametrize("document", [{"items": [record()]}, record(), [as_in_the_bulk_download(record())]])
def test_a_urdb_record_gives_its_rates_and_says_what_is_left_out(document):
    reading = read(json.dumps(document))
    assert week(reading.table, 7) == [[0.11] * 12 + [0.3] * 6 + [0.11] * 6] * 5 + [[0.11] * 24] * 2
    assert week(reading.table, 11) == [[0.11] * 7 + [0.2] * 17] * 5 + [[0.11] * 24] * 2
    assert reading.currency == "USD"
    assert all(noted(reading, words) for words in ("Large works", "demand charges", "first tier"))


def test_a_urdb_record_may_come_as_csv():
    header = "name,startdate,energyweekdayschedule,energyweekendschedule,"
    header += ",".join(
        f"energyratestructure/period{part}" for part in ("0/tier0rate", "0/tier0adj", "1/tier0rate", "2/tier0rate")
    )
    row = 'Works,2025-01-01 00:00,"{energyweekdayschedule}","{energyweekendschedule}",0.1,0.01,0.3,0.2'.format(
        **record()
    )
    assert read(text(header, [row])).table == read(json.dumps(record())).table


def test_of_several_urdb_records_one_is_asked_for():
    content = json.dumps({"items": [record(), record(name="Small works", label="b2")]})
    assert list(question(content).choices) == ["Large works (a1)", "Small works (b2)"]
    assert noted(read(content, select=("small",)), "Small works")


@pytest.mark.parametrize(
    "damage",
    [
        {"energyratestructure": None},
        {"energyratestructure": [[{"rate": 0.1}]]},
        {"energyratestructure": [[{"unit": "kWh"}]] * 3},
        {"energyweekendschedule": [[0] * 23] * 12},
        {"energyweekendschedule": [[-1] * 24] * 12},
        {"energyweekendschedule": [[1e999] * 24] * 12},
    ],
)
def test_a_damaged_urdb_record_is_refused(damage):
    with pytest.raises(InputError, match="URDB record lacks"):
        read(json.dumps(record(**damage)))


@pytest.mark.parametrize(
    "content",
    [
        "from,to,price\n06:00,22:00,0.3\n22:00,06:00,0.1",
        "von;bis;Preis ct/kWh;Tarif\n6;22;30,0;HT\n22;6;10,0;NT",
        "时段,时间,电价（元/千瓦时）\n峰,06:00-22:00,0.3\n谷,22:00-次日06:00,0.1",
        'Period,Hours,USD/kWh\nDay,6 am - 10 pm,0.3\nNight,"00:00-06:00, 22:00-24:00",0.1',
        "time,price\n06:00,0.3\n22:00,0.1",
        "start,end,price\n06:00,21:59,0.3\n22:00,05:59,0.1",
        text("hour,EUR/MWh", (f"{hour},{300 if 6 <= hour < 22 else 100}" for hour in range(24))),
        text("hour,EUR/MWh", (f"{hour + 1},{300 if 6 <= hour < 22 else 100}" for hour in range(24))),
    ],
)
def test_a_typed_table_of_hours_is_read(content):
    reading = read(content)
    assert not reading.faults
    assert week(reading.table) == [[0.1] * 6 + [0.3] * 16 + [0.1] * 2] * 7


def test_days_and_months_may_be_named_in_other_languages():
    reading = read("von;bis;Tage;Monate;€/kWh\n00:00;24:00;alle;;0,1\n08:00;20:00;Mo-Do;Okt bis März;0,3")
    assert [prices[12] for prices in week(reading.table, 12)] == [0.3] * 4 + [0.1] * 3
    assert week(reading.table, 6) == [[0.1] * 24] * 7


@pytest.mark.parametrize("names", [("Mo-Fr", "Sa-So"), ("lu-vi", "sa-do"), ("pn-pt", "so-nd"), ("周一至周五", "周末")])
def test_short_names_of_days_go_by_the_columns_language(names):
    reading = read("from,to,days,price\n0:00,24:00,{},0.3\n0:00,24:00,{},0.1".format(*names))
    assert [prices[0] for prices in week(reading.table)] == [0.3] * 5 + [0.1] * 2


def test_days_with_an_exception_are_not_taken_for_all():
    assert [fault.row for fault in read("from,to,days,price\n0:00,24:00,all but Sunday,0.3").faults] == [2]


def test_a_series_whose_dates_are_not_understood_is_not_taken_for_a_pattern():
    with pytest.raises(InputError, match="two prices for the same hours"):
        read(text("when,time,price", (f"{day} Jun,{hour}:00,0.{day}" for day in (14, 15) for hour in range(24))))


def test_times_without_an_end_hold_until_the_next_of_the_same_days():
    reading = read("time,days,price\n06:00,Mon-Fri,0.3\n22:00,Mon-Fri,0.1\n00:00,Sat Sun,0.2\n12:00,Sat Sun,0.4")
    assert week(reading.table) == [[0.1] * 6 + [0.3] * 16 + [0.1] * 2] * 5 + [[0.2] * 12 + [0.4] * 12] * 2


@pytest.mark.parametrize(
    "content",
    [
        "",
        "just words",
        "a,b\nc,d",
        "1,2\n3,4",
        "{",
        "[]",
        '{"a": [1]}',
        "<html></html>",
        "<x_MarketDocument>",
        "time,price",
    ],
)
def test_a_file_without_prices_is_refused(content):
    with pytest.raises(InputError):
        read(content)
