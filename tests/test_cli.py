import csv
import json
import math
import os
import socket
import subprocess
import sys
from dataclasses import fields
from datetime import UTC, datetime, timedelta

import pytest

import pfsoas
from pfsoas.cli import main
from pfsoas.locations import APP_FOLDER, SAMPLE_FOLDER
from pfsoas.readers.questions import Hints
from tests.cases import DEAR_MORNING, write_case


def test_solve_writes_the_three_files_and_shows_its_assumptions(tmp_path, capsys):
    assert main(["solve", str(SAMPLE_FOLDER / "paper_setting"), "--out", str(tmp_path), "--method", "ehts"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["decisions.csv", "schedule.csv", "summary.json"]
    printed = capsys.readouterr()
    assert f"{json.loads((tmp_path / 'summary.json').read_text('utf-8'))['tnr']:,.2f} CNY" in printed.out
    assert "Note: The penalty per hour is missing" in printed.err
    assert "plan can earn" not in printed.out


def test_the_default_method_refines_and_prints_its_bound(tmp_path, capsys):
    assert main(["solve", str(SAMPLE_FOLDER / "heat_treatment"), "--out", str(tmp_path), "--iterations", "2"]) == 0
    summary = json.loads((tmp_path / "summary.json").read_text("utf-8"))
    assert (summary["method"], summary["stages"][-1]["name"]) == ("best", "refine")
    assert f"No plan can earn more than {math.ceil(summary['upper_bound']):,} EUR;" in capsys.readouterr().out


def test_a_case_with_a_known_plan_prints_and_writes_what_changed(tmp_path, capsys):
    orders, out = "order,revenue,due,deadline,promised,A\nX,50,2,3,2,2", ["--out", str(tmp_path), "--iterations", "2"]
    tables = {"planned": "order,machine,start\nX,A,0", "downtime": "machine,from,to\nA,0,2"}
    assert main(["solve", str(write_case(tmp_path / "broken", orders, **tables)), *out]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Warning: 1 order is overdue by 1 h:\n  X: 1 h past its deadline")
    assert "X: promised for Mon 5 Jan 2026 02:00, confirm Mon 5 Jan 2026 04:00" in printed
    rows = csv.DictReader((tmp_path / "changes.csv").read_text("utf-8-sig").splitlines())
    assert [(row["change"], row["hours_later"]) for row in rows] == [("call", "2.0000"), ("moved", "2.0000")]
    assert main(["solve", str(write_case(tmp_path / "fresh", orders)), *out]) == 0
    assert "changes.csv is of an earlier plan" in capsys.readouterr().err


def test_a_plan_proven_best_is_called_optimal(tmp_path, capsys):
    case = write_case(tmp_path / "case", "order,revenue,due,deadline,A\nX,50,5,9,2")
    assert main(["solve", str(case), "--out", str(tmp_path / "plan")]) == 0
    assert "Optimal: " in capsys.readouterr().out


@pytest.mark.parametrize(
    ("row", "message"), [("X,1,soon,9,no,1", "orders.csv, row 2, column 'due'"), ("X,1,1,1,yes,2", "No plan exists")]
)
def test_a_refusal_exits_with_2_and_writes_nothing(tmp_path, capsys, row, message):
    case = write_case(tmp_path / "case", f"order,revenue,due,deadline,required,A\n{row}")
    assert main(["solve", str(case), "--out", str(tmp_path / "plan")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "plan").exists()


def test_a_missing_case_is_refused(tmp_path, capsys):
    assert main(["solve", str(tmp_path / "nowhere"), "--out", str(tmp_path)]) == 2
    assert "cannot be opened" in capsys.readouterr().err


def test_a_port_in_use_is_refused(capsys):
    with socket.create_server(("127.0.0.1", 0)) as server:
        assert main(["dashboard", "--port", str(server.getsockname()[1])]) == 2
    assert "--port" in capsys.readouterr().err


def test_the_computers_time_zone_does_not_change_the_plan(tmp_path):
    schedules = []
    for zone in ("Pacific/Auckland", "America/Los_Angeles"):
        command = ["solve", SAMPLE_FOLDER / "heat_treatment", "--out", tmp_path, "--iterations", "5"]
        environment = {**os.environ, "TZ": zone}
        subprocess.run([sys.executable, "-m", "pfsoas", *command], env=environment, cwd=APP_FOLDER, check=True)
        schedules.append((tmp_path / "schedule.csv").read_bytes())
    assert schedules[0] == schedules[1]


@pytest.fixture
def own_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hours = "".join(f"25.03.2024 {hour:02}:00;{300 if hour < 2 else 50},5\n" for hour in range(24))
    files = {
        "times.csv": "Auftrag;Säge;Fräse\n007;90;30\n008;15;45",
        "values.csv": "Auftrag;Umsatz\n007;500 €\n008;0,01 €",
        "partial.csv": "Auftrag;Umsatz\n007;500 €",
        "spot.csv": f"Zeit;Preis (EUR/MWh)\n{hours}",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "cp1252")
    return tmp_path


def test_convert_prints_clean_orders_and_its_assumptions_apart(own_files, capsys):
    assert main(["convert", "orders", "times.csv", "values.csv", "--time-unit", "minutes"]) == 0
    printed = capsys.readouterr()
    assert printed.out == "order,revenue,Säge,Fräse\n007,500,1.5,0.5\n008,0.01,0.25,0.75\n"
    assert "Windows-1252" in printed.err


def test_convert_prints_clean_prices_with_offsets(own_files, capsys):
    assert (
        main(["convert", "tariff", "spot.csv", "--timezone", "Europe/London", "--file-timezone", "Europe/Berlin"]) == 0
    )
    first = next(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert (datetime.fromisoformat(first["start"]).isoformat(), first["price"]) == (
        "2024-03-24T23:00:00+00:00",
        "0.3005",
    )


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("convert orders times.csv", "--time-unit"),
        ("convert orders times.csv --time-unit minutes --column Sage=ignore", "No column is named 'Sage'"),
        ("convert orders times.csv partial.csv --time-unit minutes", "'008' has times, but"),
        ("solve times.csv partial.csv --time-unit minutes", "'008' has times, but"),
        ("solve times.csv", "--time-unit"),
        ("solve spot.csv --timezone UTC", "No orders were found"),
        ("solve times.csv spot.csv --time-unit minutes --file-timezone UTC", "--timezone"),
        (
            "solve times.csv spot.csv --time-unit minutes --timezone UTC --preset spain",
            "Both a preset and a price file",
        ),
        ("solve times.csv --time-unit minutes --preset china", "several presets"),
        ("solve times.csv --time-unit minutes --start soon", "--start: 'soon' is not a date"),
    ],
)
def test_a_doubt_or_fault_in_own_files_exits_with_2(own_files, capsys, command, message):
    assert main(command.split() + ["--out", "plan"] * command.startswith("solve")) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_each_hint_has_a_flag(capsys):
    with pytest.raises(SystemExit):
        main(["solve", "--help"])
    flags = {f"--{field.name.replace('_', '-')}" for field in fields(Hints)} - {"--expected"}  # only for upload boxes
    assert flags <= set(capsys.readouterr().out.split())


def test_a_bare_table_is_planned_and_exported_with_its_defaults_shown(own_files, capsys):
    command = "solve times.csv --time-unit minutes --out plan --iterations 2 --workbook --report --semicolons"
    assert main(command.split()) == 0
    printed = capsys.readouterr()
    assert "Accepted 2 of 2" in printed.out
    for gap in ("revenues", "due times", "power", "prices", "start", "time zone"):
        assert printed.err.count(f"Note: No {gap} ") == 1
    assert (own_files / "plan/schedule.csv").read_text("utf-8-sig").startswith("position;order;")
    assert (own_files / "plan/plan.xlsx").read_bytes().startswith(b"PK")
    assert "No power is given" in (own_files / "plan/report.html").read_text("utf-8")


def test_own_orders_times_and_prices_are_planned_together(own_files):
    case = pfsoas.read_case("values.csv", "spot.csv", "times.csv", time_unit="minutes", timezone="Europe/Berlin")
    assert (case.clock.label(0), case.currency) == ("Mon 25 Mar 2024 00:00", "EUR")
    assert pfsoas.solve(case, iterations=2).accepted == ["007"]


def test_a_preset_brings_its_zone_and_currency(own_files):
    case = pfsoas.read_case("times.csv", time_unit="minutes", preset="shaanxi", start="2026-03-02 05:00")
    assert (case.clock.zone.key, case.currency) == ("Asia/Shanghai", "CNY")
    assert case.prices.prices.tolist() == [0.310405, 0.604125]


def test_the_default_start_is_the_next_morning(own_files):
    start = pfsoas.read_case("times.csv", time_unit="minutes", timezone="Asia/Tokyo").clock.local(0)
    assert start.hour == 6
    assert timedelta(hours=5) < start - datetime.now(UTC) <= timedelta(hours=30)


def test_a_cases_start_can_be_moved_but_not_its_zone():
    sample = SAMPLE_FOLDER / "paper_setting"
    assert pfsoas.read_case(sample, start="2026-03-02 06:00").clock.label(0) == "Mon 2 Mar 2026 06:00"
    with pytest.raises(pfsoas.InputError, match="Asia/Shanghai, not UTC"):
        pfsoas.read_case(sample, timezone="UTC")


def test_an_answer_that_is_no_choice_is_refused(own_files):
    with pytest.raises(pfsoas.InputError, match="hours, minutes, seconds"):
        pfsoas.read_case("times.csv", time_unit="min")


def test_solve_prints_the_worth_and_warns_of_files_from_an_earlier_plan(tmp_path, capsys):
    case = write_case(tmp_path / "case", "order,revenue,due,deadline,A\nX,50,2,2,2\nY,80,3,3,2")
    command = ["solve", str(case), "--out", str(tmp_path / "plan"), "--workbook"]
    assert main([*command, "--report"]) == 0
    printed = capsys.readouterr()
    assert "The usual way earns 50.00. This plan earns 30.00 more: revenue of orders taken +30.00" in printed.out
    assert "earlier plan" not in printed.err
    assert main(command) == 0
    (warning,) = [line for line in capsys.readouterr().err.splitlines() if "earlier plan" in line]
    assert "report.html is of an earlier plan" in warning


def test_solve_shows_the_peak_before_and_after_and_warns_if_it_rose(tmp_path, capsys):
    orders = "order,revenue,release,due,deadline,Saw,Oven\nX,500,0,5,5,1,\nY,500,4,5,5,,1"
    case = write_case(tmp_path / "case", orders, "machine,running_kw\nSaw,10\nOven,20", DEAR_MORNING)
    assert main(["solve", str(case), "--out", str(tmp_path / "plan")]) == 0
    printed = capsys.readouterr().out
    assert "peak is 30.0 kW, and was 20.0 kW" in printed and "If you pay for peak demand" in printed


def test_a_column_without_a_role_is_shown_how_to_write_one(capsys):
    with pytest.raises(SystemExit) as ending:
        main(["convert", "orders", "orders.csv", "--column", "Weight"])
    assert ending.value.code == 2 and "'Weight=ignore'" in capsys.readouterr().err
