from pfsoas.draft.tables import Table
from pfsoas.ui.widgets.editable_table import with_changes
from tests.ui.board import Dashboard


def test_edits_land_in_the_columns_shown_and_rows_keep_their_numbers():
    base = Table(("order", "revenue"), (("A", "1"), ("B", "2"), ("C", "3")), "week.csv", (2, 5, 6))
    changes = {"edited_rows": {2: {"c0": None, "c2": True}}, "deleted_rows": [0], "added_rows": [{"c1": " 007 "}]}
    table = with_changes(base, ["revenue", "order", "required"], changes)
    assert table.rows == (("B", "2", ""), ("C", "", "yes"), ("007", "", ""))
    assert (table.source, table.row_numbers) == ("week.csv", (5, 6, 7))


def test_rows_that_share_a_number_are_all_kept():
    base = Table(("order",), (("A",), ("B",), ("C",)), "week.csv", (2, 3, 2))
    table = with_changes(base, ["order"], {"edited_rows": {2: {"c0": "D"}}, "deleted_rows": [], "added_rows": []})
    assert table.column("order") == ["A", "B", "D"]


def test_a_fault_names_its_uploaded_file_until_the_table_is_edited():
    board = Dashboard("order,A\nX,1", downtime="machine,from,to\nA,soon,2").open("plant")
    assert "downtime.csv, row 2, column 'from': 'soon'" in board.text
    board.work.change(board.work.draft.with_settings(currency="EUR"))
    assert "downtime.csv, row 2" in board.run().text
    board.work.change(board.work.draft.with_table("downtime", Table(("from", "to"), (("late", "2"),), "downtime.csv")))
    for page in ("plant", "run"):
        assert "Holidays and maintenance, row 2, column 'From': 'late'" in board.open(page).text


def test_faults_in_a_sample_name_none_of_its_files():
    board = Dashboard().click("Open this sample").open("orders")
    board.open_settings().widget("text_input", "Cost per hour of slide").set_value("dear")
    assert "Cost per hour of slide: 'dear'" in board.run().text
    board.work.change(board.work.draft.with_table("machines", Table(("machine",), (("Pre-wash",),))))
    text = board.open("run").text
    assert "Holidays and maintenance, row 2, column 'Machine'" in text
    assert ".csv" not in text
