"""Finds the table in a sheet of prices: its titles, its header and its rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pfsoas.draft.currencies import currency_in
from pfsoas.readers.prices import price_file_words
from pfsoas.readers.prices.price_units import divisor_in
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_number

Line = tuple[int, list[str]]  # a row's number in the file, and its cells

TOP = 60
SAMPLE = 60


@dataclass(frozen=True, eq=False)
class Column:
    """`header` is as in the file, and may be empty. `name` is unique and never empty."""

    name: str
    header: str
    cells: Sequence[str]

    @property
    def words(self) -> str:
        return price_file_words.words(self.header)

    @cached_property
    def sample(self) -> list[str]:
        """Distinct filled cells: the first three, then evenly spaced ones, which may all be at one time of day."""
        filled = [cell for cell in dict.fromkeys(self.cells) if not price_file_words.has_no_price(cell)]
        return filled[:3] + filled[3 :: len(filled) // SAMPLE + 1]

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.sample) > len(self.sample)


@dataclass(frozen=True)
class Grid:
    """`numbers` are the rows' numbers in the file. `skipped` lists rows below the header that hold no data."""

    sheet: Sheet
    titles: list[str]
    columns: list[Column]
    numbers: list[int]
    skipped: list[int]

    def keeping(self, keep: Sequence[bool]) -> Grid:
        rows = [index for index, kept in enumerate(keep) if kept]
        columns = [replace(column, cells=[column.cells[index] for index in rows]) for column in self.columns]
        return replace(self, columns=columns, numbers=[self.numbers[index] for index in rows])


def is_time(cell: str) -> bool:
    return price_file_words.is_stamp(cell) or price_file_words.is_clock(cell) or price_file_words.is_unix_time(cell)


def grid_of(sheet: Sheet, lines: list[Line]) -> Grid | None:
    """None if no column holds times. The column with the most times, the anchor, shows which rows are data."""
    top = [row for _, row in lines[:TOP]]
    test = is_time if any(is_time(cell) for row in top[len(top) // 2 :] for cell in row) else is_number
    counts = Counter(at for row in top for at, cell in enumerate(row) if test(cell))
    if not counts:
        return None
    anchor = min(counts, key=lambda at: (-counts[at], at))
    first = _first_row(top, anchor, test)
    header, titles = _header(top[:first], anchor)
    body, skipped = [], []
    dated_once_a_day = 4 * counts[anchor] < len(top) - first
    for number, row in lines[first:]:
        timed = row[anchor][:1].isdigit() or (any(map(str.isdigit, row[anchor])) and test(row[anchor]))
        if timed or (dated_once_a_day and not row[anchor] and sum(map(is_number, row)) > 1):
            body.append((number, row))
        elif row not in top[:first]:
            skipped.append(number)
    if not body:
        return None
    header = header or [""] * len(top[0])
    columns: dict[str, Column] = {}
    for at, (text, cells) in enumerate(zip(header, zip(*(row for _, row in body), strict=True), strict=True), 1):
        name = f"{text} (column {at})" if text in columns else text or f"column {at}"
        if text or any(cells):
            columns[name] = Column(name, text, cells)
    return Grid(sheet, titles, list(columns.values()), [number for number, _ in body], skipped)


def _first_row(top: list[list[str]], anchor: int, test: Callable[[str], bool]) -> int:
    """The first row of data. Titles may hold dates too, so it must follow every row of words above the prices."""
    timed = [at for at, row in enumerate(top) if test(row[anchor])]
    first = timed[0]
    for at, row in enumerate(top[: timed[-1]]):
        if sum(
            any(is_number(cell) for i, cell in enumerate(top[above]) if i != anchor) for above in timed if above < at
        ):
            break
        if sum(map(bool, row)) > 1 and not any(is_number(cell) or is_time(cell) for cell in row):
            first = next(below for below in timed if below > at)
    return first


def _is_unit(cell: str) -> bool:
    return bool(
        divisor_in(cell) or currency_in(cell) or re.fullmatch(r"\W*([km]?(wh?|va[r]?h?)|[va%]|°c)\W*", cell.lower())
    )


def _header(above: list[list[str]], anchor: int) -> tuple[list[str], list[str]]:
    """Returns the headers and the titles above them. A second line of headers that holds units is joined on."""
    above = list(above)
    titles: list[str] = []
    while above and not any(cell for at, cell in enumerate(above[-1]) if at != anchor and (at or not anchor)):
        titles += filter(None, above.pop())
    if not above:
        return [], titles
    header = above.pop()
    if above and len(set(filter(None, above[-1]))) > 1 and not any(map(is_time, above[-1])):
        of_units = all(_is_unit(cell) for at, cell in enumerate(header) if cell and at != anchor)
        lies_under = all(upper or not cell for upper, cell in zip(above[-1], header, strict=True))
        if header[anchor] in ("", above[-1][anchor]) or (of_units and lies_under):
            header = [" ".join(dict.fromkeys(pair)).strip() for pair in zip(above.pop(), header, strict=True)]
    return [" ".join(cell.split()) for cell in header], titles + [cell for row in above for cell in row if cell]
