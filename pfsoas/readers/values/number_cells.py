"""Numbers and money, with either decimal mark and any thousands mark."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from pfsoas.draft.cell_parsers import BadCell, in_range, quoted
from pfsoas.draft.currencies import ANY_CURRENCY, CURRENCIES
from pfsoas.draft.loose_text import narrow
from pfsoas.readers.questions import Ambiguous, Hints, Question
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.sheets.workbook_values import StoredNumber
from pfsoas.readers.values.parsed_column import Parsed, parse_each

MONEY = re.compile(
    rf"([+-]?) ?({ANY_CURRENCY})? ?([+-]?[\d.,' ]*\d(?:e[+-]?\d+)?)(?:[.,]-{{0,2}})? ?({ANY_CURRENCY})?(-?)"
)
SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(\d*|[1-9]\d{{0,2}}(([{other}' ])\d{{3}})(\3\d{{3}})*"
        rf"|[1-9]\d?({re.escape(other)}\d\d)+{re.escape(other)}\d{{3}})"  # in lakhs
        rf"({re.escape(decimal)}\d+)?(e[+-]?\d+)?",
        re.ASCII,
    )
    for mark, decimal, other in (("point", ".", ","), ("comma", ",", "."))
}
PLAIN = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}
CELLS_FOR_EVIDENCE = 50_000


class Spelled(NamedTuple):
    by_mark: dict[str, float]  # the value under each decimal mark that fits
    currency: str = ""
    has_fraction: bool = False


def is_number(cell: str) -> bool:
    return isinstance(cell, StoredNumber) or bool(_spelled(cell).by_mark)


def number_text(value: float) -> str:
    """As the clean form spells it."""
    return f"{value + 0.0:.12g}"


def numbers(cells: Sequence[str], sheet: Sheet, hints: Hints) -> Parsed[float]:
    typed = {cell: _spelled(cell) for cell in {cell for cell in cells if not isinstance(cell, StoredNumber)}}
    decimal_marks = _marks([spelled for spelled in typed.values() if spelled.has_fraction])
    mark, notes = "point", list[str]()
    if doubtful := [cell for cell, spelled in typed.items() if len(set(spelled.by_mark.values())) > 1]:
        example = min(doubtful)
        mark = _settle(example, decimal_marks or _marks(typed.values()), sheet, hints)
        if mark == "comma" or "," in example:
            notes.append(f"{sheet.source}: {quoted(example)} is read as {number_text(typed[example].by_mark[mark])}.")
    currencies = Counter(typed[cell].currency for cell in cells if cell in typed and typed[cell].currency)
    currency = currencies.most_common(1)[0][0] if currencies else ""

    def parse(cell: str) -> float:
        if isinstance(cell, StoredNumber):
            value = float(cell)
        else:
            by_mark, own_currency, has_fraction = typed[cell]
            # Among decimal points, 812.880.005 is a number that a spreadsheet has mangled.
            if not by_mark or (decimal_marks and not has_fraction and not decimal_marks & by_mark.keys()):
                raise BadCell(f"{quoted(cell)} is not a number.", "Write one number, such as 12.5.")
            if own_currency and own_currency != currency:
                raise BadCell(f"{quoted(cell)} is not in {currency}, as others are.", "Use one currency.")
            value = by_mark[mark] if mark in by_mark else next(iter(by_mark.values()))
        return in_range(value, cell)

    parsed = parse_each(cells, parse)
    parsed.notes, parsed.currency = notes, currency
    return parsed


@lru_cache(maxsize=1 << 16)
def _spelled(cell: str) -> Spelled:
    if len(cell) > 40 or not (match := MONEY.fullmatch(narrow(cell).lower())):
        return Spelled({})
    sign, before, digits, after, sign_after = match.groups()
    digits = sign + sign_after + digits
    fits = {mark: fit for mark, spelling in SPELLINGS.items() if (fit := spelling.fullmatch(digits))}
    by_mark = {mark: float(digits.translate(PLAIN[mark])) for mark in fits}
    return Spelled(by_mark, CURRENCIES.get(before or after, ""), all(fit[6] for fit in fits.values()))


def _marks(spellings: Iterable[Spelled]) -> set[str]:
    """The decimal marks that these cells prove."""
    return {mark for spelled in spellings if len(spelled.by_mark) == 1 for mark in spelled.by_mark}


@lru_cache(maxsize=1)
def _marks_in(sheet: Sheet) -> set[str]:
    cells = islice(chain.from_iterable(sheet.rows), CELLS_FOR_EVIDENCE)
    return _marks(map(_spelled, {cell for cell in cells if not isinstance(cell, StoredNumber)}))


def _settle(example: str, in_column: set[str], sheet: Sheet, hints: Hints) -> str:
    if len(in_column) == 1:
        return min(in_column)
    if hints.decimal:
        return hints.decimal
    if not in_column and len(in_sheet := _marks_in(sheet)) == 1:
        return min(in_sheet)
    # Where commas or spaces separate the cells, a bare 4.375 is how programs write decimals.
    if not in_column and sheet.separator in (",", " ") and re.fullmatch(r"[+-]?\d+\.\d+", example):
        return "point"
    choices = {mark: f"{number_text(value)} (decimal {mark})" for mark, value in _spelled(example).by_mark.items()}
    text = f"Is {quoted(example)} {' or '.join(choices.values())}?"
    raise Ambiguous(Question(text, "decimal", choices, sheet.source))
