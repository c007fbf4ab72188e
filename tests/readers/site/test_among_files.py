"""Meter and solar files and URDB demand charges, among the files of a case and in uploads."""

import json

import pytest

import pfsoas
from pfsoas.cli import main
from pfsoas.draft.tables import Draft, Table
from pfsoas.readers.any_files import is_power_file, read_upload
from pfsoas.readers.prices import read_prices
from pfsoas.readers.questions import Hints, Question
from pfsoas.uploads.apply_upload import take
from pfsoas.uploads.requests import Request
from pfsoas.uploads.stored_upload import Inputs, sources_of
from tests.readers.prices.exports import BERLIN
from tests.readers.site.meters import codes, load, meter, sun

ORDERS = "Order,Revenue,Due,Saw (h),Energy (kWh)\nA,100,2025-06-14 12:00,1,5\nB,90,2025-06-14 18:00,2,7\n"
PRICES = meter("Time,Price (EUR/MWh)")
SOLAR = meter("Time,Output kW", sun)
BLANK = Inputs(Draft(settings={"timezone": BERLIN, "start": "2025-06-14 06:00"}))


def upload(inputs, expected="", **files):
    named = [(f"{name}.csv", content.encode()) for name, content in files.items()]
    return take(inputs, Request(sources_of(named, expected)))


@pytest.mark.parametrize(
    ("content", "part"),
    [
        (meter(), "site"),
        (meter("Time,kWh"), "site"),
        (meter("Time,Consumption (kWh),Cost (EUR)", lambda slot: f"{load(slot)},2"), "site"),
        (meter("Time,PV (W)", sun), "solar"),
        (json.dumps([{"start": f"2025-06-14T0{hour}:00Z", "usage_kwh": 5} for hour in range(6)]), "site"),
        (PRICES, "tariff"),
        (meter("Time,ct/kWh"), "tariff"),
        (meter("Time,Cost per kWh", lambda slot: 0.2), "tariff"),
        (meter("Time,Load (MW),Price (EUR/MWh)", lambda slot: f"{load(slot)},80"), "tariff"),
        (meter("Time,value", lambda slot: 0.2), "tariff"),
        (ORDERS, "orders"),
    ],
    ids=range(11),
)
def test_each_kind_is_recognised(content, part):
    assert list(read_upload([("a.csv", content.encode())], Hints(timezone=BERLIN)).readings) == [part]


def test_prices_under_a_unit_of_power_are_no_load():
    assert not is_power_file(("a.csv", meter("Time,Kind,MW", lambda slot: f"LMP,{load(slot)}").encode()), Hints())
    assert is_power_file(("a.csv", meter("Time,Tariff,MW", lambda slot: f"day,{load(slot)}").encode()), Hints())


def test_a_case_takes_its_load_and_solar_power_from_files(tmp_path):
    for name, content in {"a": ORDERS.replace("-14", "-22"), "b": PRICES, "c": meter(), "d": SOLAR}.items():
        (tmp_path / f"{name}.csv").write_text(content)
    told = {"Output kW": "solar", "Energy (kWh)": "ignore"}
    case = pfsoas.read_case(*sorted(tmp_path.iterdir()), timezone=BERLIN, start="2025-06-21 12:00", column=told)
    assert (case.meter.load_kw[0], case.meter.solar_kw[0]) == (96, 36)
    assert [note.code for note in case.assumptions].count("history_includes_line") == 1


def test_convert_prints_the_clean_form(tmp_path, capsys):
    (tmp_path / "m.csv").write_text(meter("Time,Usage kWh", lambda slot: load(slot) / 4))
    assert main(["convert", "site", str(tmp_path / "m.csv"), "--timezone", BERLIN]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("start,load_kw\n2025-06-14T00:00:00+02:00,40\n")
    assert "kWh in each interval" in printed.err


def test_uploads_keep_load_and_solar_power_apart():
    pending = upload(BLANK, prices=PRICES, a=meter(), b=SOLAR)
    inputs = take(BLANK, pending.answered("solar")).inputs
    assert {part: kept.source.names for part, kept in inputs.kept.items()} == {
        "tariff": ["prices.csv"],
        "site": ["a.csv"],
        "solar": ["b.csv"],
    }
    later = upload(inputs, c=meter(value=lambda slot: 7)).inputs.draft
    assert set(later.table("site").column("load_kw")) == {"7"}
    assert later.table("solar") == inputs.draft.table("solar")
    assert "holds the site load too" in str(upload(BLANK, a=meter(), b=meter(value=sun)).faults[0].problem)


def test_the_box_for_the_site_asks_about_a_file_without_labels():
    assert upload(BLANK, "site", a=meter("Time,value", lambda slot: 0.2)).question.hint == "power_unit"
    both = meter("Time,Usage kWh,Price (EUR/kWh)", lambda slot: f"{load(slot)},0.2")
    assert list(upload(BLANK, "site", a=both).inputs.kept) == ["site"]
    assert list(upload(BLANK, "site", a=PRICES).inputs.kept) == ["tariff"]


def test_another_role_moves_the_readings():
    inputs = upload(BLANK, a=meter()).inputs
    source = inputs.kept["site"].source.answering(Question("", "column", {}, "", "Load (kW)"), "solar")
    again = take(inputs, Request((source,))).inputs
    assert list(again.kept) == ["solar"]
    assert again.draft.table("site").is_empty
    assert again.draft.table("solar").rows == inputs.draft.table("site").rows


def record(weekday=(0,) * 16 + (1,) * 5 + (0,) * 3, weekend=(0,) * 24, **more):
    return json.dumps(
        {
            "energyratestructure": [[{"rate": 0.1}]],
            "energyweekdayschedule": [[0] * 24] * 12,
            "energyweekendschedule": [[0] * 24] * 12,
            "flatdemandstructure": [[{"rate": 10, "adj": 1}], [{"rate": 20}]],
            "flatdemandmonths": [0] * 5 + [1] * 4 + [0] * 3,
            "demandratestructure": [[{"rate": 0}], [{"rate": 8}]],
            "demandweekdayschedule": [weekday] * 12,
            "demandweekendschedule": [weekend] * 12,
        }
        | more
    )


def charges(content):
    return read_prices("record", content.encode(), Hints())


FLAT = (("11", "", "", "", "1-5 10-12"), ("20", "", "", "", "6-9"))
NIGHTS = (1,) * 6 + (0,) * 16 + (1,) * 2


@pytest.mark.parametrize(
    ("more", "row", "is_split"),
    [
        ({}, ("16:00", "21:00", "Mon-Fri"), False),
        ({"weekday": NIGHTS, "weekend": NIGHTS}, ("22:00", "06:00", ""), False),
        ({"weekday": (0,) * 8 + (1,) * 4 + (0,) * 6 + (1,) * 3 + (0,) * 3}, ("08:00", "21:00", "Mon-Fri"), True),
        ({"weekday": NIGHTS, "weekend": (1,) * 24}, ("", "", ""), True),
    ],
)
def test_a_urdb_demand_charge_has_one_row_in_any_month(more, row, is_split):
    reading = charges(record(**more))
    assert reading.demand.rows == (*FLAT, ("8", *row, ""))
    assert ("urdb_split" in codes(reading)) == is_split
    assert "urdb_left_out" not in codes(charges(record(demandratchetpercentage=[0] * 12, **more)))


@pytest.mark.parametrize(
    ("more", "said", "rates"),
    [
        ({"demandratestructure": [[{"rate": 0}], [{"rate": 0, "max": 9}, {"rate": 8}]]}, "tiers", ["11", "20", "8"]),
        ({"lookbackpercent": 0.8}, "ratchet", ["11", "20", "8"]),
        ({"coincidentratestructure": [[{"rate": 3}]]}, "coincident", ["11", "20", "8"]),
        ({"demandrateunit": "kVA"}, "kVA", ["11", "20", "8"]),
        ({"demandwindow": 45}, "does not divide", ["11", "20", "8"]),
        ({"flatdemandunit": "hp"}, "'hp'", ["8"]),
        ({"demandweekendschedule": [[5] * 24] * 12}, "rates or hours are missing", ["11", "20"]),
    ],
)
def test_what_a_urdb_record_has_besides_is_said(more, said, rates):
    reading = charges(record(**more))
    assert said in " ".join(map(str, reading.notes))
    assert (reading.demand.column("per_kw"), reading.demand_minutes) == (rates, "")


def test_urdb_charges_replace_charges_and_keep_limits_and_settings(tmp_path):
    own = Inputs(BLANK.draft.with_table("demand", Table.of(("per_kw", "limit_kw"), [(5, 300)])))
    inputs = upload(own, a=record(demandwindow=30)).inputs
    demand = inputs.draft.table("demand")
    assert (demand.column("per_kw"), demand.column("limit_kw")) == (["11", "20", "8", ""], ["", "", "", "300"])
    assert inputs.draft.settings.items() >= (BLANK.draft.settings | {"demand_minutes": "30"}).items()
    edited = Inputs(inputs.draft.with_table("demand", demand.with_column("per_kw", ["1"] * 4)), inputs.kept)
    assert take(edited, Request((inputs.kept["tariff"].source,))).inputs.draft == edited.draft
    (tmp_path / "a.csv").write_text(ORDERS)
    (tmp_path / "b.json").write_text(record(demandwindow=30))
    case = pfsoas.read_case(*sorted(tmp_path.iterdir()), start="2025-06-14 06:00")
    assert ([row.per_kw for row in case.demand], case.demand_minutes) == ([11, 20, 8], 30)
