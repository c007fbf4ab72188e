"""A column is the price only with evidence, and prices that make no sense are pointed out."""

import json

import pytest

from pfsoas import InputError
from tests.readers.prices.exports import question, read, text

WAVE = [40.5, 38.25, 36.5, 44.75, 61.5, 52.25]


def table(header, *columns, title=""):
    rows = zip(*columns, strict=True)
    return title + text(f"time;{header}", (f"2025-06-14 {h:02}:00;{';'.join(map(str, r))}" for h, r in enumerate(rows)))


def doubts(content, **hints):
    return [note.code for note in read(content, **hints).notes if note.code.startswith("doubtful_")]


@pytest.mark.parametrize(
    ("header", "other"),
    [
        ("Kind;MW;GROUP", [1] * 6),
        ("Kind;Value;Lfd", range(1, 7)),
        ("Kind;Price;Tariff", [1, 1, 2, 2, 3, 3]),
        ("Kind;Price;Spot volume (MWh)", WAVE[::-1]),
        ("Kind;Price;Price ID", range(101, 107)),
        ("Kind;Value;Price area", [1] * 6),
        ("Kind;Price;Exchange rate", [7.46] * 6),
        ("Kind;Price;CO2 (g/kWh)", WAVE[::-1]),
        ("Kind;电价;成交量", WAVE[::-1]),
    ],
)
def test_counters_and_amounts_beside_the_price_are_passed_over(header, other):
    reading = read(table(header, ["LMP"] * 6, WAVE, other), unit="/MWh")
    assert [float(price) for price in reading.table.column("price")] == [price / 1000 for price in WAVE]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (table("Load (MW);Temperature", WAVE, WAVE), "Temperature"),
        (table("Zähler", range(1, 7)), "Zähler"),
        (table("Value", range(1, 7)), "Value"),
        (table("Wind", WAVE), "Wind"),
        (table("Consumption (kWh);Cost (EUR)", WAVE, WAVE), "Cost (EUR)"),
        (table("Value", WAVE, title="Total load in MW\n"), "Value"),
        (table("Value;Unit", WAVE, ["MWh"] * 6), "Value"),
    ],
)
def test_a_column_that_is_merely_left_over_is_asked_about(content, name):
    asked = question(content, unit="/MWh")
    assert (asked.subject, list(asked.choices)) == (name, ["price", "ignore"])
    assert len(read(content, unit="/MWh", column={name: "price"}).table.rows) == 6
    with pytest.raises(InputError, match="No column holds prices"):
        read(content, unit="/MWh", column={name: "ignore"})


def test_a_bare_unit_beside_a_counter_is_offered_first():
    assert question(table("MW;GROUP", WAVE, [1] * 6), unit="/MWh").subject == "MW"


def test_a_list_of_consumption_is_not_taken_for_prices():
    records = [{"start": f"2025-06-14T{hour:02}:00Z", "value": value} for hour, value in enumerate(WAVE)]
    assert question(json.dumps({"consumption": records}), unit="/MWh").subject == "value"


@pytest.mark.parametrize(
    "content", [table("Value", WAVE), table("Oslo", WAVE, title="Day-ahead prices\n"), table("EUR", WAVE)]
)
def test_the_only_column_needs_little_evidence(content):
    assert read(content, unit="/MWh").table.rows[0][1] == "0.0405"


@pytest.mark.parametrize(
    ("header", "prices", "codes"),
    [
        ("EUR/MWh", WAVE, []),
        ("JPY/kWh", WAVE, []),
        ("EUR/MWh", [50] * 6, ["doubtful_flat_prices"]),
        ("EUR/MWh", range(11, 17), ["doubtful_rising_prices"]),
        ("EUR/MWh", [50 + hour**2 / 8 for hour in range(24)], ["doubtful_rising_prices"]),
        ("EUR/MWh", [price / 100 for price in WAVE], ["doubtful_price_size"]),
        ("EUR/kWh", [price / 4 for price in WAVE], ["doubtful_price_size"]),
        ("元/kWh", WAVE, ["doubtful_price_size"]),
        ("Price/kWh", WAVE, ["doubtful_price_size"]),
    ],
)
def test_prices_against_common_sense_are_doubted(header, prices, codes):
    assert doubts(table(header, prices)) == codes


def test_one_price_for_all_recurring_hours_is_no_surprise():
    assert not doubts("from,to,EUR/kWh\n00:00,24:00,0.2\n")
