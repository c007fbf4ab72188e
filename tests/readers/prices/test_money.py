"""Units, currencies, damaged numbers and the surcharge."""

import pytest

from pfsoas import InputError
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import DEAR_MORNING, case_files
from tests.readers.prices.exports import noted, question, read, text, workbook


def table(header, *prices):
    return text(f"time;{header}", (f"2025-06-14 {hour:02}:00;{price}" for hour, price in enumerate(prices)))


def prices(reading):
    return [float(price) for price in reading.table.column("price")]


def case_with(tariff=DEAR_MORNING, **settings):
    files = case_files("order,revenue,due,deadline,A\nX,9,24,24,1", tariff=tariff)
    return build_case(draft_of(files.items()).with_settings(**settings))


@pytest.mark.parametrize(
    ("header", "price", "currency"),
    [
        ("Price [EUR/MWh]", 0.0125, "EUR"),
        ("price_eur_per_mwh", 0.0125, "EUR"),
        ("LMP ($/MWh)", 0.0125, "$"),
        ("Cena zł/MWh", 0.0125, "PLN"),
        ("Preis in ct/kWh", 0.125, ""),
        ("c€/kWh", 0.125, "EUR"),
        ("€/100 kWh", 0.125, "EUR"),
        ("Rate (p/kWh)", 0.125, "GBP"),
        ("¢/kWh", 0.125, ""),
        ("Pris öre/kWh", 0.125, ""),
        ("电价(分/千瓦时)", 0.125, ""),
        ("JPY/kWh", 12.5, "JPY"),
    ],
)
def test_the_header_gives_unit_and_currency(header, price, currency):
    reading = read(table(header, "12,5", "-12,5", 0))
    assert (prices(reading), reading.currency) == ([price, -price, 0], currency)


@pytest.mark.parametrize(("unit", "price"), [("/MWh", 0.0125), ("cent/kWh", 0.125), ("/kWh", 12.5)])
def test_a_missing_unit_is_asked_for(unit, price):
    assert unit in question(table("price", 12.5, 12.5)).choices
    assert prices(read(table("price", 12.5, 12.5), unit=unit)) == [price, price]


def test_small_prices_without_a_unit_are_per_kwh_with_a_note():
    reading = read(table("price", 0.12, 0.31))
    assert prices(reading) == [0.12, 0.31]
    assert noted(reading, "per kWh, going by their size")


def test_a_chosen_unit_wins_over_the_header_with_a_note():
    reading = read(table("EUR/MWh", 12.5, 14), unit="cent/kWh")
    assert prices(reading) == [0.125, 0.14]
    assert noted(reading, "the header says per MWh")


def test_an_unlikely_size_is_pointed_out():
    assert noted(read(table("EUR/MWh", 0.12, 0.31)), "Check the unit")


def test_a_quantity_is_never_taken_for_the_price():
    assert prices(read(table("Load (MWh);EUR/MWh", "500;12.5", "600;14"))) == [0.0125, 0.014]
    with pytest.raises(InputError, match="No column holds prices"):
        read(table("Load (MW)", 500, 600))


@pytest.mark.parametrize(
    "header", ["Oslo;Kr.sand", "Systempris;NO1", "DE;FR", "Real time (ct/kWh);Day ahead (ct/kWh)", "a;b"]
)
def test_of_two_columns_that_may_be_prices_neither_is_guessed(header):
    content = table(header, "12.30;10.15", "11.45;9.20")
    assert list(question(content).choices) == header.split(";")
    assert prices(read(content, select=(header.split(";")[0].lower(),), unit="cent/kWh")) == [0.123, 0.1145]


def test_a_column_of_numbers_that_is_passed_over_is_named():
    assert noted(read(table("EUR/MWh;fee", "10;30", "20;40")), "under 'EUR/MWh', not 'fee'")


def test_rows_in_two_currencies_are_refused():
    with pytest.raises(InputError, match="both EUR and PLN"):
        read(table("Price/MWh;Currency", "50;EUR", "210;PLN"))


def test_every_faulty_price_is_named_and_kept_as_typed():
    reading = read(table("EUR/MWh", 12.5, "12. Mai", 14.25, "#REF!", 15.5))
    assert [(fault.row, fault.column) for fault in reading.faults] == [(3, "EUR/MWh"), (5, "EUR/MWh")]
    assert reading.table.column("price")[1] == "12. Mai"


@pytest.mark.parametrize("header", ["EUR/MWh", "DKK/MWh"])
def test_decimals_that_excel_turned_into_thousands_are_refused(header):
    reading = read(table(header, "109.120.003", "98.400.002", 124))
    assert [fault.row for fault in reading.faults] == [2, 3]


def test_a_price_that_excel_turned_into_a_days_number_is_refused():
    rows = [[f"2025-06-14 0{hour}:00", price] for hour, price in enumerate((88.5, 45789, 17500))]
    assert [fault.row for fault in read(workbook(Prices=[["time", "EUR/MWh"], *rows])).faults] == [3]


def test_a_legacy_encoding_can_be_chosen():
    content = table("Цена RUB/MWh", 1200, 1300).encode("cp1251")
    assert read(content, encoding="cp1251").columns[1].name == "Цена RUB/MWh"


def test_columns_can_be_reassigned():
    reading = read(table("EUR/MWh;fee", "10;30", "20;40"), column={"fee": "price"}, unit="/MWh")
    assert prices(reading) == [0.03, 0.04]
    assert [use.role for use in reading.columns] == ["start", "ignore", "price"]


@pytest.mark.parametrize("tariff", [DEAR_MORNING, "start,price\n0,3\n4,1\n24,1"], ids=["pattern", "series"])
def test_the_surcharge_is_added_to_every_price(tariff):
    case = case_with(tariff, surcharge_per_kwh="0.25")
    assert case.prices.prices.tolist() == [3.25, 1.25]
    assert "A surcharge of 0.25 a kWh is added to every price." in map(str, case.notes)


def test_a_faulty_surcharge_is_refused():
    with pytest.raises(InputError, match="surcharge_per_kwh"):
        case_with(surcharge_per_kwh="some")


@pytest.mark.parametrize(
    ("of_prices", "of_case", "warned"),
    [("DKK", "EUR", True), ("AUD", "USD", True), ("EUR", "€", False), ("元", "CNY", False), ("", "EUR", False)],
)
def test_another_currency_than_the_cases_gives_a_warning(of_prices, of_case, warned):
    notes = case_with(price_currency=of_prices, currency=of_case).notes
    assert (
        any(f"prices are in {of_prices}, but the case's currency is {of_case}" in str(note) for note in notes) == warned
    )


def test_new_prices_do_not_inherit_the_old_ones_currency():
    draft = draft_of(case_files("order").items()).with_settings(price_currency="DKK")
    assert "price_currency" not in draft.with_tariff(draft.table("tariff"), "").settings


@pytest.mark.parametrize(("of_case", "assumed"), [("", True), ("EUR", False)])
def test_revenues_without_a_currency_are_said_to_be_in_that_of_the_prices(of_case, assumed):
    notes = case_with(price_currency="EUR", currency=of_case).notes
    assert any("revenues are taken to be in EUR" in str(note) for note in notes) == assumed
