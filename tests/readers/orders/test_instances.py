"""Files as researchers publish them."""

import pytest

from tests.readers.orders.tables import clean, question, read, said

THREE = "order,M1,M2 | 1,54,79 | 2,83,3 | 3,15,11"
CAPTIONED = "number of jobs, number of machines, seed, bound : |   3   2  8736  240 | processing times : | "


@pytest.mark.parametrize(
    "text",
    [
        f"{CAPTIONED}54 83 15 | 79  3 11",
        "3 2 | 54 83 15 | 79 3 11",
        "3 | 2 | 54 79 | 83 3 | 15 11",
        "n_jobs,n_machines | 3,2 |  | 54,83,15 | 79,3,11",
        "instance one | +++++ | A small shop | 3 2 | 1 54 2 79 | 1 83 2 3 | 1 15 2 11",
        "3 2 | 1 54 2 79 | 1 83 2 3 | 1 15 2 11 | Dates | -1 400 | -1 500 | -1 440",
    ],
)
def test_a_line_of_sizes_tells_the_layout(text):
    reading = read(text)
    assert clean(reading) == THREE
    assert "size, 3 by 2" in said(reading)


def test_a_square_matrix_and_several_instances_are_asked_about():
    assert question("3 3 | 5 8 1 | 7 3 9 | 4 4 6").hint == "layout"
    text = f"{CAPTIONED}9 9 9 | 8 8 8 | {CAPTIONED}54 83 15 | 79 3 11"
    assert clean(read(text, select=(list(question(text).choices)[1],))) == THREE


def test_a_short_row_under_a_header_is_no_line_of_sizes():
    assert clean(read("Job,M1,M2 | 2,3, | 3,1,1 | 4,2,2")) == "order,M1,M2 | 2,3, | 3,1,1 | 4,2,2"


@pytest.mark.parametrize(
    "text",
    [
        "Job,Machine 1,Time 1,Machine 2,Time 2 | 1,1,54,2,79 | 2,1,83,2,3 | 3,1,15,2,11",
        "Job,Machine,Time,Machine,Time | 1,M1,54,M2,79 | 2,M1,83,M2,3 | 3,M1,15,M2,11",
        "task_id,job_id,machine,duration | 1,1,1,54 | 2,1,2,79 | 3,2,1,83 | 4,2,2,3 | 5,3,1,15 | 6,3,2,11",
    ],
)
def test_machines_named_in_the_cells(text):
    assert clean(read(text)) == THREE


def test_a_job_shop_is_refused():
    (fault,) = read("2 3 | 0 4 1 2 2 5 | 1 3 0 5 2 1").faults
    assert "The routes differ" in str(fault.problem)


def test_numbers_of_jobs_and_machines_do_not_add_up_to_a_total():
    text = "job_id,operation_id,machine_id,processing_time | 0,0,0,4 | 0,1,1,2 | 1,0,0,3 | 1,1,1,9"
    assert clean(read(text)) == "order,M0,M1 | 0,4,2 | 1,3,9"


def test_the_textbook_s_symbols():
    assert clean(read("job,t1,t2,w_j,d_j,r_j | 1,4,2,3,20,0")) == "order,release,due,t1,t2 | 1,0,20,4,2"
    turned = "Job,1,2,3 | p1j,4,2,7 | p2j,3,5,1 | dj,9,9,12 | wj,1,2,1"
    assert clean(read(turned)) == "order,due,p1j,p2j | 1,9,4,3 | 2,9,2,5 | 3,12,7,1"


@pytest.mark.parametrize(
    "text",
    [
        "order,A,B,C,D | Gear,4,2,7,1 | Hub,3,5,1,2",
        "order,Machine A,Machine B,Machine C,Machine D | 1,4,2,7,1 | 2,3,5,1,2",
        "order,A | X,90",
        "order,Task 1,Task 2 | 1,4,2 | 2,3,5",
        "order,Saw,Mill | A,4,2 | B,3,5 | C,9,1 | D,2,8",
        "order,Saw,Mill | Lot A,4,2 | Lot D,3,5",
        "order,Saw,Mill | Max,4,2 | Frame,3,5 | Stock,9,1",
        "order,Saw,Mill | 1E5,4,2 | 1.10,3,5 | 1.1,2,2 | 0012,1,1",
    ],
)
def test_letters_and_plain_names_are_only_names(text):
    assert clean(read(text)) == text


def test_a_second_series_of_columns_is_asked_about_once():
    text = "Job,M1,M2,E1,E2 | A,5,3,8,8 | B,4,1,9,6"
    assert question(text).subject == "E1"
    assert read(text, column={"E1": "ignore"}).table.columns == ("order", "M1", "M2")
    assert read(text, column={"E1": "machine"}).table.columns == ("order", "M1", "M2", "E1", "E2")


def test_tables_side_by_side_are_joined_by_name_and_not_by_row():
    assert clean(read("Job,M1,M2,,Job,Due | A,5,3,,B,9 | B,4,4,,A,12")) == "order,due,M1,M2 | B,9,4,4 | A,12,5,3"


def test_the_same_header_over_other_figures_starts_another_table():
    text = "Setup times | Job,M1,M2 | A,1,1 | B,2,1 |  | Processing times | Job,M1,M2 | A,5,3 | B,4,4"
    assert clean(read(text)) == "order,M1,M2 | A,5,3 | B,4,4"
    assert question(text.replace("Setup times", "Last year")).hint == "select"


def test_a_list_of_machines_is_not_a_table_of_times():
    reading = read("stage_id,stage_order,machines | S2,1,1 | S1,2,1", "job,stage_id,time | J1,S1,4 | J1,S2,2")
    assert clean(reading) == "order,S1,S2 | J1,4,2"
