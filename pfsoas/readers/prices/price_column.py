"""Converts the column of prices to prices per kWh. Each row may state a unit of its own."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import NUMBER, BadCell
from pfsoas.draft.currencies import same_currency
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase, sentences
from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_choice import holds_numbers, price_column
from pfsoas.readers.prices.price_doubts import size_doubts
from pfsoas.readers.prices.price_file_words import has_no_price
from pfsoas.readers.prices.price_units import (
    UNIT_IN_CELL,
    UNIT_NAMES,
    currency_of,
    divisor_in,
    highest_price,
    is_quantity,
    per_energy,
    settle_unit,
)
from pfsoas.readers.prices.remedies import DOWNLOAD_AGAIN
from pfsoas.readers.values import number_text, numbers

UNIT_HEADER = re.compile(
    r"((price|preis) ?)?(units?( of measure| name)?|uom|einheit|unite|unidad|unita|jednostka|单位"
    r"|currency|wahrung|devise|moneda|waluta|币种)"
)


def read_price_column(reader: Reader) -> tuple[list[str], str]:
    """Each row's price per kWh as clean text (empty if it has none, as typed if it is faulty), and their currency."""
    column = price_column(reader)
    cells, units = _cells_and_units(reader, column)
    parsed = numbers(cells, reader.grid.sheet, reader.hints)
    reader.notes += parsed.notes
    stated = list(dict.fromkeys(unit for unit, cell in zip(units, cells, strict=True) if cell))
    labels = _labels(reader, column, stated)
    _check_one_currency(reader, stated)
    currency = parsed.currency or next(filter(None, map(currency_of, labels.values())), "")
    currency = reader.publisher.currency or currency if currency in ("", "$") else currency
    # A few rows may state another unit than the header, which then holds for the rest.
    overruled = [column.header, *filter(per_energy, stated)] if "" in stated else []
    if any(len(set(map(divisor_in, texts)) - {0}) > 1 for texts in (stated, overruled)):
        divisors = _own_divisors(reader, cells, units, column)
        reader.uses[column.name] = "price", sentences(currency, phrase("in each row's unit"))
    else:
        divisor = settle_unit(labels, [v for v in parsed.values if v is not None], reader.source, reader.notes)
        divisors = [divisor] * len(cells)
        reader.uses[column.name] = "price", sentences(currency, UNIT_NAMES[divisor])
    prices, highest = [], highest_price(currency)
    for index, (value, divisor) in enumerate(zip(parsed.values, divisors, strict=True)):
        if value is not None and abs(value) > highest * divisor:
            problem = message(
                "price_too_high",
                "{cell:quoted} {unit} is far above any electricity price.",
                cell=cells[index],
                unit=sentences(currency, UNIT_NAMES[divisor]),
            )
            remedy = sentences(phrase("Check the unit. Excel may also have damaged it."), DOWNLOAD_AGAIN)
            parsed.bad[index] = BadCell(problem, remedy)
        elif value is not None:
            prices.append(value / divisor)
            cells[index] = number_text(prices[-1])
    reader.notes += size_doubts(prices, currency)
    for index, bad in sorted(parsed.bad.items()):
        reader.add_fault(bad.problem, bad.remedy, index, column.name)
        if NUMBER.fullmatch(cells[index]):  # Add the unit, in English, or it would be read as a price per kWh.
            cells[index] = " ".join(filter(None, (cells[index], currency, UNIT_NAMES[divisors[index]].template)))
    return cells, currency


def _cells_and_units(reader: Reader, column: Column) -> tuple[list[str], list[str]]:
    """Each row's number, and all that the row says about its unit: behind the number, or in other columns."""
    cells = ["" if has_no_price(cell) else cell for cell in column.cells]
    beside = [
        other.cells
        for other in reader.grid.columns
        if reader.hints.column.get(other.name) != "ignore"
        and not holds_numbers(other)
        and (UNIT_HEADER.fullmatch(other.words) or other.mostly(per_energy))
    ]
    behind = {cell: found for cell in set(cells) if (found := UNIT_IN_CELL.search(cell))}
    own = [re.sub("^p$", "pence", behind[cell][0].strip()) if cell in behind else "" for cell in cells]
    units = [" ".join(filter(None, texts)) for texts in zip(own, *beside, strict=True)]
    return [cell[: behind[cell].start()] if cell in behind else cell for cell in cells], units


def _check_one_currency(reader: Reader, units: Sequence[str]) -> None:
    found = list(filter(None, map(currency_of, units)))
    if other := next((currency for currency in found if not same_currency(currency, found[0])), ""):
        problem = message("mixed_price_units", "The prices are in both {one} and {two}.", one=found[0], two=other)
        raise InputError(Fault(problem, phrase("Keep the rows of one of them."), reader.source))


def _own_divisors(reader: Reader, cells: Sequence[str], units: Sequence[str], column: Column) -> list[int]:
    divisors = {unit: divisor_in(unit) or divisor_in(column.header) for unit in set(units)}
    for index, unit in enumerate(units):
        if cells[index] and not divisors[unit]:
            problem = message("row_without_unit", "This price has no unit, and the other rows' units differ.")
            remedy = phrase("Give it one, such as EUR/MWh.")
            raise InputError(Fault(problem, remedy, reader.source, reader.grid.numbers[index], column.name))
    reader.notes.append(message("units_by_row", "The rows' units differ. Each price is converted from its own."))
    return [divisors[unit] or 1 for unit in units]


def _labels(reader: Reader, column: Column, in_rows: list[str]) -> dict[Message, str]:
    """Texts that may name the unit and currency, keyed by where they were found. The most reliable comes first."""
    return {
        phrase("your choice"): reader.hints.unit,
        phrase("the header"): column.header,
        phrase("the cells"): " ".join(in_rows),
        phrase("the title"): " ".join(t for t in reader.grid.titles if divisor_in(t) and not is_quantity(t)),
        reader.publisher.custom: reader.publisher.unit,
    }
