"""Researchers' instance files: a line with the numbers of orders and machines, then the times without names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from pfsoas.readers.orders.column_roles import header_meaning
from pfsoas.readers.orders.layout.filled_rows import Line
from pfsoas.readers.orders.layout.order_grid import Column, Grid, whole_numbers
from pfsoas.readers.sheets import Sheet

NUMBERS = re.compile(r"-?\d[\d.,]*( +-?\d[\d.,]*)*")


class Run(NamedTuple):
    """Consecutive lines with `width` numbers each, or lines of text if that is 0."""

    width: int
    lines: list[Line]


def find_matrices(sheet: Sheet, lines: Sequence[Line]) -> list[Grid]:
    """Only those whose shape bears out their line of sizes."""
    if not any(NUMBERS.fullmatch(" ".join(line.texts)) for line in lines[:12]):
        return []
    runs = [Run(width, list(run)) for width, run in groupby(map(_spread, lines), _width)]
    at = 0 if runs[0].width else 1
    # With two machines the sizes look like any other row.
    if runs[at].width == 2 and not (at and _is_header(sheet, runs[0].lines[-1], 2)):
        sizes, *rest = runs[at].lines
        runs[at : at + 1] = [Run(2, [sizes]), Run(2, rest)] if rest else [runs[at]]
    grids: list[Grid] = []
    for at, run in enumerate(runs):
        if run.width and (grid := _instance(sheet, runs, at)):
            grids.append(grid)
        elif run.width and not grids:
            return []
    if len(grids) == 1 and (last := grids[0].lines[-1]) < lines[-1].at:
        return [grids[0].noting(f"what follows row {last + 1} is not read.")]
    return grids


def _instance(sheet: Sheet, runs: Sequence[Run], at: int) -> Grid | None:
    """The matrix whose sizes are `runs[at]`."""
    lines, following = runs[at].lines, list(runs[at + 1 : at + 3])
    numbers = [text for line in lines for text in line.texts]
    sizes = whole_numbers(numbers[:2]) if len(numbers) <= (5 if len(lines) == 1 else 2) else []
    caption = " ".join(following.pop(0).lines[-1].texts) if following and not following[0].width else ""
    if len(sizes) != 2 or not following or not (grid := _matrix(sheet, sizes, caption, following[0])):
        return None
    # Under a header, a short row is an order with empty cells.
    if at and not caption and not runs[at - 1].width and _is_header(sheet, runs[at - 1].lines[-1], len(grid.columns)):
        return None
    return grid.noting(f"row {lines[0].at + 1} is taken as the table's size, {sizes[0]} by {sizes[1]}.")


def _is_header(sheet: Sheet, line: Line, width: int) -> bool:
    """Of a table this wide: not a title, nor 'jobs, machines' over the sizes."""
    cells = list(filter(None, sheet.rows[line.at]))
    if (
        len(cells) < max(2, width - 1)
        or cells[0].endswith(":")
        or header_meaning.exact_meaning(cells[1]) == "machine_name"
    ):
        return False
    return sheet.separator != " " or 2 * line.known >= len(cells)


def _spread(line: Line) -> Line:
    """A title with commas makes a file's separator the comma, although spaces separate its numbers."""
    return Line(line.at, line.texts[0].split(), line.after_gap) if len(line.texts) == 1 else line


def _width(line: Line) -> int:
    return len(line.texts) if NUMBERS.fullmatch(" ".join(line.texts)) else 0


def _matrix(sheet: Sheet, sizes: Sequence[int], caption: str, run: Run) -> Grid | None:
    first, second = sizes
    captioned = header_meaning.meaning(caption) == "time"
    if caption and not captioned and len(caption.split()) >= run.width:  # A header.
        return None
    shape = len(run.lines), run.width
    if shape == (second, first) and first >= second:
        layout = "columns" if first > second or captioned else "unsure"
    elif shape == (first, second) and first > second:
        layout = "rows"
    elif shape in ((first, second), (second, first), (first, 2 * second)):
        layout = ""
    else:
        return None
    if len({line.places for line in run.lines}) > 1:
        return None
    columns = [Column("", [line.row[at] for line in run.lines], at) for at in sorted(run.lines[0].places)]
    return Grid(sheet, tuple(columns), [line.at for line in run.lines], None, layout=layout)
