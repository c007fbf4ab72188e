"""Next week's file needs no answers, and a remembered answer never causes a misread. Each board is a new tab."""

import io
import sqlite3
from contextlib import closing
from dataclasses import replace

import openpyxl
import pytest

from pfsoas import cli
from pfsoas.scenarios import remembered_layouts
from pfsoas.scenarios.database import UNWRITABLE, Database
from pfsoas.ui.session import open_tabs
from pfsoas.uploads.memory.answers import Answer
from tests.cases import hours
from tests.readers.site.meters import meter, sun
from tests.ui.board import Dashboard

WEEK_1 = {"week 1.csv": "Orders of 2 March 2026\n\nJob;Saw;Oven;Polish\nA;30;90;6\nB;60;15;12"}
WEEK_2 = {
    "export (7).csv": "Orders of 6 April 2026\nprinted 07:15\n\nJob;Saw;Oven;Polish\nC;120;30;6\nD;6;60;18\nE;3;6;9"
}
UNIT_ASKED, USED, UNFIT = "hours, minutes or seconds?", "Your remembered answers were used", "as they do not fit"


def uploads(files, page="orders", tab=None):
    board = Dashboard().open(page, tab)
    contents = {name: text if isinstance(text, bytes) else text.encode() for name, text in files.items()}
    board.app.file_uploader[0].set_value([(name, content, "text/csv") for name, content in contents.items()])
    return board.run()


def durations(board):
    return hours(board.work.checked.case.durations)


def workbook(sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(";")])
    book.save(content)
    return {"plan.xlsx": content.getvalue()}


def prices(header, day, *values):
    return header + "\n" + "".join(f"{day} {hour:02}:00;{';'.join(values)}\n" for hour in range(24))


def first_price(board):
    return float(board.work.draft.table("tariff").column("price")[0])


@pytest.fixture
def taught():
    return uploads(WEEK_1).click("minutes").choose("Polish", "ignore")


def test_the_next_file_needs_no_answers_whatever_its_name_title_and_rows(taught):
    assert USED not in taught.text
    board = uploads(WEEK_2)
    assert durations(board) == [[2, 0.5], [0.1, 1], [0.05, 0.1]]
    assert f"{USED}** for export (7).csv. Unit of the times: Minutes. Column 'Polish':" in board.text
    board.tab.autosave()
    open_tabs._tabs.clear()
    assert USED in Dashboard(token=board.tab.token).open("orders").text


@pytest.mark.parametrize("header", ["Job;Saw;Oven;Polish;Pack", "Job;Saw;Mill;Polish", "Job;Oven;Saw;Polish"])
def test_other_headers_are_asked_about(taught, header):
    assert UNIT_ASKED in uploads({"week 1.csv": f"{header}\nA" + ";5" * header.count(";")}).text


def test_forgetting_at_the_upload_asks_again(taught):
    board = uploads(WEEK_2).click("Forget these answers")
    assert UNIT_ASKED in board.text and not remembered_layouts.load()
    assert durations(board.click("hours"))[0] == [120, 30, 6] and USED not in board.text
    assert durations(uploads(WEEK_1))[0] == [30, 90, 6]


def test_the_list_shows_a_layout_until_it_is_forgotten(taught):
    board = Dashboard().open("scenarios")
    assert "Files like week 1.csv" in board.text and "Headers: Job, Saw, Oven, Polish" in board.text
    assert "Files like" not in board.click("Forget").text
    assert UNIT_ASKED in uploads(WEEK_2).text


def test_a_correction_is_remembered_and_undo_takes_that_back(taught):
    board = uploads(WEEK_2).choose("Unit of the times", "seconds")
    assert "Unit of the times: " not in board.text
    assert uploads(WEEK_1).work.kept["orders"].source.hints.time_unit == "seconds"
    board.click("Undo")
    assert durations(uploads(WEEK_1))[0] == [0.5, 1.5]


@pytest.mark.parametrize(
    ("choice", "first"), [("As found in this file", [2, 3]), ("As before: Minutes", [2 / 60, 0.05])]
)
def test_a_unit_in_a_new_title_is_not_overruled_without_asking(taught, choice, first):
    titled = {"new.csv": "All times in hours\n\nJob;Saw;Oven;Polish\nA;2;3;1"}
    board = uploads(titled)
    assert "you answered 'Minutes'" in board.text and board.work.is_empty
    assert durations(board.click(choice)) == [pytest.approx(first)]
    assert durations(uploads(titled)) == [pytest.approx(first)]


def test_a_correction_holds_only_against_the_same_evidence():
    def titled(title):
        return uploads({f"{title}.csv": f"{title}\n\nJob;Saw;Oven\nA;3600;7200"})

    titled("Week 3, times in hours").choose("Unit of the times", "seconds")
    assert durations(titled("Week 4, times in hours")) == [[1, 2]]
    assert "you answered 'Seconds'" in titled("Week 5, times in minutes").text


def test_day_first_gives_way_to_a_date_that_disproves_it_and_is_not_used_again():
    def dated(ready, due):
        return uploads({"week.csv": f"Order;Ready;Due;Saw (h)\nA;{ready};{due};1"})

    board = dated("03/04/2026", "05/04/2026")
    board.click(str(board.work.stuck.question.choices["day-first"]))
    assert dated("01/05/2026", "02/05/2026").work.draft.table("orders").column("release") == ["2026-05-01"]
    board = dated("3/5/2026", "3/16/2026")
    assert board.work.draft.table("orders").column("release") == ["2026-03-05"] and UNFIT in board.text
    assert dated("4/5/2026", "4/6/2026").work.stuck.question.hint == "dates"


def test_taking_finished_orders_does_not_take_next_weeks_cancelled_ones():
    def listed(state):
        return uploads({"week.csv": f"Order;Status;Saw (h)\nA;open;1\nB;{state};2"})

    listed("finished").choose("Cancelled or finished orders", "take")
    assert durations(listed("finished")) == [[1], [2]]
    assert durations(listed("cancelled").click("As found in this file")) == [[1]]


def test_the_mornings_order_list_needs_no_answers(taught):
    board = Dashboard("order,revenue,due,deadline,Saw,Oven\nA,9,9,40,2,3\nC,9,9,40,2,3", "machine\nSaw\nOven")
    board.open("orders").upload({"progress.csv": "order,machine,end,hours_left\nA,Saw,,1"}).open("replan")
    assert USED in board.upload(WEEK_2).text
    assert sorted(board.work.draft.table("orders").column("order")) == ["A", "C", "D", "E"]


def test_a_file_without_a_header_is_never_remembered():
    bare = {"times.csv": "A;30;90;5\nB;60;15;5\nC;5;5;7\nD;9;8;7\nE;4;4;6"}
    assert len(durations(uploads(bare).click("minutes"))) == 5
    assert not remembered_layouts.load() and UNIT_ASKED in uploads(bare).text


def test_a_column_for_each_order_is_known_by_its_row_labels():
    uploads({"a.csv": "Machine;Job 1;Job 2\nSaw;30;60\nOven;90;15"}).click("minutes")
    board = uploads({"b.csv": "Machine;Job 7;Job 8;Job 9\nSaw;6;12;18\nOven;60;30;15"})
    assert durations(board) == [[0.1, 1], [0.2, 0.5], [0.3, 0.25]]
    assert UNIT_ASKED in uploads({"c.csv": "Machine;Job 7;Job 8\nSaw;6;12\nOven;60;30\nMill;1;2"}).text


LINE_1, LINE_2 = "Order;Saw (h);Oven (h)\nA;1;2", "Order;Mill (h);Drill (h)\nB;3;4"


def test_a_chosen_sheet_is_found_by_its_headers_and_asked_for_when_it_is_gone():
    uploads(workbook({"North 12": LINE_1, "South 12": LINE_2})).click("South 12")
    assert durations(uploads(workbook({"South 13": LINE_2, "South 12": LINE_1}))) == [[3, 4]]
    board = uploads(workbook({"North 12": LINE_1, "South 12": LINE_1.replace("Saw", "Press")}))
    assert board.work.stuck.question.hint == "select"


def test_of_sheets_with_the_same_headers_last_weeks_is_not_taken_again():
    bare = "Order;Machine 1;Machine 2\nA;{};60"
    uploads(workbook({"KW 11": bare.format(6), "KW 12": bare.format(12)})).click("KW 12").click("minutes")
    board = uploads(workbook({"KW 12": bare.format(12), "KW 13": bare.format(30)}))
    assert durations(board.click("KW 13")) == [[0.5, 1]]


@pytest.mark.parametrize("is_together", [True, False])
def test_joined_files_are_remembered_one_by_one(is_together):
    listed, times = "Order;Family;Revenue\nA;Red;1200", "Order;Saw;Oven\nA;30;90"
    uploads({"list 1.csv": listed, "times 1.csv": times}).click("minutes").choose("list 1: Revenue", "ignore")
    files = {"list 2.csv": listed, "times 2.csv": times}
    board = uploads(files) if is_together else uploads({"list 2.csv": listed}).upload({"times 2.csv": times})
    assert durations(board) == [[0.5, 1.5]] and not board.work.draft.table("orders").has("revenue")
    assert UNIT_ASKED in uploads({"list 3.csv": listed, "other.csv": "Order;Mill;Drill\nA;1;2"}).text


def test_a_price_unit_is_remembered_but_not_applied_blindly_to_prices_of_another_size():
    board = uploads({"a.csv": prices("Time;Price", "2026-03-02", "80")}, "tariff")
    board.click(str(board.work.stuck.question.choices["/MWh"]))
    board = uploads({"b.csv": prices("Time;Price", "2026-04-06", "95")}, "tariff")
    assert first_price(board) == 0.095 and "Unit of the prices: Per MWh" in board.text
    board = uploads({"c.csv": prices("Time;Price", "2026-04-13", "0.21")}, "tariff")
    assert first_price(board.click("As found in this file")) == 0.21


def test_several_price_files_use_the_answer_given_for_one():
    board = uploads({"a.csv": prices("Time;Price", "2026-03-02", "80")}, "tariff")
    board.click(str(board.work.stuck.question.choices["/MWh"]))
    board = uploads({f"{day}.csv": prices("Time;Price", f"2026-04-0{day}", f"{day}0") for day in (6, 7)}, "tariff")
    assert set(board.work.draft.table("tariff").column("price")) - {""} == {"0.06", "0.07"}
    assert board.text.count(USED) == 1


def test_a_price_area_is_remembered_and_asked_for_when_it_is_gone():
    def areas(*names):
        rows = (f"2026-03-02 {hour:02}:00;{name};{name[-1]}0\n" for hour in range(24) for name in names)
        return uploads({"spot.csv": "Time;Price area;Price (EUR/MWh)\n" + "".join(rows)}, "tariff")

    areas("DK1", "DK2").click("DK2")
    assert first_price(areas("DK1", "DK2")) == 0.02
    assert areas("SE3", "SE4").work.stuck.question.hint == "select"
    assert f"{UNFIT}** spot.csv. Chosen: DK2" in areas("DK1").text


def test_load_and_solar_power_with_the_same_headers_are_told_apart():
    def metered(name, power):
        return uploads({name: meter("Time,Value", power)}, "tariff", "Rest of the site")

    def load(moment):
        return 20 + sun(moment)

    metered("a.csv", sun).click("kWh in each interval").click("Solar power")
    assert max(map(float, metered("b.csv", sun).work.draft.table("solar").column("solar_kw"))) == 144
    assert metered("c.csv", load).click("kW").work.draft.table("solar").is_empty
    assert max(map(float, metered("d.csv", load).work.draft.table("site").column("load_kw"))) == 56
    assert max(map(float, metered("e.csv", sun).work.draft.table("solar").column("solar_kw"))) == 144


def test_a_progress_list_needs_no_answers_the_next_time():
    def reports(name, day):
        board = Dashboard("order,revenue,due,deadline,Saw,Oven\nA,9,9,40,2,3\nB,9,9,40,2,3", "machine\nSaw\nOven")
        board.work.change(board.work.draft.with_settings(start="2026-06-10 06:00"))
        board.open("orders").upload({"progress.csv": "order,machine,end,hours_left\nB,Saw,,1"}).open("replan")
        text = f"Order;Machine;Done at\nA;Saw;{day}/2026 05:00"
        board.app.file_uploader[1].set_value([(name, text.encode(), "text/csv")])
        return board.run()

    board = reports("monday.csv", "06/05")
    board.click(str(board.work.stuck.question.choices["month-first"]))
    board = reports("tuesday.csv", "06/04")
    assert "2026-06-04 05:00" in board.work.draft.table("progress").column("end") and USED in board.text
    assert USED not in board.click("Forget these answers").text and not remembered_layouts.load()


@pytest.mark.parametrize("trouble", ["damaged", "newer pfsoas"])
def test_a_store_that_cannot_be_used_is_reported_and_left_alone(taught, home, trouble):
    path = home / "answers.sqlite"
    if trouble == "damaged":
        path.write_bytes(b"not a database" * 100)
    else:
        with closing(sqlite3.connect(path)) as connection, connection:
            connection.execute("UPDATE about SET version = 99")
    before = path.read_bytes()
    board = uploads(WEEK_2).click("minutes")
    assert durations(board)[0] == [2, 0.5, 0.1]
    assert trouble in board.text and trouble in board.open("scenarios").text
    assert path.read_bytes() == before


def test_a_read_only_store_gives_its_answers_and_says_that_it_cannot_forget(taught, monkeypatch):
    connect = Database._connect
    monkeypatch.setattr(Database, "_connect", lambda self, mode: connect(self, "ro" if "rw" in mode else mode))
    board = uploads(WEEK_2)
    assert USED in board.text
    assert str(UNWRITABLE[0]) in board.click("Forget these answers").click("hours").text
    assert durations(board)[0] == [120, 30, 6]


@pytest.mark.parametrize("answer", [Answer("of_a_later_release", "yes"), Answer("time_unit", "weeks")])
def test_a_layout_with_an_unknown_answer_is_passed_over(taught, answer):
    (layout,) = remembered_layouts.load()
    remembered_layouts.change([replace(layout, answers=(*layout.answers, answer))])
    assert UNIT_ASKED in uploads(WEEK_2).text


def test_a_day_or_a_year_is_no_answer_for_next_week():
    assert Answer("select", "2026-03-02").is_dated and not Answer("encoding", "cp1252").is_dated


def test_the_command_line_does_not_use_the_memory(taught, tmp_path, capsys):
    (tmp_path / "week.csv").write_text(WEEK_1["week 1.csv"])
    assert cli.main(["convert", "orders", str(tmp_path / "week.csv")]) != 0
    assert "--time-unit" in capsys.readouterr().err
