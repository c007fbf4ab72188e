"""Splits CSV text into rows, with the separator that leaves the fewest stray separators inside cells."""

from __future__ import annotations

import csv
import io
import re
from contextlib import suppress
from itertools import islice

from pfsoas.draft.size_checks import check_range
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase

SEPARATORS = "\t;,|"
SAMPLE_CHARACTERS, SAMPLE_ROWS = 100_000, 200
DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
# Separators left inside a cell. A decimal comma, or a comma before a space, does not count.
LEFT_OVER = re.compile(r'[\t;|"]|(?<!\d),(?! )|,(?![\d ])')
HAS_SEPARATOR, DECIMAL = re.compile(r"[\t;|]|,(?! )"), re.compile(r"-?\d+,\d+")
SPACED_NUMBERS = re.compile(r" *[^\s,;|]+( +\d+([.,]\d+)?)+ *")


def split(file_name: str, text: str) -> tuple[list[list[str]], str]:
    """Rows of equal length, and the separator."""
    if declared := DECLARATION.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text[:SAMPLE_CHARACTERS])
    try:
        rows = _rows(file_name, text, separator, strict=True)
    except InputError:
        # Text after a closing quotation mark does no harm, unless the quotes span several rows.
        rows = _rows(file_name, text, separator, strict=False)
        if text.count('"') % 2 or any("\n" in cell or "\r" in cell for row in rows for cell in row):
            raise
    if '="' in text:  # Exports write ="007" so that Excel keeps the leading zeros.
        rows = [[cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell for cell in row] for row in rows]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows], separator


def split_again(file_name: str, rows: list[list[str]]) -> tuple[list[list[str]], str] | None:
    """Splits a sheet that has a whole CSV line in each cell, as Excel saves it when it expected another separator."""
    if len(rows) < 2 or len(rows[0]) != 1:
        return None
    lines = [row[0] for row in rows[:SAMPLE_ROWS] if row[0]]
    if 2 * sum(bool(HAS_SEPARATOR.search(line)) and not DECIMAL.fullmatch(line) for line in lines) > len(lines):
        with suppress(InputError):  # It may be a sheet of prose after all.
            return split(file_name, "\n".join(row[0] for row in rows))
    return None


def _rows(file_name: str, text: str, separator: str, strict: bool) -> list[list[str]]:
    rows: list[list[str]] = []
    width = 1
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict):
            while row and not row[-1]:
                row.pop()
            width = max(width, len(row))
            check_range(file_name, len(rows) + 1, width)
            rows.append([cell.strip() for cell in row])
    except csv.Error as error:
        problem = message("bad_csv", "This is not readable as CSV ({reason}).", reason=str(error))
        remedy = phrase("Look for an unclosed quotation mark, or save it again as CSV UTF-8.")
        raise InputError(Fault(problem, remedy, file_name, len(rows) + 1)) from None
    return rows


def _separator(sample: str) -> str:
    lines = [line for line in sample.splitlines()[:SAMPLE_ROWS] if line.strip()]
    if sum(bool(SPACED_NUMBERS.fullmatch(line)) for line in lines) > len(lines) / 2 and not _are_comma_pairs(lines):
        return " "
    scores = {separator: _separator_score(sample, separator) for separator in SEPARATORS if separator in sample}
    return max(scores, key=scores.__getitem__, default=",")


def _are_comma_pairs(lines: list[str]) -> bool:
    """Whether rows like 'EAF 1,85000' are two cells with a comma between them, and not a name and a decimal number."""
    spaced = [line for line in lines if SPACED_NUMBERS.fullmatch(line)]
    if any(line.count(",") != 1 or " " in line.rstrip().partition(",")[2] for line in spaced):
        return False
    others = [line for line in lines if line not in spaced and line.count(",") == 1]
    header = lines[max(0, lines.index(spaced[0]) - 1)]
    if any(line == header or LEFT_OVER.search(line) for line in others):
        return True
    # Without a header, spaces must not leave two rows with one name.
    names = [line.split()[0] for line in spaced]
    return not any(name[0].isdigit() for name in names) and len(set(names)) < len(names) and header in spaced


def _separator_score(sample: str, separator: str) -> float:
    score = 0.0
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        for row in islice(reader, SAMPLE_ROWS):
            if len(row) > 1:
                score += 0.1 + sum(not LEFT_OVER.search(cell.strip()) for cell in row) / len(row)
    return score
