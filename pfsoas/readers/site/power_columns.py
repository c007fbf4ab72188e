"""Finds the columns that hold the load and the solar power, and reads their numbers and units."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.clock import Floats
from pfsoas.readers import prices
from pfsoas.readers.prices.layout.price_grid import Column, Grid
from pfsoas.readers.prices.layout.roles_and_rows import Reader, Subject
from pfsoas.readers.prices.price_choice import is_row_number
from pfsoas.readers.prices.price_file_words import has_no_price
from pfsoas.readers.prices.remedies import give_role
from pfsoas.readers.prices.sheet_and_area_choice import Chooser
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.site.power_words import may_be_power, role_in, units_in, without_sizes
from pfsoas.readers.values import is_number, numbers

POWERS = {"load": phrase("The site's load"), "solar": phrase("Solar power")}
ROLES = {role: prices.ROLES[role] for role in ("ignore", "start", "end", "date")} | POWERS | {"area": phrase("Meter")}
READINGS = Subject(
    phrase("reading"),
    phrase("readings"),
    ROLES,
    message("long_power_gap", "That gap is too long to bridge. It is left empty, and counts as 0 kW."),
)
UNIT_NAMES = {
    "kW": phrase("kW"),
    "W": phrase("W"),
    "MW": phrase("MW"),
    "kWh": phrase("kWh in each interval"),
    "Wh": phrase("Wh in each interval"),
    "MWh": phrase("MWh in each interval"),
}
UNIT_IN_CELL = re.compile(r"(?<=\d)\s*[km]?wh?$", re.IGNORECASE)
IN_BRACKETS = re.compile(r"[(\[][km]?wh?[)\]]", re.IGNORECASE)
NO_VALUE_CODES = (-999, -9999, -99999, -7999)  # what data loggers write


class PowerColumn(NamedTuple):
    """`values` are in `unit`, NaN where a row has none. `basis` says where the unit was found."""

    column: Column
    values: Floats
    unit: str
    basis: Message


def holds_numbers(column: Column) -> bool:
    return column.mostly(lambda cell: is_number(UNIT_IN_CELL.sub("", cell))) and not is_row_number(column)


def chosen_columns(reader: Reader) -> list[Column]:
    """Those that the user named, and for each role that is left, the one whose header names it."""
    numeric = list(filter(holds_numbers, reader.free()))
    possible = [column for column in numeric if may_be_power(column.header) and not _is_serial_number(column)]
    chosen = [column for role in POWERS for column in reader.told(role)]
    for term in [term for term in reader.hints.select if term not in reader.chooser.matched]:
        alone = Chooser([term], reader.source)
        names = alone.narrowed([column.name for column in numeric])
        if alone.matched and not any(column.name in names for column in chosen):
            named = [column for column in numeric if column.name in names]
            chosen.append(_one_of(reader, [column for column in named if column in possible] or named))
    if all(role_of(reader, column) for column in chosen):
        is_named = bool(chosen)
        for role in [role for role in POWERS if role not in {role_of(reader, column) for column in chosen}]:
            named = _with_units([column for column in possible if role_in(column.header) == role])
            if named and (not is_named or (len(named) == 1 and units_in(named[0].header))):
                chosen.append(_one_of(reader, named))
    if not chosen and not possible:
        problem = message("no_power_column", "No column holds power or energy.")
        remedy = phrase("Check that it is an export of a meter or of solar power, or give a column the role.")
        raise InputError(Fault(problem, give_role(remedy, "load"), reader.source))
    chosen = list(dict.fromkeys(chosen)) or [_one_of(reader, _with_units(possible))]
    unused = [column for column in reader.free() if column not in chosen and (column in possible or not column.sample)]
    if others := [
        in_quotes(c.name) for c in unused if may_be_power(c.header) and (units_in(c.header) or role_in(c.header))
    ]:
        reader.notes.append(message("power_unused", "These columns are not used: {names}.", names=name_some(others, 5)))
    return chosen


def role_of(reader: Reader, column: Column) -> str:
    return reader.hints.column.get(column.name) or role_in(column.header)


def _is_serial_number(column: Column) -> bool:
    return len(column.sample) == 1 and bool(re.fullmatch(r"\d{5,}", column.sample[0])) and not units_in(column.header)


def _with_units(columns: list[Column]) -> list[Column]:
    return [column for column in columns if units_in(column.header)] or columns


def _one_of(reader: Reader, columns: list[Column]) -> Column:
    by_name = {column.name: column for column in columns}
    question = message("which_power_column", "Several columns could hold the load or the solar power. Which does?")
    return by_name[reader.chooser.one_of(list(by_name), question)]


def read_power_column(reader: Reader, column: Column) -> PowerColumn:
    cells = ["" if has_no_price(cell) else cell for cell in column.cells]
    if len({found[0].strip() for cell in cells if (found := UNIT_IN_CELL.search(cell))}) == 1:
        cells = [UNIT_IN_CELL.sub("", cell) if cell[-1:].isalpha() else cell for cell in cells]
    parsed = numbers(cells, reader.grid.sheet, reader.hints)
    reader.notes += parsed.notes
    for index, bad in sorted(parsed.bad.items()):
        reader.add_fault(bad.problem, bad.remedy, index, column.name)
    values = np.array(parsed.values, float)
    if (coded := np.isin(values, NO_VALUE_CODES)).any():
        text = message(
            "no_value_code", "{code:g} is taken to mean that there is no reading.", code=float(values[coded][0])
        )
        reader.notes.append(text)
        values[coded] = np.nan
    if np.isnan(values).all():
        empty = Fault(
            message("no_readings", "This column has no readings."),
            phrase("Choose another."),
            reader.source,
            column=column.name,
        )
        raise InputError(reader.faults or empty)
    return PowerColumn(column, values, *_unit(reader, column, float(np.nanmax(values))))


def unit_cells(grid: Grid, *columns: Column) -> list[str]:
    """The units that follow these columns' numbers, or stand in another column."""
    beside = [
        c for c in grid.columns if re.fullmatch(r"(\w+ )?(units?|uom|einheit|eenheid|unite|unidad|单位)", c.words)
    ]
    own = [found[0] for column in columns for cell in column.sample if (found := UNIT_IN_CELL.search(cell))]
    own += [found[0] for column in grid.columns for cell in column.sample[:5] if (found := IN_BRACKETS.search(cell))]
    return own + [cell for other in beside for cell in other.sample]


def _unit(reader: Reader, column: Column, highest: float) -> tuple[str, Message]:
    """From the most reliable label that names any. Size never decides, since a site may be of any size."""
    labels = {
        phrase("the header"): without_sizes(column.header) if units_in(column.header)[1:] else column.header,
        phrase("the cells"): " ".join(unit_cells(reader.grid, column)),
        phrase("the title"): without_sizes(" ".join(filter(may_be_power, reader.grid.titles))),
    }
    place, units = next(((place, units) for place, text in labels.items() if (units := units_in(text))), (None, []))
    if said := reader.hints.power_unit:
        if units and said not in units:
            reader.notes.append(
                message("power_units_differ", "Check the unit: {place} says {units}.", place=place, units=tuple(units))
            )
        return said, phrase("your choice")
    if place and len(units) == 1:
        return units[0], place
    text = message(
        "which_power_unit",
        "The file does not give one unit for {name:quoted}, whose numbers go up to {highest:g}. Which is it?",
        name=column.name,
        highest=highest,
    )
    raise Ambiguous(Question(text, "power_unit", UNIT_NAMES, reader.source))
