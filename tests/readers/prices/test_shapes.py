"""Dates in titles and in parts, a row for each kind of price, nested documents, and more markets' exports."""

import json
from datetime import UTC, timedelta
from itertools import groupby

import pytest

from pfsoas import InputError
from pfsoas.readers.any_files import read_upload
from pfsoas.readers.questions import Hints
from tests.readers.prices.exports import BERLIN, comma, expected, noted, question, read, series, slots, text, workbook
from tests.readers.prices.test_patterns import record
from tests.readers.prices.test_publishers import entsoe_xml

SHAPES = []
CHINA, TEXAS = "Asia/Shanghai", "America/Chicago"


def shape(minutes=60, days=2, zone=BERLIN, changes=(), **hints):
    """`changes` are further first days, on which the clocks change."""

    def add(write):
        for day in ("2026-03-14", *changes):
            some = slots(day, days, minutes, zone)
            SHAPES.append(pytest.param(write, some, {"timezone": zone} | hints, id=f"{write.__name__} {day}"))
        return write

    return add


EUROPE = ("2026-03-29", "2026-10-25")


def by_day(some):
    return [(day, list(held)) for day, held in groupby(some, lambda slot: slot.start.date())]


def numbered(some):
    return [(number, slot) for _, held in by_day(some) for number, slot in enumerate(held, 1)]


def across(held, more=0, mark=","):
    return mark.join(str(slot.price + more) for slot in held)


@shape(days=1, changes=EUROPE, select=("español",))
def omie_report(some, label=str):
    title = "OMIE - Mercado de electricidad;Fecha Emisión :13/03/2026 - 13:20;;"
    title += f"{some[0].start:%d/%m/%Y};Precio del mercado diario (EUR/MWh);;;\n"
    rows = [
        ";" + ";".join(label(number) for number, _ in numbered(some)),
        "Precio marginal en el sistema español (EUR/MWh);" + ";".join(comma(s.price) for s in some),
        "Precio marginal en el sistema portugués (EUR/MWh);" + ";".join(comma(s.price + 1) for s in some),
        "Energía total de compra sistema español (MWh);" + ";".join("20.100,5" for s in some),
    ]
    return text(title, rows)


@shape(15, 1, changes=EUROPE, select=("español",))
def omie_report_in_quarters(some):
    return omie_report(some, lambda number: f"H{(number + 3) // 4}Q{(number - 1) % 4 + 1}")


@shape(15, 1, changes=EUROPE, select=("ES",))
def omie_marginal(some):
    return text("MARGINALPDBC;", [*(f"{s.start:%Y;%m;%d};{n};7.5;{s.price};" for n, s in numbered(some)), "*"])


@shape(days=1)
def date_in_a_sentence(some):
    return text("Strompreise für Samstag, 14. März 2026\nStunde;EUR/MWh", (f"{n};{s.price}" for n, s in numbered(some)))


@shape(days=1)
def date_beside_its_label(some):
    top = [["Exported", "2026-03-13"], ["Delivery day", some[0].start.date()], [], ["Hour", "Price (EUR/MWh)"]]
    return workbook(Prices=top + [[f"{s.start:%H:%M}", s.price] for s in some] + [["Average", 3.5]])


@shape(15, 1, CHINA, select=("日前",))
def chinese_title(some):
    rows = (f"{n},{n // 4:02}:{n % 4 * 15:02},{s.price},400.5" for n, s in numbered(some))
    return text("2026年3月14日现货出清电价\n序号,时刻,日前价格(元/MWh),实时价格(元/MWh)", rows)


@shape(changes=EUROPE)
def a_heading_for_each_day(some):
    blocks = (
        text(f"Prix du {day:%d/%m/%Y}\nHeure;Prix (€/MWh)", (f"{n};{s.price}" for n, s in numbered(held)))
        for day, held in by_day(some)
    )
    return "".join(blocks)


@shape()
def a_sheet_for_each_day(some):
    sheets = {str(d): [["Hour", "EUR/MWh"], *([n, s.price] for n, s in numbered(held))] for d, held in by_day(some)}
    return workbook(**sheets)


@shape()
def month_in_the_title(some):
    header = "Spotpreise März 2026 in EUR/MWh\nTag," + ",".join(map(str, range(1, 25))) + ",Mittel"
    return text(header, (f"{day.day},{across(held)},3.5" for day, held in by_day(some)))


@shape(days=1, select=("HUB.A", "LMP"), unit="/MWh")
def nodes_and_kinds_under_a_date(some):
    header = "Day Ahead Market LMPs\n03/14/2026\n\nNode,Type,Value," + ",".join(f"HE {n}" for n in range(1, 25))
    kinds = (("HUB.A", "LMP", 0), ("HUB.A", "MCC", 1), ("HUB.B", "LMP", 2), ("HUB.B", "MCC", 3))
    return text(header, (f"{node},Hub,{kind},{across(some, more)}" for node, kind, more in kinds))


@shape(15, changes=EUROPE)
def year_month_day_hour_and_interval(some):
    rows = (f"{s.start:%Y,%m,%d},{(n + 3) // 4},{(n - 1) % 4 + 1},{s.price}" for n, s in numbered(some))
    return text("Year,Month,Day,Hour,Interval,Price (EUR/MWh)", rows)


@shape(15, changes=EUROPE)
def hour_and_minute(some):
    return text("Jahr;Monat;Tag;Stunde;Minute;Preis €/MWh", (f"{s.start:%y;%m;%d;%H;%M};{s.price}" for s in some))


@shape(5)
def interval_before_hour(some):
    rows = (f"{s.start:%F},{s.start.minute // 5 + 1},{s.start.hour},{s.price}" for s in some)
    return text("Date,Interval,Hour,EUR/MWh", rows)


@shape(15, zone=CHINA)
def chinese_parts(some):
    return text("年,月,日,时,分,电价(厘/千瓦时)", (f"{s.start:%Y,%m,%d,%H,%M},{s.price}" for s in some))


@shape(15, zone=TEXAS, changes=("2026-03-08", "2026-11-01"), select=("HB_NORTH",), dates="month-first")
def ercot_real_time(some):
    header = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointPrice,DSTFlag"
    rows = (
        f"{s.start:%m/%d/%Y},{s.start.hour + 1},{s.start.minute // 15 + 1},{hub},{price},{'NY'[s.start.fold]}"
        for s in some
        for hub, price in (("HB_NORTH", s.price), ("HB_WEST", 7.5))
    )
    return text(header, rows)


@shape(zone=TEXAS, changes=("2026-03-08", "2026-11-01"))
def ercot_day_ahead(some):
    rows = (f"{s.start:%m/%d/%Y},{s.start.hour + 1:02}:00,HB_NORTH,{s.price},{'NY'[s.start.fold]}" for s in some)
    return text("DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag", rows)


@shape(zone="America/Los_Angeles")
def caiso(some):
    header = "INTERVALSTARTTIME_GMT,OPR_DT,OPR_HR,OPR_INTERVAL,NODE,LMP_TYPE,XML_DATA_ITEM,POS,MW,GROUP"
    kinds = (("MCC", "LMP_CONG_PRC", 1), ("LMP", "LMP_PRC", 0))
    rows = (
        f"{s.utc:%FT%T}-00:00,{s.start:%F},{n},0,N1,{kind},{item},1,{s.price + more},{more + 1}"
        for kind, item, more in kinds
        for n, s in numbered(some)
    )
    return text(header, rows)


@shape(5, zone="America/New_York", select=("N.Y.C.",))
def nyiso_real_time(some):
    header = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)"
    zones = (("N.Y.C.", 61761, 0), ("WEST", 61752, 1))
    return text(header, (f"{s.end:%m/%d/%Y %T},{z},{n},{s.price + more},1.5" for s in some for z, n, more in zones))


@shape(15, changes=EUROPE, select=("PUN",))
def gme(some):
    rows = (f"{s.start:%Y%m%d};{(n + 3) // 4};{n};{comma(s.price)};7,5" for n, s in numbered(some))
    return text("Data;Ora;Periodo;PUN;NORD", rows)


@shape(changes=EUROPE)
def gme_xml(some):
    row = "<Prezzi><Data>{:%Y%m%d}</Data><Mercato>MGP</Mercato><Ora>{}</Ora><PUN>{}</PUN></Prezzi>"
    return f"<NewDataSet>{''.join(row.format(s.start, n, comma(s.price)) for n, s in numbered(some))}</NewDataSet>"


@shape()
def pse(some):
    return text("Data;Godzina;RCE", (f"{s.start:%Y%m%d};{n};{comma(s.price)}" for n, s in numbered(some)))


@shape(15)
def pse_json(some):
    records = [
        {"dtime": f"{s.end:%F %T}", "period": f"{s.start:%H:%M} - {s.end:%H:%M}", "rce_pln": s.price}
        | {"dtime_utc": f"{s.end.astimezone(UTC):%F %T}", "business_date": f"{s.start:%F}"}
        | {"publication_ts": "2026-03-13 14:00:11"}
        for s in some
    ]
    return json.dumps({"value": records})


@shape(30, zone="Europe/London", changes=EUROPE, select=("buy",))
def elexon(some):
    header = "SettlementDate,SettlementPeriod,SystemSellPrice,SystemBuyPrice,NetImbalanceVolume"
    return text(header, (f"{s.start:%F},{n},7.5,{s.price},-310.2" for n, s in numbered(some)))


@shape(30, zone="Asia/Tokyo", select=("東京",))
def jepx(some):
    header = "受渡日,時刻コード,約定総量(kWh),システムプライス(円/kWh),エリアプライス東京(円/kWh)"
    return text(header, (f"{s.start:%Y/%m/%d},{n},17741050,9.5,{s.price / 1000}" for n, s in numbered(some)))


@shape(15, zone=CHINA, select=("日前",))
def a_row_for_each_kind(some):
    rows = (
        f"{'' if more else day},{kind}(元/MWh),{across(held, more)},3.5"
        for day, held in by_day(some)
        for kind, more in (("日前价格", 0), ("实时价格", 9))
    )
    return text("日期,类型," + ",".join(map(str, range(1, 97))) + ",均价", rows)


@shape()
def prices_and_volumes_by_row(some):
    kinds = (("Volume", "MWh", 900), ("Price", "EUR/MWh", 0))
    rows = (f"{s.start:%F %R},{kind},{s.price + more},{unit}" for s in some for kind, unit, more in kinds)
    return text("Time,Series,Value,Unit", rows)


@shape()
def a_unit_in_each_row(some):
    rows = (f"{s.price / 10},ct/kWh" if s.start.hour % 2 else f"{s.price},EUR/MWh" for s in some)
    return text("Zeit,Wert,Maßeinheit", (f"{s.start:%F %R},{row}" for s, row in zip(some, rows, strict=True)))


@shape()
def a_unit_behind_each_price(some):
    prices = (f"{s.price / 1000} €/kWh" if s.start.hour % 2 else f"{s.price} €/MWh" for s in some)
    return text("time,price", (f"{s.start:%F %R},{price}" for s, price in zip(some, prices, strict=True)))


@shape()
def some_rows_with_another_unit_than_the_header(some):
    prices = (f"{s.price / 10} ct/kWh" if s.start.hour == 3 else s.price for s in some)
    return text("time,EUR/MWh", (f"{s.start:%F %R},{price}" for s, price in zip(some, prices, strict=True)))


@shape()
def awattar(some):
    records = [
        {"start_timestamp": int(s.utc.timestamp()) * 1000, "marketprice": s.price, "unit": "Eur/MWh"} for s in some
    ]
    return json.dumps({"object": "list", "data": records, "url": "/at/v1/marketdata"})


@shape(select=("total", "Plant"))
def tibber_with_two_homes(some):
    def home(name, more):
        today, tomorrow = (
            [{"total": s.price / 1000 + more, "tax": 0.02, "startsAt": s.start.isoformat()} for s in held]
            for _, held in by_day(some)
        )
        info = {"current": today[3], "today": today, "tomorrow": tomorrow}
        return {"appNickname": name, "currentSubscription": {"priceInfo": info}}

    return json.dumps({"data": {"viewer": {"homes": [home("Office", 1), home("Plant", 0)]}}})


@shape(select=("spot",), unit="/MWh")
def series_with_titles(some):
    def one(title, more):
        values = [{"value": s.price + more, "datetime": s.start.isoformat()} for s in some]
        return {"type": title, "attributes": {"last-update": "2026-03-13T20:00:00+01:00", "values": values}}

    return json.dumps({"included": [one("PVPC", 50), one("Precio mercado spot", 0)]})


@shape()
def days_with_their_hours(some):
    days = [{"date": str(d), "hours": [{"hour": s.start.hour, "price": s.price} for s in h]} for d, h in by_day(some)]
    return json.dumps({"meta": 1, "unit": "EUR/MWh", "days": days})


@shape(changes=EUROPE)
def days_with_bare_prices(some):
    return json.dumps([{"date": str(d), "unit": "EUR/MWh", "prices": [s.price for s in h]} for d, h in by_day(some)])


@shape()
def keyed_by_day(some):
    days = {str(d): [{"hour": s.start.hour, "price": s.price} for s in held] for d, held in by_day(some)}
    return json.dumps({"meta": {"unit": "EUR/MWh"}, "prices": days})


@shape()
def keyed_by_time(some):
    return json.dumps({"unit": "EUR/MWh", "prices": {s.start.isoformat(): s.price for s in some}})


@pytest.mark.parametrize(("write", "some", "hints"), SHAPES)
def test_each_price_gets_its_instant(write, some, hints):
    assert series(read(write(some), **hints)) == expected(some)


@pytest.mark.parametrize(("write", "some", "hints"), SHAPES)
def test_it_is_taken_for_prices_among_other_files(write, some, hints):
    content = write(some)
    files = [
        ("jobs.csv", b"Order,Saw (h)\nA,1\n"),
        ("export", content.encode() if isinstance(content, str) else content),
    ]
    assert series(read_upload(files, Hints(**hints)).prices) == expected(some)


@pytest.mark.parametrize(
    "head",
    [
        "Prices 2026-03-14 EUR/MWh",
        "Prices for March 14, 2026\nHE,EUR/MWh",
        "Prices 20260314\nHour,EUR/MWh",
        "Precios del 14 de marzo de 2026\nHora,€/MWh",
        "Prices from 14.03.2026 to 14.03.2026\nHour,EUR/MWh",
        "Auction date,2026-03-13\nDelivery date,2026-03-14\nHour,EUR/MWh",
        "Hour,Price 14.03.2026 (EUR/MWh)",
    ],
)
def test_a_title_gives_the_day(head):
    some = slots("2026-03-14", 1)
    assert series(read(text(head, (f"{n},{s.price}" for n, s in numbered(some))))) == expected(some)


@pytest.mark.parametrize("count", [4, 12, 24, 96])
@pytest.mark.parametrize("interval", [str, lambda number: f"Q{(number - 1) % 4 + 1}"], ids=["in day", "in hour"])
def test_intervals_of_a_part_of_a_day(interval, count):
    some = slots(minutes=15)[:count]
    rows = (f"{s.start:%F},{(n + 3) // 4},{interval(n)},{s.price}" for n, s in numbered(some))
    assert series(read(text("Date,Hour,Interval,EUR/MWh", rows))) == expected(some)


def test_lists_join_although_one_has_a_further_field():
    today, tomorrow = (
        [{"start": s.start.isoformat(), "value": s.price} for s in held] for _, held in by_day(slots(days=2))
    )
    document = {"unit": "MWh", "currency": "EUR", "today": [r | {"level": "low"} for r in today], "next": tomorrow}
    assert series(read(json.dumps(document))) == expected(slots(days=2))


def test_only_kinds_of_price_are_offered():
    assert [name[:6] for name in question(omie_report(slots("2026-03-14", 1))).choices] == ["Precio", "Precio"]


@pytest.mark.parametrize("title", ["Valid from 2026-03-14", "Tarif gültig ab 14.03.2026", "Exported 2026-03-14"])
def test_a_date_that_is_not_the_prices_day_leaves_the_hours_recurring(title):
    rows = (f"{hour:02}:00,{hour / 100}" for hour in range(24))
    assert not read(text(f"{title}\nHour,EUR/kWh", rows)).table.is_series


def test_a_time_of_use_tariff_with_a_date_still_recurs():
    rows = (f"{hour:02}:00,{0.1 if hour < 6 else 0.2}" for hour in range(24))
    assert not read(text("Tariff 2026-01-01\nHour,EUR/kWh", rows)).table.is_series


def test_half_a_day_of_settlement_periods_is_not_read_as_hours():
    some = slots(minutes=30, zone="Europe/London")[:10]
    assert series(read(elexon(some), select=("buy",))) == expected(some)


def test_a_row_without_a_unit_among_differing_ones_is_refused():
    with pytest.raises(InputError, match=r"row 4.*no unit"):
        read("time,price,unit\n2026-03-14 00:00,90,EUR/MWh\n2026-03-14 01:00,8,ct/kWh\n2026-03-14 02:00,7,\n")


def test_intraday_series_are_left_out_and_named():
    some = slots(minutes=15, days=1)
    contract = "<TimeSeries><contract_MarketAgreement.type>A07</contract_MarketAgreement.type>"
    intraday = entsoe_xml([s._replace(price=7) for s in some]).replace("<TimeSeries>", contract)
    reading = read(intraday.rpartition("<")[0] + entsoe_xml(some).partition(">")[2])
    assert series(reading) == expected(some)
    assert noted(reading, "left out: 1 (intraday)")
    with pytest.raises(InputError, match="no day-ahead prices"):
        read(intraday)


@pytest.mark.parametrize("began", [lambda day: day.isoformat(), lambda day: int(day.timestamp())])
def test_versions_of_a_tariff_are_told_apart_by_their_dates(began):
    new = slots("2026-01-01", zone="UTC")[0].start
    versions = [
        record() | {"startdate": began(day), "energyratestructure": [[{"rate": rate}]] * 9}
        for day, rate in ((new - timedelta(days=365), 0.1), (new, 0.12))
    ]
    content = json.dumps(versions)
    assert [name[-10:] for name in question(content).choices] == ["2025-01-01", "2026-01-01"]
    assert set(read(content, select=("2026",)).table.column("price")) == {"0.12"}


def test_records_that_look_alike_can_each_be_chosen():
    content = json.dumps([record() | {"label": "a", "energyratestructure": [[{"rate": r}]] * 9} for r in (0.1, 0.2)])
    assert [read(content, select=(name,)).table.rows[0][2] for name in question(content).choices] == ["0.1", "0.2"]


def test_a_footnote_mark_among_the_row_numbers_does_no_harm():
    some = slots("2026-03-14", 1, 15, CHINA)
    content = chinese_title(some).replace("\n3,", "\n²,")
    assert series(read(content, timezone=CHINA, select=("日前",))) == expected(some)
