"""Reads a price file from start to finish: bytes in, tariff table out."""

from __future__ import annotations

from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.readers.prices import urdb
from pfsoas.readers.prices.dated_prices import periods_of, series_table
from pfsoas.readers.prices.layout import web_documents
from pfsoas.readers.prices.layout.one_row_per_time import lines_of
from pfsoas.readers.prices.layout.price_grid import Grid, grid_of
from pfsoas.readers.prices.layout.roles_and_rows import PRICES, Reader, choose_rows
from pfsoas.readers.prices.price_column import read_price_column
from pfsoas.readers.prices.price_file_words import words
from pfsoas.readers.prices.publishers import publisher_of
from pfsoas.readers.prices.recurring_prices import read_pattern
from pfsoas.readers.prices.sheet_and_area_choice import Chooser
from pfsoas.readers.prices.times.instants import starts_or_ends, timeline_of, wall_times
from pfsoas.readers.prices.times.time_columns import is_dated, time_columns
from pfsoas.readers.prices.times.zone_of_file import named_zone
from pfsoas.readers.prices.urdb_demand import Record
from pfsoas.readers.questions import Hints, Reading
from pfsoas.readers.sheets import Sheet, decode, read_filled_sheets


def read_prices(file_name: str, content: bytes, hints: Hints) -> Reading:
    """Dated or recurring prices, per kWh. Raises Ambiguous with a question, or InputError if it cannot be read."""
    check_file(file_name, len(content))
    chooser = Chooser(hints.select, file_name)
    sheets, records = sheets_in(file_name, content, hints.encoding)
    if records:
        return urdb.read_urdb(records, chooser)
    grid = _grid(sheets, chooser)
    headers = [*grid.titles, *(column.header for column in grid.columns)]
    reader = Reader(grid, publisher_of([words(header) for header in headers]), hints, chooser, PRICES)
    if any(is_dated(column) for column in grid.columns if hints.column.get(column.name) != "ignore"):
        layout, (table, currency) = reader.publisher.name, _read_series(reader)
    else:
        layout, (table, currency) = "Hours of the day and their prices", read_pattern(reader)
    return reader.reading(table, layout, currency)


def sheets_in(file_name: str, content: bytes, encoding: str) -> tuple[list[Sheet], list[Record]]:
    """The sheets of a table, workbook or web document; and its URDB records, if it holds any."""
    opening = web_documents.opening(content)
    if not web_documents.is_document(content):
        sheets = read_filled_sheets(file_name, content, encoding)
        return sheets, [record for sheet in sheets for record in urdb.records_in_rows(sheet.rows)]
    if b"_MarketDocument" in opening:
        return [web_documents.entsoe_sheet(file_name, content)], []
    text = decode(file_name, content, encoding)[0]
    if opening.startswith(b"<"):
        return [web_documents.html_sheet(file_name, text)], []
    document = web_documents.parse_json(file_name, text)
    records = urdb.records_in(document)
    return [] if records else [web_documents.json_sheet(file_name, document)], records


def _grid(sheets: list[Sheet], chooser: Chooser) -> Grid:
    grids = {sheet.name: grid for sheet in sheets if (grid := grid_of(sheet, lines_of(sheet))) and grid.columns[1:]}
    if not grids:
        remedy = phrase("Load an export of prices, or a table with a time and a price in each row.")
        problem = message("no_price_table", "It holds no table of times and prices.")
        raise InputError(Fault(problem, remedy, chooser.file))
    if "tariff" in grids and not chooser.terms:
        return grids["tariff"]
    names, question = list(grids), message("which_price_sheet", "Several sheets could hold the prices. Which does?")
    return grids[chooser.one_of(names, question) if names[1:] else names[0]]


def _read_series(reader: Reader) -> tuple[Table, str]:
    zone = named_zone(reader.hints.timezone or "UTC", "--timezone", reader.source)
    columns = time_columns(reader)
    choose_rows(reader, [column.name for column in (columns.main, columns.day) if column])
    prices, currency = read_price_column(reader)
    times = wall_times(reader, columns)
    if times.is_unmarked and times.run_to_midnight and not reader.publisher.headers:
        raise starts_or_ends(reader, times)
    periods = periods_of(reader, timeline_of(reader, times, prices), prices, zone)
    return series_table(reader, periods, [prices[at] for at in periods.indices.tolist()], zone, "price"), currency
