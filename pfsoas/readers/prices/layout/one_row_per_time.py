"""Rearranges sheets of other shapes, such as hours across the top, into one row for each time."""

from __future__ import annotations

from pfsoas.readers.prices.layout.dates_in_pieces import with_date_from_headings, with_date_from_parts
from pfsoas.readers.prices.layout.price_grid import TOP, Line
from pfsoas.readers.prices.price_file_words import AREA, has_no_price, hour_label, hours_in_header, is_day, words
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_moment, is_number

VALUE = "Value"  # the header that the numbers get if hours or days run across the top


def lines_of(sheet: Sheet, name: str = VALUE) -> list[Line]:
    rows = sheet.unmerged().rows if sheet.merged else sheet.rows
    lines = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    if rearranged := _aemo_report(lines) or _days_across(lines, name):
        return rearranged
    lines = with_date_from_parts(lines) or with_date_from_headings(lines, sheet.name) or lines
    return _hours_across(lines, name) or lines


def _aemo_report(lines: list[Line]) -> list[Line]:
    """Several tables in one file: a row marked I is a header, and the rows marked D with its name are its data."""
    if not lines or lines[0][1][0] not in ("C", "I"):
        return []
    header = next((line for line in lines if line[1][0] == "I" and "RRP" in line[1]), None)
    return [header, *(line for line in lines if line[1][:4] == ["D", *header[1][1:4]])] if header else []


def _hours_across(lines: list[Line], name: str) -> list[Line]:
    """A column for each hour, and a row for each day, or for each day and kind of price."""
    for at, (_, header) in enumerate(lines[:TOP]):
        if not (hours := hours_in_header(header)):
            continue
        rows = [(n, row) for n, row in lines[at + 1 :] if any(row[i] for i in hours) and row[1:] != header[1:]]
        others = [i for i in range(len(header)) if i not in hours]
        dates = next((i for i in others if any(is_day(row[i]) for _, row in rows[:3])), None)
        if dates is None:
            return []
        dated = [row for _, row in rows[:TOP] if is_day(row[dates])]
        kinds = [i for i in others if i != dates and _holds_labels(header[i], [row[i] for row in dated])]
        day, body = "", list[Line]()
        for number, row in rows:
            labels = [row[i] for i in kinds]
            day = row[dates] or (day if any(labels) else "")  # It may stand beside the day's first kind only.
            if is_day(day):
                body += [(number, [day, hour, *labels, row[i]]) for i, hour in hours.items() if row[i]]
        return _long(lines[:at], [header[i] for i in others], [header[i] for i in kinds], body, name)
    return []


def _holds_labels(header: str, cells: list[str]) -> bool:
    """False for a day's mean or total."""
    return bool(AREA.search(words(header))) or not all(is_number(c) or is_day(c) or has_no_price(c) for c in cells)


def _days_across(lines: list[Line], name: str) -> list[Line]:
    """A row for each hour, and a column for each day."""
    for at, (_, header) in enumerate(lines[:TOP]):
        days = {i: cell for i, cell in enumerate(header) if i and is_moment(cell)}
        hours = [(n, row) for n, row in lines[at + 1 : at + 400] if hour_label(row[0])] if days else []
        if len(hours) >= 23 and not any(map(is_number, header)) and all(is_number(hours[0][1][i]) for i in days):
            if len(days) == 1 and any(row[0] for _, row in lines[at + 1 : lines.index(hours[0])]):
                break  # It is a title, such as 'Day: 2026-03-02', and the header follows.
            body = [(n, [day, hour_label(row[0]), row[i]]) for i, day in days.items() for n, row in hours]
            return _long(lines[:at], header[:1], [], body, name)
        if any(map(is_number, header)):
            break
    return []


def _long(above: list[Line], labels: list[str], kinds: list[str], body: list[Line], name: str) -> list[Line]:
    texts = (*(cell for _, row in above for cell in row), *labels)
    titles = [(1, [text, "", "", *[""] * len(kinds)]) for text in texts if text]
    return [*titles, (1, ["Date", "Hour", *(kind or "Kind" for kind in kinds), name]), *body] if body else []
