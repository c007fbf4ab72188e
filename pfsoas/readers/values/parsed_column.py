"""What parsing a column gives."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from pfsoas.draft.cell_parsers import BadCell, flag, quoted
from pfsoas.draft.loose_text import narrow
from pfsoas.language import Text
from pfsoas.readers.sheets.workbook_values import UNCALCULATED

T = TypeVar("T")

BLANKS = frozenset(("", "-", "--", "–", "—", "－", "/"))
ERROR_VALUE = re.compile(r"#[^\W\d][\w/ ]*[!?]|#N/[AVD]|#NV|#{3,}")


@dataclass
class Parsed(Generic[T]):
    """`values` has an entry for each cell: None if it is blank or `bad`, which is keyed by the same index."""

    values: list[T | None] = field(default_factory=list)
    bad: dict[int, BadCell] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)
    currency: str = ""


def is_blank(cell: str) -> bool:
    """Empty, or a dash for 'none'."""
    return cell in BLANKS


def parse_each(cells: Sequence[str], parse: Callable[[str], T]) -> Parsed[T]:
    parsed = Parsed[T]()
    for index, cell in enumerate(cells):
        try:
            parsed.values.append(None if cell in BLANKS else parse(cell))
        except BadCell as error:
            parsed.values.append(None)
            parsed.bad[index] = _formula_fault(cell) or error.with_traceback(None)
    return parsed


def _formula_fault(cell: str) -> BadCell | None:
    if cell == UNCALCULATED:
        return BadCell("This formula has no stored value.", "Open the workbook in Excel and save it again.")
    if ERROR_VALUE.fullmatch(cell):
        return BadCell(f"{quoted(cell)} is a formula's error value.", "Mend the formula, or type the value.")
    return None


def flags(cells: Sequence[str]) -> Parsed[bool]:
    return parse_each(cells, lambda cell: flag(narrow(cell)))
