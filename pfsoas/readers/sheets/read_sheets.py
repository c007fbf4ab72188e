"""Turns a file's bytes into rows of text. All readers of tables start here."""

from __future__ import annotations

import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from pfsoas.draft.size_checks import check_file
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.readers.sheets.csv_text import split, split_again
from pfsoas.readers.sheets.encodings import decode
from pfsoas.readers.sheets.workbook_scan import Place, Survey, survey_workbook
from pfsoas.readers.sheets.workbook_scan.cell_styles import masked
from pfsoas.readers.sheets.workbook_values import StoredMoment, StoredNumber, cell_text

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows[i]` is the file's row i + 1, and all rows are equally long.

    Cells are trimmed. Those that a workbook stored as numbers, dates or durations have the types in `workbook_values`.
    A formula without a usable value is text such as '#DIV/0!'. A merged range has its value in its first cell only.
    """

    name: str  # the sheet's, or a text file's without its ending
    source: str
    rows: list[list[str]]
    notes: tuple[Message, ...] = ()  # about the whole file, and so the same on each of its sheets
    merged: tuple[tuple[Place, Place], ...] = ()  # first and last cell
    separator: str = ""  # empty for a workbook's own cells
    hidden_rows: frozenset[int] = frozenset()  # from 0; by hand, by a filter or in a closed group
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[Place] = frozenset()  # cells with a line through them
    counts_from_1904: bool = False  # what a date is if it is typed as a bare serial number

    def note(self, text: Message) -> Message:
        """The message with the sheet's name in front. It keeps its code."""
        return replace(sentences(phrase("{source}:", source=self.source), text), code=text.code)

    def unmerged(self) -> Sheet:
        """The sheet with each merged range's value in all of its cells."""
        rows = [row.copy() for row in self.rows]
        for (top, left), (bottom, right) in self.merged:
            for row in rows[top : bottom + 1]:
                for column in range(left, min(right + 1, len(row))):
                    row[column] = self.rows[top][left]
        return replace(self, rows=rows)


def is_workbook(content: bytes) -> bool:
    return content.startswith(WORKBOOK_MARKS)


def read_sheets(file_name: str, content: bytes, encoding: str = "") -> list[Sheet]:
    """A workbook's visible sheets, or a text file as one. The content decides which, not the name."""
    check_file(file_name, len(content))
    if is_workbook(content):
        return [*map(_in_columns, _workbook(file_name, content))]
    text, notes = decode(file_name, content, encoding)
    if text.lstrip()[:20].lower().startswith(("<?xml", "<!doctype", "<html", "<table", "%pdf")):
        remedy = phrase("Open it in Excel and save it as xlsx, or export it again as CSV.")
        problem = message("not_a_table", "This is a web page, XML or PDF, not a table.")
        raise InputError(Fault(problem, remedy, file_name))
    rows, separator = split(file_name, text)
    return [_in_columns(Sheet(file_name.rpartition(".")[0] or file_name, file_name, rows, notes, (), separator))]


def check_filled(file_name: str, sheets: Iterable[Sheet]) -> None:
    """An empty file is often an export that failed, so it is never passed over."""
    if not any(any(row) for sheet in sheets for row in sheet.rows):
        remedy = phrase("Check that it is the right one, and that it was saved.")
        raise InputError(Fault(message("empty_file", "This file is empty."), remedy, file_name))


def read_filled_sheets(file_name: str, content: bytes, encoding: str = "") -> list[Sheet]:
    sheets = read_sheets(file_name, content, encoding)
    check_filled(file_name, sheets)
    return sheets


def _in_columns(sheet: Sheet) -> Sheet:
    again = split_again(sheet.source, sheet.rows)
    return replace(sheet, rows=again[0], separator=again[1]) if again else sheet


@lru_cache(maxsize=2)  # A workbook is read to tell its kind, then for its table, and again after each answer.
def _workbook(file_name: str, content: bytes) -> list[Sheet]:
    try:
        surveys = survey_workbook(file_name, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = [sheet.name for sheet in grids if sheet.visible != SheetVisibleEnum.Visible]
        note = message(
            "hidden_sheets", "Hidden sheets of {file} were not read: {names}.", file=file_name, names=name_some(hidden)
        )
        notes = (note,) if hidden else ()
        sheets = (_sheet(book.get_sheet_by_name(s.name), surveys[s.name]) for s in grids if s.name not in hidden)
        return [replace(sheet, notes=notes, counts_from_1904=surveys.counts_from_1904) for sheet in sheets]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A damaged file can raise anything, even a Rust panic, which is not an Exception.
        problem = message("bad_workbook", "This workbook cannot be read ({reason}).", reason=str(error))
        remedy = phrase("Open it in Excel, remove any password, and save it again as xlsx.")
        raise InputError(Fault(problem, remedy, file_name)) from None


def _sheet(grid: CalamineSheet, survey: Survey) -> Sheet:
    rows = [[cell_text(cell) for cell in row] for row in grid.to_python(skip_empty_area=False)]
    if survey.errors:
        width = max(survey.columns, len(rows[0]) if rows else 0)
        rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (survey.rows - len(rows))]
        for (row, column), error in survey.errors.items():
            rows[row][column] = error
    _mark_midnights(rows, survey.timed)
    _apply_masks(rows, survey.masks)
    merged = tuple(grid.merged_cell_ranges or survey.merged)
    _clear_covered(rows, merged)
    return Sheet(
        grid.name,
        survey.source,
        rows,
        merged=merged,
        hidden_rows=_below(survey.rows, survey.hidden_rows),
        hidden_columns=_below(survey.columns, survey.hidden_columns),
        struck=frozenset(survey.struck),
    )


def _below(limit: int, spans: Iterable[range]) -> frozenset[int]:
    return frozenset(at for span in spans for at in range(max(span.start, 0), min(span.stop, limit)))


def _apply_masks(rows: list[list[str]], masks: Mapping[Place, str]) -> None:
    for (row, column), mask in masks.items():
        cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
        if isinstance(cell, StoredNumber) and cell.isdigit():
            shown = masked(cell, mask)
            rows[row][column] = StoredNumber(shown) if shown.isdigit() else shown


def _clear_covered(rows: list[list[str]], merged: Iterable[tuple[Place, Place]]) -> None:
    """Some programs store values in the cells that a merged range covers. The sheet does not show them."""
    for (top, left), (bottom, right) in merged:
        for at, row in enumerate(rows[top : bottom + 1]):
            first = left + (at == 0)
            row[first : right + 1] = [""] * len(row[first : right + 1])


def _mark_midnights(rows: list[list[str]], timed: list[Place]) -> None:
    """Adds 00:00 to dates formatted with a time. If no cell in the column has another time, they stay plain dates."""
    moments = [(r, c) for r, c in timed if r < len(rows) and c < len(rows[r]) and isinstance(rows[r][c], StoredMoment)]
    with_times = {column for row, column in moments if " " in rows[row][column]}
    for row, column in moments:
        if column in with_times and " " not in rows[row][column]:
            rows[row][column] = StoredMoment(f"{rows[row][column]} 00:00")
