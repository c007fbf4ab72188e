"""Parses numbers and money, with either decimal mark and any thousands mark."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from pfsoas.draft.cell_parsers import BadCell, in_range
from pfsoas.draft.currencies import ANY_CURRENCY, CURRENCIES
from pfsoas.draft.text_matching import narrow
from pfsoas.language import Message, message, phrase
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.sheets.workbook_values import StoredNumber
from pfsoas.readers.values.parsed_column import Parsed, parse_each, which_reading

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
MARK_LABELS = {"point": phrase("decimal point"), "comma": phrase("decimal comma")}
CELLS_FOR_EVIDENCE = 50_000


class PossibleValues(NamedTuple):
    by_mark: dict[str, float]  # the value under each decimal mark that fits
    currency: str = ""
    has_fraction: bool = False


def is_number(cell: str) -> bool:
    return isinstance(cell, StoredNumber) or bool(_possible_values(cell).by_mark)


def number_text(value: float) -> str:
    """As the clean form spells it."""
    return f"{value + 0.0:.12g}"


def numbers(cells: Sequence[str], sheet: Sheet, hints: Hints) -> Parsed[float]:
    typed = {cell: _possible_values(cell) for cell in {cell for cell in cells if not isinstance(cell, StoredNumber)}}
    decimal_marks = _marks([spelled for spelled in typed.values() if spelled.has_fraction])
    mark, notes = "point", list[Message]()
    if doubtful := [cell for cell, spelled in typed.items() if len(set(spelled.by_mark.values())) > 1]:
        example = min(doubtful)
        mark = _choose_mark(example, decimal_marks or _marks(typed.values()), sheet, hints)
        if mark == "comma" or "," in example:
            read = number_text(typed[example].by_mark[mark])
            note = message("decimal_mark", "{cell:quoted} is read as {read}.", cell=example, read=read)
            notes.append(sheet.note(note))
    currencies = Counter(typed[cell].currency for cell in cells if cell in typed and typed[cell].currency)
    currency = currencies.most_common(1)[0][0] if currencies else ""

    def parse(cell: str) -> float:
        if isinstance(cell, StoredNumber):
            value = float(cell)
        else:
            by_mark, own_currency, has_fraction = typed[cell]
            # In a column with decimal points, 812.880.005 is a number that a spreadsheet has damaged.
            if not by_mark or (decimal_marks and not has_fraction and not decimal_marks & by_mark.keys()):
                problem = message("not_a_number", "{cell:quoted} is not a number.", cell=cell)
                raise BadCell(problem, phrase("Write one number, such as 12.5."))
            if own_currency and own_currency != currency:
                problem = message(
                    "mixed_currencies",
                    "{cell:quoted} is not in {currency}, as others are.",
                    cell=cell,
                    currency=currency,
                )
                raise BadCell(problem, phrase("Use one currency."))
            value = by_mark[mark] if mark in by_mark else next(iter(by_mark.values()))
        return in_range(value, cell)

    return replace(parse_each(cells, parse), notes=notes, currency=currency)


@lru_cache(maxsize=1 << 16)
def _possible_values(cell: str) -> PossibleValues:
    if len(cell) > 40 or not (match := MONEY.fullmatch(narrow(cell).lower())):
        return PossibleValues({})
    sign, before, digits, after, sign_after = match.groups()
    digits = sign + sign_after + digits
    fits = {mark: fit for mark, spelling in SPELLINGS.items() if (fit := spelling.fullmatch(digits))}
    by_mark = {mark: float(digits.translate(PLAIN[mark])) for mark in fits}
    return PossibleValues(by_mark, CURRENCIES.get(before or after, ""), all(fit[6] for fit in fits.values()))


def _marks(spellings: Iterable[PossibleValues]) -> set[str]:
    """'comma' if some cell can only be read with a decimal comma, as 1,5 can. Likewise 'point'."""
    return {mark for spelled in spellings if len(spelled.by_mark) == 1 for mark in spelled.by_mark}


@lru_cache(maxsize=1)
def _marks_in(sheet: Sheet) -> set[str]:
    cells = islice(chain.from_iterable(sheet.rows), CELLS_FOR_EVIDENCE)
    return _marks(map(_possible_values, {cell for cell in cells if not isinstance(cell, StoredNumber)}))


def _choose_mark(example: str, in_column: set[str], sheet: Sheet, hints: Hints) -> str:
    if len(in_column) == 1:
        return min(in_column)
    if hints.decimal:
        return hints.decimal
    if not in_column and len(in_sheet := _marks_in(sheet)) == 1:
        return min(in_sheet)
    # Where commas or spaces separate the cells, a bare 4.375 is how programs write decimals.
    if not in_column and sheet.separator in (",", " ") and re.fullmatch(r"[+-]?\d+\.\d+", example):
        return "point"
    values = _possible_values(example).by_mark
    choices = {m: phrase("{value} ({mark})", value=number_text(values[m]), mark=MARK_LABELS[m]) for m in values}
    raise which_reading(example, "decimal", choices, sheet.source)
