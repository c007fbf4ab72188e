"""Finds the tables in a sheet, among titles, notes and empty rows and columns."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.size_checks import check_order_rows, check_tables
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.headers import header_meaning, machine_words
from pfsoas.readers.orders.headers.header_parts import parts_of
from pfsoas.readers.orders.layout.filled_rows import Line, lines_of
from pfsoas.readers.orders.layout.kinds_of_time import kinds_to_columns
from pfsoas.readers.orders.layout.machine_rows import machine_row_in
from pfsoas.readers.orders.layout.machine_time_pairs import pairs_to_operations
from pfsoas.readers.orders.layout.order_grid import Column, Grid, counts_up, is_value, letter
from pfsoas.readers.orders.layout.research_instances import find_matrices
from pfsoas.readers.orders.layout.row_blocks import Block, blocks_of, is_unit_cell
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_blank


def find_tables(sheet: Sheet) -> list[Grid]:
    check_order_rows(sheet.source, sum(map(any, sheet.rows)))
    lines = lines_of(sheet)
    if matrices := find_matrices(sheet, lines):
        return [pairs_to_operations(grid) for grid in matrices]
    blocks = blocks_of(lines)
    check_tables(sheet.source, len(blocks))
    used = {line.at for block in blocks for line in (*block.head, *block.body)}
    remarks = [line for line in lines if line.at not in used]
    titles = [_title(block, remarks) for block in blocks]
    grids = []
    for block, title in zip(blocks, titles, strict=True):
        own = tuple(line.texts for line in remarks if line is title or line not in titles)
        grids += [replace(g, remarks=own, title=title.texts[0] if title else "") for g in _grids(sheet, block)]
    if len(grids) == 1:
        about = {line: row for line in remarks if (row := machine_row_in(line, grids[0]))}
        grids = [replace(grids[0], machine_rows=tuple(about.values()))]
        remarks = [line for line in remarks if line not in about]
    if remarks:
        rows = [phrase("{row} ({text:quoted})", row=line.at + 1, text=" ".join(line.texts)) for line in remarks]
        note = message("titles", "rows taken as titles or notes, and not read: {rows}.", rows=name_some(rows, 6))
        grids = [grid.noting(note) for grid in grids]
    return [kinds_to_columns(pairs_to_operations(grid)) for grid in grids]


def _title(block: Block, remarks: Sequence[Line]) -> Line | None:
    top = (block.head or block.body)[0].at
    return next((line for line in reversed(remarks) if 0 < top - line.at <= 2 and len(line.texts) == 1), None)


def _grids(sheet: Sheet, block: Block) -> list[Grid]:
    width = len(block.body[0].row)
    names, groups = _header(block.head, width)
    by_column = list(zip(*(line.row for line in block.body), strict=True))
    used = [at for at in range(width) if names[at] or any(by_column[at])]
    if len(used) > 2 and all(names[at] for at in used[:-1]) and _lacks_corner(names, by_column, used):
        names = ["", *names[:-1]]
    columns = [Column(names[at], by_column[at], at, groups[at]) for at in used]
    return [_grid(sheet, block, part) for part in _side_by_side(columns)]


def _side_by_side(columns: Sequence[Column]) -> list[list[Column]]:
    """A second column of orders starts a table of its own, beyond an empty column or under the same header.

    So does a list of machines beyond an empty column.
    """
    parts = [[columns[0]]]
    for index, (left, column) in enumerate(itertools.pairwise(columns), 1):
        if column.at > left.at + 1 and any(c.is_numeric for c in parts[-1]) and _lists_machines(columns[index:]):
            return [*parts, list(columns[index:])]
        named = header_meaning.exact_meaning(column.header) in ("order", "product")
        apart = column.at > left.at + 1 or column.header == columns[0].header
        if named and apart and len(parts[-1]) > 1 and column is not columns[-1] and _repeats_meaning(column, parts[0]):
            parts.append([])
        parts[-1].append(column)
    return parts


def _lists_machines(columns: Sequence[Column]) -> bool:
    first, *others = columns
    named = header_meaning.exact_meaning(first.header) in ("machine_name", "step") and not first.is_numeric
    if any(header_meaning.meaning(column.header) == "time" for column in others):
        return named and len(set(first.filled)) == len(first.filled) > 1  # one route for all orders
    described = any(machine_words.meaning(c.header) for c in others) or machine_words.places_machines(
        [column.header for column in columns]
    )
    return named and described


def _repeats_meaning(column: Column, others: Sequence[Column]) -> bool:
    return header_meaning.meaning(column.header) in (header_meaning.meaning(other.header) for other in others)


def _grid(sheet: Sheet, block: Block, columns: Sequence[Column]) -> Grid:
    aside = _side_notes(columns) if block.head else []
    grid = Grid(
        sheet,
        tuple(column for column in columns if column not in aside),
        [line.at for line in block.body],
        block.head[-1].at if block.head else None,
    )
    if empty := {index for index, row in enumerate(zip(*(c.cells for c in grid.columns), strict=True)) if not any(row)}:
        grid = grid.without(empty) if len(empty) < len(grid.lines) else grid
    if aside:
        at = letter(aside[0].at)
        note = message("side_notes", "what stands beside the table, from column {letter} on, is not read.", letter=at)
        grid = grid.noting(note)
    if not block.head:
        return grid.noting(message("table_without_header", "the table has no header."))
    if all(map(is_value, block.head[-1].texts)):
        row = block.head[-1].at + 1
        return grid.noting(
            message("numbers_as_header", "row {row} only counts up, and is taken as the header.", row=row)
        )
    return grid


def _header(head: Sequence[Line], width: int) -> tuple[list[str], list[str]]:
    """Each column's name with its unit, and the text that spans it from above."""
    names, groups = [""] * width, [""] * width
    for line in head:
        above, spanning = names.copy(), ""
        # If this row names all columns, nothing shows where a header above ends but that names stop repeating.
        alone = {text for text, count in Counter(line.texts).items() if count == 1}
        names_all = not names[min(line.places)] and len(alone) < len(set(line.texts))
        for at, text in enumerate(line.row):
            if names_all and text in alone and header_meaning.meaning(text):
                spanning = ""
            top = groups[at] if parts_of(groups[at]).marks else ""  # 'Actual' over 'Saw' over 'Run'
            spanning = f"{top} {above[at]}".strip() if above[at] else spanning
            if not text or text == above[at] or is_blank(text):
                continue
            if above[at] and is_unit_cell(text):
                names[at] = f"{above[at]} ({text.strip('()[]')})"
            else:
                names[at], groups[at] = " ".join(text.split()), spanning
    return names, groups


def _lacks_corner(names: Sequence[str], by_column: Sequence[Sequence[str]], used: Sequence[int]) -> bool:
    """Some programs write no header cell over the row names, so that the header stands one column to the left."""
    if names[used[-1]]:
        return False
    first, last = by_column[used[0]], by_column[used[-1]]
    has_names = counts_up(first) or not any(map(is_value, first))
    corner = names[used[0]]
    return all(last) and has_names and bool(header_meaning.kind_of(corner) or header_meaning.is_machine(corner))


def _side_notes(columns: Sequence[Column]) -> list[Column]:
    """Notes or a list of machines beside the table: text beyond an empty column that does not match its rows."""
    for index, (left, column) in enumerate(itertools.pairwise(columns), 1):
        beside = index > 1 and column.at > left.at + 1 and any(c.is_numeric for c in columns[:index])
        if beside and column.filled and not column.is_numeric and not any(map(is_value, column.sample)):
            meaning = header_meaning.meaning(column.header)
            other_length = not meaning and len(column.filled) < len(column.cells)
            if other_length or (meaning == "machine_name" and len(set(column.filled)) == len(column.filled)):
                return list(columns[index:])
    return []
