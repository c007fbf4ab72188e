"""`pfsoas advance` and `pfsoas.advance`."""

from datetime import datetime

import pytest

import pfsoas
from pfsoas.cli import main
from tests.cases import write_case

ORDERS = "order,revenue,due,deadline,A\n=X,90,1.5,1.5,1.5\nY,90,3,4,2\nZ,90,5,5,1"


@pytest.fixture
def planned(tmp_path, monkeypatch):
    """The folders `case` and `plan`, in which =X runs until 01:30 and Y from then on."""
    monkeypatch.chdir(tmp_path)
    write_case(tmp_path / "case", ORDERS, max_slide_hours=1, slide_cost_per_hour=1, downtime="machine,from,to\nA,-2,-1")
    assert main(["solve", "case", "--out", "plan", "--iterations", "5"]) == 0
    return tmp_path


def advance(*more, to="2026-01-05 02:00", out="new"):
    return main(["advance", "case", "plan", "--to", to, "--out", out, *more])


@pytest.mark.parametrize("out", ["new", "new.xlsx", "case"])
@pytest.mark.parametrize("form", [[], ["--semicolons"]])
def test_the_written_case_goes_on_where_the_plan_stands(form, out, planned, capsys):
    assert main(["solve", "case", "--out", "plan", "--iterations", "5", *form]) == 0
    assert advance("--frozen-hours", "4", out=out) == 0
    assert "done: 1. Running: 1. Still to start: 1, of which pinned: 1." in capsys.readouterr().out
    case = pfsoas.read_case(out)
    y, z = case.orders
    assert (case.finished, y.durations, y.promised, z.planned[0].pinned) == (("=X",), (5400,), 5400, True)
    assert not case.downtime


def test_no_table_of_an_earlier_case_is_left_to_be_read(planned):
    write_case(planned / "new", ORDERS, shifts="machine,from,to\nA,06:00,07:00")
    (planned / "new/downtime.tsv").write_text("machine\tfrom\tto\nA\t0\t9")
    (planned / "new/notes.csv").write_text("mine")
    assert advance() == 0
    case = pfsoas.read_case("new")
    assert (case.shifts, case.downtime) == ((), ())
    assert (planned / "new/downtime.tsv").exists() and (planned / "new/notes.csv").exists()


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("case/orders.csv", "Y,90,3,4,2", "Y,90,3,4,1", "does not fit the case: Y on A does not get exactly"),
        ("case/orders.csv", "Y,", "W,", "row 3, column 'order': The case has no work for 'Y'"),
        ("case/settings.toml", "01-05", "01-04", "row 2, column 'start': The case starts on Sun 4 Jan"),
        ("plan/schedule.csv", "end_hour", "stop", "column 'end_hour': This column is missing"),
        ("plan/summary.json", "{", "", "not a plan's summary"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused(file, old, new, said, planned, capsys):
    (planned / file).write_text((planned / file).read_text("utf-8").replace(old, new), "utf-8")
    assert advance() == 2
    assert said in capsys.readouterr().err and not (planned / "new").exists()


@pytest.mark.parametrize(
    ("more", "said"),
    [
        (["--to", "2026-01-04 23:00"], "--to: Sun 4 Jan 2026 23:00 lies before"),
        (["--to", "2026-01-05 02:00:30"], "whole minute"),
        (["--to", "Tuesday"], "is not a time"),
        (["--frozen-hours", "-1"], "--frozen-hours: '-1' is negative"),
        (["--out", "case/orders.csv"], "cannot be written"),
    ],
)
def test_a_bad_argument_is_refused(more, said, planned, capsys):
    assert advance(*more) == 2
    assert said in capsys.readouterr().err


def test_past_the_plans_end_the_case_waits_for_new_orders(planned, capsys):
    assert advance(to="100") == 0
    assert "Add new orders" in capsys.readouterr().out
    assert main(["solve", "new", "--out", "plan"]) == 2


def test_a_bare_table_of_times_gives_a_whole_case(tmp_path):
    (tmp_path / "times.csv").write_text("Order,Saw (h),Oven (h)\nX,1,2\nY,2,2")
    case = pfsoas.read_case(tmp_path / "times.csv", start="2026-01-05 00:00")
    later = pfsoas.advance(pfsoas.solve(case, iterations=5), 2, out=tmp_path / "new")
    assert later.orders == pfsoas.read_case(tmp_path / "new").orders


def test_the_function_advances_again_and_again(planned):
    result = pfsoas.solve(pfsoas.read_case("case"), iterations=5)
    result = pfsoas.solve(pfsoas.advance(result, datetime(2026, 1, 5, 2), frozen_hours=1), iterations=5)
    assert result.accepted == ["Y", "Z"]
    assert pfsoas.advance(result, "2026-01-05 03:30").finished == ("=X", "Y")
    with pytest.raises(pfsoas.InputError, match=r"^to: "):
        pfsoas.advance(result, -1)
