"""Orders that break no rule but look misread get a warning, which stands before the routine notes."""

import pytest

import pfsoas
from pfsoas.cli import main
from pfsoas.draft.common_sense import doubts_about
from pfsoas.draft.tables import Table
from pfsoas.locations import SAMPLE_FOLDER
from tests.ui.board import Dashboard

SECONDS = "Order,Qty,Saw (s),Mill (s)\nA1,500,36,72\nA2,800,18,36\n"


def codes(text):
    header, *rows = (line.split(";") for line in text.split("|"))
    return [note.code.removeprefix("doubtful_") for note in doubts_about(Table.of(header, rows))]


@pytest.mark.parametrize(
    ("orders", "expected"),
    [
        ("order;quantity;Saw|A;1,200 pcs;0.05|B;800;0.04", ["short_times"]),
        ("order;quantity;Saw|A;5;0.01|B;8;0.005", ["short_times"]),
        ("order;quantity;Saw|A;5;0.05|B;8;0.04", []),
        ("order;quantity;Saw|A;1;0.01|B;1;0.005", []),
        ("order;Saw|A;0.001|B;0.002", ["short_times"]),
        ("order;Saw|A;3600|B;7200", ["long_times"]),
        ("order;Saw;Mill;Weight|A;1;2;500|B;1;2;700", ["uneven_times"]),
        ("order;due;Saw|A;0.083;1|B;0.27;1.5", ["due_times"]),
        ("order;due;Saw|A;5;60|B;16;90", ["due_times"]),
        ("order;due;Saw|A;0.7;0.1|B;0.9;0.1", []),
        ("order;due;Saw|A;5;6|B;16;9", []),
        ("order;due;Saw|A;2026-03-05;6|B;0.1;9|C;2026-03-05;6", []),
        ("order;Line;Saw|A;1;3|B;2;1|C;3;2|D;4;3|E;5;1", ["counter"]),
        ("order;Saw|A;1|B;2|C;3", []),
        ("order;Saw|A;x|B;", []),
    ],
)
def test_what_looks_misread(orders, expected):
    assert codes(orders) == expected


@pytest.mark.parametrize("folder", [path for path in SAMPLE_FOLDER.iterdir() if path.is_dir()], ids=lambda p: p.name)
def test_no_sample_gets_a_warning(folder):
    assert not [note for note in pfsoas.read_case(folder).assumptions if note.code.startswith("doubtful_")]


@pytest.mark.parametrize("command", [["convert", "orders"], ["solve", "--iterations", "1", "--report", "--out", "out"]])
def test_the_command_line_prints_the_warning_first(command, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week.csv").write_text(SECONDS)
    assert main([*command, "week.csv"]) == 0
    first, second, *_ = capsys.readouterr().err.splitlines()
    assert first.startswith("Warning: A typical operation takes only 40 s for a whole order of 650 pieces.")
    assert second.startswith("Note: ")
    if "solve" in command:
        report = (tmp_path / "out" / "report.html").read_text("utf-8")
        assert report.index("Warning: A typical operation") < report.index("Net revenue")


def test_the_pages_show_the_warning_once_and_before_the_notes():
    board = Dashboard().upload({"week.csv": SECONDS})
    for text in (board.text, board.plan().text):
        assert text.count("A typical operation") == 1
        assert text.index("these inputs look wrong") < text.index("No release times are given")


def test_a_plan_that_starts_after_every_due_date_gets_a_warning(tmp_path):
    (tmp_path / "week.csv").write_text("Order,Due,Saw (h)\nA,2020-03-05,1\nB,2020-03-06,2\n")
    case = pfsoas.read_case(tmp_path / "week.csv", start="2026-03-02 06:00")
    assert case.notes[0].startswith("Every order is already due")
