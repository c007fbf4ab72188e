"""The files in workbooks/ are one made-up workbook, as LibreOffice saves it in each format."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from pfsoas import InputError, limits
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import read_sheets
from pfsoas.readers.sheets.workbook_values import StoredDuration, StoredMoment, StoredNumber
from pfsoas.readers.values import durations, flags, moments, numbers

FOLDER = Path(__file__).parent / "workbooks"


@pytest.fixture(params=["xlsx", "xls", "ods"])
def content(request):
    return (FOLDER / f"cells.{request.param}").read_bytes()


@pytest.fixture
def sheet(content):
    return read_sheets("any name.csv", content)[0]


def column(sheet, header):
    return [row[sheet.rows[2].index(header)] for row in sheet.rows[3:]]


def written(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        fill(book.add_worksheet("Times"), book)
    return content.getvalue()


def test_visible_sheets_are_read_and_hidden_ones_named(content):
    sheets = read_sheets("book", content)
    assert [sheet.source for sheet in sheets] == ["book, sheet 'Aufträge'", "book, sheet 'Second'"]
    assert tuple(map(str, sheets[0].notes)) == ("Hidden sheets of book were not read: Old.",)


def test_rows_and_columns_keep_their_places(sheet):
    assert (any(sheet.rows[0]), sheet.rows[1][:3]) == (False, ["", "Week 10", ""])


@pytest.mark.parametrize(
    ("header", "cells", "kind"),
    [
        ("number", ["1250.5", "3", "0.3"], StoredNumber),
        ("moment", ["2026-03-02 14:30", "2026-03-03 00:00", "2026-03-04"], StoredMoment),
        ("stamped day", ["2026-03-05", "", ""], StoredMoment),
        ("duration", ["01:30", "26:15", "00:01:30"], StoredDuration),
    ],
)
def test_stored_values_come_in_the_clean_spelling(sheet, header, cells, kind):
    assert column(sheet, header) == cells
    assert type(column(sheet, header)[0]) is kind


def test_text_stays_as_typed_and_a_truth_value_is_a_flag(sheet):
    *names, truth = column(sheet, "name")
    assert (names, flags([truth]).values) == (["007", "齿轮"], [True])


def test_stored_values_raise_no_doubt(sheet):
    assert durations(column(sheet, "duration"), sheet, Hints()).values == [1.5, 26.25, 0.025]
    assert str(moments(column(sheet, "day"), sheet, Hints()).values[0]) == "2026-01-02"
    assert numbers([StoredNumber("1.234")], sheet, Hints(decimal="comma")).values == [1.234]


def test_a_merged_value_can_be_spread_over_its_range(sheet):
    assert column(sheet, "day") == ["2026-01-02", "", ""]
    assert column(sheet.unmerged(), "day") == ["2026-01-02"] * 3
    assert sheet.unmerged().rows[1][:6] == ["", *["Week 10"] * 4, ""]


def test_a_formula_gives_its_stored_value_and_an_error_is_not_taken_for_empty(sheet):
    parsed = numbers(column(sheet, "formula"), sheet, Hints())
    assert parsed.values == [6, None, None]
    assert {index: "error value" in str(bad.problem) for index, bad in parsed.bad.items()} == {1: True}


@pytest.mark.parametrize("stored", [0, ""])
def test_a_formula_that_was_never_calculated_is_a_fault(stored):
    (sheet,) = read_sheets("book", written(lambda sheet, _: sheet.write_formula("B1", "=2*3", None, stored)))
    assert "no stored value" in str(numbers(sheet.rows[0], sheet, Hints()).bad[1].problem)


def test_lines_of_csv_in_one_column_are_split():
    (sheet,) = read_sheets("book", written(lambda sheet, _: sheet.write_column("A1", ["Job,Saw", '007,"1.5"'])))
    assert sheet.rows == [["Job", "Saw"], ["007", "1.5"]]


@pytest.mark.parametrize("lines", [["Dear all, hello", "First, the saw"], ['Say;"never', "more;please"]])
def test_prose_in_one_column_is_not_split(lines):
    (sheet,) = read_sheets("book", written(lambda sheet, _: sheet.write_column("A1", lines)))
    assert sheet.rows == [[line] for line in lines]


def test_a_stray_far_cell_is_refused_but_far_formatting_is_not():
    with pytest.raises(InputError, match="sheet 'Times': The used range reaches row 1,048,576 and column 16,384"):
        read_sheets("book", written(lambda sheet, _: (sheet.write("A1", 1), sheet.write("XFD1048576", 1))))
    bold = written(lambda s, book: (s.write("A1", 1), s.write_blank("XFD1048576", None, book.add_format({"bold": 1}))))
    assert read_sheets("book", bold)[0].rows == [["1"]]


def test_the_limit_on_cells_counts_all_sheets(monkeypatch, content):
    monkeypatch.setattr(limits, "MOST_CELLS", 6 * 8 + 2)
    assert len(read_sheets("small enough", content)) == 2
    monkeypatch.setattr(limits, "MOST_CELLS", 6 * 8 + 1)
    with pytest.raises(InputError, match=r"sheet 'Second'.*limit of 49 cells"):
        read_sheets("too large", content)


def test_the_unpacked_size_is_limited(monkeypatch):
    content = (FOLDER / "cells.xlsx").read_bytes()
    monkeypatch.setattr(limits, "LARGEST_UNPACKED_BYTES", len(content))
    with pytest.raises(InputError, match="Unpacked, this workbook"):
        read_sheets("packed", content)


def test_a_workbook_cut_short_is_refused(content):
    with pytest.raises(InputError, match="book: This workbook cannot be read"):
        read_sheets("book", content[: len(content) // 2])


def test_an_archive_is_not_taken_for_a_workbook():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("orders.csv", "a,b")
    with pytest.raises(InputError, match="Unpack it"):
        read_sheets("orders.zip", content.getvalue())
