"""Lists a sheet's rows that are not empty, and tells whether one could be a header."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.layout.order_grid import counts_up, is_value, whole_numbers
from pfsoas.readers.orders.measures import units
from pfsoas.readers.sheets import Sheet

NAMING = ("order", "product", "machine_name", "step")


class Line:
    """A row that is not empty."""

    __slots__ = ("after_gap", "at", "has_values", "row", "texts")

    def __init__(self, at: int, row: Sequence[str], after_gap: bool) -> None:
        self.at, self.row, self.after_gap = at, row, after_gap
        self.texts = list(filter(None, row))
        self.has_values = any(map(is_value, reversed(self.texts)))

    @property
    def places(self) -> frozenset[int]:
        return frozenset(at for at, cell in enumerate(self.row) if cell)

    def is_like(self, other: Line) -> bool:
        return list(map(is_value, self.row)) == list(map(is_value, other.row))

    @property
    def known_headers(self) -> int:
        return sum(bool(header_meaning.meaning(text) or header_meaning.is_machine(text)) for text in self.texts)


def lines_of(sheet: Sheet) -> list[Line]:
    rows = _with_corner([row.copy() for row in sheet.rows] if sheet.merged else list(sheet.rows))
    for (top, left), (bottom, right) in sheet.merged:
        if right > left:
            continue
        for row in rows[top + 1 : bottom + 1]:
            if any(row) and left < len(row):
                row[left] = rows[top][left]
    return [Line(at, row, at > 0 and not any(rows[at - 1])) for at, row in enumerate(rows) if any(row)]


def _with_corner(rows: list[list[str]]) -> list[list[str]]:
    """'Jobs', alone in a column to the left of the jobs' numbers, becomes their header."""
    for left in range(min(len(rows[0]) - 2, 10) if rows else 0):
        filled = list(islice((at for at, row in enumerate(rows) if row[left]), 2))
        if not filled:
            continue
        top, *others = filled
        word, above = rows[top][left], rows[top - 1]
        fits_above = top and not above[left + 1] and above[left + 2]
        if fits_above and not others and header_meaning.exact_meaning(word) in NAMING:
            rows[top] = [*rows[top][:left], "", *rows[top][left + 1 :]]
            rows[top - 1] = [*above[: left + 1], word, *above[left + 2 :]]
        break
    return rows


def is_header(line: Line) -> bool:
    if not line.has_values:
        return True
    values = [text for text in line.texts if is_value(text)]
    words = [text for text in line.texts if not is_value(text)]
    counting = counts_up(values) and whole_numbers(values)[0] <= 1
    if not words:  # Programs head columns 0, 1, 2 or 1, 2, 3. A short run from 1 could be times instead.
        return counting and (len(values) >= 5 or not whole_numbers(values)[0])
    if len(line.texts) > 2 and header_meaning.exact_meaning(line.texts[0]) in NAMING:
        return len(set(values)) == len(values)
    if counting and all(header_meaning.meaning(word) for word in words):
        return True
    known = [w for w in words if len(w) > 1 and header_meaning.exact_meaning(w) and not units.is_unit(w)]
    return len(words) > 2 * len(values) and 2 * len(known) >= len(words)
