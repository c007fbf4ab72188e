"""Reads a price file from start to finish: bytes in, tariff table out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import tzinfo

from pfsoas.draft.cell_parsers import NUMBER
from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.prices import urdb
from pfsoas.readers.prices.dated_prices import periods_of, series_table
from pfsoas.readers.prices.joined_prices import joined
from pfsoas.readers.prices.layout import web_documents
from pfsoas.readers.prices.layout.one_row_per_time import VALUE, lines_of
from pfsoas.readers.prices.layout.price_grid import Grid, grid_of
from pfsoas.readers.prices.layout.roles_and_rows import PRICES, Reader, choose_rows
from pfsoas.readers.prices.price_column import read_price_column
from pfsoas.readers.prices.price_doubts import shape_doubts
from pfsoas.readers.prices.price_file_words import words
from pfsoas.readers.prices.price_units import BY_SIZE
from pfsoas.readers.prices.publishers import publisher_of
from pfsoas.readers.prices.recurring_prices import read_pattern
from pfsoas.readers.prices.sheet_and_area_choice import Chooser
from pfsoas.readers.prices.times.instants import starts_or_ends, timeline_of, wall_times
from pfsoas.readers.prices.times.time_columns import is_dated, time_columns
from pfsoas.readers.prices.times.zone_of_file import named_zone
from pfsoas.readers.prices.urdb_demand import Record
from pfsoas.readers.questions import Ambiguous, Hints, Reading
from pfsoas.readers.sheets import Sheet, decode, read_filled_sheets


def read_prices(file_name: str, content: bytes, hints: Hints) -> Reading:
    """Dated or recurring prices, per kWh. Raises Ambiguous with a question, or InputError if it cannot be read."""
    check_file(file_name, len(content))
    chooser = Chooser(hints.select, file_name)
    sheets, records = sheets_in(file_name, content, hints.encoding)
    if records:
        return urdb.read_urdb(records, chooser)
    grids = _grids(sheets, chooser, hints)
    question = message("which_price_sheet", "Several sheets could hold the prices. Which does?")
    if len(grids) > 1 and len({tuple(column.name for column in grid.columns) for grid in grids.values()}) == 1:
        try:  # There may be a sheet for each month.
            return joined([_read_grid(grid, hints, chooser) for grid in grids.values()], _zone(hints, file_name))
        except Ambiguous:
            raise
        except InputError:
            pass  # They do not make one series, so one of them is meant.
    return _read_grid(grids[chooser.one_of(list(grids), question) if len(grids) > 1 else min(grids)], hints, chooser)


def read_price_files(files: Mapping[File, Hints]) -> Reading:
    """One series from all files, each read with its hints. Raises as `read_prices` does."""
    unit_given = len(files) > 1 and any(hints.unit for hints in files.values())
    certainty = {file: _unit_certainty(file, hints) if unit_given else 0 for file, hints in files.items()}
    # A unit given for a file that names none must not overrule another file's own.
    least = min(certainty.values())
    readings = [read_prices(*f, h if certainty[f] == least else replace(h, unit="")) for f, h in files.items()]
    (name, _content), hints = next(iter(files.items()))
    return joined(readings, _zone(hints, name)) if readings[1:] else readings[0]


def _unit_certainty(file: File, hints: Hints) -> int:
    """2 if the file names its unit, 1 if the size of its prices tells, and 0 if it must be asked for."""
    try:
        notes = read_prices(*file, replace(hints, unit="")).notes
    except Ambiguous as doubt:
        if doubt.question.hint != "unit":
            raise
        return 0
    places = [note.get("place") for note in notes if isinstance(note, Message) and note.code == "price_unit"]
    return 1 if BY_SIZE in places else 2


def _zone(hints: Hints, file_name: str) -> tzinfo:
    return named_zone(hints.timezone or "UTC", "--timezone", file_name)


def _read_grid(grid: Grid, hints: Hints, chooser: Chooser) -> Reading:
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
        return web_documents.markup_sheets(file_name, text), []
    document = web_documents.parse_json(file_name, text)
    records = urdb.records_in(document)
    return [] if records else web_documents.json_sheets(file_name, document), records


def _grids(sheets: list[Sheet], chooser: Chooser, hints: Hints) -> dict[str, Grid]:
    name = "Price" if "Price" in hints.column else VALUE  # --column may call a wide table's numbers either.
    found = {sheet.name: grid_of(sheet, lines_of(sheet, name)) for sheet in sheets}
    grids = {title: grid for title, grid in found.items() if grid and grid.columns[1:]}
    if not grids:
        remedy = phrase("Load an export of prices, or a table with a time and a price in each row.")
        problem = message("no_price_table", "It holds no table of times and prices.")
        raise InputError(Fault(problem, remedy, chooser.file))
    if "tariff" in grids and not chooser.terms:
        return {"tariff": grids["tariff"]}
    return {name: grids[name] for name in chooser.narrowed(list(grids))} if len(grids) > 1 else grids


def _read_series(reader: Reader) -> tuple[Table, str]:
    zone = _zone(reader.hints, reader.source)
    columns = time_columns(reader)
    choose_rows(reader, columns.names)
    prices, currency = read_price_column(reader)
    times = wall_times(reader, columns)
    if times.is_unmarked and times.run_to_midnight:
        if not reader.publisher.headers:
            raise starts_or_ends(reader, times)
        times = times._replace(marks_ends=reader.publisher.ends_at_midnight)
    periods = periods_of(reader, timeline_of(reader, times, prices), prices, zone)
    in_order = [prices[at] for at in periods.indices.tolist()]
    name = next(name for name, (role, _detail) in reader.uses.items() if role == "price")
    reader.notes += shape_doubts([float(price) for price in in_order if NUMBER.fullmatch(price)], name)
    return series_table(reader, periods, in_order, zone, "price"), currency
