"""Tells whether a sheet in the planner's own layout holds prices or orders."""

from __future__ import annotations

import re
from itertools import islice

from pfsoas.readers.orders.headers.header_meaning import exact_meaning, kind_of
from pfsoas.readers.prices.layout.price_grid import is_time
from pfsoas.readers.prices.price_file_words import (
    END,
    HOUR,
    PRICE,
    START,
    clock_span,
    hours_in_header,
    is_clock,
    is_stamp,
    is_unix_time,
    words,
)
from pfsoas.readers.prices.publishers import PLAIN, publisher_of
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_number

TOP, HEADING = 80, 12
ENERGY_UNIT = re.compile(r"[km]wh\b|千瓦时|千瓦時|元/度", re.IGNORECASE)
SERIES_ROWS = 20


def names_orders(sheet: Sheet) -> bool:
    """Whether the headers or row labels mention orders or machines."""
    labels = _labels(_top(sheet))
    named = [label for label in labels if exact_meaning(label) in ("order", "product", "quantity", "machine_name")]
    return (
        any(words(label) not in ("id", "name") for label in named) or sum(kind_of(x) == "machine" for x in labels) > 1
    )


def holds_prices(sheet: Sheet) -> bool:
    top = _top(sheet)
    labels = _labels(top)
    if publisher_of([words(label) for label in labels]) is not PLAIN:
        return True
    priced = any(PRICE.search(words(label)) for label in labels)
    per_energy = any(ENERGY_UNIT.search(label) for label in labels)
    if names_orders(sheet) and not any(ENERGY_UNIT.search(label) and "/" in label for label in labels):
        return False
    cells = {cell for row in top for cell in row if cell}
    if priced or per_energy:
        headers = [words(label) for label in labels]
        from_and_to = all(any(end.fullmatch(header) for header in headers) for end in (START, END))
        if (
            from_and_to
            or any(map(hours_in_header, top[:HEADING]))
            or any(clock_span(cell) for cell in cells if is_clock(cell))
        ):
            return True
        timed = any(map(is_time, cells)) or any(map(HOUR.search, headers))
        return timed and not has_names(top)
    # The headers do not decide it. Rows of prices begin with a time, and rows of orders do not.
    firsts = [next(filter(None, row)) for row in top]
    begun = sum(is_stamp(cell) or is_unix_time(cell) or bool(clock_span(cell)) for cell in firsts)
    is_narrow = all(sum(map(is_number, row)) <= 1 for row in top)
    return 2 * begun > len(top) and (is_narrow or begun >= SERIES_ROWS)


def has_names(top: list[list[str]]) -> bool:
    """Whether some column has a different name in each row. A short list of named tariff periods does not count."""
    body = [row for row in top if any(map(is_number, row))]
    if len(body) < SERIES_ROWS and all(sum(map(is_number, row)) == 1 and any(map(is_clock, row)) for row in body):
        return False
    names = (
        {cell for cell in cells if cell and not is_number(cell) and not is_time(cell)}
        for cells in zip(*body, strict=True)
    )
    return any(len(found) == len(body) for found in names)


def _top(sheet: Sheet) -> list[list[str]]:
    return list(islice((row for row in sheet.rows if any(row)), TOP))


def _labels(top: list[list[str]]) -> list[str]:
    return list(dict.fromkeys(cell for row in top[:HEADING] for cell in row[:100] if cell and not is_number(cell)))
