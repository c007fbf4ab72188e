"""Gives each order's amount in the unit that a time or a price is for."""

from __future__ import annotations

import math
from collections.abc import Sequence

from pfsoas.language import message, phrase
from pfsoas.readers.orders.amounts.amount_choice import AmountChoice, Factor
from pfsoas.readers.orders.amounts.measured_cells import measures
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_values import Parser, Value
from pfsoas.readers.orders.measures import units
from pfsoas.readers.orders.measures.unit_tokens import Measure
from pfsoas.readers.orders.order_entries import Entry
from pfsoas.readers.values import is_blank


class OrderAmounts:
    """`applied` has the factors that were used, for each column of times or prices."""

    def __init__(self, tables: Sequence[Understood], by_product: bool, parser: Parser) -> None:
        self.times, self.parser = tables[0], parser
        self.choice = AmountChoice(tables, by_product, parser)
        self.applied: dict[Use, dict[tuple[Factor, ...], None]] = {}
        self._factors: dict[tuple[Measure, Measure, Use], list[Factor] | None] = {}
        self._columns: dict[Use, list[tuple[Value, Measure]]] = {}

    @property
    def took_quantity(self) -> bool:
        used = (factor.use for ways in self.applied.values() for way in ways for factor in way)
        return bool(self.choice.quantity and self.choice.quantity.use in used)

    def of(self, entry: Entry, work: Measure, asker: Use, row: int | None = None) -> float | None:
        """`row` is that of the operation, which may have an amount of its own. None comes with a fault."""
        quantity = self.choice.quantity
        counted = self._cell(entry, quantity, row)[1] if quantity else Measure()
        if (key := (work, counted, asker)) not in self._factors:
            self._factors[key] = self.choice.factors(work, counted, asker)
        if (factors := self._factors[key]) is None:
            return None
        amount = 1.0
        for factor in factors:
            value, measure = self._cell(entry, factor, row)
            if value is None or (factor.divides and value == 0):
                self._missing(entry, factor)
            if not isinstance(value, float) or (factor.divides and not value):
                return None
            if (
                factor is factors[-1]
                and not (factor.as_written or factor.divides)
                and measure.kind not in ("", work.kind)
            ):
                self._missing(entry, factor)
                return None
            scale = _scale(factor, measure, work, factor is factors[-1])
            amount = amount / (value * scale) if factor.divides else amount * value * scale
        if factors:
            self.applied.setdefault(asker, {})[tuple(factors)] = None
        # An oven that is half full takes as long as a full one.
        return float(math.ceil(amount - 1e-9)) if work.kind == "batch" and asker in self.times.uses else amount

    def _cell(self, entry: Entry, factor: Factor, row: int | None) -> tuple[Value, Measure]:
        table, use = factor.table, factor.use
        if use not in self._columns:
            self._columns[use] = list(zip(self.parser.column(table, use), measures(table, use), strict=True))
        at = row_of(entry, table, use, row if table is self.times else None)
        return (None, Measure()) if at is None else self._columns[use][at]

    def _missing(self, entry: Entry, factor: Factor) -> None:
        problem, remedy = message("quantity_missing", "The quantity is missing."), phrase("Fill it in.")
        source = entry.source_in(factor.table)
        fault = source and factor.table.grid.fault(source.index, factor.use.column, problem, remedy)
        self.parser.findings.faults.append(fault or entry.fault("order", problem, remedy))


def row_of(entry: Entry, table: Understood, use: Use, first: int | None = None) -> int | None:
    """The order's row in the table. Of several, the first whose cell in this column is filled."""
    if not (source := entry.source_in(table)):
        return None
    rows = [*([] if first is None else [first]), source.index, *source.rows.values()]
    return next((row for row in rows if not is_blank(use.column.cells[row])), source.index)


def _scale(factor: Factor, measure: Measure, work: Measure, is_last: bool) -> float:
    """Converts one of the factor's numbers. Only the last factor brings the unit of the work."""
    if factor.as_written:
        return measure.number
    per = units.parse(factor.use.column.header).per if factor.use.role == "piece_amount" else None
    scale = measure.total / (per.total if per else 1)
    if not is_last:
        return scale
    return scale * work.size if factor.divides else scale / work.size if measure.kind else scale
