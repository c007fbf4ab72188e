"""Reads workbooks and text files as sheets: rows of text."""

from pfsoas.readers.sheets.encodings import decode
from pfsoas.readers.sheets.read_sheets import Sheet, check_filled, is_workbook, read_filled_sheets, read_sheets
from pfsoas.readers.sheets.workbook_values import cell_text

__all__ = ["Sheet", "cell_text", "check_filled", "decode", "is_workbook", "read_filled_sheets", "read_sheets"]
