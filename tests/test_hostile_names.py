"""Names stay text in every file that is written. The pages and the report's charts are tried in tests/browser."""

import csv
import io
import json
import zipfile
from xml.etree import ElementTree

import pytest

import pfsoas
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_workbook import case_workbook
from pfsoas.export.comparison_workbook import comparison_workbook
from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import plan_files
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.readers.clean_form import draft_of
from pfsoas.readers.sheets import read_sheets
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.solver.options import Options
from tests.names import MACHINES, ORDERS, SCENARIO, hostile_files


def planned(revenue):
    return pfsoas.solve(build_case(draft_of(hostile_files(revenue).items())), iterations=1)


@pytest.fixture(scope="module")
def result():
    return planned(300)


@pytest.mark.parametrize("semicolons", [False, True])
def test_no_cell_of_a_csv_file_is_a_formula(result, semicolons):
    files = plan_files(result, semicolons)
    text = (files["schedule.csv"] + files["decisions.csv"]).decode("utf-8-sig")
    cells = {cell for row in csv.reader(io.StringIO(text), delimiter=";" if semicolons else ",") for cell in row}
    assert {f"'{name}" for name in (*ORDERS, *MACHINES)} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert sorted(json.loads(files["summary.json"])["accepted"]) == sorted(ORDERS[:2])


@pytest.mark.parametrize("kind", ["plan", "case", "comparison"])
def test_no_workbook_has_a_formula_or_a_link(result, kind):
    content = {
        "plan": lambda: plan_workbook(result),
        "case": lambda: case_workbook(draft_of(hostile_files().items())),
        "comparison": lambda: comparison_workbook(
            Comparison([Compared(SCENARIO, each, Options(iterations=1)) for each in (result, planned(1))])
        ),
    }[kind]()
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = [ElementTree.fromstring(book.read(name)) for name in book.namelist()]
    assert not {node.tag.rpartition("}")[2] for part in parts for node in part.iter()} & {"f", "hyperlink", "img", "a"}
    assert ORDERS[0] in {cell for sheet in read_sheets("a.xlsx", content) for row in sheet.rows for cell in row}


def test_the_report_holds_no_markup_of_a_name(result):
    report = html_report(result).decode()
    assert "&lt;img src=evil.png&gt;" in report
    assert "<img src=evil" not in report and "<a href=/evil" not in report
