"""Turns the JSON, XML or HTML that publishers' web services return into a sheet."""

from __future__ import annotations

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from html.parser import HTMLParser
from typing import Any
from xml.etree import ElementTree

from pfsoas.draft.size_checks import check_range
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase
from pfsoas.readers.prices.layout.nested_records import DEEPEST, sheets_of_records
from pfsoas.readers.sheets import Sheet

DAY_AHEAD, INTRADAY = "A01", "A07"  # ENTSO-E's types of contract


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


def json_sheets(file_name: str, document: Any) -> list[Sheet]:
    if not (sheets := sheets_of_records(file_name, document)):
        problem = message("json_without_prices", "This JSON holds no list of prices.")
        raise InputError(Fault(problem, phrase("Download the prices again, or as CSV."), file_name))
    return sheets


def markup_sheets(file_name: str, text: str) -> list[Sheet]:
    """A web page's table, or the records of an XML document."""
    if not (table := html_sheet(file_name, text)).rows:
        with suppress(ElementTree.ParseError, ValueError):
            return sheets_of_records(file_name, _as_json(ElementTree.fromstring(text))) or [table]
    return [table]


def _as_json(element: ElementTree.Element, depth: int = 0) -> Any:
    if (not len(element) and not element.attrib) or depth > DEEPEST:
        return (element.text or "").strip()
    children = defaultdict(list)
    for child in element:
        children[child.tag.rpartition("}")[2]].append(_as_json(child, depth + 1))
    own = {"value": text} if (text := (element.text or "").strip()) else {}
    return element.attrib | own | {tag: each if each[1:] else each[0] for tag, each in children.items()}


def entsoe_sheet(file_name: str, content: bytes) -> Sheet:
    """The day-ahead prices of an ENTSO-E Publication_MarketDocument."""
    dropped = Counter[str]()
    rows = [["Start", "End", "Area", "Sequence", "Resolution", "Price", "Unit"]]
    try:
        for series in ElementTree.fromstring(content).iterfind("{*}TimeSeries"):
            contract = series.findtext("{*}contract_MarketAgreement.type", "").strip() or DAY_AHEAD
            if contract != DAY_AHEAD:
                dropped[contract] += 1
                continue
            for row in _points(series):
                rows.append(row)
                check_range(file_name, len(rows), len(row))
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError, OverflowError, LookupError, TypeError) as error:
        why = next((each for each in error.args if isinstance(each, Message)), str(error))
        problem = message("bad_entsoe", "This ENTSO-E document cannot be read ({why}).", why=why)
        raise InputError(Fault(problem, phrase("Download the day-ahead prices again, or as CSV."), file_name)) from None
    kinds = tuple(phrase("intraday") if code == INTRADAY else phrase("type {code}", code=code) for code in dropped)
    if dropped and not rows[1:]:
        problem = message("no_day_ahead", "It holds no day-ahead prices, only others: {kinds}.", kinds=kinds)
        raise InputError(Fault(problem, phrase("Download the day-ahead prices."), file_name))
    note = message(
        "not_day_ahead",
        "Only day-ahead prices are read. Other series are left out: {count:,} ({kinds}).",
        count=dropped.total(),
        kinds=kinds,
    )
    return Sheet(file_name, file_name, rows, (note,) if dropped else ())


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
