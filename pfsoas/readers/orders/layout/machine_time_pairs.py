"""Turns rows of pairs, each a machine and its time, into a row for each operation."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from itertools import takewhile

from pfsoas.language import message
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_parts import parts_of
from pfsoas.readers.orders.layout.order_grid import Column, Grid, whole_numbers
from pfsoas.readers.orders.measures import units

MOST_TIMES = 4


def pairs_to_operations(grid: Grid) -> Grid:
    """A table without such pairs is returned unchanged."""
    pairs = _numbered_pairs(grid) if grid.header_line is None else _named_pairs(grid)
    pairs = [pair for pair in pairs if not all(map(grid.hides, pair))]
    if len(pairs) < 2:
        return grid
    places = [(i, pair) for i in range(len(grid.lines)) for pair in pairs if pair[0].cells[i] or pair[1].cells[i]]
    if not places:
        return grid
    paired = {column for pair in pairs for column in pair}
    others = [column for column in grid.columns if column not in paired]
    if not any(header_meaning.meaning(column.header) in ("order", "product") for column in others):
        if others and others[0].at < pairs[0][0].at:
            others[0] = replace(others[0], header=others[0].header or "Order")
        else:
            others.insert(0, Column("Order", [str(number + 1) for number in range(len(grid.lines))], 0))
    columns = [replace(column, cells=[column.cells[index] for index, _ in places]) for column in others]
    for side, header in enumerate(("Machine", *(_time_header(pairs[0][0], column) for column in pairs[0][1:]))):
        columns.append(Column(header, [pair[side].cells[index] for index, pair in places], pairs[0][side].at))
    grid = replace(grid, columns=tuple(columns), lines=[grid.lines[index] for index, _ in places], layout="operations")
    return grid.noting(message("machine_time_pairs", "each row is read as pairs of a machine and its time."))


def _unnumbered(header: str) -> str:
    return re.sub(r"[ _]?\d+", "", header, count=1).strip()


def _time_header(place: Column, time: Column) -> str:
    repeats = bool(place.header) and time.header.startswith(place.header)
    return (
        f"Time ({time.header.removeprefix(place.header).strip(' ()')})"
        if repeats
        else _unnumbered(time.header) or "Time"
    )


def _named_pairs(grid: Grid) -> list[tuple[Column, ...]]:
    """'Machine 1', 'Time 1', 'Machine 2', 'Time 2'. A pair may have further times, such as 'Setup 1'."""
    pairs = []
    for at, place in enumerate(grid.columns):
        if header_meaning.exact_meaning(_unnumbered(place.header)) in ("machine_name", "step"):
            times = list(takewhile(partial(_is_time, place), grid.columns[at + 1 : at + 1 + MOST_TIMES]))
            pairs += [(place, *times)] if times else []
    headers = [[_unnumbered(time.header) for time in pair[1:]] for pair in pairs]
    size = min(map(len, headers), default=0)
    return [pair[: size + 1] for pair in pairs] if len({tuple(names[:size]) for names in headers}) == 1 else []


def _is_time(place: Column, column: Column) -> bool:
    """Its header may repeat that of the machines' names, as 'Op 1 hours' does beside 'Op 1'."""
    header = _unnumbered(column.header)
    if not place.is_numeric and column.header.startswith(place.header) and units.unit_of(column.header):
        return True
    parts = parts_of(header)
    return header_meaning.exact_meaning(header) == "time" or (bool(parts.marks) and not parts.key)


def _numbered_pairs(grid: Grid) -> list[tuple[Column, ...]]:
    """The pairs of a table without a header, where every second number is a machine's, counted from 0 or 1."""
    columns = grid.columns[len(grid.columns) % 2 :]
    places, count = columns[::2], len(columns) // 2
    rows = zip(*(column.cells for column in places), strict=True)
    counts = (list(range(count)), list(range(1, count + 1)))
    if len(grid.lines) > 1 and all(sorted(whole_numbers(row)) in counts for row in rows):
        return list(zip(places, columns[1::2], strict=True))
    return []
