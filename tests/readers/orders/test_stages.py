"""The ways in which planners say that a step has several machines."""

import pytest

from pfsoas.errors import InputError
from tests.readers.orders.tables import clean, question, read, read_book, said

PLAIN = "Order,Saw,Lathe | A,1,2 | B,3,4"
ORDERS = "order,Saw,Lathe | A,1,2 | B,3,4"
THREE_LATHES = "machine,stage | Saw, | Lathe 1,Lathe | Lathe 2,Lathe | Lathe 3,Lathe"
EITHER = "Order,Saw,Furnace 1,Furnace 2 | A,1,2, | B,3,,4"
ONE_STEP = "Order,Step,Machine,Time | A,10,Saw,1 | A,20,Old,2 | A,20,New,1.5 | B,10,Saw,3 | B,20,New,4"
TURNING = "order,Saw,Turning,Old,New | A,1,,2,1.5 | B,3,,no,4"


def machines(reading):
    return " | ".join(",".join(row) for row in (reading.machines.columns, *reading.machines.rows))


def refusal(*texts, **hints):
    with pytest.raises(InputError) as refused:
        read(*texts, **hints)
    (fault,) = refused.value.faults
    return fault.problem.code, fault.file, fault.row, fault.column


@pytest.mark.parametrize(
    "texts",
    [
        *([PLAIN.replace("Lathe", name)] for name in ("Lathe (x3)", "Lathe x3", "Lathe ×3", "3x Lathe", "Lathe (3x)")),
        [PLAIN.replace("Lathe", "Lathe (3 machines)")],
        ["Order;Saw (min);Lathe (x3, min) | A;60;120 | B;180;240"],
        ["Order,Saw,Lathe | Machines,1,3 | A,1,2 | B,3,4"],
        ["Order,Saw,Lathe | No. of machines,,3 | A,1,2 | B,3,4"],
        ["Order,Saw,Lathe | Machines per stage,1.0,3E+00 | A,1,2 | B,3,4"],
        [",Saw,Lathe | Machines,1,3 | A,1,2 | B,3,4"],
        ["Order,Saw,Lathe | ,,x3 | A,1,2 | B,3,4"],
        ["Order,Saw,Lathe | ,1 machine,3 machines | A,1,2 | B,3,4"],
        [PLAIN, "Stage,Machines | Saw,Saw | Lathe,Lathe 1 / Lathe 2 / Lathe 3"],
        [PLAIN, "Machine,Type,Built | Lathe 1,Lathe,1990 | Lathe 2,Lathe,1995 | Lathe 3,Lathe,2020"],
        ["Auftrag,Saw,Lathe | A,1,2 | B,3,4 | Anzahl Maschinen,1,3"],
        ["Order,Saw,Lathe | A,1,2 | B,3,4 |  | Machines:,1,3"],
        ["Machines,1,3 | Order,Saw,Lathe | A,1,2 | B,3,4"],
        ["Machine,Count,A,B | Saw,1,1,3 | Lathe,3,2,4"],
        ["Stage,A,B,Machines | Saw,1,3,1 | Lathe,2,4,3"],
        ["Order,Machine,Number of machines,Time | A,Saw,1,1 | A,Lathe,3,2 | B,Saw,1,3 | B,Lathe,,4"],
        ["Order,Machine,Time | A,Saw,1 | A,Lathe (x3),2 | B,Saw,3 | B,Lathe,4"],
        [PLAIN, "Work centre,Machines | Saw,1 | lathe,3"],
        [PLAIN + " |  | Machine,Qty | Saw,1 | Lathe,3"],
        ["Order,Saw,Lathe,,Machine,Count | A,1,2,,Saw,1 | B,3,4,,Lathe,3"],
        [PLAIN, "Machine,Work centre | Lathe 1,Lathe | Lathe 2,Lathe | Lathe 3,Lathe"],
        [PLAIN, "Work centre,Machine,Machines | Lathe,Lathe 1,3 | ,Lathe 2,3 | ,Lathe 3,3"],
    ],
)
def test_a_count_of_machines(texts):
    reading = read(*texts)
    assert (clean(reading), machines(reading)) == (ORDERS, THREE_LATHES)
    assert "'Lathe' has the machines Lathe 1, Lathe 2, Lathe 3" in said(reading)


@pytest.mark.parametrize("name", ["Mill X3", "Press 2 x 4", "Box3", "Lathe (3)", "Mill (5-axis)"])
def test_a_name_that_is_no_count(name):
    reading = read(PLAIN.replace("Lathe", name))
    assert clean(reading) == ORDERS.replace("Lathe", name)
    assert reading.machines is None


@pytest.mark.parametrize(
    "text",
    [
        "4 3 | 1 2 1 | 5 6 7 | 8 9 10 | 11 12 13 | 14 15 16",
        "4 | 3 | 1 2 1 | 5 6 7 | 8 9 10 | 11 12 13 | 14 15 16",
        "4 3 | 1 2 1 | 5 8 11 14 | 6 9 12 15 | 7 10 13 16",
        "jobs, stages: | 4 3 | machines: | 1 2 1 | processing times: | 5 8 11 14 | 6 9 12 15 | 7 10 13 16",
    ],
)
def test_an_instance_with_a_line_of_counts(text):
    reading = read(text)
    assert clean(reading) == "order,M1,M2,M3 | 1,5,6,7 | 2,8,9,10 | 3,11,12,13 | 4,14,15,16"
    assert machines(reading) == "machine,stage | M1, | M2-1,M2 | M2-2,M2 | M3,"


def test_numbers_under_machines_may_be_their_names():
    row = "Order,Saw,Lathe,Mill | Machines,1,2,3 | A,1,2,3 | B,3,4,5"
    assert question(row).hint == "machines"
    assert len(read(row, machines="alternatives").machines.rows) == 6
    assert read(row, machines="successive").machines is None
    column = "Order,Operation,Machines,Time | A,Saw,1,1 | A,Lathe,3,2 | B,Saw,1,3 | B,Lathe,3,4"
    assert list(question(column).choices) == ["machine_count", "machine_name"]
    assert machines(read(column, column={"Machines": "machine_count"})) == THREE_LATHES
    assert clean(read(column, column={"Machines": "machine_name"})) == "order,M1,M3 | A,1,2 | B,3,4"


@pytest.mark.parametrize(
    ("answer", "orders"),
    [
        ("alternatives", "order,Saw,Furnace,Furnace 1,Furnace 2 | A,1,,2,no | B,3,,no,4"),
        ("interchangeable", "order,Saw,Furnace | A,1,2 | B,3,4"),
        ("successive", "order,Saw,Furnace 1,Furnace 2 | A,1,2, | B,3,,4"),
    ],
)
@pytest.mark.parametrize(
    "text",
    [
        EITHER,
        "Order,Saw,Furnace 1,Furnace 2 | A,1,2,no | B,3,no,4",
        "Order,Machine,Time | A,Saw,1 | A,Furnace 1,2 | B,Saw,3 | B,Furnace 2,4",
    ],
)
def test_numbered_machines_of_which_each_order_uses_one_are_asked_about(text, answer, orders):
    assert "'Furnace 1', 'Furnace 2'" in str(question(text).text)
    if answer == "interchangeable" and ",no" in text:
        orders = "order,Saw,Furnace,Furnace 1,Furnace 2 | A,1,2,,no | B,3,4,no,"
    assert clean(read(text, machines=answer)) == orders


def test_an_empty_second_furnace_can_share_the_work_of_the_first():
    text = "order,revenue,due,deadline,Furnace,Furnace 2 | A,9,8,9,2, | B,9,8,9,4,"
    assert question(text).hint == "machines"
    reading = read(text, machines="interchangeable")
    assert clean(reading) == "order,revenue,due,deadline,Furnace (stage) | A,9,8,9,2 | B,9,8,9,4"
    assert machines(reading) == "machine,stage | Furnace,Furnace (stage) | Furnace 2,Furnace (stage)"


def test_numbered_machines_that_orders_fill_in_turn_stay_separate_steps_unless_told():
    text = "Order,M1,M2,Coat 1,Coat 2 | A,1,1,2,3 | B,1,1,4,"
    reading = read(text)
    assert clean(reading) == "order,M1,M2,Coat 1,Coat 2 | A,1,1,2,3 | B,1,1,4,"
    assert "'Coat 1', 'Coat 2' are taken as separate steps" in said(reading)
    told = read(text, machines="alternatives")
    assert clean(told) == "order,M1,M2,Coat,Coat 1,Coat 2 | A,1,1,,2,3 | B,1,1,,4,no"


def test_two_rows_for_one_step_are_asked_about():
    assert "'A' has one step on 'Old', 'New'" in str(question(ONE_STEP).text)
    assert clean(read(ONE_STEP, machines="alternatives")) == TURNING.replace("Turning", "Old / New")
    assert clean(read(ONE_STEP, machines="successive")) == "order,Saw,Old,New | A,1,2,1.5 | B,3,,4"
    assert clean(read(ONE_STEP, machines="interchangeable")) == "order,Saw,Old / New,New | A,1,2,1.5 | B,3,4,"


@pytest.mark.parametrize(
    "texts",
    [
        [ONE_STEP.replace("10", "Sawing").replace("20", "Turning")],
        ["Order,Work centre,Machine,Time | A,Cut,Saw,1 | A,Turning,Old,2 | A,Turning,New,1.5"
         " | B,Cut,Saw,3 | B,Turning,New,4"],
        ["Order,Saw,Old,New | A,1,2,1.5 | B,3,,4", "Machine,Work centre | Saw,Cut | Old,Turning | New,Turning"],
        ["Order,Saw,Old,New | Work centre,Cut,Turning,Turning | A,1,2,1.5 | B,3,,4"],
        ["Work centre,Machine,A,B | Cut,Saw,1,3 | Turning,Old,2, | Turning,New,1.5,4"],
        ["Machine,Work centre,A,B | Saw,Cut,1,3 | Old,Turning,2, | New,Turning,1.5,4"],
    ],
)  # fmt: skip
def test_a_work_centre_in_which_orders_have_several_times_may_be_a_department(texts):
    assert question(*texts).hint == "machines"
    reading = read(*texts, machines="alternatives")
    assert (clean(reading), machines(reading)) == (TURNING, "machine,stage | Saw, | Old,Turning | New,Turning")
    assert clean(read(*texts, machines="successive")) == "order,Saw,Old,New | A,1,2,1.5 | B,3,,4"


def test_a_work_centre_and_a_step_leave_no_doubt():
    header = "Order,Step,Work centre,Machine,Time | B,20,Turning,New,4 | B,10,Cut,Saw,3 | A,10,Cut,Saw,1"
    reading = read(f"{header} | A,20,Turning,Old,2 | A,20,Turning,New,1.5")
    assert clean(reading) == "order,Saw,Turning,New,Old | B,3,,4,no | A,1,,1.5,2"
    reading = read(f"{header} | A,20,Turning,Old,2 | A,30,Turning,New,1.5")
    assert clean(reading) == "order,Saw,Old,New | B,3,,4 | A,1,2,1.5"
    assert "separate steps" in said(reading)


def test_machines_numbered_within_their_work_centre_and_a_row_for_any_of_them():
    text = "Order,Work centre,Machine,Time | A,Saw,1,1 | A,Oven,1,2 | B,Saw,1,3 | B,Oven,2,4 | C,Oven,,5"
    assert clean(read(text)) == "order,Saw 1,Oven,Oven 1,Oven 2 | A,1,,2,no | B,3,,no,4 | C,,5,,"


def test_machines_numbered_within_their_stage():
    reading = read("job,stage,machine,time | A,1,1,3 | A,1,2,4 | A,2,1,5 | B,1,2,2 | B,2,1,1", machines="alternatives")
    assert clean(reading) == "order,Stage 1,Stage 1-1,Stage 1-2,Stage 2-1 | A,,3,4,5 | B,,no,2,1"


def test_a_column_of_alternative_machines():
    reading = read("Order,Machine,Alternative machine,Time | A,Saw,,1 | A,Old,New,2 | B,Saw,,3 | B,New,,4")
    assert clean(reading) == "order,Saw,Old / New,Old,New | A,1,2,, | B,3,,no,4"


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("Order,Machine,Time | A,Lathe 1,1 | A,Lathe 2,2 | B,Lathe 1,3 | B,Lathe 2,4", "machines"),
        ("Order,Lathe,Lathe,Mill | A,1,,2 | B,,4,2", "machines"),
        ("Order,Machine,Count,Time | A,Saw,1,1 | A,Lathe,3,2 | B,Saw,1,3 | B,Lathe,3,4", "column"),
    ],
)
def test_weak_signs_of_alternatives_are_asked_about(text, hint):
    assert question(text).hint == hint


def test_one_cell_may_name_the_alternatives():
    reading = read("Order,Machine,Time | A,Saw,1 | A,Lathe 1 / Lathe 2,2 | B,Saw,3 | B,Lathe 2,4")
    assert clean(reading) == "order,Saw,Lathe,Lathe 1,Lathe 2 | A,1,2,, | B,3,,no,4"


def test_a_header_over_several_machines_names_their_stage():
    rows = [["Order", "Cut", "Turning", None], [None, "Saw", "Old", "New"], ["A", 1, 2, 1.5], ["B", 3, None, 4]]
    assert clean(read_book({"Plan": rows}, machines="alternatives")) == TURNING


def test_a_list_of_machines_with_speeds_and_power():
    listed = "Machine,Work centre,Speed,Power (kW),Standby kW,Built | Old,Lathe,80%,12,1,1990 | New,Lathe,1.5,20,2,2020"
    reading = read(PLAIN, listed + " | Saw,,,4,0,2001 | Crane,Yard,,9,0,2005")
    assert clean(reading) == ORDERS
    assert machines(reading) == (
        "machine,running_kw,idle_kw,stage,speed | Saw,4,0,, | Old,12,1,Lathe,0.8 | New,20,2,Lathe,1.5"
    )
    for text in ("times for Lathe are divided by the machine's speed", "left out: Crane", "not used: 'Built'"):
        assert text in said(reading)


def test_a_column_that_only_rules_out_a_listed_machine():
    reading = read("Order,Lathe,Old | A,2,no | B,4,", "Machine,Work centre | Old,Lathe | New,Lathe")
    assert clean(reading) == "order,Lathe,Old | A,2,no | B,4,"


def test_own_times_are_not_divided_by_the_speed():
    reading = read("Order,Old,New | A,2,1 | B,2,2", "Machine,Stage,Speed | Old,Lathe,1 | New,Lathe,2")
    assert clean(reading) == "order,Lathe,Old,New | A,2,, | B,,2,2"


@pytest.mark.parametrize("speeds", ["Speed (m/min) | Saw,1,2 | Lathe,3,5", "Speed | Saw,1,900 | Lathe,3,1200"])
def test_a_speed_in_some_unit_is_no_factor(speeds):
    reading = read(PLAIN, f"Machine,Count,{speeds}")
    assert machines(reading) == THREE_LATHES
    assert "not a factor" in said(reading)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["Order,Saw,Lathe | Machines,1,0 | A,1,2 | B,3,4"], ("not_a_machine_count", "a.csv", 2, "Lathe")),
        (["Order,Saw,Lathe (x2.5) | A,1,2 | B,3,4"], ("not_a_machine_count", "a.csv", 1, "Lathe (x2.5)")),
        (["Machine,Count,A,B | Saw,1,1,3 | Lathe,2.5,2,4"], ("not_a_machine_count", "a.csv", 3, "B")),
        (["3 2 | 2 0 | 5 6 | 7 8 | 9 10"], ("not_a_machine_count", "a.csv", 2, "B")),
        ([PLAIN, "Machine,Count | Saw,1 | Lathe,5000"], ("not_a_machine_count", "b.csv", 3, "Count")),
        ([PLAIN, "Machine,Speed | Saw,1 | Lathe,0"], ("no_speed", "b.csv", 3, "Speed")),
        (["Order,Saw,Lathe x2 | Machines,1,3 | A,1,2 | B,3,4"], ("machine_described_twice", "a.csv", 2, "Lathe x2")),
        ([PLAIN, "Machine,Work centre | Old,Saw | Old,Lathe"], ("machine_described_twice", "b.csv", 3, "Work centre")),
        (
            ["Order,Work centre,Machine,Time | A,Cut,Saw,1 | A,Turn,Old,2 | B,Cut,Old,3"],
            ("machine_described_twice", "a.csv", 4, "Work centre"),
        ),
        (
            ["Order,Saw,Lathe x2 | A,1,2 | B,3,4", "Machine,Stage | P,Lathe | Q,Lathe | R,Lathe"],
            ("count_differs", "a.csv", 1, "Lathe x2"),
        ),
    ],
)
def test_contradictions_are_refused_by_cell(texts, expected):
    assert refusal(*texts) == expected


def test_an_order_cannot_return_to_a_stage():
    (fault,) = read(ONE_STEP + " | B,30,Old,5", machines="alternatives").faults
    assert (fault.problem.code, fault.row, fault.column) == ("stage_twice", 7, "Step")
