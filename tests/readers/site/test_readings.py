"""Meter and solar files give the mean kW of each interval, or a question."""

import json
from itertools import accumulate

import pytest

from pfsoas.errors import InputError
from pfsoas.readers.questions import Ambiguous
from tests.readers.prices.exports import comma, slots, text
from tests.readers.site.meters import codes, expected, export, load, meter, read, same_date, series, sun


def asked(content, **hints):
    with pytest.raises(Ambiguous) as caught:
        read(content, **hints)
    return caught.value.question


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("Load (kW)", 1),
        ("load_w", 1000),
        ("Demand [MW]", 0.001),
        ("UsageKWh", 0.25),
        ("Verbrauch in Wh", 250),
        ("Import MWh", 0.00025),
        ("Forbruk kWh/h", 1),
        ("用电量(千瓦时)", 0.25),
        ("Active power (kW)", 1),
        ("Current load (kW)", 1),
        ("Hall 2 kW", 1),
        ("Usage (K Wh)", 0.25),
        ("Usage in kilowatt-hours", 0.25),
        ("Usage kW·h", 0.25),
        ("有功功率(千瓦)", 1),
    ],
)
def test_each_unit_becomes_kw(header, factor):
    assert series(read(meter(f"Time,{header}", lambda slot: round(load(slot) * factor, 8)))) == expected()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time,Usage kWh", lambda s: f"{s.end:%Y-%m-%d %H:%M},{load(s) / 4}"),
        ("date,Usage kWh", lambda s: f"{same_date(s)},{load(s) / 4}"),
        ("Interval ending,Usage kWh", lambda s: f"{s.end.isoformat()},{load(s) / 4}"),
        ("Datum;von;bis;Bezug kWh", lambda s: f"{s.start:%d.%m.%Y;%H:%M};{s.end:%H:%M};{comma(load(s) / 4)}"),
        ("Start,Usage,Units,Cost", lambda s: f"{s.start:%Y-%m-%d %H:%M},{load(s) / 4},kWh,$0.50"),
        ("Point,Value,Type,End", lambda s: f"1002003,{load(s)},Import (kW),{s.end:%Y-%m-%d %H:%M}"),
        ("Time,Load kW", lambda s: f"{s.utc:%Y-%m-%dT%H:%MZ},{load(s)}"),
        ("Start,Usage", lambda s: f"{s.start:%Y-%m-%d %H:%M},{load(s)} kW"),
        ("Time,Load,Reactive\nhh:mm,kW,kvar", lambda s: f"{s.start:%Y-%m-%d %H:%M},{load(s)},3"),
    ],
)
@pytest.mark.parametrize("day", ["2025-06-14", "2025-03-29"])
def test_layouts_and_stamps_give_the_same_intervals(header, row, day):
    if "date" in header and day == "2025-03-29":
        day = "2025-06-20"  # `same_date` does not know of clock changes.
    assert series(read(export(header, row, day))) == expected(day=day)


def test_the_repeated_hour_is_read_twice():
    content = meter("Time,Usage kWh", lambda slot: load(slot) / 4, day="2025-10-25")
    assert series(read(content)) == expected(day="2025-10-25")


def test_energy_is_divided_by_its_own_interval():
    some = slots(days=1, minutes=60) + slots("2025-06-15", 1, 15)
    rows = (f"{s.start:%Y-%m-%d %H:%M},{load(s) * (s.end - s.start).seconds / 3600}" for s in some)
    assert series(read(text("Start,Usage kWh", rows))) == [(s.start.timestamp(), load(s)) for s in some]


def test_hours_across_and_json():
    hours = slots(days=1, minutes=60)
    rows = [f"2025-06-{day}," + ",".join(str(load(s)) for s in hours) for day in (14, 15)]
    across = text("Consumption in kWh\nDate," + ",".join(f"{s.start:%H:%M}" for s in hours), rows)
    assert series(read(across)) == expected(minutes=60)
    document = json.dumps(
        {"results": [{"start": s.start.isoformat(), "load_kw": load(s)} for s in slots(days=2, minutes=15)]}
    )
    assert series(read(document)) == expected()


def test_one_file_may_have_both():
    reading = read(meter("Time,PV (kW),Consumption (kW),Export (kW),Temp", lambda s: f"{sun(s)},{load(s)},1,20"))
    assert (series(reading), series(reading, "solar_kw")) == (expected(), expected(sun))
    assert {"power_unused", "history_includes_line"} <= codes(reading)


def test_weak_evidence_is_asked_about():
    assert asked(meter("Time,Load")).hint == "power_unit"
    assert series(read(meter("Time,Load"), power_unit="kW")) == expected()
    dark = meter("Time,Power (kW)", sun)
    assert list(asked(dark).choices) == ["load", "solar"]
    assert series(read(dark, column={"Power (kW)": "solar"}), "solar_kw") == expected(sun)
    assert series(read(dark, "pv roof.csv"), "solar_kw") == expected(sun)
    assert list(asked(meter("Time,Production hall (kW)")).choices) == ["load", "solar"]
    assert list(asked(meter("Time,Grid export (kW)")).choices) == ["load", "solar"]
    two = meter("Time,Hall A kW,Hall B kW", lambda slot: f"1,{load(slot)}")
    assert list(asked(two).choices) == ["Hall A kW", "Hall B kW"]
    assert series(read(two, select=("hall b",))) == expected()


def test_times_that_fit_starts_and_ends_alike_are_asked_about():
    content = text("Time,Load kW", (f"{s.end:%Y-%m-%d %H:%M},{load(s)}" for s in slots(days=2, minutes=15)[30:70]))
    assert list(asked(content).choices) == ["start", "end"]
    assert series(read(content, column={"Time": "end"})) == expected()[30:70]


def totals(header, first=50_000, change=lambda values: values):
    some = slots(days=2, minutes=15)
    values = change(list(accumulate((load(slot) / 4 for slot in some), initial=first)))
    times = [*(slot.start for slot in some), some[-1].end]
    return text(header, (f"{time:%Y-%m-%d %H:%M},{value}" for time, value in zip(times, values, strict=True)))


@pytest.mark.parametrize("header", ["Time,Usage (kWh)", "End,Zählerstand kWh"])
@pytest.mark.parametrize("first", [0, 50_000])
def test_a_running_total_is_differenced(header, first):
    reading = read(totals(header, first))
    assert series(reading) == expected()
    assert "counter_differenced" in codes(reading)


def test_a_total_labelled_as_power_is_asked_about():
    assert asked(totals("Time,Load (kW)")).hint == "counter"
    assert series(read(totals("Time,Load (kW)"), counter="yes")) == expected()


@pytest.mark.parametrize("change", [lambda v: [*v[:50], 0, 0, *v[52:]], lambda v: v[:50] + [x - v[50] for x in v[50:]]])
def test_a_total_that_drops_out_or_starts_again_makes_no_peak(change):
    reading = read(totals("Time,Usage (kWh)", change=change))
    assert max(kw for _, kw in series(reading)) == max(kw for _, kw in expected())
    assert series(reading)[60 - 192 :] == expected()[60:]
    assert "counter_falls" in codes(reading)


def test_a_total_that_starts_again_each_day_is_differenced():
    day = slots(days=1, minutes=15)
    so_far = dict(zip((s.start.time() for s in day), accumulate((sun(s) / 4 for s in day), initial=0), strict=False))
    reading = read(meter("Time,Daily yield (kWh)", lambda slot: so_far[slot.start.time()]))
    assert set(series(reading, "solar_kw")) <= set(expected(sun))
    assert sum(kw for _, kw in series(reading, "solar_kw")) == sum(kw for _, kw in expected(sun))


def test_negative_values_count_as_zero_unless_the_sign_is_reversed():
    fed_in = read(meter(value=lambda slot: load(slot) - 50))
    assert series(fed_in) == expected(lambda slot: max(0, load(slot) - 50))
    assert "fed into the grid" in " ".join(map(str, fed_in.notes))
    asleep = read(meter("Time,Solar kW", lambda slot: sun(slot) or -0.02))
    assert series(asleep, "solar_kw") == expected(sun)
    assert "inverter's own draw" in " ".join(map(str, asleep.notes))
    turned = read(meter("Time,Solar kW", lambda slot: -sun(slot)))
    assert series(turned, "solar_kw") == expected(sun)
    assert "sign_reversed" in codes(turned)


def test_nights_without_rows_are_dark():
    rows = (f"{s.start:%Y-%m-%d %H:%M},{sun(s)}" for s in slots(days=2, minutes=15) if sun(s))
    assert series(read(text("Start,Solar kW", rows)), "solar_kw") == expected(sun)


def test_gaps_are_said():
    reading = read(
        meter(value=lambda slot: -9999 if slot.start.day == 14 and 8 <= slot.start.hour < 14 else load(slot))
    )
    assert series(reading)[32:34] == [(expected()[32][0], None), expected()[56]]
    assert "no reading from 2025-06-14 08:00 to 2025-06-14 14:00" in " ".join(map(str, reading.notes))


def test_a_bad_cell_is_refused_by_row_and_column():
    with pytest.raises(InputError) as caught:
        read(meter().replace("00:15,68", "00:15,oops", 1))
    assert [(fault.row, fault.column) for fault in caught.value.faults] == [(3, "Load (kW)")]


@pytest.mark.parametrize("header", ["Time,Price (EUR/kWh)", "Time,Reactive kvarh", "Time,Irradiance W/m2"])
def test_other_quantities_are_refused(header):
    with pytest.raises(InputError, match="No column holds power"):
        read(meter(header))
