"""A planner's own order files on the Start and Orders pages."""

import pickle
from types import SimpleNamespace

import pytest
from streamlit.runtime.scriptrunner import StopException
from streamlit.runtime.state import SafeSessionState, SessionState, session_state_proxy

from pfsoas.draft.changes import edits
from pfsoas.ui.session.workspace import Workspace, blank_draft
from pfsoas.ui.upload import upload_actions, upload_box
from tests.cases import case_files, hours
from tests.ui.board import Dashboard

BARE = {"times.csv": "Job;Saw;Oven;Polish\nA;30;90;6\nB;60;15;12"}
LIST = {"list.csv": "Order;Customer;Revenue\nA;Meyer;1200\nB;Roth;900"}
TIMES = {"times.csv": "Order;Saw (min);Oven (min)\nA;30;90\nB;60;15"}


def orders_page():
    return Dashboard().open("orders")


@pytest.fixture
def board():
    return orders_page().upload(BARE).click("minutes").choose("Polish", "ignore")


def durations(board):
    return hours(board.work.checked.case.durations)


def type_in(board, column, cells):
    draft = board.work.draft
    board.work.change(draft.with_table("orders", draft.table("orders").with_column(column, cells)))
    return board.run()


def test_a_bare_table_gives_a_plan_after_one_question():
    board = Dashboard().upload(BARE)
    assert "hours, minutes or seconds?" in board.text
    assert board.work.is_empty
    assert board.click("minutes").app.title[0].value == "Orders"
    assert set(board.work.checked.defaults) == {"required", "dates", "power", "tariff"}
    assert all(str(note) in board.text for note in board.work.checked.defaults.values())
    assert len(board.plan().work.run.result.accepted) == 2


def test_similar_machines_are_asked_about_and_the_answer_can_be_changed():
    board = orders_page().upload({"week.csv": "Order;Saw (h);Oven 1 (h);Oven 2 (h)\nA;1;2;\nB;3;;4"})
    assert "Are they alternatives, or separate steps?" in board.text
    assert durations(board.click("Alternatives: any one of them")) == [[1, 2, 2], [3, 4, 4]]
    assert [stage.name for stage in board.work.checked.case.stages] == ["Saw", "Oven"]
    assert durations(board.choose("Similar machines", "successive")) == [[1, 2, 0], [3, 0, 4]]
    assert [stage.name for stage in board.work.checked.case.stages] == ["Saw", "Oven 1", "Oven 2"]


def test_an_answer_can_be_changed_and_the_change_undone(board):
    assert durations(board.choose("Unit of the times", "hours")) == [[30, 90], [60, 15]]
    assert durations(board.click("Undo")) == [[0.5, 1.5], [1, 0.25]]
    assert board.widget("selectbox", "Unit of the times").value == "minutes"


def test_a_column_that_becomes_a_machine_again_returns_to_its_place(board):
    assert edits.machine_names(board.choose("Saw", "ignore").work.draft) == ["Oven"]
    assert durations(board.choose("Saw", "machine")) == [[0.5, 1.5], [1, 0.25]]


def test_the_layout_can_be_corrected(board):
    board.choose("Layout", "columns")
    assert board.work.draft.table("orders").column("order") == ["Saw", "Oven", "Polish"]


def test_a_correction_that_cannot_be_read_changes_nothing(board):
    before = board.work.inputs
    assert "No table of orders fits" in board.choose("Layout", "joined").text
    assert (board.work.inputs, board.widget("selectbox", "Layout").value) == (before, "")


def test_edits_are_kept_or_named_when_the_file_is_read_again(board):
    type_in(type_in(board, "revenue", ["70", "80"]), "Saw", ["0.5", "2"]).choose("Unit of the times", "hours")
    assert [order.revenue for order in board.work.checked.case.orders] == [70, 80]
    assert "Row 3, column 'Saw': you entered '2'" in board.text
    assert durations(board.click("Undo"))[1] == [2, 0.25]


@pytest.mark.parametrize("uploads", [[LIST, TIMES], [TIMES, LIST], [LIST | TIMES]])
def test_orders_and_times_are_joined_however_they_arrive(uploads):
    board = orders_page()
    for files in uploads:
        board.upload(files)
    assert durations(board) == [[0.5, 1.5], [1, 0.25]]
    assert [order.revenue for order in board.work.checked.case.orders] == [1200, 900]
    assert "revenue" not in board.click("Leave out list.csv").work.draft.table("orders").columns


def test_one_of_two_joined_files_can_be_uploaded_anew():
    board = orders_page().upload(LIST | TIMES).upload({"times.csv": TIMES["times.csv"].replace("90", "120")})
    assert (durations(board)[0], board.work.checked.case.orders[0].revenue) == ([0.5, 2], 1200)


def test_other_orders_replace_the_old_ones_and_their_notes(board):
    board.upload({"next.csv": "Order;Saw (h)\nZ;2"})
    assert (durations(board), board.work.kept["orders"].source.names) == ([[2]], ["next.csv"])
    assert "times.csv" not in board.text


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("Week 3\n\nOrder;Saw (min)\nA;slow\nB;5\nC;??", ["row 4, column 'Saw (min)'", "row 6, column 'Saw (min)'"]),
        ("Order;Machine;Minutes\nA;Oven;5\nA;Saw;slow\nB;Oven;5\nB;Saw;5\nC;Oven;5\nC;Saw;??",
         ["row 3, column 'Minutes'", "row 7, column 'Minutes'"]),
    ],
)  # fmt: skip
def test_faulty_cells_are_listed_once_by_the_files_places_until_each_is_mended(text, places):
    board = orders_page().upload({"week.csv": text})
    assert "2 things to mend" in board.text
    assert all(f"week.csv, {place}" in board.text for place in places)
    type_in(board, "Saw", ["1", "1", "??"])
    assert [place in board.text for place in places] == [False, True]
    assert type_in(board, "Saw", ["1", "1", "1"]).work.checked.case


def test_an_order_that_one_file_lacks_stops_the_plan_although_the_table_would_build():
    board = orders_page().upload({"list.csv": "Order;Family\nA;x", **TIMES})
    assert "'B' has times, but is not in list.csv" in board.open("run").text
    assert board.widget("button", "Start planning").disabled
    assert type_in(board, "family", ["z", ""]).work.checked.case is None
    assert type_in(board, "family", ["z", "y"]).work.checked.case


def test_an_answer_about_the_orders_is_not_applied_to_the_prices():
    prices = "Time;EUR/MWh\n" + "".join(f"03/04/2026 {hour:02}:00;80\n" for hour in range(24))
    board = orders_page().upload({"week.csv": "Order;Due;Saw (h)\nA;05/04/2026;1", "spot.csv": prices})
    board.click(str(board.work.stuck.question.choices["day-first"]))
    assert (board.work.stuck.question.hint, board.work.stuck.question.file) == ("dates", "spot.csv")


def test_a_cancelled_or_unreadable_upload_changes_nothing(board):
    before = board.work.inputs
    assert "A question" not in board.upload({"other.csv": "Job;M1;M2\nX;4;5\nY;6;7"}).click("Cancel").text
    assert "empty.csv: This file is empty" in board.upload({"empty.csv": "\n"}).text
    assert board.work.inputs == before


def test_a_whole_case_leaves_no_reading_of_an_earlier_file(board):
    files = case_files("order,revenue,due,deadline,A\nX,50,20,24,2")
    board.upload({name: content.decode() for name, content in files.items()})
    assert (durations(board), "orders" in board.work.kept) == ([[2]], False)


def test_the_upload_is_kept_as_plain_data(board):
    kept = pickle.loads(pickle.dumps(board.work.kept))["orders"]
    assert kept.source.files == (("times.csv", BARE["times.csv"].encode()),)
    assert (kept.source.hints.time_unit, kept.source.hints.column) == ("minutes", {"Polish": "ignore"})


def test_an_upload_is_applied_once_even_if_a_click_ends_its_run(monkeypatch):
    state, callbacks, clicks = SessionState(), [], []

    def stop_after_a_click():
        if clicks:
            clicks.clear()
            raise StopException

    monkeypatch.setattr(session_state_proxy, "get_session_state", lambda: SafeSessionState(state, stop_after_a_click))
    monkeypatch.setattr(upload_box.st, "file_uploader", lambda *_, **wiring: callbacks.append(wiring))
    work = Workspace(blank_draft())
    upload_box.uploader(work, "Orders")
    state[callbacks[0]["key"]] = [SimpleNamespace(name="times.csv", getvalue=TIMES["times.csv"].encode)]
    clicks.append("elsewhere")
    with pytest.raises(StopException):
        callbacks[0]["on_change"]()
    assert work.draft.table("orders").column("order") == ["A", "B"]
    assert state[upload_box.COUNT] == 1 and "2 orders" in str(state[upload_actions.RECEIPT])
