"""Input at the edges, from its files to a written plan or a refusal."""

import csv
import io
import json
from datetime import datetime

import pytest
import xlsxwriter

from pfsoas.cli import main
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_workbook import case_workbook
from pfsoas.readers.clean_form import draft_of
from pfsoas.solver.options import METHODS
from tests.cases import case_files, write_case

HEADER = "order,revenue,due,deadline,A,B\n"
TWO = "machine,running_kw,idle_kw\nA,1,0\nB,2,0"


def flat(price):
    return f"from,to,price\n00:00,24:00,{price}"


def written(tmp_path, *arguments):
    out = tmp_path / "plan"
    assert main(["solve", *map(str, arguments), "--out", str(out), "--iterations", "2", "--workbook", "--report"]) == 0
    assert (out / "plan.xlsx").stat().st_size and b">nan" not in (out / "report.html").read_bytes()
    schedule = list(csv.DictReader((out / "schedule.csv").read_text("utf-8-sig").splitlines()))
    return json.loads((out / "summary.json").read_text("utf-8"), parse_constant=pytest.fail), schedule


EDGES = {  # tables, net revenue, operations
    "one order": ((f"{HEADER}X,50,9,9,1,2", TWO, flat(1)), 45, 2),
    "one machine": (
        ("order,revenue,due,deadline,A\nX,50,9,9,1\nY,20,9,9,2", "machine,running_kw\nA,1", flat(1)),
        67,
        2,
    ),
    "equal prices": (
        (f"{HEADER}X,50,9,9,1,2\nY,20,9,9,1,1", TWO, "from,to,price\n00:00,02:00,2\n02:00,24:00,2"),
        54,
        4,
    ),
    "negative prices": ((f"{HEADER}X,50,9,9,1,2\nY,0,9,9,1,1", TWO, flat(-2)), 66, 4),
    "all zero": ((f"{HEADER}X,1,9,9,1,2", "machine,running_kw\nA,0\nB,0", flat(0)), 1, 2),
    "all overdue": ((f"{HEADER}X,50,-9,-5,1,2", TWO, flat(1)), 0, 0),
    "the largest numbers": ((f"{HEADER}X,1e12,9,1e12,1,2\nY,5,9,9,1e6,1e6", TWO, flat(0)), 1e12, 2),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("edge", EDGES)
def test_an_edge_case_is_planned_and_written(tmp_path, edge, method):
    tables, tnr, operations = EDGES[edge]
    summary, schedule = written(tmp_path, write_case(tmp_path / "case", *tables), "--method", method)
    assert (summary["tnr"], len(schedule)) == (pytest.approx(tnr), operations)


@pytest.mark.parametrize("number", ["nan", "inf", "-inf", "1e300", "1e999"])
@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"orders": f"{HEADER}X,?,9,9,1,2"}, "orders.csv, row 2, column 'revenue'"),
        ({"orders": f"{HEADER}X,1,9,?,1,2"}, "orders.csv, row 2, column 'deadline'"),
        ({"orders": f"{HEADER}X,1,9,9,1,?"}, "orders.csv, row 2, column 'B'"),
        ({"machines": "machine,running_kw\nA,1\nB,?"}, "machines.csv, row 3, column 'running_kw'"),
        ({"tariff": flat("?")}, "tariff.csv, row 2, column 'price'"),
        ({"tariff": "start,price\n2026-01-05 00:00,?"}, "tariff.csv, row 2, column 'price'"),
        ({"downtime": "machine,from,to\nA,1,?"}, "downtime.csv, row 2, column 'to'"),
        ({"changeovers": "machine,from_family,to_family,hours\nA,x,y,?"}, "changeovers.csv, row 2, column 'hours'"),
        ({"max_slide_hours": "?"}, "settings.toml, column 'max_slide_hours'"),
    ],
)
def test_what_is_no_number_of_this_world_is_refused_by_its_cell(tmp_path, capsys, tables, place, number):
    tables = {"orders": f"{HEADER}X,1,9,9,1,2", "machines": TWO} | {
        k: v.replace("?", number) for k, v in tables.items()
    }
    assert main(["solve", str(write_case(tmp_path, **tables)), "--out", str(tmp_path / "plan")]) == 2
    assert place in capsys.readouterr().err


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("X,1,9,9,1,-2", "column 'B': '-2' is negative"),
        ("X,1,9,9,1,1e7", "column 'B': '1e7' hours is too long"),
        ("X,1,31.02.2026,9999,1,2", "column 'due': '31.02.2026' is not a"),
        ("X,1,9,8,1,2", "column 'deadline': The deadline lies before the due time"),
        ("W,1,9,9,1,2", "column 'order': 'W' is already in row 2"),
    ],
)
@pytest.mark.parametrize("alone", [False, True], ids=["in a case", "as a planner's own file"])
def test_an_impossible_order_is_refused_by_its_cell(tmp_path, capsys, row, message, alone):
    case = write_case(tmp_path, f"{HEADER}W,1,9,9,1,2\n{row}", TWO)
    assert main(["solve", str(case / "orders.csv" if alone else case), "--out", str(tmp_path / "plan")]) == 2
    assert f"orders.csv, row 3, {message}" in capsys.readouterr().err
    assert not (tmp_path / "plan").exists()


def orders_workbook(far):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        rows = ["Order", "Revenue", "Due date", "Deadline", "Saw (h)"], ["X", 50, far, far, 1], ["Y", 20, 5, far, 2]
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


@pytest.mark.parametrize(
    ("far", "zone"),
    [
        ("9999-12-31", "Pacific/Kiritimati"),
        ("9999-12-31 23:59:59", "Pacific/Pago_Pago"),
        ("9999-12-31T23:59:59-12:00", "Europe/Berlin"),
        ("31.12.9999", "America/Los_Angeles"),
        (datetime(9999, 12, 31), "Pacific/Pago_Pago"),
        (datetime(9999, 12, 31, 23, 59, 59), "Asia/Shanghai"),
    ],
)
def test_a_placeholder_date_is_read_planned_and_exported(tmp_path, far, zone):
    (tmp_path / "week.xlsx").write_bytes(orders_workbook(far))
    summary, _ = written(tmp_path, tmp_path / "week.xlsx", "--timezone", zone, "--start", "2026-01-05 00:00")
    assert (sorted(summary["accepted"]), summary["penalty"]) == (["X", "Y"], 0)

    draft = draft_of(case_files(f"{HEADER}X,50,{far},{far},1,2", TWO, timezone=zone).items())
    assert build_case(draft_of([("case.xlsx", case_workbook(draft))])).orders == build_case(draft).orders
