"""Reads a column of processing times into hours."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import says_no
from pfsoas.language import Text, message, phrase
from pfsoas.readers.orders.column_roles import header_units, units
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_values import HOURS, NOT_ALLOWED, Parser, Value
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.sheets.workbook_values import StoredDuration
from pfsoas.readers.values import is_number
from pfsoas.readers.values.duration_cells import UNIT_LABELS

ONE_COLON = re.compile(r"(\d{1,6}):([0-5]\d)", re.ASCII)
MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![:a-z])(mm?|min):(ss?|se[ck])\b")

AS_TOLD = phrase("as you said")
RATES = {
    "hours": phrase("pieces per hour"), "minutes": phrase("pieces per minute"),
    "seconds": phrase("pieces per second"), "days": phrase("pieces per day"),
}  # fmt: skip


def read_times(table: Understood, use: Use, parser: Parser) -> list[Value]:
    """A rate (pcs/h) or a time for several pieces (min/100 pcs) is converted to hours for one piece."""
    unit, origin = _unit(table, use, parser)
    ruled_out = {cell for cell in set(use.column.cells) if len(cell) > 1 and says_no(cell)}
    cells = ["" if cell in ruled_out else cell for cell in _with_seconds(table, use, parser)]
    if labels := _unit_column(table, use):
        values = _by_row(table, use, cells, labels, unit, parser)
    else:
        values = parser.hours(table, use, unit, cells)
        if any(is_number(cell) for cell in use.column.sample):
            parser.time_units.add(unit)
            use.detail = phrase("{unit}, {origin}", unit=UNIT_LABELS[unit], origin=origin) if unit else ""
            if unit and origin != AS_TOLD and not (table.is_clean and unit == "hours"):
                parser.note(table, message("time_unit", "times are in {unit}.", unit=use.detail))
    basis = "batch" if use.role == "setup" else units.basis(use.column.title)
    if basis == "rate":
        size = HOURS.get(unit, 1)
        use.detail = RATES.get(unit, "")
        values = [size**2 / value if isinstance(value, float) and value else value for value in values]
    elif basis != "batch":
        values = _for_one_piece(table, use, values, parser)
    parser.work_hours += sum(value for value in values if isinstance(value, float))
    return [NOT_ALLOWED if cell in ruled_out else value for cell, value in zip(use.column.cells, values, strict=True)]


def _unit(table: Understood, use: Use, parser: Parser) -> tuple[str, Text]:
    told = parser.hints.time_unit
    if table.is_clean and not told and use.column.header == header_units.machine_name(use.column.header):
        return "hours", phrase("as in the clean form")
    if unit := units.unit_of(use.column.header) or units.unit_of(use.column.group):
        if told and told != unit:
            about = {"name": use.name, "unit": UNIT_LABELS[unit], "told": UNIT_LABELS[told]}
            note = message(
                "header_unit", "{name:quoted} is read in {unit}, as its header says, and not in {told}.", **about
            )
            parser.note(table, note)
        return unit, phrase("from the header")
    if told:
        return told, AS_TOLD
    if unit := header_units.unit_in_remarks((*table.grid.remarks, [table.grid.sheet.name])):
        return unit, phrase("from the sheet's title or notes")
    return "", ""


def _with_seconds(table: Understood, use: Use, parser: Parser) -> Sequence[str]:
    """The cells, with 1:30 spelled 0:01:30 where it is minutes and seconds."""
    cells, title = use.column.cells, use.column.title
    stated = MINUTES_AND_SECONDS.search(title)
    if not stated and units.unit_of(title) != "minutes":
        return cells
    clocks = {c: match for c in cells if not isinstance(c, StoredDuration) and (match := ONE_COLON.fullmatch(c))}
    if clocks and not stated and not parser.hints.time_unit:
        text = message(
            "which_clock_unit",
            "Is {cell:quoted} in {name:quoted} hours and minutes, or minutes and seconds?",
            cell=min(clocks),
            name=use.name,
        )
        choices = {"hours": phrase("Hours and minutes"), "minutes": phrase("Minutes and seconds")}
        raise Ambiguous(Question(text, "time_unit", choices, table.grid.sheet.source))
    if not clocks or (not stated and parser.hints.time_unit == "hours"):
        return cells
    parser.note(table, message("minutes_and_seconds", "{name:quoted} is read as minutes:seconds.", name=use.name))
    spelled = {cell: f"{int(match[1]) // 60}:{int(match[1]) % 60:02}:{match[2]}" for cell, match in clocks.items()}
    return [spelled.get(cell, cell) for cell in cells]


def _unit_column(table: Understood, use: Use) -> Use | None:
    """The column that gives these times' units: the nearest on the right, or else the last."""
    columns = table.having("time_unit")
    if not columns or units.unit_of(use.column.header):
        return None
    return next((other for other in columns if other.column.at > use.column.at), columns[-1])


def _by_row(table: Understood, use: Use, cells: Sequence[str], labels: Use, usual: str, parser: Parser) -> list[Value]:
    """Reads each row in its own unit, or in `usual` if it names none."""
    own = [header_units.unit_in_cell(cell) if cell else usual for cell in labels.column.cells]
    values: list[Value] = [None] * len(cells)
    for index, cell in enumerate(labels.column.cells):
        if cell and not own[index]:
            own[index], values[index] = "?", f"{cells[index]} {cell}"
            problem = message("not_a_time_unit", "{cell:quoted} is not a unit of time.", cell=cell)
            parser.findings.faults.append(table.grid.fault(index, labels.column, problem, phrase("Write h, min or s.")))
    for unit in sorted(set(own) - {"?"}):
        hours = parser.hours(table, use, unit, [c if u == unit else "" for c, u in zip(cells, own, strict=True)])
        values = [h if u == unit else value for h, u, value in zip(hours, own, values, strict=True)]
        parser.time_units.add(unit)
    use.detail = phrase("in the units of {name:quoted}", name=labels.name)
    parser.note(table, message("unit_column", "times are in the units of {name:quoted}.", name=labels.name))
    return values


def _for_one_piece(table: Understood, use: Use, values: list[Value], parser: Parser) -> list[Value]:
    counts: Sequence[Value] = [float(header_units.pieces_in(use.column.title))] * len(values)
    if base := table.one("base_quantity"):
        counts = parser.column(table, base)
        note = message(
            "base_quantity", "the times are divided by {name:quoted}, to give those for one piece.", name=base.name
        )
        parser.note(table, note)
        problem = message("pieces_missing", "The number of pieces is missing.")
        parser.findings.faults += [
            table.grid.fault(index, base.column, problem, phrase("Give one above zero."))
            for index, (value, count) in enumerate(zip(values, counts, strict=True))
            if value and not count
        ]
    elif set(counts) == {1}:
        return values
    return [
        value if not isinstance(value, float) else value / n if isinstance(n, float) and n else f"{value:.6g} / ?"
        for value, n in zip(values, counts, strict=True)
    ]
