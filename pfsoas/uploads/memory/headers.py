"""Finds the headers by which a file is recognised again. Its name, its titles and its rows play no part."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from pfsoas.errors import InputError
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.prices.price_file_words import is_stamp
from pfsoas.readers.prices.prices_reader import sheets_in
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_duration, is_moment, is_number
from pfsoas.uploads.memory.answers import Header

MOST_ROWS, TITLE_ROWS, LABEL_COLUMNS = 2000, 30, 4
HOURS_IN_A_ROW = 12
UNNAMED = re.compile(r"(^|: )(column|row) \w+$")


def sheets_of(file: File, encoding: str) -> list[Sheet]:
    try:
        return sheets_in(*file, encoding)[0]
    except InputError:  # Reading it will say why.
        return []


def headers_of(sheets: Sequence[Sheet], columns: Sequence[str], turned: bool = False) -> tuple[Header, ...]:
    """The lines that gave a reading's `columns` their names. A file without a header has none."""
    if not (names := [_tidy(name) for name in columns if not UNNAMED.search(name)]):
        return ()
    whole, text = {own for name in names for own in (name, name.rpartition(": ")[2])}, f" {' | '.join(names)} "

    def is_named(cell: str) -> bool:
        """A name may be made of two cells, one above the other. An empty cell is never one."""
        return cell in whole or (f" {cell} " in text and _is_word(cell))

    found: list[Header] = []
    for sheet in sheets:
        for cells in _rows(sheet):
            if (named := set(filter(is_named, cells))) and len(named) > max(1, len(set(cells) - {""}) / 2):
                found.append(Header(cells))
        if turned:
            labels = max((tuple(filter(is_named, cells)) for cells in _columns(sheet)), key=len, default=())
            found += [Header(labels, turned=True)] * (len(labels) > 1)
    if not found and len(sheets) == 1:
        found = _reshaped_header(sheets[0])
    return tuple(replace(header, sheets=sheets_with(header, sheets)) for header in dict.fromkeys(found))


def sheets_with(header: Header, sheets: Sequence[Sheet]) -> tuple[str, ...]:
    if header.turned:
        return tuple(s.name for s in sheets if any(set(header.cells) <= set(cells) for cells in _columns(s)))
    first = next(filter(None, header.cells), "")
    return tuple(sheet.name for sheet in sheets if header.cells in _rows(sheet, first.partition(" ")[0]))


def _reshaped_header(sheet: Sheet) -> list[Header]:
    """For a table whose columns the reader makes itself, such as one with a column for each hour."""
    widest = max(islice(_rows(sheet), TITLE_ROWS), key=lambda cells: len(set(cells) - {""}), default=())
    cells = [cell for cell in widest if cell]
    if len(cells) < 2 or not _is_word(cells[0]) or any(map(is_stamp, cells)):
        return []
    is_of_hours = len(set(cells)) == len(cells) > HOURS_IN_A_ROW and cells[1].lstrip("0")[:1] in ("", "1", ":", "-")
    return [Header(widest)] if is_of_hours or all(map(_is_word, cells)) else []


def _rows(sheet: Sheet, holding: str = "") -> Iterator[tuple[str, ...]]:
    """Without the empty cells at the end, whose number depends on the sheet's other rows."""
    for row in sheet.rows[:MOST_ROWS]:
        if any(row) and (not holding or any(holding in cell for cell in row)):
            last = max(at for at, cell in enumerate(row) if cell)
            yield tuple(map(_tidy, row[: last + 1]))


def _columns(sheet: Sheet) -> Iterator[tuple[str, ...]]:
    filled = (cells for cells in zip(*sheet.rows[:MOST_ROWS], strict=True) if any(cells))
    return (tuple(map(_tidy, cells)) for cells in islice(filled, LABEL_COLUMNS))


def _tidy(cell: str) -> str:
    return " ".join(cell.split())


def _is_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not (is_number(cell) or is_moment(cell) or is_duration(cell))
