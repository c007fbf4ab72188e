"""Each publisher's layouts, in summer and across both clock changes."""

import json
from datetime import UTC, timedelta, timezone
from itertools import groupby

import pytest

from tests.readers.prices.exports import BERLIN, comma, expected, question, read, series, slots, text, workbook

EUROPE = ("2025-06-02", "2025-03-29", "2025-10-25")
DAYS = {"America/New_York": ("2025-06-02", "2025-03-08", "2025-11-01")}
DAYS["Australia/Sydney"] = ("2025-01-02", "2025-10-04", "2025-04-05")
LAYOUTS = []


def layout(currency, minutes=60, zone=BERLIN, **hints):
    def register(write):
        LAYOUTS.append(pytest.param(write, currency, minutes, zone, hints, id=write.__name__))
        return write

    return register


def wall_end(slot):
    """The end as if the clocks did not change."""
    return slot.start + (slot.end.astimezone(UTC) - slot.utc)


def american(moment):
    return f"{moment.month}/{moment.day}/{moment.year} {moment.hour % 12 or 12}:{moment:%M:%S %p}"


def by_day(some):
    return [(day, list(held)) for day, held in groupby(some, lambda slot: slot.start.date())]


@layout("EUR")
def entsoe_old(some, zone="CET/CEST"):
    rows = []
    for s in some:
        rows.append(f'"{s.start:%d.%m.%Y %H:%M} - {wall_end(s):%d.%m.%Y %H:%M}","{s.price}","EUR"')
        if s.end.hour - s.start.hour == 2:
            rows.append(f'"{wall_end(s):%d.%m.%Y %H:%M} - {s.end:%d.%m.%Y %H:%M}","",""')
    return text(f'"MTU ({zone})","Day-ahead Price [EUR/MWh]","Currency","BZN|AT"', rows)


@layout("EUR", zone="Europe/Helsinki")
def entsoe_old_eastern(some):
    return entsoe_old(some, "EET/EEST")


@layout("EUR", zone="Europe/Lisbon")
def entsoe_old_western(some):
    return entsoe_old(some, "WET/WEST")


@layout("EUR", 15, "UTC")
def entsoe_old_utc(some):
    return entsoe_old(some, "UTC")


@layout("PLN")
def entsoe_old_with_the_currency_in_each_cell(some):
    rows = (f'"{s.start:%d.%m.%Y %H:%M} - {wall_end(s):%d.%m.%Y %H:%M}","{s.price} PLN"' for s in some)
    return text('"MTU (CET)","Day-ahead Price [Currency/MWh]"', rows)


@layout("EUR")
def entsoe_old_workbook(some):
    rows = [["Day-ahead Prices"], ["Day-ahead Prices [12.1.D]"], ["01.01.2025 00:00 - 01.01.2026 00:00 - CET/CEST"]]
    for day, held in by_day(some):
        rows += [[], [f"{day:%d.%m.%Y}"], ["MTU", "BZN|AT"], [None, "Day-ahead Price"], [None, "[EUR/MWh]"]]
        rows += [[f"{s.start:%H:%M} - {wall_end(s):%H:%M}", f"{s.price}"] for s in held]
    return workbook(Sheet0=rows)


def entsoe_rows(some, sequence="Without Sequence"):
    def stamp(moment):
        twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
        return f"{moment:%d/%m/%Y %H:%M:%S}" + f" ({moment:%Z})" * twice

    return [f'"{stamp(s.start)} - {stamp(s.end)}","BZN|AT","{sequence}","{s.price}","",""' for s in some]


ENTSOE = '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price"'


@layout("EUR", 15)
def entsoe_new(some):
    return text(ENTSOE, entsoe_rows(some))


@layout("EUR", 15)
def entsoe_new_with_each_line_in_one_cell(some):
    return workbook(Sheet1=[[line] for line in entsoe_new(some).splitlines()])


@layout("EUR", 15, "Europe/Lisbon")
def entsoe_new_western(some):
    return text(ENTSOE.replace("CET/CEST", "WET/WEST"), entsoe_rows(some))


@layout("EUR", select=("Sequence 1",))
def entsoe_new_with_two_auctions(some):
    second = [s._replace(price=7) for s in slots(f"{some[0].start:%F}", minutes=15)]
    return text(ENTSOE, entsoe_rows(some, "Sequence Sequence 1") + entsoe_rows(second, "Sequence Sequence 2"))


@layout("EUR", 15)
def entsoe_xml(some):
    periods = (
        "<TimeSeries><in_Domain.mRID>10YAT</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name>"
        "<price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType><Period><timeInterval>"
        f"<start>{held[0].utc:%FT%H:%MZ}</start><end>{held[-1].end.astimezone(UTC):%FT%H:%MZ}</end></timeInterval>"
        "<resolution>PT15M</resolution>"
        + "".join(
            f"<Point><position>{at}</position><price.amount>{s.price}</price.amount></Point>"
            for at, s in enumerate(held, 1)
        )
        + "</Period></TimeSeries>"
        for _, held in by_day(some)
    )
    return f'<Publication_MarketDocument xmlns="urn:prices">{"".join(periods)}</Publication_MarketDocument>'


@layout("EUR", 15, select=("Österreich",))
def smard(some):
    areas = [f"{area} [€/MWh] Originalauflösungen" for area in ("Deutschland/Luxemburg", "Österreich", "DE/AT/LU")]
    rows = (f"{s.start:%d.%m.%Y %H:%M};{wall_end(s):%d.%m.%Y %H:%M};1.001,50;{comma(s.price)};-" for s in some)
    return text(";".join(["\ufeffDatum von", "Datum bis", *areas]), rows)


@layout("EUR")
def smard_in_three_columns(some):
    rows = (f"{s.start:%d.%m.%Y;%H:%M};{s.end:%H:%M};{comma(s.price)}" for s in some)
    return text("Datum;Anfang;Ende;Belgien [€/MWh] Berechnete Auflösungen", rows)


@layout("EUR")
def smard_oldest(some):
    return text(
        "Datum;Uhrzeit;Deutschland/Luxemburg[Euro/MWh]", (f"{s.start:%d.%m.%Y;%H:%M};{comma(s.price)}" for s in some)
    )


@layout("EUR", select=("Germany",))
def smard_english(some):
    def stamp(moment):
        return f"{moment:%b} {moment.day}, {moment.year} {moment.hour % 12 or 12}:{moment:%M %p}"

    header = "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;France [€/MWh] Original resolutions"
    return text(header, (f"{stamp(s.start)};{stamp(wall_end(s))};{s.price:,.2f};1,000.00" for s in some))


@layout("EUR")
def smard_english_in_three_columns(some):
    rows = (f"{s.start:%b %d, %Y;%I:%M %p};{wall_end(s):%I:%M %p};{s.price}" for s in some)
    return text("Date;Start;End;Germany/Luxembourg [€/MWh] Original resolutions", rows)


@layout("EUR")
def smard_workbook(some):
    top = [["SMARD"], ["Datenkategorie: Großhandelspreise"], ["Region: DE"], ["Zeitraum: 01.01.2025 - 31.12.2025"]]
    top += [["Stand: 05.01.2026 10:31"], [], ["Datum von", "Datum bis", "Deutschland/Luxemburg [€/MWh]"]]
    rows = [[f"{s.start:%d.%m.%Y %H:%M}", f"{wall_end(s):%d.%m.%Y %H:%M}", s.price] for s in some]
    return workbook(Preise=top + rows)


@layout("NOK", select=("Tromsø",))
def nord_pool_old(some):
    rows = []
    for s in some:
        rows.append(f"{s.start:%d-%m-%Y;%H}\xa0-\xa0{wall_end(s):%H};1,5;{comma(s.price)}")
        if s.end.hour - s.start.hour == 2:
            rows.append(f"{s.start:%d-%m-%Y};02\xa0-\xa003;;")
    return text("Elspot Prices in NOK/MWh;;;\nData was last updated 31-12-2025;;;\n;Hours;SYS;Tromsø", rows).encode(
        "latin-1"
    )


@layout("EUR", select=("SE3",))
def nord_pool_web_page(some):
    rows = (
        f"<tr><td>{s.start:%d-%m-%Y</td><td>%H}&nbsp;-&nbsp;{wall_end(s):%H}</td><td>1</td><td>{comma(s.price)}</td></tr>"
        for s in some
    )
    top = (
        '<tr><td colspan="4">Elspot Prices in EUR/MWh</td></tr><tr><td></td><td>Hours</td><td>SYS</td><td>SE3</td></tr>'
    )
    return f"<html><body><table>{top}{''.join(rows)}</table></body></html>"


@layout("SEK", 15, select=("SE3",))
def nord_pool_portal(some):
    rows = (f"{s.start:%d.%m.%Y %H:%M:%S};{s.end:%d.%m.%Y %H:%M:%S};{s.price};3.5" for s in some)
    return text("Delivery Start (CET);Delivery End (CET);SE3 Price (SEK);SE4 Price (SEK)", rows)


@layout("EUR", select=("FI",))
def nord_pool_portal_workbook(some):
    top = [["Delivery Start (CET)", "Delivery End (CET)", "EE", "FI"], [None, None, "Price (EUR)", "Price (EUR)"]]
    return workbook(Prices=top + [[s.start, s.end, 4, s.price] for s in some])


@layout("EUR", 15, select=("NO1",))
def nord_pool_json(some):
    entries = [
        {"deliveryStart": f"{s.utc:%FT%TZ}", "deliveryEnd": f"{s.end.astimezone(UTC):%FT%TZ}"}
        | {"entryPerArea": {"NO1": s.price, "NO2": 3}}
        for s in some
    ]
    return json.dumps({"currency": "EUR", "multiAreaEntries": entries})


@layout("DKK", select=("DK2", "DKK"))
def energi_data_service(some):
    rows = (
        f"{s.utc:%F %H:%M};{s.start:%F %H:%M};{area};{comma(price)}0000;1,000000"
        for s in reversed(some)
        for area, price in (("DK1", 8), ("DK2", s.price), ("SYSTEM", 9))
    )
    return text("HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR", rows)


@layout("DKK", select=("DK2", "DKK"))
def energi_data_service_in_lower_case(some):
    return energi_data_service(some).lower()


@layout("EUR", 15, select=("EUR",))
def energi_data_service_json(some):
    records = [
        {"TimeUTC": f"{s.utc:%FT%T}", "TimeDK": f"{s.start:%FT%T}", "PriceArea": "DK1"}
        | {"DayAheadPriceEUR": s.price, "DayAheadPriceDKK": 7.5}
        for s in reversed(some)
    ]
    return json.dumps({"total": len(some), "dataset": "DayAheadPrices", "records": records})


@layout("EUR")
def energi_data_service_in_local_time_from_excel(some):
    return workbook(Data=[["HourDK", "PriceArea", "SpotPriceEUR"], *([s.start, "DK1", s.price] for s in some[::-1])])


@layout("EUR", 15)
def energy_charts(some):
    header = (
        'Date (GMT+1),Non-Renewable,Load,Day Ahead Auction (DE-LU)\n,Power (MW),Power (MW),"Price (EUR/MWh, EUR/tCO2)"'
    )
    return text(header, (f"{s.start.isoformat('T', 'minutes')},20111.5,50333.1,{s.price}" for s in some))


@layout("EUR", timezone=BERLIN)
def energy_charts_workbook(some):
    top = [["Date (GMT+1)", "Day Ahead Auction"], [None, "Price (EUR/MWh, EUR/tCO2)"]]
    return workbook(Chart=top + [[s.start, s.price] for s in some])


@layout("EUR")
def energy_charts_json(some):
    seconds = [int(s.utc.timestamp()) for s in some]
    return json.dumps({"unix_seconds": seconds, "price": [s.price for s in some], "unit": "EUR / MWh"})


@layout("", 30, "Europe/London", unit="cent/kWh")
def agile_without_a_header(some):
    return text("", (f"{s.utc:%FT%TZ},{s.start:%H:%M},C,London,{s.price / 10}" for s in some))


@layout("GBP", 30, "Europe/London")
def agile_dashboard(some):
    rows = (f"{s.start:%d/%m/%Y %H:%M},{s.end:%d/%m/%Y %H:%M},{s.price / 10},4.1" for s in some)
    return text("Period from,Period to,Agile Import price (p/kWh),Agile Export price (p/kWh)", rows)


@layout("GBP", 30, "Europe/London")
def agile_json(some):
    results = [
        {"value_exc_vat": 1, "value_inc_vat": s.price / 10, "valid_from": f"{s.utc:%FT%TZ}"}
        | {"valid_to": f"{s.end.astimezone(UTC):%FT%TZ}", "payment_method": None}
        for s in reversed(some)
    ]
    return json.dumps({"count": len(some), "next": None, "results": results})


def market_end(slot):
    return slot.end.astimezone(timezone(timedelta(hours=10)))


@layout("AUD", 5, "Australia/Sydney")
def aemo(some, stamp="%Y/%m/%d %H:%M:%S"):
    rows = (f"VIC1,{market_end(s):{stamp}},5100.25,{s.price},TRADE" for s in some)
    return text("REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE", rows)


@layout("AUD", 30, "Australia/Sydney")
def aemo_saved_by_excel(some):
    return aemo(some, "%d/%m/%Y %H:%M")


@layout("AUD", 30, "Australia/Sydney")
def aemo_saved_by_an_american_excel(some):
    return aemo(some, "%m/%d/%Y %H:%M")


@layout("AUD", 30, "Australia/Sydney", select=("SA1",))
def aemo_report(some):
    rows = (
        f'D,DISPATCH,PRICE,5,"{market_end(s):%Y/%m/%d %H:%M:%S}",1,{region},{intervention},{price},0'
        for s in some
        for region, intervention, price in (("SA1", 0, s.price), ("SA1", 1, 5), ("TAS1", 0, 6))
    )
    header = "C,NEMP.WORLD,DISPATCHIS\nI,DISPATCH,PRICE,5,SETTLEMENTDATE,RUNNO,REGIONID,INTERVENTION,RRP,RAISE6SECRRP"
    return text(header, [*rows, "C,END OF REPORT,9"])


@layout("USD", zone="America/New_York", select=("EAST",))
def pjm(some):
    header = "datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,type,zone,system_energy_price_rt,"
    header += "total_lmp_rt,congestion_price_rt,row_is_current,version_nbr"
    rows = (
        f"{american(s.utc)},{american(s.start)},{node},ZONE,,30.5,{price},0.2,{current},1"
        for s in some
        for node, price, current in (("7,EAST", s.price, True), ("7,EAST", 2, False), ("8,WEST", 3, True))
    )
    return text(header, rows)


@layout("USD", zone="America/New_York")
def pjm_in_eastern_time(some):
    return text("datetime_beginning_ept,pnode_name,total_lmp_da", (f"{american(s.start)},X,{s.price}" for s in some))


@pytest.mark.parametrize("season", range(3), ids=["summer", "clocks forward", "clocks back"])
@pytest.mark.parametrize(("write", "currency", "minutes", "zone", "hints"), LAYOUTS)
def test_an_export_gives_each_price_its_instant(write, currency, minutes, zone, hints, season):
    some = slots(DAYS.get(zone, EUROPE)[season], minutes=minutes, zone=zone)
    reading = read(write(some), **{"timezone": "Asia/Shanghai"} | hints)
    assert series(reading) == expected(some)
    assert reading.currency == currency
    assert not [note for note in map(str, reading.notes) if "no price" in note or "Check" in note]


@pytest.mark.parametrize(
    ("write", "choices"),
    [
        (energi_data_service, ["DK1", "DK2", "SYSTEM"]),
        (nord_pool_old, ["SYS", "Tromsø"]),
        (pjm, ["EAST", "WEST"]),
    ],
)
def test_several_areas_are_asked_about(write, choices):
    asked = question(write(slots()))
    assert (asked.hint, list(asked.choices)) == ("select", choices)


def test_a_second_auction_is_named_and_can_be_chosen():
    content = entsoe_new_with_two_auctions(slots())
    reading = read(content)
    assert series(reading) == series(read(content, select=("Sequence 1",)))
    assert any("second auction, 'Sequence Sequence 2'" in str(note) for note in reading.notes)
    assert list(question(content, column={"Sequence": "area"}).choices) == [f"Sequence Sequence {n}" for n in (1, 2)]
    assert series(read(content, select=("Sequence 2",))) != series(reading)


def test_a_node_may_be_chosen_by_its_number():
    assert series(read(pjm(slots()), select=("7",))) == expected(slots())


def test_the_currency_is_asked_once_the_area_is_known():
    assert list(question(energi_data_service(slots()), select=("DK1",)).choices) == ["SpotPriceDKK", "SpotPriceEUR"]


def test_an_area_whose_column_is_empty_is_not_replaced_by_another():
    with pytest.raises(ValueError, match="price column is empty"):
        read(smard(slots()), select=("DE/AT/LU",))


def test_a_chosen_area_that_the_file_lacks_is_pointed_out():
    assert "Nothing in these prices is named 'NSW1'" in " ".join(map(str, read(aemo(slots()), select=("NSW1",)).notes))


def test_another_column_can_be_chosen_than_the_publishers_usual_one():
    reading = read(agile_json(slots(minutes=30)), select=("exc_vat",))
    assert {price for _, price in series(reading)} == {10}


def test_an_entsoe_document_may_leave_out_a_repeated_price():
    some = slots(minutes=15)
    document = entsoe_xml(some).replace(
        f"<Point><position>2</position><price.amount>{some[1].price}</price.amount></Point>", ""
    )
    assert series(read(document))[:3] == expected([some[0], some[1]._replace(price=some[0].price), some[2]])
