import csv
import errno
import json
import os

import pytest

import pfsoas
from pfsoas.export.plan_files import plan_files, write_files
from tests.cases import DEAR_MORNING, make_case
from tests.report.plans import result_of


def written(folder, orders):
    case = make_case(f"order,revenue,due,deadline,A\n{orders}", tariff=DEAR_MORNING, timezone="Asia/Shanghai")
    pfsoas.write_plan(pfsoas.solve(case, "ehts"), folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_schedule_is_in_local_time_and_marked_as_utf8_for_excel(tmp_path):
    files = written(tmp_path, "齿轮轴,100,2,2,1.5")
    assert files["schedule.csv"].decode().splitlines() == [
        "\ufeffposition,order,machine,start,end,start_hour,end_hour,energy_kwh,energy_cost,stage,warm_up",
        "1,齿轮轴,A,2026-01-05 00:00:00,2026-01-05 01:30:00,0.000000,1.500000,1.5000,4.5000,A,no",
    ]


def test_decisions_and_summary_cover_accepted_and_rejected_orders(tmp_path):
    files = written(tmp_path, "X,100,1,3,2\nY,100,1,1,2")
    rows = list(csv.DictReader(files["decisions.csv"].decode("utf-8-sig").splitlines()))
    assert [(row["accepted"], row["penalty"]) for row in rows] == [("yes", "50.0000"), ("no", "")]
    assert (rows[0]["promise"], rows[0]["completion"]) == ("2026-01-05 01:00:00", "2026-01-05 02:00:00")
    assert [row["reason"] for row in rows] == ["", "cannot_fit"]
    assert "complete on Mon 5 Jan 2026 02:00, 1 h after its deadline" in rows[1]["explanation"]
    summary = json.loads(files["summary.json"])
    assert (summary["worth"]["usual_tnr"], summary["worth"]["usual_accepted"]) == (44, ["X"])
    assert (summary["tnr"], summary["accepted"], summary["rejected"]) == (44, ["X"], ["Y"])
    assert [phase["name"] for phase in summary["stages"]] == ["search", "shift", "slide"]


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@A1"])
def test_a_name_that_looks_like_a_formula_stays_text(tmp_path, name):
    files = written(tmp_path, f"{name},100,9,9,1")
    assert f",'{name},".encode() in files["schedule.csv"]
    assert f"\n'{name},".encode() in files["decisions.csv"]


def test_a_file_that_cannot_be_replaced_leaves_the_others_untouched(tmp_path):
    (tmp_path / "schedule.csv").write_text("old")
    (tmp_path / "summary.json").mkdir()
    with pytest.raises(pfsoas.InputError, match="cannot be written"):
        written(tmp_path, "X,100,9,9,1")
    assert (tmp_path / "schedule.csv").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["schedule.csv", "summary.json"]


def test_semicolons_bring_decimal_commas_and_leave_names_alone():
    orders = 'order,revenue,due,deadline,=M\n"1.5;a,b",3000,1,4,1.5\n-2.5,1,1,1,1'
    case = make_case(orders, "machine,running_kw\n=M,1", "from,to,price\n00:00,24:00,-0.5")
    result = result_of(case, search=[[(0, 1.5)]])
    files = plan_files(result, semicolons=True)
    assert files["schedule.csv"].decode().splitlines()[1:] == [
        """1;"1.5;a,b";'=M;2026-01-05 00:00:00;2026-01-05 01:30:00;0,000000;1,500000;1,5000;-0,7500;'=M;no"""
    ]
    assert files["decisions.csv"].decode().splitlines()[1:] == [
        '"1.5;a,b";yes;2026-01-05 01:00:00;2026-01-05 01:30:00;500,0000;-0,7500;;;'
        "2026-01-05 01:00:00;2026-01-05 01:30:00;0,0000;0,0000;;0,0000;0,0000",
        "'-2.5;no;;;;;;;2026-01-05 01:00:00;;;;;;",
    ]
    assert files["summary.json"] == plan_files(result)["summary.json"]


@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), pfsoas.InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_mishap_while_writing_the_last_file_leaves_the_folder_as_it_was(tmp_path, monkeypatch, mishap, raised):
    write_files({"a.csv": b"old", "b.csv": b"old"}, tmp_path)
    outcomes = iter([None, mishap])

    def sync(_):
        if outcome := next(outcomes):
            raise outcome

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(raised):
        write_files({"a.csv": b"new", "b.csv": b"new"}, tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.csv": b"old", "b.csv": b"old"}
