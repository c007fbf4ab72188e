"""Turns the JSON, XML or HTML that publishers' web services return into a sheet."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from html.parser import HTMLParser
from typing import Any
from xml.etree import ElementTree

from pfsoas.draft.size_checks import check_range
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase
from pfsoas.readers.sheets import Sheet, cell_text

DEEPEST_JSON = 20


def opening(content: bytes) -> bytes:
    """The first characters, in UTF-8 or UTF-16."""
    return content[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def is_document(content: bytes) -> bool:
    """JSON, XML or HTML."""
    return bool(re.match(rb"<|\{|\[\s*[\[{\]]", opening(content)))


def parse_json(file_name: str, text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        problem = message("bad_price_json", "This JSON cannot be read ({why}).", why=str(error))
        raise InputError(Fault(problem, phrase("Download it again."), file_name)) from None


def json_sheet(file_name: str, document: Any) -> Sheet:
    """The longest table in the document: a list of records, a list of pairs, or lists of one length side by side."""
    records = max(_tables(document), key=len, default=[])
    if not records:
        problem = message("json_without_prices", "This JSON holds no list of prices.")
        raise InputError(Fault(problem, phrase("Download the prices again, or as CSV."), file_name))
    above = document if isinstance(document, dict) else {}
    shared = {key: above[key] for key in ("unit", "currency") if isinstance(above.get(key), str)}
    flat = [shared | dict(_flattened(record)) for record in records]
    header = list(dict.fromkeys(key for record in flat for key in record))
    check_range(file_name, len(flat) + 1, len(header))
    return Sheet(file_name, file_name, [header, *([cell_text(record.get(key)) for key in header] for record in flat)])


def _tables(node: Any, depth: int = 0) -> Iterator[list[dict[str, Any]]]:
    if isinstance(node, list) and node:
        if all(isinstance(item, dict) for item in node):
            yield node
        elif all(isinstance(item, list) and len(item) == 2 for item in node):
            yield [{"time": time, "value": value} for time, value in node]
    elif isinstance(node, dict) and depth < DEEPEST_JSON:
        lists = {k: v for k, v in node.items() if isinstance(v, list) and v and not isinstance(v[0], dict | list)}
        length = max(map(len, lists.values()), default=0)
        columns = {key: values for key, values in lists.items() if len(values) == length}
        if len(columns) > 1:
            yield [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
        for value in node.values():
            yield from _tables(value, depth + 1)


def _flattened(record: dict[str, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth < DEEPEST_JSON:
            yield from _flattened(value, f"{prefix}{key} ", depth + 1)
        elif not isinstance(value, dict | list):
            yield prefix + key, value


def entsoe_sheet(file_name: str, content: bytes) -> Sheet:
    """An ENTSO-E Publication_MarketDocument."""
    rows = [["Start", "End", "Area", "Sequence", "Resolution", "Price", "Unit"]]
    try:
        for series in ElementTree.fromstring(content).iterfind("{*}TimeSeries"):
            for row in _points(series):
                rows.append(row)
                check_range(file_name, len(rows), len(row))
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError, OverflowError, LookupError, TypeError) as error:
        why = next((each for each in error.args if isinstance(each, Message)), str(error))
        problem = message("bad_entsoe", "This ENTSO-E document cannot be read ({why}).", why=why)
        raise InputError(Fault(problem, phrase("Download the day-ahead prices again, or as CSV."), file_name)) from None
    return Sheet(file_name, file_name, rows)


def _points(series: ElementTree.Element) -> Iterator[list[str]]:
    def text(node: ElementTree.Element, name: str) -> str:
        return node.findtext(f".//{{*}}{name}", "").strip()

    area, unit = text(series, "in_Domain.mRID"), text(series, "currency_Unit.name")
    unit += "/" + text(series, "price_Measure_Unit.name")
    sequence = "Sequence " + (text(series, "classificationSequence_AttributeInstanceComponent.position") or "1")
    omits_repeats = text(series, "curveType") == "A03"
    for period in series.iterfind("{*}Period"):
        start, end = (datetime.fromisoformat(text(period, name)) for name in ("start", "end"))
        resolution = text(period, "resolution")
        if not (match := re.fullmatch(r"PT([1-9]\d*)([MH])", resolution)):
            raise ValueError(phrase("its resolution is '{resolution}'", resolution=resolution))
        step = timedelta(minutes=int(match[1]) * (60 if match[2] == "H" else 1))
        prices = {int(text(point, "position")): text(point, "price.amount") for point in period.iterfind("{*}Point")}
        price = ""
        for index in range((end - start) // step):
            price = prices.get(index + 1, price if omits_repeats else "")
            times = (start + step * index).isoformat(), (start + step * (index + 1)).isoformat()
            yield [*times, area, sequence, resolution, price, unit]


def html_sheet(file_name: str, text: str) -> Sheet:
    """Nord Pool's older 'xls' files are web pages with one table."""
    parser = _TableParser()
    parser.feed(text)
    width = max(map(len, parser.rows))
    check_range(file_name, len(parser.rows) - 1, width)
    rows = [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in parser.rows[1:]]
    return Sheet(file_name, file_name, rows)


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = [[]]
        self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self.in_cell = False
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self.in_cell &= tag not in ("td", "th", "tr")

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.rows[-1][-1] += data
