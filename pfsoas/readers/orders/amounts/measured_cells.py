"""Reads a column of amounts, each with the unit that its cell, a column of units or the header gives."""

from __future__ import annotations

from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_roles.unit_columns import measure_of, unit_column_of
from pfsoas.readers.orders.column_values import Value
from pfsoas.readers.orders.measures import units
from pfsoas.readers.orders.measures.unit_tokens import Measure
from pfsoas.readers.values import is_blank


class Rated(float):
    """Hours for one of what `work` measures, without its count. `row` is where the table of times gives it."""

    work: Measure
    row: int


def rated(value: Value, work: Measure | None, row: int) -> Value:
    if not isinstance(value, float) or not work:
        return value
    result = Rated(value / work.number)
    result.work, result.row = work._replace(number=1.0), row
    return result


def header_measure(use: Use) -> Measure:
    """What a column of amounts counts or measures, as far as its header says."""
    top = units.parse(use.column.header).top or units.parse(use.column.title).top
    is_size = (
        use.role in ("quantity", "pieces", "base_quantity") and top and top.kind == "batch" and top.name[-1] != "s"
    )
    return top if top and top.kind not in ("time", "money", "order", "shift") and not is_size else Measure()


def measures(table: Understood, use: Use) -> list[Measure]:
    usual, labels = header_measure(use), unit_column_of(table, use)
    known = {cell: measure_of(cell) for cell in set(labels.column.filled)} if labels and not usual.kind else {}
    found = []
    for row, cell in enumerate(use.column.cells):
        own = units.split_cell(cell)
        label = labels.column.cells[row] if labels and known else ""
        if own and own[1].top:
            found.append(own[1].top)
        else:
            found.append(usual if is_blank(label) else known[label]._replace(number=known[label].number * usual.number))
    return found
