"""Finds units and scales (minutes, per 100 pieces, thousands of euros) in headers, titles and cells."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.text_matching import fold
from pfsoas.readers.orders.column_roles import header_meaning, units, vocabulary
from pfsoas.readers.values import time_unit_in
from pfsoas.readers.values.duration_cells import UNITS

NO_UNIT = re.compile(rf"\d ?(?:{units.HOUR_WORDS})\b|'s\b")  # '8 h shift' and "Tom's" do not set the unit
COUNTED = re.compile(rf"(?i)(?<=\d) ?(?:{units.PIECE}|st|stück|pièces?|uds)\.?$")


def machine_name(header: str) -> str:
    """The header without its unit."""

    def keep(match: re.Match[str]) -> str:
        is_unit = units.unit_of(f"x {match[0]}") or ":" in match[0] or units.basis(match[0])
        return "" if is_unit else match[0]

    name = header_meaning.BRACKETS.sub(keep, " ".join(header.split()))
    return re.sub(r"(?i)(?:[ ,]+in)?[ _,/]+(?:min|mins|minutes|hrs?|hours|sec|seconds)$", "", name).strip() or header


def unit_in_remarks(remarks: Sequence[Sequence[str]]) -> str:
    """The one unit that titles and notes give the times, as in 'Times in minutes' or 'Time unit', then 'm'."""
    cells = [cell for line in remarks for cell in line]
    labels = {fold(label) for label in vocabulary.UNIT_LABELS.split()}
    found = set()
    for cell, following in zip(cells, [*cells[1:], ""], strict=False):
        if fold(cell) in labels:
            word = fold(following)
            found.add(UNITS.get(word) or {"m": "minutes", "j": "days", "d": "days"}.get(word, ""))
        elif not NO_UNIT.search(cell.lower()) and header_meaning.meaning(cell) in ("", "time"):
            found.add(time_unit_in(cell))
    found.discard("")
    return found.pop() if len(found) == 1 else ""


def unit_in_cell(cell: str) -> str:
    """For a column that gives each row's unit of time."""
    word = fold(cell)
    return UNITS.get(word) or ("days" if word in units.DAYS else "")


def pieces_in(header: str) -> int:
    """100 for 'min/100 pcs'."""
    match = re.search(rf"{units.PER}([1-9]\d*) ?{units.PIECE}\b", units.slashed(header))
    return int(match[1]) if match else 1


def money_scale(header: str) -> float:
    """1000 for 'Value (k€)'."""
    return next((scale for pattern, scale in vocabulary.SCALES.items() if re.search(pattern, header.lower())), 1.0)


def bare_count(cell: str) -> str:
    """'10 pcs' without its unit."""
    return COUNTED.sub("", cell) if COUNTED.search(cell) else cell  # A StoredNumber must keep its type.


def date_order(header: str) -> str:
    """'day-first' for 'Due (DD/MM/YYYY)'."""
    match = re.search(r"(?i)(?<![a-z/.-])(?:(dd|tt|jj)[/.-]mm|mm[/.-]dd)[/.-][yjar]{2}", header)
    return "" if not match else "day-first" if match[1] else "month-first"
