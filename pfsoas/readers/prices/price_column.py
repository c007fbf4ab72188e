"""Which column holds the prices, and what they come to per kWh."""

from __future__ import annotations

import re

from pfsoas.draft.cell_parsers import NUMBER, BadCell, quoted
from pfsoas.draft.loose_text import fold
from pfsoas.errors import Fault, InputError, name_some
from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import AREA, DOWNLOAD_AGAIN, PRICE, has_no_price
from pfsoas.readers.prices.price_units import (
    MARKET,
    UNIT_NAMES,
    currency_of,
    divisor_in,
    highest_price,
    names_prices,
    settle_unit,
)
from pfsoas.readers.prices.publishers import PLAIN
from pfsoas.readers.values import is_number, number_text, numbers

NOT_A_PRICE = re.compile(r"\b([kmg]wh?|id|nr|no|index|unnamed|version|volume|demand|load|consumption|verbrauch)\b")
UNIT_IN_CELL = re.compile(r"(?<=\d)\s*(?:[^\d\s.,]*\s*/\s*[km]wh|ct|cents?|p)$", re.IGNORECASE)


def read_price_column(reader: Reader) -> tuple[list[str], str]:
    """Each row's price per kWh as clean text (empty if it has none, as typed if it is faulty), and their currency."""
    column, grid = _price_column(reader), reader.grid
    cells = ["" if has_no_price(cell) else cell for cell in column.cells]
    in_cells = {found[0].strip() for cell in column.sample if (found := UNIT_IN_CELL.search(cell))}
    if len(in_cells) == 1:
        cells = [cell.removesuffix(min(in_cells)).strip() for cell in cells]
    parsed = numbers(cells, grid.sheet, reader.hints)
    reader.notes += parsed.notes
    labels = _labels(reader, column, [re.sub("^p$", "pence", unit) for unit in in_cells])
    currency = parsed.currency or next(filter(None, map(currency_of, labels.values())), "")
    currency = reader.publisher.currency or currency if currency in ("", "$") else currency
    values = [value for value in parsed.values if value is not None]
    divisor = settle_unit(labels, values, currency, reader.source, reader.notes)
    unit, highest = f"{currency} {UNIT_NAMES[divisor]}".strip(), highest_price(currency) * divisor
    reader.uses[column.name] = "price", unit
    texts = {value: number_text(value / divisor) for value in set(values)}
    for index, value in enumerate(parsed.values):
        if value is not None and abs(value) > highest:
            problem = f"{quoted(cells[index])} {unit} is far above any electricity price."
            parsed.bad[index] = BadCell(problem, f"Check the unit. Excel may also have damaged it. {DOWNLOAD_AGAIN}")
        elif value is not None:
            cells[index] = texts[value]
    for index, bad in sorted(parsed.bad.items()):
        reader.faults.append(Fault(bad.problem, bad.remedy, reader.source, grid.numbers[index], column.name))
        if NUMBER.fullmatch(cells[index]):  # It must not pass for a price per kWh.
            cells[index] += f" {unit}"
    return cells, currency


def _labels(reader: Reader, column: Column, in_cells: list[str]) -> dict[str, str]:
    """The texts that may name unit and currency, by where they stand, the most telling first."""
    for other in reader.free():
        if re.fullmatch(r"(price )?(units?|einheit|currency|wahrung|单位)", other.words):
            if len(other.sample) > 1:
                problem = f"The prices are in both {other.sample[0]} and {other.sample[1]}."
                raise InputError(Fault(problem, "Keep the rows of one of them.", reader.source, column=other.name))
            in_cells = in_cells + other.sample
    return {
        "your choice": reader.hints.unit,
        "the header": column.header,
        "the cells": " ".join(in_cells),
        "the title": " ".join(title for title in reader.grid.titles if divisor_in(title) and not _is_quantity(title)),
        f"the custom of {reader.publisher.name}": reader.publisher.unit,
    }


def _is_quantity(header: str) -> bool:
    """Such as 'Load (MWh)', as against 'EUR/MWh'."""
    priced = PRICE.search(fold(header)) or currency_of(header) or divisor_in(header) == 100
    return (
        not priced
        and not re.search(r"(/|per|pro|je) ?[km]wh", header.lower())
        and bool(NOT_A_PRICE.search(fold(header)))
    )


def _price_column(reader: Reader) -> Column:
    def holds_numbers(column: Column) -> bool:
        return not column.sample or column.mostly(lambda cell: is_number(UNIT_IN_CELL.sub("", cell)))

    numeric = [column for column in reader.free() if holds_numbers(column)]
    possible = [column for column in numeric if not _is_quantity(column.header) and not _counts_rows(column)]
    selected = set(map(fold, reader.hints.select))
    by_area = any(MARKET.fullmatch(column.words) for column in possible)  # Then the others may be areas as well.
    named = [c for c in possible if by_area or names_prices(c.header)]
    named += [c for c in numeric if c not in named and fold(c.name) in selected and not AREA.search(c.words)]
    pool = {c.name: c for c in reader.told("price") or (named if any(c.sample for c in named) else named or possible)}
    left = [pool[name] for name in reader.chooser.narrowed(list(pool)) if pool[name].sample]
    if not left:
        remedy = "Check that it is an export of published prices, or give a column the role (--column 'NAME=price')."
        raise InputError(
            Fault(f"{'The price column is empty' if pool else 'No column holds prices'}.", remedy, reader.source)
        )
    usual = [column for column in left if reader.publisher.price and re.search(reader.publisher.price, column.words)]
    chosen = reader.chooser.one_of([c.name for c in usual or left], "Several columns hold prices. Which is yours?")
    others = [f"'{c.name}'" for c in possible if c.sample and c.name not in pool and reader.publisher is PLAIN]
    rather_than = f", not {name_some(others, 3)}" if others else ""
    reader.notes.append(f"The prices are those under '{chosen}'{rather_than}.")
    return pool[chosen]


def _counts_rows(column: Column) -> bool:
    top = column.cells[:20]
    return (
        not column.header
        and len(top) > 2
        and top[0] in ("0", "1")
        and [*top] == [str(int(top[0]) + i) for i in range(len(top))]
    )
