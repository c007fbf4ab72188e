from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest

from pfsoas.errors import InputError
from pfsoas.readers.clean_form.table_in_sheet import table_of
from pfsoas.readers.orders import ROLES, read_orders
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import read_sheets
from tests.readers.orders.tables import clean, question, read, read_book, said, text_of

SAMPLES = sorted((Path(__file__).parents[3] / "sample_data").glob("*/orders.csv"))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.parent.name)
def test_the_samples_pass_unchanged(path):
    (sheet,) = read_sheets(path.name, path.read_bytes())
    reading = read_orders([sheet], Hints())
    assert reading.table == table_of(sheet, "orders")
    assert [note.code for note in reading.notes] == ["times_per_order"] * reading.table.has("quantity")
    assert not reading.faults


def test_the_clean_form_may_call_its_machines_anything():
    text = "order,revenue,due,deadline,M1,M2,M3,Setup,Power press,Line s,Spare,7 | Total,5.0,-2,45000,1,2,3,6,1.50,2,,1"
    text += " | J2,7,3,45001,1,1,1,3,2,2,,2 | J3,7,3,45002,2,1,1,4,2,2,,3"
    assert clean(read(text, time_unit="")) == text


@pytest.mark.parametrize(
    "header",
    [
        "Order No.,Order value,Release date,Due Date,Deadline,Penalty per hour,Product family,Mandatory,Qty",
        "JobID,Revenue,ReadyTime,DueDate,LatestFinish,penalty,SetupGroup,Required,Quantity",
        "Auftragsnr.,Umsatz,Freigabe,Fälligkeit,Spätester Termin,Vertragsstrafe,Rüstfamilie,Pflicht,Stückzahl",
        "N° de commande,Chiffre d'affaires,Disponibilité,Échéance,Date limite,Pénalité,Famille,Obligatoire,Qté",
        "Nº pedido,Ingresos,Liberación,Fecha de entrega,Fecha límite,Penalización,Familia,Obligatorio,Cantidad",
        "Nr zlecenia,Przychód,Dostępność,Termin realizacji,Termin ostateczny,Kara,Rodzina,Wymagane,Ilość",
        "订单编号,收入,释放时间,交货期,截止时间,延期罚金,产品族,是否必须,数量",
        "訂單號,金額,到達時間,交貨日期,最後期限,違約金,類別,必須,數量",
    ],
)
@pytest.mark.parametrize("case", [str, str.upper, str.lower])
def test_headers_in_every_language_and_case(header, case):
    reading = read(f"{case(header)},Saw,Mill | 007,100,1,8,9,5,3,yes,20,4,2")
    assert clean(reading) == (
        "order,revenue,release,due,deadline,penalty_per_hour,family,required,Saw,Mill | 007,100,1,8,9,5,3,yes,4,2"
    )


@pytest.mark.parametrize(
    "header",
    [
        *("Priority", "weight", "w", "w_j", "Lp.", "No.", "#", "Total", "Total processing time", "Setup time"),
        *("Customer ID", "Cost", "energy_kwh", "Gewicht (kg)", "Priorité", "优先级", "Batch size", "Length (mm)"),
        *("Cutting cost", "Scrap %", "Due", "Family", "Completion time", "Product", "Week", "Tardiness weight"),
    ],
)
def test_what_is_no_machine(header):
    reading = read(f"Job,Saw,Mill,{header} | A,4,2,3 | B,3,5,1")
    assert clean(reading).partition(" | ")[0].endswith(",Saw,Mill")
    assert f"'{header}'" in said(reading) or header.lower() in reading.table.columns or header == "Product"


@pytest.mark.parametrize(
    "header",
    ["Weight check", "Part washer", "Batch furnace", "Power press", "Mould release", "Colour coating", "D"],
)
def test_what_is_a_machine(header):
    assert read(f"Job,A,B,C,{header} | J1,4,2,3,1 | J2,3,5,1,7").table.columns[-1] == header


def test_an_unknown_column_that_counts_or_sums_is_no_machine():
    rows = " | ".join(f"{n},{n % 3 + 1},{n % 2 + 4},{n % 3 + n % 2 + 5}" for n in range(1, 7))
    assert read(f"Sira,Kesim,Boya,Hepsi | {rows}").table.columns == ("order", "Kesim", "Boya")


def test_a_column_unlike_the_machines_is_asked_about():
    text = "Job,M1,M2,Zeta | A,4,2,3 | B,3,5,1"
    asked = question(text)
    assert (asked.hint, asked.subject, list(asked.choices)[:2]) == ("column", "Zeta", ["machine", "ignore"])
    assert read(text, column={"Zeta": "machine"}).table.columns == ("order", "M1", "M2", "Zeta")
    assert read(text, column={"Zeta": "ignore"}).table.columns == ("order", "M1", "M2")
    assert read(text.replace("Zeta", "Packing")).table.columns[-1] == "Packing"


def test_the_planner_sees_and_corrects_each_column():
    text = "Job,Weight,Saw (min),Promise,Due | A,30,60,2,5 | B,90,30,4,6"
    shown = read(text, time_unit="minutes", column={"Promise": "ignore"}).columns
    assert [use.role for use in shown] == ["order", "ignore", "machine", "ignore", "due"]
    assert shown[2]._replace(detail=str(shown[2].detail)) == (
        "Saw (min)",
        "machine",
        "minutes, from the header",
        ["60", "30"],
    )
    corrected = read(text, time_unit="minutes", column={"weight": "machine", "Promise": "revenue", "Due": "ignore"})
    assert clean(corrected) == "order,revenue,Weight,Saw | A,2,0.5,1 | B,4,1.5,0.5"


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("layout", ["", "rows", "columns", "operations"])
def test_any_correction_gives_a_reading_with_that_role(role, layout):
    text = "Job,Saw,Mill,Due | A,4,2,9 | B,3,5,9"
    name = read(text, layout=layout).columns[1].name
    assert read(text, layout=layout, column={name: role}).columns[1].role == role


def test_an_unknown_role_or_layout_is_refused():
    with pytest.raises(InputError, match="'lathe' is not a role"):
        read("Job,Saw | A,4", column={"Saw": "lathe"})
    with pytest.raises(InputError, match="'wide' is not a layout"):
        read("Job,Saw | A,4", layout="wide")


@pytest.mark.parametrize(
    "text",
    [
        "Job,Due,Saw (min),Mill [min] | A,600,90,30",
        "Job,Due (h),Saw_min,Mill (s) | A,10,90,1800",
        "Job,Due,Saw,Mill | ,min,min,min | A,600,90,30",
        "All times in minutes | Job,Due,Saw,Mill | A,600,90,30",
        "Job,Due,Saw,Mill | A,600,90,30 |  | Unité de temps | m",
        "Job,Due,Saw,Mill | A,10:00,1:30,30 min",
        "工件,交期,Saw（分钟）,Mill（分鐘） | A,600,90,30",
    ],
)
def test_units_that_the_file_gives(text):
    assert clean(read(text, time_unit="")) == "order,due,Saw,Mill | A,10,1.5,0.5"


def test_a_unit_that_the_file_lacks_is_asked_for():
    text = "Job,Due,Saw | A,600,90"
    assert question(text, time_unit="").hint == "time_unit"
    assert clean(read(text, time_unit="minutes")) == "order,due,Saw | A,10,1.5"


def test_a_header_s_unit_wins_with_a_note():
    reading = read("Job,Saw (h) | A,2", time_unit="minutes")
    assert clean(reading) == "order,Saw | A,2"
    assert "not in minutes" in said(reading)


def test_days_and_penalties_per_day():
    reading = read("Job,Due (days),Penalty per day,Saw (min) | A,2,48,30")
    assert clean(reading) == "order,due,penalty_per_hour,Saw | A,48,2,0.5"


def test_what_excel_stores():
    rows = [
        ["Order", "Due", "Saw", "Mill"],
        ["007", date(2026, 3, 2), time(1, 30), timedelta(hours=26)],
        [12, datetime(2026, 3, 4, 14, 30), time(0, 15), None],
    ]
    reading = read_book({"Plan": rows}, time_unit="")
    assert clean(reading) == "order,due,Saw,Mill | 007,2026-03-02,1.5,26 | 12,2026-03-04 14:30,0.25,"


@pytest.mark.parametrize("due", ["46083", "20260302", "02.03.2026", "2 March 2026", "2026年3月2日"])
def test_dates_in_usual_spellings(due):
    assert clean(read(f"Job,Due,Saw | A,{due},2")) == "order,due,Saw | A,2026-03-02,2"


def test_day_or_month_is_asked():
    text = "Job,Due,Saw | A,02/03/2026,2"
    assert question(text).hint == "dates"
    assert read(text, dates="month-first").table.column("due") == ["2026-02-03"]


def test_money():
    reading = read("Auftrag;Umsatz;Säge | A;1.250,50 €;1,5 | B;980 €;2")
    assert (clean(reading), reading.currency) == ("order,revenue,Säge | A,1250.5,1.5 | B,980,2", "EUR")


def test_a_price_beside_a_quantity_is_asked_about():
    text = "Job,Qty,Price,Saw | A,10,3,2"
    assert question(text).subject == "Price"
    assert clean(read(text, column={"Price": "unit_price"})) == "order,revenue,Saw | A,30,2"
    assert clean(read(text.replace("Price", "Price per piece"))) == "order,revenue,Saw | A,30,2"


def test_only_times_per_piece_are_multiplied():
    assert clean(read("Job,Qty,Saw (min/pc),Oven (min) | A,10,3,60")) == "order,Saw,Oven | A,0.5,1"
    assert clean(read("Job,Qty,Saw (pcs/h) | A,10,4")) == "order,Saw | A,2.5"
    assert clean(read("Job,Qty,Saw | A,10,3")) == "order,Saw | A,3"
    assert clean(read("Job,Qty,Saw | A,10,3", column={"Qty": "quantity"})) == "order,Saw | A,30"
    assert [fault.column for fault in read("Job,Qty,Saw (min/pc) | A,10,3 | B,,3").faults] == ["Qty"]


def test_all_faulty_cells_are_listed_and_kept():
    reading = read("Plan | Job,Value,Due,Saw,Mill | A,lots,31.02.2026,1,15; 10 | A,5,01.03.2026,-2,1 | ,5,,#REF!,2")
    assert [(fault.row, fault.column) for fault in reading.faults] == [
        *((3, name) for name in ("Mill", "Value", "Due")),
        *((4, name) for name in ("Saw", "Job")),
        *((5, name) for name in ("Saw", "Job")),
    ]
    assert "A,lots,31.02.2026,1,15; 10" in text_of(reading)
