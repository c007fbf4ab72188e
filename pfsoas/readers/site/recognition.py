"""Tells a meter or solar file from prices and orders."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.readers.prices.layout.price_grid import Column
from pfsoas.readers.prices.price_file_words import PRICE, words
from pfsoas.readers.prices.price_units import MARKET, divisor_in
from pfsoas.readers.prices.publishers import PLAIN, publisher_of
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheet_kind import has_names, names_orders
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.site.power_columns import POWERS, holds_numbers, unit_cells
from pfsoas.readers.site.power_words import COST, TARIFF, is_money, may_be_power, role_in, units_in
from pfsoas.readers.site.site_reader import dated_grid

TOP = 200


def power_headers(sheet: Sheet, hints: Hints) -> list[str]:
    """The names of the sheet's columns if it holds meter or solar readings; otherwise none.

    A price file may have a column of load, and a meter file one of costs. So a price decides, and a cost does not.
    """
    if not (grid := dated_grid(replace(sheet, rows=sheet.rows[:TOP], merged=()))):
        return []
    names = [column.name for column in grid.columns]
    told = {hints.column.get(name) for name in names}
    if told & {*POWERS, "price"}:
        return [] if "price" in told else names
    headers = [words(text) for text in (*grid.titles, *(column.header for column in grid.columns))]
    rows = [list(row) for row in zip(*(column.cells for column in grid.columns), strict=True)]
    if publisher_of(headers) is not PLAIN or names_orders(sheet) or (rows[1:] and has_names(rows)):
        return []
    numeric = list(filter(holds_numbers, grid.columns))
    in_cells = " ".join(unit_cells(grid, *numeric))
    powers = [column for column in numeric if may_be_power(column.header)]
    if hints.expected == "site" and any(units_in(column.header) for column in powers):
        return names
    if not powers or any(map(_is_price, numeric)) or is_money(in_cells):
        return []
    # Some markets put prices under 'MW', and say so only in another column.
    texts = (text for column in grid.columns if column not in numeric for text in (column.header, *column.sample[:3]))
    says_price = any(PRICE.search(TARIFF.sub("", words(text))) and not COST.search(words(text)) for text in texts)
    if says_price and not any(role_in(column.header) for column in powers):
        return []
    if any(units_in(column.header) for column in powers) or units_in(in_cells):
        return names
    if any(is_money(title) and divisor_in(title) for title in grid.titles):
        return []
    labels = [*(column.header for column in powers), *grid.titles, sheet.name]
    is_named = any((role_in(label) or units_in(label)) and not is_money(label) for label in labels)
    is_priced = any(map(is_money, [sheet.name, *grid.titles, *(column.header for column in numeric)]))
    return names if (is_named and not is_priced) or hints.expected == "site" else []


def _is_price(column: Column) -> bool:
    is_cost = COST.search(column.words) and not divisor_in(column.header.replace("cent", ""))
    return bool(MARKET.fullmatch(column.words)) or (is_money(column.header) and not is_cost)
