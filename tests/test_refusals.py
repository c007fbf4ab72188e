"""A refusal leads with the cause, and says it once."""

import pytest

from pfsoas.errors import Fault, InputError
from tests.readers.orders.tables import read
from tests.ui.board import Dashboard

ROWS = range(1, 24)


def refusal(*texts):
    try:
        return str(InputError(read(*texts).faults)).splitlines()
    except InputError as error:
        return str(error).splitlines()


def test_a_column_that_cannot_be_read_is_one_line_that_names_every_row():
    (line,) = refusal("Order,Due,Saw\n" + "".join(f"A{row},soon,6\n" for row in ROWS))
    assert "row 2, column 'Due': 'soon' is not a date" in line
    assert "No cell of this column can be read" in line
    assert line.endswith("The same is wrong in 22 more places: rows 3 to 24 of 'Due'.")


def test_scattered_faults_keep_their_rows_and_columns():
    cells = [(2, "A"), (5, "A"), (6, "A"), (9, "A"), (10, "A"), (11, "A"), (4, "B"), (4, "C")]
    error = InputError(Fault("Bad.", "Mend it.", "f", row, column) for row, column in cells)
    assert len(error.faults) == 8
    assert str(error).endswith("7 more places: rows 5, 6, 9 to 11 of 'A', row 4 of 'B', 'C'.")


def test_a_few_faults_are_listed_one_by_one_after_those_of_the_whole_file():
    faults = [*(Fault("Bad.", "Mend it.", "f", row) for row in (2, 3, 4)), Fault("Cause.", "Mend it.", "f")]
    assert str(InputError(faults)).splitlines() == [
        "f: Cause. Mend it.",
        *(f"f, row {row}: Bad. Mend it." for row in (2, 3, 4)),
    ]


@pytest.mark.parametrize("key", ["Order", "Product"])
def test_tables_with_no_name_in_common_are_one_fault(key):
    orders = "Order,Product,Due\n" + "".join(f"A{row},P{row},2027-01-05\n" for row in ROWS)
    (line,) = refusal(orders, f"{key},Saw (min)\n" + "".join(f"B{row},30\n" for row in ROWS))
    assert "None of its names is among the times" in line and "like 'B1', 'B2'" in line


def test_the_dashboard_says_it_once_too():
    board = Dashboard().upload({"week.csv": "Order,Due,Saw (h)\n" + "".join(f"A{row},soon,6\n" for row in ROWS)})
    assert board.text.count("'soon' is not a date") == 1
    assert "rows 3 to 24" in board.text
