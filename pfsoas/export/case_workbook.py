"""A whole case as one workbook in the clean form, which reads back unchanged."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

import xlsxwriter

from pfsoas.draft.cell_parsers import CLOCK_TIME, is_bare_date
from pfsoas.draft.column_kinds import Kind
from pfsoas.draft.columns import MACHINE_STATE, RUNNING_TABLES, SITE_TABLES, columns_of
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.errors import Fault, InputError
from pfsoas.export.sheet_cells import HEADER_STYLE, TEXT_FORMAT, column_width, write_text
from pfsoas.language import message, phrase
from pfsoas.limits import MOST_COLUMNS, MOST_SHEET_ROWS
from pfsoas.readers.sheets.workbook_values import cell_text

TEXT_KINDS = (Kind.TEXT, Kind.MACHINE, Kind.DAYS, Kind.MONTHS)  # Excel must not turn 007 or 12-1 into a number or date.
NUMBER_FORMATS = {float: "General", date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", timedelta: "[hh]:mm"}
PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?", re.ASCII)
LOCAL_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?", re.ASCII)
FIRST_YEAR = 1901  # Excel has no dates before 1900, and miscounts that year.
MOST_ROWS, LONGEST_TEXT = MOST_SHEET_ROWS - 1, 32_767  # One row is the header.


def case_workbook(draft: Draft) -> bytes:
    format = format_needed(draft)
    # A version that reads only format 1 does not know the newer sheets, so empty ones are left out of that.
    new = SITE_TABLES | RUNNING_TABLES
    known = [name for name in COLUMNS if format > 1 or name not in new or not draft.table(name).is_empty]
    tables = {name: draft.tables[name] for name in known if name in draft.tables}
    newer = [name for name, column in columns_of("settings").items() if column.since > format]
    settings = [(name, text) for name, text in draft.settings.items() if name not in newer]
    tables["settings"] = Table.of(("setting", "value"), [*settings, ("format", format)])
    for name, table in tables.items():
        _check_size(name, table)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        styles: dict[object, Any] = {kind: book.add_format({"num_format": f}) for kind, f in NUMBER_FORMATS.items()}
        styles[str] = book.add_format({"num_format": TEXT_FORMAT})
        styles["header"] = book.add_format(HEADER_STYLE | {"num_format": TEXT_FORMAT})
        styles["seconds"] = book.add_format({"num_format": f"{NUMBER_FORMATS[datetime]}:ss"})
        for name, table in tables.items():
            texts = (
                {"setting"}
                if name == "settings"
                else {c.name for c in columns_of(name).values() if c.kind in TEXT_KINDS}
            )
            _write_table(book.add_worksheet(name), table, texts, styles)
    return content.getvalue()


def format_needed(draft: Draft) -> int:
    """The oldest format that has all the columns and settings that are filled, so that older versions can read it."""
    filled = [column for name in COLUMNS for column in columns_of(name).values() if draft.table(name).has(column.name)]
    filled += [column for name, column in columns_of("settings").items() if draft.settings.get(name)]
    return max((column.since for column in filled), default=1)


def template(start: str, zone: str) -> Draft:
    """A small made-up case to be typed over, with every sheet and column but those of a running line."""
    header = [
        "order",
        "revenue",
        "release",
        "due",
        "deadline",
        "penalty_per_hour",
        "energy_factor",
        "family",
        "required",
    ]
    orders = [
        ("A-101", 1200, "", 24, 36, 20, "", "steel", "no", 1.5, 4),
        ("A-102", 950, "", 24, 48, 15, "", "steel", "yes", 2, 3),
        ("A-103", 1800, 8, 48, 72, 30, 1.2, "alloy", "no", "", 6),
    ]
    machines = [("Saw", 15, 2, "yes"), ("Furnace", 180, 30, "no")]
    tariff = [("06:00", "22:00", 0.24, "day", "", ""), ("22:00", "06:00", 0.12, "night", "", "")]
    tables = {name: Table(columns) for name, columns in COLUMNS.items() if name not in RUNNING_TABLES} | {
        "orders": _with_all_columns("orders", [*header, "Saw", "Furnace"], orders),
        "machines": _with_all_columns("machines", ["machine", "running_kw", "idle_kw", "can_pause"], machines),
        "tariff": Table.of(COLUMNS["tariff"], tariff),
    }
    money = {"currency": "EUR", "max_slide_hours": "0", "slide_cost_per_hour": "0"}
    site = {"demand_minutes": "15", "feed_in_per_kwh": ""}
    return Draft(tables, {"start": start, "timezone": zone, **money, "overtaking": "no", **site})


def _with_all_columns(name: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> Table:
    running = MACHINE_STATE if name == "machines" else ("promised",)
    usual = [column for column in COLUMNS[name] if column not in running]
    given, columns = Table.of(header, rows), tuple(dict.fromkeys([*usual, *header]))
    return Table.of(columns, zip(*map(given.column, columns), strict=True))


def _check_size(name: str, table: Table) -> None:
    """XlsxWriter would silently drop what does not fit."""
    longest = max((len(cell) for row in (table.columns, *table.rows) for cell in row), default=0)
    if len(table.rows) > MOST_ROWS or len(table.columns) > MOST_COLUMNS or longest > LONGEST_TEXT:
        problem = message("too_large_for_workbook", "This table is too large for a workbook.")
        remedy = phrase(
            "A sheet holds {rows:,} rows of {cells:,} cells, each of {length:,} characters.",
            rows=MOST_ROWS,
            cells=MOST_COLUMNS,
            length=LONGEST_TEXT,
        )
        raise InputError(Fault(problem, remedy, table.source or name))


def _write_table(sheet: Any, table: Table, text_columns: set[str], styles: dict[object, Any]) -> None:
    sheet.freeze_panes(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    for column, name in enumerate(table.columns):
        cells, style = table.column(name), styles[str] if name in text_columns else None
        sheet.set_column(column, column, column_width([name, *cells]), style)
        write_text(sheet, 0, column, name, styles["header"])
        for row, cell in enumerate(cells, 1):
            value = cell if style else _stored(cell)
            if isinstance(value, float):
                sheet.write_number(row, column, value, styles[float])
            elif not isinstance(value, str):
                has_seconds = isinstance(value, datetime) and value.second
                sheet.write_datetime(row, column, value, styles["seconds" if has_seconds else type(value)])
            elif value:
                write_text(sheet, row, column, value, style)


def _stored(cell: str) -> str | float | date | timedelta:
    """The cell as a number, date or time of day, where Excel can hold exactly that. Otherwise it stays text.

    Excel has no offsets, keeps 15 digits, and cannot tell midnight from a bare date, which may mean the day's end.
    """
    if PLAIN_NUMBER.fullmatch(cell) and float(cell_text(float(cell))) == float(cell) and cell != "-0":
        return float(cell)
    if match := CLOCK_TIME.fullmatch(cell):
        return timedelta(hours=int(match[1]), minutes=int(match[2]))
    if is_bare_date(cell) or LOCAL_TIME.fullmatch(cell):
        with suppress(ValueError):
            moment = datetime.fromisoformat(cell)
            if moment.year >= FIRST_YEAR and is_bare_date(cell):
                return moment.date()
            if moment.year >= FIRST_YEAR and moment.time() != datetime.min.time():
                return moment
    return cell
