import pytest

from pfsoas.readers.questions import Ambiguous
from tests.readers.orders.tables import clean, question, read, read_book, said, text_of

TWO = "order,M1,M2 | J1,4,2 | J2,3,5 | J3,1,6"
TIMES = "Job,Saw,Mill | A,4,2 | B,3,5"


@pytest.mark.parametrize(
    "text",
    [
        "Machine,J1,J2,J3 | M1,4,3,1 | M2,2,5,6",
        ",J1,J2,J3 | M1,4,3,1 | M2,2,5,6",
        "Job,J1,J2,J3,Total | M1,4,3,1,8 | M2,2,5,6,13 | Total,6,8,7,21",
        "Machine,J1,J2,J3 | 1,4,3,1 | 2,2,5,6",
        "J1,J2,J3 | 4,3,1 | 2,5,6",
        "Job/Machine,J1,J2,J3 | M1,4,3,1 | M2,2,5,6 | Weight,1,2,2",
    ],
)
def test_orders_as_columns(text):
    reading = read(text)
    assert (clean(reading), reading.layout) == (TWO, "columns")


def test_orders_as_columns_have_fields_and_faults_in_the_file_s_places():
    reading = read("Order,1001,1007 | Family,red,blue | Due,9,12 | Saw,4,3 | Mill,2,x1")
    assert text_of(reading) == "order,due,family,Saw,Mill | 1001,9,red,4,2 | 1007,12,blue,3,x1"
    assert [(fault.row, fault.column) for fault in reading.faults] == [(5, "C")]


@pytest.mark.parametrize(
    "text",
    ["Order,Saw,Mill | M1,4,2 | M2,3,5", "Machine,M1,M2 | J1,4,2 | J2,3,5", "Order,P1,P2 | M1001,4,2 | M1002,3,5"],
)
def test_names_that_only_look_turned(text):
    assert read(text).layout == "rows"


def test_a_wide_table_without_names_is_asked_about():
    text = "5,3,8,2,9,4,7,6 | 9,9,4,3,2,8,5,1"
    assert question(text).hint == "layout"
    assert read(text, layout="columns").table.column("M2") == list("99432851")
    assert read(text, layout="rows").table.column("M2") == ["3", "9"]


@pytest.mark.parametrize(
    "text",
    [
        "job_id,machine_id,processing_time | J1,M1,4 | J1,M2,2 | J2,M1,3 | J2,M2,5 | J3,M1,1 | J3,M2,6",
        "Job,Stage,Hours | J1,1,4 | ,2,2 | J2,1,3 | ,2,5 | J3,1,1 | ,2,6 | Total,,21",
        "Maschine,Auftrag,Dauer | M1,J1,4 | M1,J2,3 | M1,J3,1 | M2,J1,2 | M2,J2,5 | M2,J3,6",
        "Job,Order,Machine,Time | J1,20,M2,2 | J1,3,M1,4 | J2,3,M1,3 | J2,20,M2,5 | J3,3,M1,1 | J3,20,M2,6",
        "ID,Job,Machine,Setup,Run time | 1,J1,M1,1,3 | 2,J1,M2,1,1 | 3,J2,M1,1,2 | 4,J2,M2,1,4 | 5,J3,M1,0,1"
        " | 6,J3,M2,1,5",
        "工件,工序,机器,加工时间 | J1,1,M1,4 | J1,2,M2,2 | J2,1,M1,3 | J2,2,M2,5 | J3,1,M1,1 | J3,2,M2,6",
        "J1,M1,4 | J1,M2,2 | J2,M1,3 | J2,M2,5 | J3,M1,1 | J3,M2,6",
        "Isler,Tezgah,Sure | J1,1,4 | J1,2,2 | J2,1,3 | J2,2,5 | J3,1,1 | J3,2,6",
    ],
)
def test_a_row_for_each_operation(text):
    reading = read(text)
    assert (clean(reading), reading.layout) == (TWO, "operations")


def test_the_route_includes_a_machine_that_the_first_order_skips():
    reading = read("Job,Due,Machine,Time | A,9,Saw,1 | A,,Pack,2 | B,7,Saw,3 | B,7,Drill,4 | B,7,Pack,5")
    assert clean(reading) == "order,due,Saw,Drill,Pack | A,9,1,,2 | B,7,3,4,5"


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("A,1,Saw,1,9 | A,2,Mill,2,9 | B,1,Mill,3,9 | B,2,Saw,4,9", "The routes differ"),
        ("A,1,Saw,1,9 | A,2,Mill,2,9 | A,3,Saw,3,9", "already on 'Saw' in row 2"),
        ("A,1,Saw,1,9 | A,2,Mill,2,8 | B,1,Saw,3,9 | B,2,Mill,4,9", "has '8' here, but '9' above"),
    ],
)
def test_operations_that_are_no_flow_shop(rows, problem):
    (fault,) = read(f"Job,Step,Machine,Time,Due | {rows}").faults
    assert problem in str(fault.problem)


def test_one_of_several_times_is_asked_for_and_a_set_up_is_added():
    text = "Job,Machine,Setup (h),Shortest (h),Longest (h),Actual (h) | A,Saw,1,2,3,6 | A,Mill,1,4,5,7"
    assert list(question(text).choices) == ["Shortest (h)", "Longest (h)"]
    assert clean(read(text, select=("Shortest",))) == "order,Saw,Mill | A,3,5"
    assert clean(read(text, select=("Shortest",), column={"Setup (h)": "time"})) == "order,Saw,Mill | A,3,5"
    assert clean(read(text, select=("Actual",), column={"Setup (h)": "ignore"})) == "order,Saw,Mill | A,6,7"


@pytest.mark.parametrize(
    "times", [TIMES, "Machine,A,B | Saw,4,3 | Mill,2,5", "Job,Machine,Time | A,Saw,4 | A,Mill,2 | B,Saw,3 | B,Mill,5"]
)
def test_joined_by_order(times):
    reading = read("Order,Revenue,Due,Weight | B,20,9,1 | A,10,8,2", times)
    assert (clean(reading), reading.layout) == ("order,revenue,due,Saw,Mill | B,20,9,3,5 | A,10,8,4,2", "joined")
    assert len({use.name for use in reading.columns}) == len(reading.columns)


def test_joined_names_may_have_lost_their_zeros_and_due_times_take_the_times_unit():
    reading = read("Order,Due | 007,120 | 008,180", "Order,Saw (min) | 7,30 | 8,60", time_unit="")
    assert clean(reading) == "order,due,Saw | 007,2,0.5 | 008,3,1"


def test_orders_that_one_side_lacks_are_named():
    reading = read("Order,Revenue | A,10 | C,20", TIMES)
    assert [(fault.file, fault.row, str(fault.problem)) for fault in reading.faults] == [
        ("a.csv", 3, "'C' has no times in b.csv."),
        ("b.csv", 3, "'B' has times, but is not in a.csv."),
    ]
    assert text_of(reading) == "order,revenue,Saw,Mill | A,10,4,2 | C,20,, | B,,3,5"


def test_joined_by_product_times_the_quantity():
    orders, times = (
        "Order,Product,Qty | 1,Hub,10 | 2,Gear,2 | 3,Hub,1",
        "Product,Saw,Mill | Gear,4,2 | Hub,3,5 | Pin,1,1",
    )
    reading = read(orders, times)
    assert clean(reading) == "order,Saw,Mill | 1,30,50 | 2,8,4 | 3,3,5"
    assert "multiplied by 'a: Qty'" in said(reading)
    assert "No order in a.csv is for Pin" in said(reading)
    assert read(orders, times, column={"a: Qty": "pieces"}).table.column("Saw") == ["3", "4", "3"]
    (fault,) = read(orders.replace("Gear", "Cog"), times).faults
    assert "'2', of product 'Cog', has no times" in str(fault.problem)


def test_orders_products_and_routings():
    reading = read(
        "Order,Product,Qty | O1,Hub,10 | O2,Gear,2",
        "Product,Unit price,Family | Gear,7,x | Hub,3,y",
        "Product,Machine,Cycle time (min) | Gear,Saw,30 | Gear,Mill,60 | Hub,Saw,6",
    )
    assert clean(reading) == "order,revenue,family,Saw,Mill | O1,30,y,1, | O2,14,x,1,2"


def test_joined_by_product_without_a_number_in_the_orders():
    assert clean(read("Order,Product | X,B | Y,B", TIMES)) == "order,Saw,Mill | X,3,5 | Y,3,5"


def test_two_tables_in_one_sheet_are_joined():
    reading = read(f"Order,Revenue,Due | A,10,8 | B,20,9 |  | Times | {TIMES}")
    assert clean(reading) == "order,revenue,due,Saw,Mill | A,10,8,4,2 | B,20,9,3,5"


def test_several_sheets():
    rows = [["Job", "Saw", "Mill"], ["A", 4, 2], ["B", 3, 5]]
    book = {"Read me": [["Ask Kim"]], "Dates": [[None, "Due"], ["A", 8], ["B", 9]], "Setup times": rows, "Week 1": rows}
    assert clean(read_book(book)) == "order,due,Saw,Mill | A,8,4,2 | B,9,3,5"
    assert "Not read: 'Setup times', 'Read me'" in said(read_book(book))
    assert read_book(book, select=("Week",)).layout == "rows"
    book["Week 12"] = [rows[0], ["A", 1, 1], ["B", 2, 2]]
    with pytest.raises(Ambiguous, match="--select: 'Week 1', 'Week 12'"):
        read_book(book)
    assert clean(read_book(book, select=("Week 1",))) == "order,due,Saw,Mill | A,8,4,2 | B,9,3,5"


def test_orders_without_times_say_so():
    (fault,) = read("Order,Revenue | A,10 | B,20").faults
    assert str(fault.problem) == "No processing times were found."


@pytest.mark.parametrize(
    "text",
    [
        ",,Machines | ,,1,2 | Jobs,J1,4,2 | ,J2,3,5 | ,J3,1,6",
        ",,Jobs | ,,J1,J2,J3 | Machines,1,4,3,1 | ,2,2,5,6",
        "Order,Machine,Hours | J1 | ,M1,4 | ,M2,2 | J2 | ,M1,3 | ,M2,5 | J3 | ,M1,1 | ,M2,6",
        "Sum of Time,Column Labels | Row Labels,M1,M2,Grand Total | J1,4,2,6 | J2,3,5,8 | J3,1,6,7"
        " | Grand Total,8,13,21",
    ],
)
def test_tables_laid_out_for_the_eye(text):
    assert clean(read(text)) == TWO


def test_a_sheet_s_name_says_what_its_dates_are():
    book = {"Times": [["Job", "M1", "M2"], [1, 4, 5], [2, 7, 8]], "Due dates": [["Job", "Date"], [1, 20], [2, 30]]}
    assert clean(read_book(book)) == "order,due,M1,M2 | 1,20,4,5 | 2,30,7,8"
