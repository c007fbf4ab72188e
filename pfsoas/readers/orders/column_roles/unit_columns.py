"""Recognises the columns that give each row's unit: of a time, of a quantity or of a price."""

from __future__ import annotations

import re

from pfsoas.draft.currencies import CURRENCIES
from pfsoas.draft.text_matching import fold, narrow
from pfsoas.language import phrase
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import header_meaning, vocabulary
from pfsoas.readers.orders.headers.header_words import BRACKETS, words_of
from pfsoas.readers.orders.layout.order_grid import Column
from pfsoas.readers.orders.measures import unit_words, units
from pfsoas.readers.orders.measures.unit_tokens import MEASURES, Measure
from pfsoas.readers.orders.measures.units import Unit

QUANTITY_UNITS, PRICE_UNITS = (
    frozenset(map(fold, terms.split())) for terms in (unit_words.QUANTITY_UNITS, unit_words.PRICE_UNITS)
)
EACH = {"revenue": "unit_price", "unit_price": "unit_price", "cost": "unit_cost", "unit_cost": "unit_cost"}
RATE = phrase("a rate, beside the times")


def time_unit_of(cell: str) -> Unit | None:
    """A cell such as 'min', 's/pc' or 'kg/h'."""
    unit = units.parse("days" if fold(cell) in units.DAYS else cell, alone=True)
    is_time = unit.is_rate or (unit.top and unit.top.kind == "time")
    return unit if is_time and not unit.start and (units.is_unit(cell) or unit.per) else None


def measure_of(cell: str) -> Measure:
    """A cell that gives a quantity's unit. One that is not known is a thing of its own."""
    word = fold(cell).replace(" ", "")
    return MEASURES.get(word) or units.parse(cell, alone=True).top or Measure(units.stem(word), cell)


def price_basis_of(cell: str) -> Measure | None:
    """A cell such as '100', 'per 1000 pcs', 'kg' or '€/t'."""
    if cell == "1":
        return Measure()
    return units.parse(cell, alone=True).work or units.parse(f"€ per {cell}", alone=True).work


def holds_time_units(column: Column) -> bool:
    """Single letters (S, H) may be sizes, so they need a header like 'Unit'."""
    cells = set(column.sample)
    says = bool(set(fold(column.header).split()) & {"uom", *vocabulary.UNIT_LABELS.split()})
    return bool(cells) and all(map(time_unit_of, cells)) and (says or max(map(len, cells)) > 1)


def gives_size(use: Use, pack: str) -> bool:
    """Whether it is a column such as 'Batch size', for the pack 'batch'."""
    return pack in unit_words.PACK_SIZES and header_meaning.is_among(use.column.header, unit_words.PACK_SIZES[pack])


def settle_units(table: Understood) -> None:
    """Runs when the headers have given their roles, and before the remaining columns of numbers become machines."""
    for left, use in zip([None, *table.uses], table.uses, strict=False):
        if not use.told and use.column.filled and use.role != "time_unit" and (role := _role(table, use, left)):
            use.take(role)
    for use in table.having("revenue", "cost"):
        per_cell = any((found := units.split_cell(cell)) and found[1].work for cell in use.column.sample)
        if per_cell or (table.one("price_unit") and _is_price(use.column.header)):
            use.take(EACH[use.role])
    _settle_rates(table)


def _role(table: Understood, use: Use, left: Use | None) -> str:
    column, words = use.column, fold(BRACKETS.sub("", use.column.header))
    prices = [other for other in table.having(*EACH) if other is not use]
    after_price = left in prices
    if all(narrow(cell).lower() in CURRENCIES for cell in column.sample):
        return ""
    if words in PRICE_UNITS and (len(words) > 3 or not words.isascii() or after_price):
        # Without another column of prices, 'Price unit' may be the price of a unit.
        return "price_unit" if prices else ""
    if words in PRICE_UNITS and column.is_numeric and left and header_meaning.mentions_time(left.column.title):
        return "base_quantity" if set(column.sample) <= {"1", "10", "100", "1000"} else ""
    if prices and use.role not in ("order", "product") and all(map(_says_per, column.sample)):
        return "price_unit"
    if words in PRICE_UNITS | QUANTITY_UNITS and prices and set(column.sample) <= {"1", "10", "100", "1000"}:
        return "price_unit" if after_price or words in PRICE_UNITS else ""
    is_unit = words in QUANTITY_UNITS or (not words and all(map(units.is_unit, column.sample)))
    if is_unit and not column.is_numeric and (table.one("quantity", "pieces", "base_quantity") or _is_amount(left)):
        return "quantity_unit"
    return ""


def _says_per(cell: str) -> bool:
    """'€/kg' and 'per 100' do, but not a code such as 'ZP/12'."""
    found = re.fullmatch(r"(?i)(?:([^\d/]{0,3})/|per )[^/]+", cell)
    return bool(found and (not found[1] or narrow(found[1]).strip().lower() in CURRENCIES) and price_basis_of(cell))


def _is_price(header: str) -> bool:
    """Unlike an order's value."""
    return any(word in fold(header) for word in vocabulary.PRICES.split())


def _is_amount(use: Use | None) -> bool:
    return bool(use and (use.role in ("amount", "piece_amount") or units.AMOUNT.search(words_of(use.column.header))))


def _settle_rates(table: Understood) -> None:
    """'Output (kg/h)' gives the times only if nothing else does. Beside times, 'Air (m3/h)' may be no machine."""
    labels = [cell for use in table.having("time_unit") for cell in use.column.sample]
    rates = []
    for use in table.having("", "time", "ignore"):
        cells = [found[1] for cell in use.column.sample if (found := units.split_cell(cell))]
        is_named = header_meaning.is_among(use.column.header, unit_words.RATES)
        if is_named and any(unit and unit.is_rate for unit in (*cells, *map(time_unit_of, labels))):
            use.take("time")
            rates.append(use)
        elif use.role != "ignore" and units.parse(use.column.header).is_rate:
            rates.append(use)
    timed = [use for use in table.having("", "time", "machine") if header_meaning.mentions_time(use.column.title)]
    is_rated = any(units.parse(use.column.header).work for use in timed if use not in rates)
    for use in rates if any(use not in rates and not use.parts.marks - {"run", "planned"} for use in timed) else ():
        work = units.parse(use.column.header).work
        if use.role == "time":
            use.take("ignore", RATE)
        elif work and work.kind in units.PHYSICAL and not (is_rated or header_meaning.is_machine(use.column.header)):
            use.take("ignore", RATE)
            use.doubt = "machine"


def unit_column_of(table: Understood, use: Use) -> Use | None:
    """The column with the units of a quantity or another amount: the next one, or else one that no other has."""
    after = dict(zip(table.uses, table.uses[1:], strict=False))
    columns = table.having("quantity_unit")
    if after.get(use) in columns:
        return after[use]
    taken = {after.get(other) for other in table.uses if _is_amount(other)}
    free = [column for column in columns if column not in taken]
    return free[0] if free and use.role in ("quantity", "pieces", "base_quantity") else None
