"""Reads workbooks and text files as sheets: rows of text."""

from pfsoas.readers.sheets.encodings import decode
from pfsoas.readers.sheets.read_sheets import Sheet, is_workbook, read_sheets
from pfsoas.readers.sheets.workbook_values import cell_text

__all__ = ["Sheet", "cell_text", "decode", "is_workbook", "read_sheets"]
