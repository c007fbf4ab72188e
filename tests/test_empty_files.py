"""A failed export must not pass unnoticed beside good files."""

from datetime import date

import pytest

from pfsoas.cli import main
from pfsoas.draft.changes.edits import blank_draft
from pfsoas.uploads.apply_upload import Request, take
from pfsoas.uploads.stored_upload import Inputs, sources_of
from tests.spreadsheets import write_workbook

TIMES = b"Order,Saw (h),Mill (h)\nA,1,2\nB,3,4"


@pytest.fixture(params=["no bytes", "a mark and blank lines", "separators", "workbook"])
def empty(request):
    if request.param == "workbook":
        return "export.xlsx", write_workbook({"Sheet": []})
    return "export.csv", {"no bytes": b"", "separators": b";;\n;;\n"}.get(request.param, b"\xef\xbb\xbf\r\n \r\n")


@pytest.mark.parametrize(
    "command",
    [
        "convert orders times.csv {}",
        "convert tariff {} --timezone UTC",
        "convert site {} --timezone UTC",
        "solve times.csv {} --out plan",
    ],
)
def test_each_command_names_it(command, empty, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, content in (("times.csv", TIMES), empty):
        (tmp_path / name).write_bytes(content)
    assert main(command.format(empty[0]).split()) == 2
    assert f"{empty[0]}: This file is empty." in capsys.readouterr().err


def test_the_dashboard_names_it(empty):
    blank = blank_draft(date(2026, 3, 2), "UTC")
    (fault,) = take(Inputs(blank), Request(sources_of([("times.csv", TIMES), empty]))).faults
    assert (fault.file, fault.problem.code) == (empty[0], "empty_file")
