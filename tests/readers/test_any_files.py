import io

import pytest
import xlsxwriter

from pfsoas import InputError
from pfsoas.draft.to_case import build_case
from pfsoas.readers.any_files import is_price_file, read_upload
from pfsoas.readers.questions import Ambiguous, Hints
from tests.cases import case_files

TIMES = "Job;Saw (min);Mill (min)\nA;30;90\nB;60;15"
VALUES = "Order no.;Revenue;Due date\nA;1.200,50 €;14.03.2026\nB;800 €;15.03.2026"
SPOT = "Time;Price (EUR/MWh)\n" + "\n".join(f"2026-01-05 {hour:02}:00;{80 + hour}" for hour in range(24))
MACHINES = "machine,running_kw\nSAW,5\nMill,7"


def upload(files, **hints):
    pairs = [(name, content.encode() if isinstance(content, str) else content) for name, content in files.items()]
    return read_upload(pairs, Hints(timezone="UTC", **hints))


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(text.splitlines()):
                sheet.write_row(number, 0, line.split(";"))
    return content.getvalue()


def test_files_of_any_name_are_sorted_by_what_they_hold():
    read = upload({"a.csv": SPOT, "b.csv": VALUES, "c.csv": MACHINES, "d.csv": TIMES})
    assert read.draft.table("orders").columns == ("order", "revenue", "due", "SAW", "Mill")
    assert read.draft.table("orders").rows[0] == ("A", "1200.5", "2026-03-14", "0.5", "1.5")
    assert read.draft.table("tariff").rows[1][1] == "0.081"
    assert read.draft.table("machines").source == "c.csv"
    assert read.draft.settings == {"currency": "EUR", "price_currency": "EUR"}
    assert {*read.orders.notes, *read.prices.notes} <= set(read.draft.notes)


def test_one_workbook_may_hold_orders_and_prices():
    read = upload({"week.xlsx": workbook(Work=TIMES, Power=SPOT, Machines="Asset;Bought\nSaw;long ago")})
    assert {name: len(table.rows) for name, table in read.draft.tables.items()} == {"orders": 2, "tariff": 24}
    assert any("Not read" in note and "Machines" in note for note in map(str, read.draft.notes))


def test_the_cover_sheet_of_a_price_export_is_not_taken_for_orders():
    content = workbook(About="Source;Exchange\nRevision;3", Data=SPOT)
    assert list(upload({"export.xlsx": content}).draft.tables) == ["tariff"]
    assert is_price_file(("export.xlsx", content), Hints())


@pytest.mark.parametrize(
    ("text", "holds_prices"),
    [
        (SPOT, True),
        (SPOT.partition("\n")[2], True),
        ("from,to,price\n00:00,24:00,0.2", True),
        ("Hour,ct/kWh\n0,12\n1,11", True),
        ("06:00-22:00,0.3\n22:00-06:00,0.1", True),
        ('{"prices": []}', True),
        ("Period,Begins,Price\nDay,06:00,0.3\nNight,22:00,0.1", True),
        (TIMES, False),
        (VALUES, False),
        ("1:30,2:00\n0:45,1:15", False),
        ("Order,Price,Due,Saw\nA,100,2026-03-14 12:00,1:30", False),
        ("Name,Price,Due date,Saw,Mill\nA,100,2026-03-14 12:00,1,2", False),
        ("Order,Energy (kWh),Due,M1,M2\nA,40,2026-03-14,1,2", False),
        ("Order,Tariff (EUR/kWh),Due,M1,M2\nA,0.2,2026-03-14,1,2", False),
        ("Name,Price,Saw time,Mill time\nA,100,1,2", False),
    ],
)
def test_prices_are_told_from_orders(text, holds_prices):
    assert is_price_file(("file.csv", text.encode()), Hints()) == holds_prices


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("machine,from,to\nA,06:00,14:00", "shifts"),
        ("Machine;From;To\nA;14.03.2026 06:00;14.03.2026 14:00", "downtime"),
        ("machine,from_family,to_family,hours\nA,x,y,1", "changeovers"),
    ],
)
def test_the_plants_tables_are_known_by_their_headers(text, kind):
    assert list(upload({"export.csv": text}).draft.tables) == [kind]


def test_bare_times_are_hours_only_within_a_case():
    files = case_files("order,Mill\nX,90", "machine,running_kw\nMill,1")
    assert upload(files).draft.table("orders").rows == (("X", "90"),)
    assert upload(files, time_unit="minutes").draft.table("orders").rows == (("X", "1.5"),)
    with pytest.raises(Ambiguous, match="--time-unit"):
        upload({name: files[name] for name in ("orders.csv", "machines.csv")})


def test_a_case_may_hold_own_orders_and_prices_read_in_its_zone():
    files = case_files(TIMES, MACHINES, SPOT, timezone="Asia/Shanghai")
    case = build_case(upload(files).draft)
    assert (case.orders[0].durations, case.prices.prices[0]) == ((1800, 5400), 0.08)


def test_a_price_file_replaces_a_cases_tariff_with_a_note():
    draft = upload({**case_files("order,A\nX,1"), "spot.csv": SPOT}).draft
    assert draft.table("tariff").source == "spot.csv"
    assert "The prices of spot.csv replace those of tariff.csv." in map(str, draft.notes)


def test_what_is_said_of_the_orders_does_not_trouble_the_prices():
    files = {"week.xlsx": workbook(Early=TIMES, Late=TIMES.replace("A;", "C;")), "spot.csv": SPOT}
    read = upload(files, select=("Lat",), column={"Time": "start"})
    assert read.draft.table("orders").column("order") == ["C", "B"]
    assert not any("Nothing in these prices" in note for note in map(str, read.draft.notes))


def test_a_price_area_can_be_picked_although_the_orders_are_named_after_it():
    areas = "\n".join(f"2026-01-05 {hour:02}:00;80;90" for hour in range(24))
    read = upload({"DK2 orders.csv": TIMES, "spot.csv": f"Time;DK1 EUR/MWh;DK2 EUR/MWh\n{areas}"}, select=("DK2",))
    assert read.draft.table("tariff").rows[0][1] == "0.09"


def test_faulty_cells_are_kept_and_listed():
    read = upload({"times.csv": f"{TIMES}\nC;3x;5"})
    assert [(fault.row, fault.column) for fault in read.faults] == [(4, "Saw (min)")]
    assert read.draft.table("orders").rows[2][1] == "3x"


@pytest.mark.parametrize(
    ("files", "problem"),
    [
        ({"a.csv": ""}, "empty"),
        ({"a.xls": "<table><tr><td>Order<td>M1<tr><td>X<td>1"}, "save it as xlsx"),
        ({"a.toml": ""}, "empty"),
        ({"a.toml": "colour = 1"}, "no setting"),
        ({"a.xlsx": b"PK\x03\x04 cut off"}, "cannot be read"),
        ({"b.csv": SPOT, "a.csv": "from,to,price\n0:00,24:00,0.2"}, "b.csv holds the prices too"),
        ({"b.csv": MACHINES, "a.csv": MACHINES}, "b.csv holds the machines too"),
        ({"b.toml": "start = 1", "a.toml": "start = 2"}, "b.toml holds the settings too"),
        ({**case_files("order,A\nX,1"), "a.csv": TIMES}, "orders.csv holds the orders"),
    ],
)
def test_what_cannot_be_placed_is_refused_by_name(files, problem):
    with pytest.raises(InputError, match=rf"^a\.\w+: .*{problem}"):
        upload(files)
