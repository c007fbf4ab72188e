"""Scans a workbook before the calamine library reads it, to make up for four gaps in that library.

Calamine allocates a sheet's whole used range at once, so we check the size first. It reads error values and formulas
that were never calculated as empty cells, which would mean 'skips this machine'. It cannot tell midnight from a
date without a time. And it does not say what is hidden, struck through or padded with zeros.
"""

from __future__ import annotations

import io
import zipfile

import xlrd

from pfsoas.draft.size_checks import check_unpacked
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.readers.sheets.workbook_scan.cell_styles import cell_style
from pfsoas.readers.sheets.workbook_scan.ods import OdsPass
from pfsoas.readers.sheets.workbook_scan.scan_findings import Place, Survey, Surveys
from pfsoas.readers.sheets.workbook_scan.xlsx import survey_xlsx

__all__ = ["Place", "Survey", "survey_workbook"]


def survey_workbook(file_name: str, content: bytes) -> Surveys:
    surveys = Surveys(file_name)
    if not content.startswith(b"PK"):
        _survey_xls(content, surveys)
        return surveys
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_unpacked(file_name, size := sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            scan = OdsPass(surveys)
            if "styles.xml" in archive.namelist():
                scan.parse(archive.open("styles.xml"))
            scan.parse(archive.open("content.xml"))
        elif "xl/workbook.xml" in archive.namelist():
            survey_xlsx(archive, surveys)
        else:
            remedy = phrase("Unpack it if it is an archive, or save it as xlsx.")
            problem = message("not_a_workbook", "This is not an xlsx, xls or ods workbook.")
            raise InputError(Fault(problem, remedy, file_name))
    check_unpacked(file_name, size + sum(survey.repeated_bytes for survey in surveys.values()))
    return surveys


def _survey_xls(content: bytes, surveys: Surveys) -> None:
    book = xlrd.open_workbook(
        file_contents=content, ragged_rows=True, on_demand=True, formatting_info=True, logfile=io.StringIO()
    )
    surveys.counts_from_1904 = bool(book.datemode)
    formats = {key: entry.format_str or "" for key, entry in book.format_map.items()}
    struck = {font.font_index for font in book.font_list if font.struck_out}
    styles = [cell_style(formats.get(xf.format_key, ""), xf.font_index in struck) for xf in book.xf_list]
    for sheet in book:
        survey = surveys.begin(sheet.name)
        survey.hidden_rows = [range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden]
        survey.hidden_columns = [range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden]
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    survey.reach(row + 1, column + 1)
                    survey.add_style((row, column), styles[sheet.cell_xf_index(row, column)])
                if kind == xlrd.XL_CELL_ERROR:
                    survey.errors[row, column] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
