"""A column of processing times, in hours."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import quoted
from pfsoas.readers.orders.column_roles import header_meaning, header_units
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_values import HOURS, Parser, Value
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.sheets.workbook_values import StoredDuration
from pfsoas.readers.values import is_number

ONE_COLON = re.compile(r"(\d{1,6}):([0-5]\d)", re.ASCII)
MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![:a-z])(mm?|min):(ss?|se[ck])\b")


def read_times(table: Understood, use: Use, parser: Parser) -> list[Value]:
    """A rate, and a time for so many pieces, become the hours for one piece."""
    unit, origin = _unit(table, use, parser)
    cells = _with_seconds(table, use, parser)
    if units := _unit_column(table, use):
        values = _by_row(table, use, cells, units, unit, parser)
    else:
        values = parser.hours(table, use, unit, cells)
        if any(is_number(cell) for cell in use.column.sample):
            parser.time_units.add(unit)
            use.detail = f"{unit}, {origin}" if unit else ""
            if unit and origin != "as you said" and not (table.is_clean and unit == "hours"):
                parser.note(table, f"times are in {unit}, {origin}.")
    basis = header_meaning.basis(use.column.title)
    if basis == "rate":
        size = HOURS.get(unit, 1)
        use.detail = f"pieces per {unit.removesuffix('s')}"
        values = [size**2 / value if isinstance(value, float) and value else value for value in values]
    elif basis != "batch":
        values = _for_one_piece(table, use, values, parser)
    parser.work_hours += sum(value for value in values if isinstance(value, float))
    return values


def _unit(table: Understood, use: Use, parser: Parser) -> tuple[str, str]:
    told = parser.hints.time_unit
    if table.is_clean and not told and use.column.header == header_units.machine_name(use.column.header):
        return "hours", "as in the clean form"
    if unit := header_meaning.unit_of(use.column.header) or header_meaning.unit_of(use.column.group):
        if told and told != unit:
            parser.note(table, f"{quoted(use.name)} is read in {unit}, as its header says, and not in {told}.")
        return unit, "from the header"
    if told:
        return told, "as you said"
    if unit := header_units.unit_in_remarks((*table.grid.remarks, [table.grid.sheet.name])):
        return unit, "from the sheet's title or notes"
    return "", ""


def _with_seconds(table: Understood, use: Use, parser: Parser) -> Sequence[str]:
    """The cells, with 1:30 spelled 0:01:30 where it is minutes and seconds."""
    cells, title = use.column.cells, use.column.title
    stated = MINUTES_AND_SECONDS.search(title)
    if not stated and header_meaning.unit_of(title) != "minutes":
        return cells
    clocks = {c: match for c in cells if not isinstance(c, StoredDuration) and (match := ONE_COLON.fullmatch(c))}
    if clocks and not stated and not parser.hints.time_unit:
        text = f"Is {quoted(min(clocks))} in {quoted(use.name)} hours and minutes, or minutes and seconds?"
        choices = {"hours": "Hours and minutes", "minutes": "Minutes and seconds"}
        raise Ambiguous(Question(text, "time_unit", choices, table.grid.sheet.source))
    if not clocks or (not stated and parser.hints.time_unit == "hours"):
        return cells
    parser.note(table, f"{quoted(use.name)} is read as minutes:seconds.")
    spelled = {cell: f"{int(match[1]) // 60}:{int(match[1]) % 60:02}:{match[2]}" for cell, match in clocks.items()}
    return [spelled.get(cell, cell) for cell in cells]


def _unit_column(table: Understood, use: Use) -> Use | None:
    """The next one to the right, or else the last."""
    columns = table.having("time_unit")
    if not columns or header_meaning.unit_of(use.column.header):
        return None
    return next((other for other in columns if other.column.at > use.column.at), columns[-1])


def _by_row(table: Understood, use: Use, cells: Sequence[str], units: Use, usual: str, parser: Parser) -> list[Value]:
    """`usual` serves the rows that name no unit."""
    own = [header_units.unit_in_cell(cell) if cell else usual for cell in units.column.cells]
    values: list[Value] = [None] * len(cells)
    for index, cell in enumerate(units.column.cells):
        if cell and not own[index]:
            own[index], values[index] = "?", f"{cells[index]} {cell}"
            problem = f"{quoted(cell)} is not a unit of time."
            parser.findings.faults.append(table.grid.fault(index, units.column, problem, "Write h, min or s."))
    for unit in sorted(set(own) - {"?"}):
        hours = parser.hours(table, use, unit, [c if u == unit else "" for c, u in zip(cells, own, strict=True)])
        values = [h if u == unit else value for h, u, value in zip(hours, own, values, strict=True)]
        parser.time_units.add(unit)
    use.detail = f"in the units of {quoted(units.name)}"
    parser.note(table, f"times are {use.detail}.")
    return values


def _for_one_piece(table: Understood, use: Use, values: list[Value], parser: Parser) -> list[Value]:
    counts: Sequence[Value] = [float(header_units.pieces_in(use.column.title))] * len(values)
    if base := table.one("base_quantity"):
        counts = parser.column(table, base)
        parser.note(table, f"the times are divided by {quoted(base.name)}, to give those for one piece.")
        parser.findings.faults += [
            table.grid.fault(index, base.column, "The number of pieces is missing.", "Give one above zero.")
            for index, (value, count) in enumerate(zip(values, counts, strict=True))
            if value and not count
        ]
    elif set(counts) == {1}:
        return values
    return [
        value if not isinstance(value, float) else value / n if isinstance(n, float) and n else f"{value:.6g} / ?"
        for value, n in zip(values, counts, strict=True)
    ]
