import pytest

from pfsoas.errors import InputError
from tests.readers.orders.tables import clean, question, read, read_book, said, text_of

PLAIN = "order,Saw,Mill | A1,4,2 | A2,3,5 | A3,1,6"


@pytest.mark.parametrize(
    ("text", "mention"),
    [
        (f"Week plan |  | {PLAIN}", "Week plan"),
        (f"Plant:,North | Printed:,2026-03-02 |  | {PLAIN}", "Plant"),
        (f"Plant,North | Line,Two | Planner,Kim | {PLAIN}", "Plant"),
        (f"Plant,North,Printed,2026-03-02 | {PLAIN}", "Plant"),
        (f"Jobs,3 | Machines,2 | {PLAIN}", "Jobs"),
        (f"# made by an export, version two | {PLAIN}", "made by"),
        (f"{PLAIN} |  | Checked by the foreman", "Checked"),
        (f"{PLAIN} | Checked, and signed", "Checked"),
        (f"{PLAIN} |  | Printed:,2026-03-02", "Printed"),
        (f"{PLAIN} |  | Hours a shift,8", "Hours a shift"),
        (f"{PLAIN} | Total,8,13", "row 5 ('Total')"),
        (f"{PLAIN} | Summe (h),9,13", "Summe"),
        (f"{PLAIN} | 合計,8,13", "合計"),
        (f"{PLAIN} | Total machine load,8,13 | Average,2.7,4.3 | Max,4,6", "Average"),
        (f"{PLAIN} | ,8,13", "row 5"),
        (f"{PLAIN} | Altogether,8,13", "Altogether"),
        (f"{PLAIN} | Power (kW),12,30", "Power"),
        (f"{PLAIN} | Makespan,17", "Makespan"),
        ("order,Saw,Mill | A1,4,2 | A2,3,5 | Subtotal,7,7 | Next week | A3,1,6", "Next week"),
        ("order,Saw,Mill,,Legend | A1,4,2,,red is late | A2,3,5 | A3,1,6", "beside"),
        ("order,Saw,Mill,,Setting,Value | A1,4,2,,Shifts,2 | A2,3,5 | A3,1,6", "beside"),
        (f"{PLAIN} |  | Machine,kW | Saw,4 | Mill,9", "Not read"),
    ],
)
def test_what_stands_around_the_table_is_left_out_with_a_note(text, mention):
    reading = read(text)
    assert clean(reading) == PLAIN
    assert mention in said(reading)


@pytest.mark.parametrize(
    "text",
    [
        " | ,order,,Saw,Mill |  | ,A1,,4,2 |  | ,A2,,3,5 | ,A3,,1,6",
        "order,Saw,Mill | A1,4,2 | A2,3,5 |  | order,Saw,Mill | A3,1,6",
        ",Saw,Mill | A1,4,2 | A2,3,5 | A3,1,6",
        "Saw,Mill | A1,4,2 | A2,3,5 | A3,1,6",
        ",Times, | order,Saw,Mill | A1,4,2 | A2,3,5 | A3,1,6",
    ],
)
def test_empty_rows_and_columns_and_odd_headers_change_nothing(text):
    assert clean(read(text)) == PLAIN


@pytest.mark.parametrize(
    "text",
    [
        "order,Saw,Mill | J1,1,2 | J2,2,3 | J3,3,5",
        "order,Saw,Mill | Total Oil,1,2 | Max Ltd,2,3 | Weight plate,4,4",
        "order,Saw,Mill | Gear,1,2 | Shaft,2,3 | Hub,3,5",
        "order,Saw,Mill,Drill,Paint | Gear,1,2,3,4 | Shaft,2,3,4,4 |  | Hub,3,,,",
        "order,Saw,Mill | Gear,1,2",
    ],
)
def test_an_order_is_not_taken_for_a_total_or_a_note(text):
    assert clean(read(text)) == text.replace("|  |", "|")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4,2 | 3,5 | 9,6", "order,M1,M2 | 1,4,2 | 2,3,5 | 3,9,6"),
        ("1,4,2 | 2,3,5 | 3,9,6", "order,M1,M2 | 1,4,2 | 2,3,5 | 3,9,6"),
        ("J1,1,2 | J2,3,5", "order,M1,M2 | J1,1,2 | J2,3,5"),
        ("007,4,2 | 012,3,5", "order,M1,M2 | 007,4,2 | 012,3,5"),
        ("48213,4,2 | 47100,3,5", "order,M1,M2 | 48213,4,2 | 47100,3,5"),
        ("2 3 | 4 2 7 | 3 5 1", "order,M1,M2,M3 | 1,4,2,7 | 2,3,5,1"),
        ("2 2 | 0 4 1 2 | 0 3 1 5", "order,M0,M1 | 1,4,2 | 2,3,5"),
        ("Plant:,North | Printed:,2026-03-02 | 4,2 | 3,5", "order,M1,M2 | 1,4,2 | 2,3,5"),
        ("Week 12 | 3,2 | 4,2 | 3,5 | 9,6 | By Kim", "order,M1,M2 | 1,4,2 | 2,3,5 | 3,9,6"),
        ("3 2 | 4 2 | 3 5 | 9 6", "order,M1,M2 | 1,4,2 | 2,3,5 | 3,9,6"),
        ("0,1,2 | 4,2,7 | 3,5,1", "order,M0,M1,M2 | 1,4,2,7 | 2,3,5,1"),
        (",1,2 | 1,4,2 | 2,3,5", "order,M1,M2 | 1,4,2 | 2,3,5"),
        ("Job/Operation,1,2 | 1,4,2 | 2,3,5", "order,M1,M2 | 1,4,2 | 2,3,5"),
        ("J1,4,, | J2,3,5,1 | J3,2,2,2", "order,M1,M2,M3 | J1,4,, | J2,3,5,1 | J3,2,2,2"),
    ],
)
def test_a_table_without_names_in_its_header(text, expected):
    assert clean(read(text)) == expected


def test_merged_title_and_header():
    rows = [
        ["Week 12"],
        ["Order", "Family", "Processing time (min)", None, "Set-up time (min)", None],
        [None, None, "Saw", "Mill", "Saw", "Mill"],
        ["A", "steel", 25, 55, 5, 5],
        ["B", None, 84, 9, 6, 6],
    ]
    merged = ["A1:F1", "A2:A3", "B2:B3", "C2:D2", "E2:F2", "B4:B5"]
    reading = read_book({"Plan": rows}, merged, time_unit="")
    assert clean(reading) == "order,family,Saw,Mill | A,steel,0.5,1 | B,steel,1.5,0.25"


def test_a_row_with_no_times_or_only_faulty_ones_is_a_fault_and_stays():
    reading = read("order,Saw,Mill | A1,4,2 | A2 |  | A3,soon,later | A4,1,1")
    assert text_of(reading) == "order,Saw,Mill | A1,4,2 | A2,, | A3,soon,later | A4,1,1"
    assert [(fault.row, fault.column) for fault in reading.faults] == [(3, "order"), (5, "Saw"), (5, "Mill")]


def test_a_row_with_a_cell_too_many_is_a_fault():
    (fault,) = read("order,Saw,Mill | A1,4,2 | A2,3,5,5 | A3,1,6").faults
    assert (fault.row, fault.column) == (3, "D")


def test_a_full_column_without_a_header_is_asked_about():
    assert question("order,Saw,,Mill | A1,4,7,2 | A2,3,1,5").subject == "column C"


@pytest.mark.parametrize("text", ["order,Saw,Mill", "Nothing here"])
def test_no_table_is_refused(text):
    with pytest.raises(InputError, match=r"a\.csv: There is no table"):
        read(text)
