"""The result of parsing a column: its values, faulty cells and notes."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from pfsoas.draft.cell_parsers import BadCell, flag
from pfsoas.draft.text_matching import narrow
from pfsoas.language import Message, Text, message, phrase
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.sheets.workbook_values import UNCALCULATED

T = TypeVar("T")

BLANKS = frozenset(("", "-", "--", "–", "—", "－", "/"))
ERROR_VALUE = re.compile(r"#[^\W\d][\w/ ]*[!?]|#N/[AVD]|#NV|#{3,}")


@dataclass
class Parsed(Generic[T]):
    """`values` has an entry for each cell, None if it is blank or faulty. `bad` has the faults, by the same index."""

    values: list[T | None] = field(default_factory=list)
    bad: dict[int, BadCell] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)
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
        problem = message("formula_not_calculated", "This formula has no stored value.", cell=cell)
        return BadCell(problem, phrase("Open the workbook in Excel and save it again."))
    if ERROR_VALUE.fullmatch(cell):
        problem = message("formula_error", "{cell:quoted} is a formula's error value.", cell=cell)
        return BadCell(problem, phrase("Mend the formula, or type the value."))
    return None


def which_reading(cell: str, hint: str, choices: Mapping[str, Text], source: str) -> Ambiguous:
    """Asks which of its two possible values a cell has."""
    first, second = choices.values()
    text = message("which_reading", "Is {cell:quoted} {first} or {second}?", cell=cell, first=first, second=second)
    return Ambiguous(Question(text, hint, choices, source))


def flags(cells: Sequence[str]) -> Parsed[bool]:
    return parse_each(cells, lambda cell: flag(narrow(cell)))
