"""Gives a draft a later start, with every other time still meaning the same moment."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft import cell_parsers
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.changes.edits import with_setting
from pfsoas.draft.column_kinds import TIMES
from pfsoas.draft.columns import DOWNTIME
from pfsoas.draft.tables import Draft, Table
from pfsoas.model.clock import Clock


def with_later_start(draft: Draft, clock: Clock, to: int) -> Draft:
    """Hours from the start become dates, and stops that are over are dropped.

    Past rows of a series stay: its last week gives the estimate for the hours after its end.
    """
    for name, table in draft.tables.items():
        for column in draft.form(name).columns.values():
            if column.kind in TIMES and any(map(_is_offset, cells := table.column(column.name))):
                table = table.with_column(column.name, [_as_date(cell, clock) for cell in cells])
                draft = draft.with_table(name, table)
    if "downtime" in draft.tables:
        draft = draft.with_table("downtime", _without_past_stops(draft.table("downtime"), clock, to))
    return with_setting(draft, "start", moment_cell(clock, to))


def _is_offset(cell: str) -> bool:
    return bool(cell_parsers.NUMBER.fullmatch(cell.strip()))


def _as_date(cell: str, clock: Clock) -> str:
    return moment_cell(clock, cell_parsers.time(cell.strip(), clock)) if _is_offset(cell) else cell


def _without_past_stops(stops: Table, clock: Clock, to: int) -> Table:
    ends = (DOWNTIME.columns["to"].parse(cell.strip(), clock) for cell in stops.column("to"))
    rows = tuple(row for row, end in zip(stops.rows, ends, strict=True) if end > to)
    return stops if rows == stops.rows else replace(stops, rows=rows, row_numbers=())
