"""Parses a table with a row for each start. It may hold years of rows, and is needed again after every edit."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pfsoas.draft import cell_parsers
from pfsoas.draft.column_kinds import Kind, TableForm
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case.checked_rows import Findings, rows_of
from pfsoas.errors import Fault
from pfsoas.language import message, phrase
from pfsoas.model.clock import Clock, Floats, Ints

START_WITH_OFFSET = re.compile(r"20\d\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?[+-]\d\d:\d\d", re.ASCII)


class SeriesRows(NamedTuple):
    starts: Ints
    values: dict[str, Floats]  # for each declared column that the table has; NaN where the cell is empty
    numbers: list[int]


def series_rows(table: Table, form: TableForm, clock: Clock, findings: Findings) -> SeriesRows | None:
    """None if there are faults, or no rows."""
    rows, found = _parse(table, table.source, table.row_numbers, form, clock)
    findings.faults += found.faults
    findings.notes += found.notes
    return rows if rows.numbers and not found.faults else None


@lru_cache(maxsize=8)
def _parse(
    table: Table, source: str, row_numbers: tuple[int, ...], form: TableForm, clock: Clock
) -> tuple[SeriesRows, Findings]:
    """`source` and `row_numbers` are passed for the cache's key, since tables compare equal without them."""
    findings, origin = Findings(), clock.origin.timestamp()
    names = [name for name in form.columns if name != "start" and name in table.columns]
    parsers = [cell_parsers.number if form.columns[name].kind is Kind.PRICE else cell_parsers.amount for name in names]
    plain = bool(names) and table.columns == ("start", *names)
    entries = [_quickly(row, parsers, origin) if plain else None for row in table.rows]
    others = [index for index, entry in enumerate(entries) if not entry and any(map(str.strip, table.rows[index]))]
    rest = replace(table, rows=tuple(table.rows[i] for i in others), row_numbers=tuple(map(table.row_number, others)))
    for row, index in zip(rows_of(rest, form, findings), others, strict=False):
        parsed = row.value("start", clock), [row.get(*each, np.nan) for each in zip(names, parsers, strict=True)]
        entries[index] = parsed if row.sound else None
    numbers = [table.row_number(index) for index, entry in enumerate(entries) if entry]
    starts = np.array([entry[0] for entry in entries if entry], np.int64)
    for index in np.flatnonzero(starts[1:] <= np.maximum.accumulate(starts)[:-1]).tolist():
        problem = message("not_later", "This is not later than the row above.")
        remedy = phrase(
            "Sort the rows by time and remove repeats. Where the clocks go back, add offsets such as +01:00."
        )
        findings.faults.append(Fault(problem, remedy, source, numbers[index + 1], "start"))
    values = {name: np.array([entry[1][at] for entry in entries if entry]) for at, name in enumerate(names)}
    return SeriesRows(starts, values, numbers), findings


def _quickly(
    row: Sequence[str], parsers: Sequence[Callable[[str], float]], origin: float
) -> tuple[int, list[float]] | None:
    """A fast path for valid rows in the form that the readers write. None for any other row."""
    try:
        if START_WITH_OFFSET.fullmatch(row[0]):
            values = [parse(cell) for parse, cell in zip(parsers, row[1:], strict=True)]
            return int(datetime.fromisoformat(row[0]).timestamp() - origin), values
    except ValueError:
        pass
    return None
