"""Plain tables: their spellings and steps, zones, and the clock changes."""

from datetime import timedelta
from itertools import groupby

import pytest

from pfsoas import InputError
from tests.readers.prices.exports import comma, expected, noted, plain, question, read, series, slots, text, workbook

SPRING, AUTUMN = "2025-03-29", "2025-10-25"
ALL_SEASONS = pytest.mark.parametrize("day", ["2025-06-14", SPRING, AUTUMN])


def numbered(some):
    days = groupby(some, lambda slot: slot.start.date())
    return [(number, slot) for _, held in days for number, slot in enumerate(held, 1)]


@ALL_SEASONS
@pytest.mark.parametrize("minutes", [5, 10, 15, 20, 30, 60])
def test_every_step_is_read_across_the_clock_changes(minutes, day):
    some = slots(day, minutes=minutes)
    reading = read(plain(some))
    assert series(reading) == expected(some)
    assert noted(reading, f"steps of {minutes} minutes")
    assert not noted(reading, "no price")


@ALL_SEASONS
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Zeitstempel;Preis (ct/kWh)", lambda s: f"{s.start:%d.%m.%Y %H:%M};" + f"{s.price / 10}".replace(".", ",")),
        (
            "日期,时间,电价（元/兆瓦时）",
            lambda s: f"{s.start.year}年{s.start.month}月{s.start.day}日,{s.start:%H:%M},{s.price}",
        ),
        ("Date\tHeure\tPrix (€/MWh)", lambda s: f"{s.start:%d/%m/%Y\t%Hh%M}\t{comma(s.price)}"),
        ("price EUR/MWh,start", lambda s: f"{s.price},{s.start.isoformat()}"),
        (",time,price EUR/MWh", lambda s: f"{int(s.utc.timestamp()) // 3600 % 1000},{s.utc:%F %T}+00:00,{s.price}"),
        ("timestamp,EUR/MWh", lambda s: f"{int(s.utc.timestamp())}000,{s.price}"),
        ("year,month,day,hour,EUR/MWh", lambda s: f"{s.start:%Y,%m,%d},{s.start.hour},{s.price}"),
        (
            "Country,Datetime (UTC),Datetime (Local),Price (EUR/MWhe)",
            lambda s: f"X,{s.utc:%F %T},{s.start:%F %T},{s.price}",
        ),
        (
            "Datum;von;Zeitzone von;bis;Zeitzone bis;Preis in EUR/MWh",
            lambda s: f"{s.start:%d.%m.%Y;%H:%M;%Z};{s.end:%H:%M;%Z};{s.price}",
        ),
        ("Date,Hour,EUR/MWh", lambda s: f"{'' if s.start.hour else s.start.date()},{s.start.hour},{s.price}"),
        ("Date,Hour UTC,Hour,EUR/MWh", lambda s: f"{s.start:%F},{s.utc:%H:%M},{s.start:%H:%M},{s.price}"),
        ("Aika;Hinta EUR/MWh", lambda s: f"{s.start:%d.%m.%Y} {s.start.hour}.00;{comma(s.price)}"),
        ("time,price", lambda s: f"{s.start:%F %H:%M},{s.price} €/MWh"),
    ],
)
def test_a_plain_table_is_read_however_it_is_spelled(header, row, day):
    some = slots(day)
    assert series(read(text(header, map(row, some)))) == expected(some)


@ALL_SEASONS
@pytest.mark.parametrize("minutes", [15, 60])
def test_periods_may_be_numbered_through_the_day(day, minutes):
    some = slots(day, minutes=minutes)
    rows = (f"{slot.start:%F};{number};{slot.price}" for number, slot in numbered(some))
    assert series(read(text("Fecha;Hora;Precio EUR/MWh", rows))) == expected(some)


@ALL_SEASONS
def test_hours_may_run_across_the_sheet(day):
    some = slots(day)
    days = groupby(some, lambda slot: slot.start.date())
    rows = [["EUR/MWh"], ["Date", *(f"H{hour}" for hour in range(1, 26))]]
    rows += [[date, *(slot.price for slot in held)] for date, held in days]
    assert series(read(workbook(Prices=rows))) == expected(some)


def test_days_may_run_across_the_sheet():
    some = slots()
    rows = [f"{some[hour].start:%H:%M}," + ",".join(str(slot.price) for slot in some[hour::24]) for hour in range(24)]
    assert series(read(text("EUR/MWh,2025-06-14,2025-06-15,2025-06-16", rows))) == expected(some)


@ALL_SEASONS
def test_the_newest_row_may_come_first(day):
    some = slots(day, minutes=15)
    assert series(read(plain(some[::-1]))) == expected(some)


def test_days_may_fall_while_their_hours_rise():
    some = slots(AUTUMN, minutes=30)
    assert series(read(plain(sorted(some, key=lambda slot: -slot.start.day)))) == expected(some)


@ALL_SEASONS
def test_times_that_excel_stored_are_read(day):
    some = slots(day, minutes=15)
    content = workbook(Notes=[["From our supplier"]], Prices=[["Time", "EUR/MWh"], *([s.start, s.price] for s in some)])
    assert series(read(content)) == expected(some)


def test_titles_totals_and_a_repeated_header_are_no_prices():
    some = slots()
    content = "Spot prices,\nExported,2025-07-01 09:30\n,\n" + plain(some[:30]) + plain(some[30:]) + "Average,33.1\n"
    reading = read(content)
    assert series(reading) == expected(some)
    assert noted(reading, "Rows without a time are left out: 78.")


def test_several_years_are_read_with_all_their_clock_changes():
    some = slots("2023-01-01", days=3 * 365)
    assert series(read(plain(some, stamp="%d.%m.%Y %H:%M"))) == expected(some)


def test_the_step_may_change_within_a_file():
    some = slots("2025-09-29", days=2) + slots("2025-10-01", days=2, minutes=15)
    reading = read(plain(some))
    assert series(reading) == expected(some)
    assert not noted(reading, "no price")


def test_starts_are_written_in_the_plants_zone():
    reading = read(plain(slots(), "time (CET),EUR/MWh"), timezone="Europe/Helsinki")
    assert reading.table.rows[0][0] == "2025-06-14T01:00:00+03:00"


def test_a_file_that_names_no_zone_is_read_in_the_plants_with_a_note():
    assert noted(read(plain(slots())), "in Europe/Berlin, going by the plant's zone")


@pytest.mark.parametrize(
    "header",
    [
        "Time CET (UTC+1) / CEST (UTC+2),EUR/MWh",
        "Exported 2025-12-01 10:00 UTC\ntime,EUR/MWh",
        "Our source uses UTC\nLocal time,EUR/MWh",
    ],
)
def test_a_mention_of_utc_does_not_move_local_times(header):
    assert series(read(plain(slots(), header))) == expected(slots())


def test_the_plants_winter_offset_over_summer_times_is_asked_about():
    assert list(question(plain(slots(), "time (UTC+1),EUR/MWh")).choices) == ["Europe/Berlin", "UTC+01:00"]
    winter = slots("2025-01-14")
    assert series(read(plain(winter, "time (UTC+1),EUR/MWh"))) == expected(winter)


def test_a_column_of_offsets_is_not_passed_over():
    assert question(plain(slots(), "time,UTC offset,EUR/MWh", "%F %T,%z")).hint == "file_timezone"


def test_the_files_zone_can_be_given():
    some = slots(zone="UTC")
    assert series(read(plain(some), file_timezone="UTC")) == expected(some)


def test_without_any_zone_it_is_asked_for():
    assert question(plain(slots()), timezone="").hint == "file_timezone"


def test_an_unknown_zone_is_refused_by_its_flag():
    with pytest.raises(InputError, match="--file-timezone"):
        read(plain(slots()), file_timezone="Mars/Olympus")


def test_a_price_for_the_skipped_hour_puts_the_zone_in_doubt():
    asked = question(plain(slots(SPRING, zone="UTC")))
    assert (asked.hint, list(asked.choices)) == ("file_timezone", ["UTC+01:00", "UTC", "Europe/Berlin"])


@pytest.mark.parametrize("day", [SPRING, AUTUMN])
@pytest.mark.parametrize("header", ["time,EUR/MWh", "Date (GMT+1),EUR/MWh"])
def test_a_clock_change_that_the_zone_lacks_puts_it_in_doubt(header, day):
    some = slots(day)
    asked = question(plain(some, header), timezone="Asia/Shanghai")
    assert asked.hint == "file_timezone"
    assert series(read(plain(some, header), file_timezone=next(iter(asked.choices)))) == expected(some)


def test_one_row_for_the_repeated_hour_holds_for_both_with_a_note():
    some = [slot for slot in slots(AUTUMN) if not slot.start.fold]
    reading = read(plain(some))
    assert series(reading) == expected(some)
    assert noted(reading, "no price from 2025-10-26 02:00 (the second time) to 2025-10-26 03:00")


def test_the_repeated_quarters_may_be_sorted_side_by_side():
    some = slots(AUTUMN, minutes=15)
    assert series(read(plain(sorted(some, key=lambda slot: f"{slot.start:%F %T}")))) == expected(some)


@ALL_SEASONS
def test_times_may_mark_the_end(day):
    some = slots(day, minutes=15)
    rows = (f"{slot.end:%F %H:%M},{slot.price}" for slot in some)
    assert series(read(text("Interval ending,EUR/MWh", rows))) == expected(some)


@ALL_SEASONS
def test_an_end_at_the_clock_change_may_be_written_by_the_old_clock(day):
    some = slots(day, minutes=15)
    rows = (f"{slot.start + timedelta(minutes=15):%F %H:%M},{slot.price}" for slot in some)
    assert series(read(text("Interval ending,EUR/MWh", rows))) == expected(some)


def test_hours_are_found_whatever_the_length_of_the_file():
    some = slots("2025-09-01", days=59)
    assert series(read(plain(some))) == expected(some)


def test_times_that_may_be_ends_are_asked_about():
    some = slots(minutes=15)
    content = text("time,EUR/MWh", (f"{slot.end:%F %H:%M},{slot.price}" for slot in some))
    assert (question(content).subject, list(question(content).choices)) == ("time", ["start", "end"])
    assert series(read(content, column={"time": "end"})) == expected(some)


def test_times_that_run_to_24_00_are_ends():
    some = slots(minutes=15)
    rows = (f"{s.start:%F},{f'{s.end:%H:%M}'.replace('00:00', '24:00')},{s.price}" for s in some)
    assert series(read(text("日期,时刻,日前价格(元/MWh)", rows))) == expected(some)


def test_day_and_month_are_settled_by_days_that_follow_each_other():
    some = slots("2025-06-02")
    assert series(read(plain(some, stamp="%m/%d/%Y %H:%M"))) == expected(some)


def test_day_and_month_of_a_single_day_are_asked_about():
    assert question(plain(slots("2025-06-02", days=1), stamp="%m/%d/%Y %H:%M")).hint == "dates"


def test_days_and_months_that_excel_swapped_are_refused():
    some = slots("2025-06-10", days=5)
    stamps = [
        s.start.replace(day=6, month=s.start.day) if s.start.day < 13 else f"{s.start:%d/%m/%Y %H:%M}" for s in some
    ]
    with pytest.raises(InputError, match="swapped"):
        read(workbook(Prices=[["time", "EUR/MWh"], *([t, s.price] for t, s in zip(stamps, some, strict=True))]))


def test_dates_that_lost_their_hours_are_refused():
    with pytest.raises(InputError, match="no time of day"):
        read(plain(slots(), stamp="%d/%m/%Y"))


def test_a_faulty_time_is_named_by_its_row():
    reading = read(plain(slots()).replace("2025-06-14 05:00", "2025-06-31 05:00"))
    assert [(fault.row, fault.column) for fault in reading.faults] == [(7, "time")]


def test_a_priced_row_without_a_time_is_not_passed_over_in_silence():
    reading = read(plain(slots()).replace("2025-06-14 05:00", ""))
    assert noted(reading, "Rows without a time are left out: 7.")
