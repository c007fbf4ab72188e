"""Reads researchers' instance files: a line with the numbers of orders and machines, then the times without names.

A line between them may give the number of machines in each stage.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from pfsoas.language import message
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.layout.filled_rows import Line, is_header
from pfsoas.readers.orders.layout.order_grid import Column, Grid, MachineRow, Spot, letter, whole_numbers
from pfsoas.readers.orders.layout.totals import rough_amount
from pfsoas.readers.sheets import Sheet

NUMBERS = re.compile(r"-?\d[\d.,]*( +-?\d[\d.,]*)*")
# Larger numbers are taken as numbers of machines only under a header that says so.
MOST_LIKELY_COUNT = 20


class Run(NamedTuple):
    """Consecutive lines with `width` numbers each, or lines of text if that is 0."""

    width: int
    lines: list[Line]


def find_matrices(sheet: Sheet, lines: Sequence[Line]) -> list[Grid]:
    """The matrices of times that have the size which the line above them states."""
    if not any(NUMBERS.fullmatch(" ".join(line.texts)) for line in lines[:12]):
        return []
    runs = [Run(width, list(run)) for width, run in groupby(map(_split_at_spaces, lines), _width)]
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
        return [grids[0].noting(message("rest_not_read", "what follows row {row} is not read.", row=last + 1))]
    return grids


def _instance(sheet: Sheet, runs: Sequence[Run], at: int) -> Grid | None:
    """The matrix whose sizes are `runs[at]`."""
    lines, following = runs[at].lines, list(runs[at + 1 : at + 5])
    numbers = [text for line in lines for text in line.texts]
    sizes = whole_numbers(numbers[:2]) if len(numbers) <= (5 if len(lines) == 1 else 2) else []
    caption = _take_caption(following)
    if len(sizes) != 2 or not following:
        return None
    if not (grid := _matrix(sheet, sizes, caption, following[0]) or _with_counts(sheet, sizes, following)):
        return None
    # Under a header, a short row is an order with empty cells.
    if at and not caption and not runs[at - 1].width and _is_header(sheet, runs[at - 1].lines[-1], len(grid.columns)):
        return None
    size = {"row": lines[0].at + 1, "first": sizes[0], "second": sizes[1]}
    return grid.noting(message("size_row", "row {row} is taken as the table's size, {first} by {second}.", **size))


def _take_caption(runs: list[Run]) -> str:
    return " ".join(runs.pop(0).lines[-1].texts) if runs and not runs[0].width else ""


def _with_counts(sheet: Sheet, sizes: Sequence[int], runs: Sequence[Run]) -> Grid | None:
    """The matrix, if it comes after a line with a small number for each stage."""
    counts, *rest = runs[0].lines
    following = [Run(runs[0].width, rest)] if rest else list(runs[1:])
    caption, stages = _take_caption(following), len(counts.texts)
    if not following or stages not in sizes or max(map(rough_amount, counts.texts)) > MOST_LIKELY_COUNT:
        return None
    orders, run = sum(sizes) - stages, following[0]
    is_heading = is_header(counts) and stages == run.width
    if is_heading or (len(run.lines), run.width) not in ((orders, stages), (stages, orders)):
        return None
    if not (grid := _matrix(sheet, (orders, stages), caption, run)):
        return None
    spots = [Spot(counts.row[at], sheet.source, counts.at + 1, letter(at)) for at in sorted(counts.places)]
    rows = tuple(
        MachineRow("machine_count", " ".join(counts.texts), dict(zip(places, spots, strict=True)), turned)
        for places, turned in (([column.at for column in grid.columns], False), (grid.lines, True))
        if len(places) == stages
    )
    layout = grid.layout if orders == stages else "rows" if run.width == stages else "columns"
    return replace(grid, machine_rows=rows, layout=layout)


def _is_header(sheet: Sheet, line: Line, width: int) -> bool:
    """Whether the line is the header of a table this wide, and not a title or a caption like 'jobs, machines'."""
    cells = list(filter(None, sheet.rows[line.at]))
    too_short = len(cells) < max(2, width - 1)
    if too_short or cells[0].endswith(":") or header_meaning.exact_meaning(cells[1]) == "machine_name":
        return False
    return sheet.separator != " " or 2 * line.known_headers >= len(cells)


def _split_at_spaces(line: Line) -> Line:
    """Splits a one-cell line at its spaces. Commas in a title can make a file of spaced numbers look like CSV."""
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
