"""Picks the column of prices. Its header and values must speak for it: one that is merely left over is asked about."""

from __future__ import annotations

import re

from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_doubts import counts_by_one
from pfsoas.readers.prices.price_file_words import AREA, PRICE_ITSELF, words
from pfsoas.readers.prices.price_units import (
    MARKET,
    UNIT_IN_CELL,
    currency_of,
    is_price_label,
    is_quantity,
    names_prices,
    per_energy,
)
from pfsoas.readers.prices.publishers import PLAIN
from pfsoas.readers.prices.remedies import give_role
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import is_number

# Headers that say nothing either way.
PLAIN_VALUE = re.compile(r"(values?|val|werte?|valeur|valore?|wartosc|waarde|数?值|値|y|data|total)?")
# Some markets put every kind of number under one such header, and name the kind in another column.
BARE_UNIT = re.compile(r"[km]wh?")
SUM_OF_MONEY = re.compile(r"\b(costs?|kosten|amount|betrag|montant|importe|koszt|vat)\b|电费|金额")


def price_column(reader: Reader) -> Column:
    numeric = [column for column in reader.free() if holds_numbers(column)]
    pool = {column.name: column for column in reader.told("price") or _candidates(reader, numeric)}
    left = [pool[name] for name in reader.chooser.narrowed(list(pool)) if pool[name].sample]
    if not left:
        empty = message("price_column_empty", "The price column is empty.")
        problem = empty if pool else message("no_price_column", "No column holds prices.")
        remedy = phrase("Check that it is an export of published prices, or give a column the role.")
        raise InputError(Fault(problem, give_role(remedy, "price"), reader.source))
    usual = [column for column in left if reader.publisher.is_usual(column.header)]
    question = message("which_price_column", "Several columns hold prices. Which is yours?")
    chosen = reader.chooser.one_of([c.name for c in usual or left], question)
    passed_over = [c for c in numeric if c.sample and c.name not in pool and _may_be_price(c)]
    others = [c for c in numeric if c.sample and c.name != chosen and "intraday" in c.words]
    note = message("price_column", "The prices are those under '{name}'.", name=chosen)
    if others := passed_over if reader.publisher is PLAIN else others:
        names = name_some((f"'{column.name}'" for column in others), 3)
        note = message("price_column", "The prices are those under '{name}', not {others}.", name=chosen, others=names)
    reader.notes.append(note)
    return pool[chosen]


def holds_numbers(column: Column) -> bool:
    return not column.sample or column.mostly(lambda cell: is_number(UNIT_IN_CELL.sub("", cell)))


def _may_be_price(column: Column) -> bool:
    return not is_quantity(column.header) and not is_row_number(column)


def _candidates(reader: Reader, numeric: list[Column]) -> list[Column]:
    """The columns that the user selected or that their headers name; failing those, what the other texts point to."""
    possible = list(filter(_may_be_price, numeric))
    selected = set(map(fold, reader.hints.select))
    by_area = any(MARKET.fullmatch(column.words) for column in possible)  # If one is, any may be an area.
    has_energy = any(re.search(r"\b[km]wh\b", c.words) for c in numeric if c not in possible)
    named = [c for c in possible if (by_area and not _is_counter(c)) or _is_named(c, has_energy)]
    named += [c for c in possible if c not in named and reader.publisher.price and names_prices(c.header)]
    named += [c for c in numeric if c not in named and reader.publisher.is_usual(c.header)]
    named += [c for c in numeric if c not in named and fold(c.name) in selected and not AREA.search(c.words)]
    if named:
        return named
    kinds = [c.sample[0] for c in reader.grid.columns if len(c.sample) == 1 and not holds_numbers(c)]
    rows_say_so = any(map(is_price_label, kinds)) or per_energy(" ".join(kinds))
    texts = kinds + reader.grid.titles
    says_so = bool(reader.publisher.unit) or any(map(is_price_label, texts))
    says_otherwise = not rows_say_so and any(map(is_quantity, kinds if says_so else texts))
    filled = [c for c in numeric if c.sample and (c in possible or (rows_say_so and BARE_UNIT.fullmatch(c.words)))]
    varied = [column for column in filled if not _is_counter(column)]
    if len(varied) > 1 or not filled:
        return varied or possible
    if not varied and (bare := [c for c in numeric if c.sample and c not in filled and BARE_UNIT.fullmatch(c.words)]):
        raise _is_it_the_price(reader, bare[0])
    column = (varied or filled)[0]
    is_plain = bool(PLAIN_VALUE.fullmatch(column.words))
    has_money = any(currency_of(cell) or UNIT_IN_CELL.search(cell) for cell in column.sample[:3])
    speaks_for_it = is_plain or says_so or has_money or bool(currency_of(column.header))
    is_sum = has_energy and not rows_say_so and not is_plain
    is_alone = len(filled) == 1 and (says_so or (is_plain and not counts_by_one(_whole_numbers(column))))
    if (varied or is_alone) and speaks_for_it and not says_otherwise and not is_sum:
        return [column]
    raise _is_it_the_price(reader, column)


def _is_named(column: Column, has_energy: bool) -> bool:
    """Beside a column of kWh, 'Cost' is what they cost together. 'Tariff' over 1, 2, 3 numbers its periods."""
    if per_energy(column.header) or PRICE_ITSELF.search(column.words):
        return True
    is_sum = has_energy and SUM_OF_MONEY.search(words(column.header))
    return names_prices(column.header) and not is_sum and not _is_counter(column)


def _whole_numbers(column: Column) -> list[float]:
    """Nothing if some cell holds anything else."""
    cells = [cell for cell in column.cells[:500] if cell]
    return [float(cell) for cell in cells] if all(cell.isdecimal() for cell in cells) else []


def _is_counter(column: Column) -> bool:
    """Whole numbers that count rows, or that are a flag, a code or a group's number."""
    values = _whole_numbers(column)
    is_code = len(values) > 2 and (len(set(values)) == 1 or max(values) <= 4)
    return is_code or counts_by_one(values)


def _is_it_the_price(reader: Reader, column: Column) -> Ambiguous:
    text = message(
        "is_it_the_price",
        "Nothing shows that '{name}' ({examples}) holds prices of electricity. Does it?",
        name=column.name,
        examples=tuple(column.cells[:3]),
    )
    choices = {"price": phrase("Yes, these are the prices"), "ignore": phrase("No")}
    return Ambiguous(Question(text, "column", choices, reader.source, column.name))


def is_row_number(column: Column) -> bool:
    top = column.cells[:20]
    return (
        not column.header
        and len(top) > 2
        and top[0] in ("0", "1")
        and [*top] == [str(int(top[0]) + i) for i in range(len(top))]
    )
