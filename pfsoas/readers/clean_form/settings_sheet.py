"""A case's settings, from a TOML file or a sheet."""

from __future__ import annotations

import tomllib

from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import CASE_FORMAT, SETTINGS
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.readers.clean_form.table_in_sheet import field_name
from pfsoas.readers.sheets import Sheet, cell_text, decode

KNOWN = (*SETTINGS, "format")


def toml_sheet(file_name: str, content: bytes, encoding: str) -> Sheet:
    check_file(file_name, len(content))
    text, notes = decode(file_name, content, encoding)
    try:
        values = tomllib.loads("\n".join(text.splitlines()))
    except (ValueError, RecursionError) as error:
        problem = message("bad_toml", "This cannot be read: {error}.", error=str(error))
        remedy = phrase('Write one setting a line, with text in quotes: timezone = "Europe/Berlin".')
        raise InputError(Fault(problem, remedy, file_name)) from None
    if values and not any(field_name(name) in KNOWN for name in values):
        problem = message("no_known_setting", "This holds no setting that is known.")
        raise InputError(Fault(problem, phrase("Use these: {names}.", names=SETTINGS), file_name))
    return Sheet("settings", file_name, [[name, cell_text(value)] for name, value in values.items()], notes, (), ",")


def settings_in(sheet: Sheet) -> dict[str, str]:
    """A name and a value in each row, or the names in one row and the values below. Empty if no name is known."""
    rows = [row for row in sheet.rows if any(row)]
    if len(rows) >= 2 and sum(field_name(cell) in KNOWN for cell in rows[-2]) > 1:
        rows = [list(pair) for pair in zip(*rows[-2:], strict=True) if any(pair)]
    filled = [[cell for cell in row if cell] for row in rows]
    if not any(field_name(name) in KNOWN for name, *_ in filled):
        return {}
    settings: dict[str, str] = {}
    for typed, *values in filled:
        name = field_name(typed)
        if name not in KNOWN and (not values or values[0].lower() == "value"):  # A title, a note or the header.
            continue
        if name in settings or (len(values) > 1 and values[1].isdigit()):
            problem = message("setting_twice", "This setting has two values.")
            remedy = phrase("Give it one value. With commas between the cells, write decimals with a point.")
            raise InputError(Fault(problem, remedy, sheet.source, None, typed))
        settings[name if name in KNOWN else typed] = values[0] if values else ""
    return settings


def check_format(text: str, source: str) -> None:
    if not (text.isdecimal() and float(text) <= CASE_FORMAT):
        problem = message(
            "newer_case",
            "This case has format '{format}', so it was saved by a newer pfsoas. This one reads {known}.",
            format=str(text),
            known=CASE_FORMAT,
        )
        raise InputError(Fault(problem, phrase("Upgrade pfsoas."), source))
