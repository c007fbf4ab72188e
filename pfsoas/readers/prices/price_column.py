"""Finds the column of prices and converts them to prices per kWh."""

from __future__ import annotations

import re

from pfsoas.draft.cell_parsers import NUMBER, BadCell
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import AREA, PRICE, has_no_price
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
from pfsoas.readers.prices.remedies import DOWNLOAD_AGAIN, give_role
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
    unit, highest = sentences(currency, UNIT_NAMES[divisor]), highest_price(currency) * divisor
    reader.uses[column.name] = "price", unit
    texts = {value: number_text(value / divisor) for value in set(values)}
    for index, value in enumerate(parsed.values):
        if value is not None and abs(value) > highest:
            problem = message(
                "price_too_high",
                "{cell:quoted} {unit} is far above any electricity price.",
                cell=cells[index],
                unit=unit,
            )
            remedy = sentences(phrase("Check the unit. Excel may also have damaged it."), DOWNLOAD_AGAIN)
            parsed.bad[index] = BadCell(problem, remedy)
        elif value is not None:
            cells[index] = texts[value]
    for index, bad in sorted(parsed.bad.items()):
        reader.add_fault(bad.problem, bad.remedy, index, column.name)
        if NUMBER.fullmatch(cells[index]):  # Add the unit, in English, or it would be read as a price per kWh.
            cells[index] = " ".join(filter(None, (cells[index], currency, UNIT_NAMES[divisor].template)))
    return cells, currency


def _labels(reader: Reader, column: Column, in_cells: list[str]) -> dict[Message, str]:
    """Texts that may name the unit and currency, keyed by where they were found. The most reliable comes first."""
    for other in reader.free():
        if re.fullmatch(r"(price )?(units?|einheit|currency|wahrung|单位)", other.words):
            if len(other.sample) > 1:
                one, two = other.sample[:2]
                problem = message("mixed_price_units", "The prices are in both {one} and {two}.", one=one, two=two)
                raise InputError(
                    Fault(problem, phrase("Keep the rows of one of them."), reader.source, column=other.name)
                )
            in_cells = in_cells + other.sample
    return {
        phrase("your choice"): reader.hints.unit,
        phrase("the header"): column.header,
        phrase("the cells"): " ".join(in_cells),
        phrase("the title"): " ".join(
            text for text in reader.grid.titles if divisor_in(text) and not _is_quantity(text)
        ),
        reader.publisher.custom: reader.publisher.unit,
    }


def _is_quantity(header: str) -> bool:
    """True for a header such as 'Load (MWh)', false for 'EUR/MWh'."""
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
    possible = [column for column in numeric if not _is_quantity(column.header) and not is_row_number(column)]
    selected = set(map(fold, reader.hints.select))
    by_area = any(MARKET.fullmatch(column.words) for column in possible)  # If one is, any may be an area.
    named = [c for c in possible if by_area or names_prices(c.header)]
    named += [c for c in numeric if c not in named and fold(c.name) in selected and not AREA.search(c.words)]
    pool = {c.name: c for c in reader.told("price") or (named if any(c.sample for c in named) else named or possible)}
    left = [pool[name] for name in reader.chooser.narrowed(list(pool)) if pool[name].sample]
    if not left:
        empty = message("price_column_empty", "The price column is empty.")
        problem = empty if pool else message("no_price_column", "No column holds prices.")
        remedy = phrase("Check that it is an export of published prices, or give a column the role.")
        raise InputError(Fault(problem, give_role(remedy, "price"), reader.source))
    usual = [column for column in left if reader.publisher.price and re.search(reader.publisher.price, column.words)]
    question = message("which_price_column", "Several columns hold prices. Which is yours?")
    chosen = reader.chooser.one_of([c.name for c in usual or left], question)
    others = [f"'{c.name}'" for c in possible if c.sample and c.name not in pool and reader.publisher is PLAIN]
    note = message("price_column", "The prices are those under '{name}'.", name=chosen)
    if others:
        note = message(
            "price_column",
            "The prices are those under '{name}', not {others}.",
            name=chosen,
            others=name_some(others, 3),
        )
    reader.notes.append(note)
    return pool[chosen]


def is_row_number(column: Column) -> bool:
    top = column.cells[:20]
    return (
        not column.header
        and len(top) > 2
        and top[0] in ("0", "1")
        and [*top] == [str(int(top[0]) + i) for i in range(len(top))]
    )
