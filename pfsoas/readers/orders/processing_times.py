"""Reads a column of processing times into hours."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pfsoas.draft.cell_parsers import says_no
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, message, phrase
from pfsoas.readers.orders.amounts.measured_cells import measures, rated
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_roles.unit_columns import gives_size, time_unit_of
from pfsoas.readers.orders.column_values import NOT_ALLOWED, ONE_UNIT, Parser, Value
from pfsoas.readers.orders.measures import header_units, units
from pfsoas.readers.orders.measures.unit_tokens import HOURS, Measure
from pfsoas.readers.orders.measures.units import Unit
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.sheets.workbook_values import StoredDuration
from pfsoas.readers.values import is_duration, is_number
from pfsoas.readers.values.duration_cells import MAYBE_UNKNOWN, UNIT_LABELS, is_not_needed

ONE_COLON = re.compile(r"(\d{1,6}):([0-5]\d)", re.ASCII)
MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![:a-z])(mm?|min):(ss?|se[ck])\b")
NAMES_RATE = re.compile(f"(?:{units.RATE.pattern})$")

AS_TOLD = phrase("as you said")
WHOLE_ORDER = Measure("order")
SPANS = {"hours": phrase("hour"), **ONE_UNIT}


def read_times(table: Understood, use: Use, parser: Parser) -> list[Value]:
    """In hours. A rate (kg/h) or a time for some amount (min/100 pcs) gives `Rated` hours for one kg or piece."""
    usual, origin = _unit(table, use, parser)
    skipped = {cell for cell in set(use.column.cells) if len(cell) > 1 and is_not_needed(cell)}
    ruled_out = set(filter(says_no, skipped))
    if unclear := sorted(cell for cell in skipped if fold(cell) in MAYBE_UNKNOWN):
        text = message(
            "doubtful_skip",
            "{cell:quoted} in {name:quoted} is taken to mean that the order skips the machine. "
            "If the time is only unknown, fill it in.",
            cell=str(unclear[0]),
            name=use.name,
        )
        parser.note(table, text)
    cells = ["" if cell in skipped else cell for cell in _with_seconds(table, use, parser)]
    labels = _unit_column(table, use)
    cells, own = _row_units(table, use, cells, labels, usual, parser)
    values: list[Value] = list(cells)
    for unit in dict.fromkeys(unit for unit in own if unit is not None):
        hours = _hours(table, use, [c if u == unit else "" for c, u in zip(cells, own, strict=True)], unit, parser)
        values = [h if u == unit else value for h, u, value in zip(hours, own, values, strict=True)]
    if labels:
        use.detail = phrase("in the units of {name:quoted}", name=labels.name)
        parser.note(table, message("unit_column", "times are in the units of {name:quoted}.", name=labels.name))
    elif usual.is_rate:
        use.detail = phrase("a rate per {span}", span=SPANS.get(usual.time.name if usual.time else "", "?"))
        parser.note(
            table, message("rate", "numbers in {unit} are rates, and the times follow from them.", unit=str(usual))
        )
    elif usual.time and any(is_number(cell) for cell in use.column.sample):
        use.detail = phrase("{unit}, {origin}", unit=UNIT_LABELS[usual.time.name], origin=origin)
        if origin != AS_TOLD and not (table.is_clean and usual.time.name == "hours"):
            parser.note(table, message("time_unit", "times are in {unit}.", unit=use.detail))
    works = [unit.work if unit else None for unit in own]
    if base := table.one("base_quantity"):
        works = _per_base_quantity(table, base, values, own, parser)
    values = [rated(value, work, row) for row, (value, work) in enumerate(zip(values, works, strict=True))]
    parser.work_hours += sum(value for value in values if isinstance(value, float))
    return [NOT_ALLOWED if cell in ruled_out else value for cell, value in zip(use.column.cells, values, strict=True)]


def states_basis(table: Understood) -> bool:
    """Whether anything says what the table's times are for: a piece, a kilogram or the whole order."""
    uses = table.having("machine", "time")
    labels = [time_unit_of(cell) for use in table.having("time_unit") for cell in use.column.sample]
    cells = [found[1] for use in uses for cell in use.column.sample if (found := units.split_cell(cell))]
    return any(unit and unit.work for unit in (*labels, *cells, _in_remarks(table), *map(_in_headers, uses)))


def _in_remarks(table: Understood) -> Unit:
    return header_units.unit_in_remarks((*table.grid.remarks, [table.grid.sheet.name]))


def _in_headers(use: Use) -> Unit:
    own, above, both = (units.parse(text) for text in (use.column.header, use.column.group, use.column.title))
    if use.role == "setup" and not (own.time and own.work):  # Only its own header can make a set-up one per piece.
        return Unit(next((u.top for u in (own, above) if u.top and u.top.kind == "time"), None), WHOLE_ORDER)
    if rate := next((unit for unit in (own, Unit() if own.time else both) if unit.is_rate), None):
        return Unit(rate.top, rate.per)
    top = next((unit.top for unit in (own, above) if unit.top and unit.top.kind in units.SPANS), None)
    implied = {"piece": Measure(), "batch": WHOLE_ORDER}.get(units.basis(use.column.title))
    return Unit(top, own.per or above.work or implied)


def _unit(table: Understood, use: Use, parser: Parser) -> tuple[Unit, Text]:
    """The unit of the column's bare numbers, and where its unit of time comes from."""
    told, unit, remark = parser.hints.time_unit, _in_headers(use), _in_remarks(table)
    if table.is_clean and not told and use.column.header == header_units.machine_name(use.column.header):
        return Unit(_span("hours"), unit.per), phrase("as in the clean form")
    if not unit.per and not remark.is_rate and remark.work:
        others = (_in_headers(other).work for other in table.having("machine", "time"))
        unit = unit if any(work and work.kind != "order" for work in others) else Unit(unit.top, remark.work)
    if unit.per == Measure() and any(gives_size(other, "cycle") for other in table.having("ignore", "piece_amount")):
        unit = Unit(unit.top, Measure("cycle", "cycle"))  # A mould's cycle makes a piece in each cavity.
    if unit.top:
        if told and unit.time and told != unit.time.name and not unit.is_rate:
            about = {"name": use.name, "unit": UNIT_LABELS[unit.time.name], "told": UNIT_LABELS[told]}
            note = message(
                "header_unit", "{name:quoted} is read in {unit}, as its header says, and not in {told}.", **about
            )
            parser.note(table, note)
        return unit, phrase("from the header")
    from_remarks = phrase("from the sheet's title or notes")
    if remark.is_rate and not unit.per:
        return remark, from_remarks
    is_stated = table.having("time_unit") or any(map(units.is_time_cell, use.column.sample))
    if not (use.told or is_stated or remark.top) and NAMES_RATE.search(fold(use.column.header)):
        problem = message("rate_without_unit", "{name:quoted} seems to be a rate, but states no unit.", name=use.name)
        remedy = phrase("Add the unit to its header, such as 'pcs/h', or say which role it has.")
        raise InputError(Fault(problem, remedy, table.grid.sheet.source))
    if told:
        return Unit(_span(told), unit.per), AS_TOLD
    return Unit(None if remark.is_rate else remark.top, unit.per), from_remarks


def _span(name: str) -> Measure:
    return Measure("time", name, HOURS[name])


def _row_units(
    table: Understood, use: Use, cells: Sequence[str], labels: Use | None, usual: Unit, parser: Parser
) -> tuple[list[str], list[Unit | None]]:
    """The cells without units such as 's/pc', and each one's unit. That is None where it is faulty."""
    bare: list[str] = []
    found: list[Unit | None] = []
    for row, cell in enumerate(cells):
        label = labels.column.cells[row] if labels else ""
        unit = time_unit_of(label) if label else usual
        if (own := units.split_cell(cell)) and own[1].work and (own[1].time or own[1].is_rate):
            cell, unit = own
        elif unit and unit is not usual and use.role == "setup":
            unit = usual if unit.is_rate else Unit(unit.top, WHOLE_ORDER)
        if not unit and labels:
            cell = f"{cell} {label}"
            problem = message("not_a_time_unit", "{cell:quoted} is not a unit of time.", cell=label)
            parser.findings.faults.append(table.grid.fault(row, labels.column, problem, phrase("Write h, min or s.")))
        bare.append(cell)
        found.append(unit and Unit(unit.top, unit.per or usual.work))
    return bare, found


def _hours(table: Understood, use: Use, cells: Sequence[str], unit: Unit, parser: Parser) -> list[Value]:
    """The hours that the unit's work takes: 100 pieces for min/100 pcs, and 1 kg for kg/h."""
    span = unit.per if unit.is_rate or (unit.per and unit.per.kind in units.SPANS) else unit.top
    if span and (span.kind != "time" or (span is unit.per and (span.name == "days" or not unit.is_rate))):
        problem = message(
            "span_unknown",
            "{name:quoted} counts by {span:quoted}, whose hours are not known.",
            name=use.name,
            span=span.name,
        )
        remedy = phrase("Give it by the hour, or state the hours, as in 'pcs/8 h'. If it is no machine, ignore it.")
        parser.findings.faults.append(Fault(problem, remedy, table.grid.sheet.source))
        return [f"{cell} {unit}" if cell else None for cell in cells]
    if span and unit.is_rate:
        rates = parser.hours(table, use, "hours", [f"{cell} {unit}" if is_duration(cell) else cell for cell in cells])
        return [span.total / rate if isinstance(rate, float) and rate else rate for rate in rates]
    if any(map(is_number, cells)):
        parser.time_units.add(span.name if span else "")
    hours = parser.hours(table, use, span.name if span else "", cells)
    scale = span.number if span else 1
    return [h * scale if scale != 1 and isinstance(h, float) else h for h in hours]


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
    says_more = table.layout == "operations" and use.role == "time" and not units.parse(use.column.header).per
    is_rated = any((unit := time_unit_of(cell)) and unit.work for other in columns for cell in other.column.sample)
    if not columns or (units.unit_of(use.column.header) and not (says_more and is_rated)):
        return None
    return next((other for other in columns if other.column.at > use.column.at), columns[-1])


def _per_base_quantity(
    table: Understood, base: Use, values: list[Value], own: Sequence[Unit | None], parser: Parser
) -> list[Measure | None]:
    """What each time is for, by a column such as 'Base quantity'. A time that lacks one is made faulty text."""
    works: list[Measure | None] = []
    for row, (count, measure) in enumerate(zip(parser.column(table, base), measures(table, base), strict=True)):
        unit, value = own[row] or Unit(), values[row]
        if unit.is_rate or (unit.work and unit.work.kind in ("order", "batch")):
            works.append(unit.work)
        elif isinstance(count, float) and count:
            works.append((measure if measure.kind else unit.work or measure)._replace(number=count * measure.number))
            text = message(
                "base_quantity", "the times are divided by {name:quoted}, to give those for one piece.", name=base.name
            )
            parser.note(table, text)
        else:
            works.append(None)
            values[row] = f"{value:.6g} / ?" if isinstance(value, float) else value
            if value and not count:
                problem = message("pieces_missing", "The number of pieces is missing.")
                parser.findings.faults.append(
                    table.grid.fault(row, base.column, problem, phrase("Give one above zero."))
                )
    return works
