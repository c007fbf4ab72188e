"""Finds totals, and rows that describe the machines, so that they are not read as orders or machines."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from pfsoas.draft.text_matching import fold
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.layout.filled_rows import NAMING
from pfsoas.readers.orders.layout.order_grid import Column, Grid, counts_up, is_value, shape, whole_numbers
from pfsoas.readers.values import is_moment

NO_ORDER = (
    "total", "statistic", "ignore", "setup", "due", "deadline", "release", "quantity", "revenue", "machine_name",
    "step",
)  # fmt: skip
NAMES = (*NAMING, "counter")


def drop_totals(grid: Grid) -> Grid:
    labels = [row[0] or next(filter(None, row), "") for row in zip(*(c.cells for c in grid.columns), strict=True)]
    amounts = [c for c in grid.columns if c.is_numeric and header_meaning.meaning(c.header) not in NAMES]
    found = {index for index, label in enumerate(labels) if _is_total(grid, index, label)}
    found |= _rows_about_machines(grid, labels, found)
    if header_meaning.is_clean(column.header for column in grid.columns):
        deadlines = next(column.cells for column in grid.columns if column.header.lower() == "deadline")
        found = {index for index in found if not deadlines[index]}
    rest = [index for index in range(len(labels)) if index not in found]
    if len(rest) > 2 and not _has_name(grid, rest[-1]) and _is_unnamed_sum(amounts, labels, rest):
        found.add(rest[-1])
    if not found or len(found) == len(labels):
        return grid
    rows = name_some(phrase("{place} ({cell:quoted})", place=grid.place_of(i), cell=labels[i]) for i in sorted(found))
    note = message("totals_left_out", "left out as a total or remark, not an order: {rows}.", rows=rows)
    return grid.without(found).noting(note)


def _is_total(grid: Grid, index: int, label: str) -> bool:
    if label[-1:].isdigit() and not label.lower().startswith(("total ", "subtotal ", "sum ")):
        return False
    meaning = header_meaning.meaning(label)
    if (meaning not in NO_ORDER and not header_meaning.is_total(label)) or _has_own_text(grid, index, label):
        return False
    if header_meaning.is_total(label) or label.endswith((":", "：")):
        return True
    if meaning != "total":
        return False
    rest = header_meaning.TOTAL.sub("", fold(label)).strip()
    amounts = [column for column in grid.columns if column.is_numeric]
    return bool(header_meaning.exact_meaning(rest)) or any(_ends_a_sum(column, index) for column in amounts)


def _has_own_text(grid: Grid, index: int, label: str) -> bool:
    """A row with a date or a word of its own is an order, even for a customer called Total."""
    others = [column.cells[index] for column in grid.columns if column.cells[index] not in ("", label)]
    return any(is_moment(cell) or (not is_value(cell) and cell.isalpha()) for cell in others)


def _rows_about_machines(grid: Grid, labels: Sequence[str], totals: set[int]) -> set[int]:
    """Rows such as 'Power (kW)' above or below the orders. One known word is enough if the orders have codes."""
    rows = [index for index in range(len(labels)) if index not in totals]
    unknown = (labels[index] for index in rows[:200] if header_meaning.meaning(labels[index]) not in NO_ORDER)
    coded = all(len(label) == 1 or "0" in shape(label) for label in unknown)
    letters = header_meaning.lettered(labels)

    def describes(index: int) -> bool:
        label = labels[index]
        if label in letters or (len(label) == 1 and label.isupper()) or any(map(str.isdigit, label)):
            return False
        meaning = header_meaning.meaning(label) if coded else header_meaning.exact_meaning(label)
        could_be_a_part = not coded and meaning in ("ignore", "machine_name", "step") and label.isalpha()
        if could_be_a_part and not header_meaning.WITHIN["ignore"].search(fold(label)):
            return False
        return meaning in NO_ORDER and not _has_own_text(grid, index, label)

    above = (index for index in takewhile(describes, rows) if header_meaning.meaning(labels[index]) != "statistic")
    return {*above, *takewhile(describes, reversed(rows))}


def _has_name(grid: Grid, index: int) -> bool:
    """Whether the row has a number in a column of order or machine numbers, which nobody adds up."""
    return any(is_value(c.cells[index]) and header_meaning.meaning(c.header) in NAMES for c in grid.columns if c.header)


def _ends_a_sum(column: Column, index: int) -> bool:
    values = _amounts(column.cells[: index + 1])
    return bool(values[-1] and np.isclose(values[-2::-1].cumsum()[1:], values[-1], rtol=1e-3).any())


def _is_unnamed_sum(amounts: Sequence[Column], labels: Sequence[str], rest: Sequence[int]) -> bool:
    """Whether the last row is the sum of the others, in too many columns for chance."""
    *above, last = rest
    named = not is_value(labels[last])
    if named and shape(labels[last]) == shape(labels[above[-1]]) and (len(above) < 4 or "0" in shape(labels[last])):
        return False
    unnamed = is_value(labels[last]) and not is_value(labels[above[-1]])
    filled = [_amounts(column.cells) for column in amounts if column.cells[last] and not counts_up(column.cells)]
    sums = sum(values[last] > 0 and np.isclose(values[above].sum(), values[last], rtol=1e-3) for values in filled)
    if unnamed:
        return sums > len(filled) / 2
    return sums == len(filled) > 1 and len(above) * sums >= 6


def is_sum_of(column: Column, others: Sequence[Column], fewest_rows: int) -> bool:
    if len(others) < 2 or len(column.cells) < fewest_rows:
        return False
    total = sum(_amounts(other.cells[:200]) for other in others)
    return bool(np.any(total) and np.allclose(total, _amounts(column.cells[:200]), rtol=1e-3))


def is_far_larger(column: Column, others: Sequence[Column]) -> bool:
    """Whether its least amount is ten times the greatest of most others, as with a drawing number or money.

    Whole numbers beside fractions, such as a hardness or a temperature, need only be five times as large.
    """
    least = _amounts(column.sample).min() if len(column.sample) > 1 else 0
    is_odd = whole_numbers(column.sample) and not any(whole_numbers(other.sample) for other in others)
    if least < 100 and not is_odd:
        return False
    smaller = sum(0 < (5 if is_odd else 10) * _amounts(other.sample).max(initial=0) <= least for other in others)
    return 2 * smaller > len(others)


def _amounts(cells: Sequence[str]) -> NDArray[np.float64]:
    return np.array([rough_amount(cell) for cell in cells])


@lru_cache(maxsize=1 << 16)
def rough_amount(cell: str) -> float:
    """The cell as a number, or 0. Unlike the real parsers it never asks a question, as the table may go unused."""
    try:
        parts = [float(part) for part in cell.replace(",", ".").split(":")[:3]]
    except ValueError:
        return 0.0
    return sum((part / 60**at for at, part in enumerate(parts) if abs(part) < 1e15), 0.0)
