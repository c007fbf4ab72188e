"""Rearranges sheets of other shapes, such as hours across the top, into one row for each time."""

from __future__ import annotations

import re
from functools import partial

from pfsoas.readers.prices.layout.price_grid import TOP, Line
from pfsoas.readers.prices.price_file_words import clock_span, is_clock, minute_of_day, words
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_moment, is_number

DATE_PARTS = ("year|jahr|annee|ano|rok|年", "month|monat|mois|mes|miesiac|月", "day|tag|jour|dia|dzien|日")
HOUR_LABEL = re.compile(r"(?:[^\W\d]+ ?)?(\d\d?) ?[ab]?")


def lines_of(sheet: Sheet, header: str = "Price") -> list[Line]:
    """`header` is given to the numbers of a table that has hours or days across the top."""
    rows = sheet.unmerged().rows if sheet.merged else sheet.rows
    lines = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    across = partial(_hours_across, name=header), partial(_days_across, name=header)
    for rearrange in (_aemo_report, _date_in_parts, *across, _day_headings):
        if rearranged := rearrange(lines):
            return rearranged
    return lines


def _aemo_report(lines: list[Line]) -> list[Line]:
    """Several tables in one file: a row marked I is a header, and the rows marked D with its name are its data."""
    if not lines or lines[0][1][0] not in ("C", "I"):
        return []
    header = next((line for line in lines if line[1][0] == "I" and "RRP" in line[1]), None)
    return [header, *(line for line in lines if line[1][:4] == ["D", *header[1][1:4]])] if header else []


def _date_in_parts(lines: list[Line]) -> list[Line]:
    for at, (number, row) in enumerate(lines[:TOP]):
        parts = [i for part in DATE_PARTS for i, cell in enumerate(row) if re.fullmatch(part, words(cell))]
        if len(parts) == 3 and not any(is_moment(cell) for _, below in lines[at : at + 2] for cell in below):
            dated = [(n, ["", *r]) for n, r in lines[:at]] + [(number, ["Date", *row])]
            dated += [(n, ["-".join(r[i] for i in parts), *r]) for n, r in lines[at + 1 :]]
            return [(n, [cell for i, cell in enumerate(r, -1) if i not in parts]) for n, r in dated]
    return []


def _hours_across(lines: list[Line], name: str) -> list[Line]:
    """A row for each day, and a column for each hour."""
    for at, (_, header) in enumerate(lines[:TOP]):
        hours = {i: hour for i, cell in enumerate(header) if (hour := _hour_label(cell))}
        if len(set(hours.values())) >= 24 and not any(map(is_moment, header)):
            days = [(n, day, row) for n, row in lines[at + 1 :] if (day := next(filter(is_moment, row), ""))]
            body = [(n, [day, hour, row[i]]) for n, day, row in days for i, hour in hours.items() if row[i]]
            others = [cell for i, cell in enumerate(header) if i not in hours]
            return _long(lines[:at], others, body, name)
    return []


def _hour_label(cell: str) -> str:
    if is_clock(cell):
        return cell
    match = HOUR_LABEL.fullmatch(cell.lower())
    return match[1] if match and int(match[1]) <= 25 else ""


def _days_across(lines: list[Line], name: str) -> list[Line]:
    """A row for each hour, and a column for each day."""
    for at, (_, header) in enumerate(lines[:TOP]):
        days = {i: cell for i, cell in enumerate(header) if i and is_moment(cell)}
        hours = [(n, row) for n, row in lines[at + 1 : at + 400] if _hour_label(row[0])] if days else []
        if len(hours) >= 23 and not any(map(is_number, header)) and all(is_number(hours[0][1][i]) for i in days):
            body = [(n, [day, _hour_label(row[0]), row[i]]) for i, day in days.items() for n, row in hours]
            return _long(lines[:at], header[:1], body, name)
        if any(map(is_number, header)):
            break
    return []


def _long(above: list[Line], labels: list[str], body: list[Line], name: str) -> list[Line]:
    titles = [(1, [cell, "", ""]) for cell in (*(cell for _, row in above for cell in row), *labels) if cell]
    return [*titles, (1, ["Date", "Hour", name]), *body] if body else []


def _day_headings(lines: list[Line]) -> list[Line]:
    """Each date is a heading above that day's hours, in the same column."""

    def heading(row: list[str]) -> str:
        return row[0] if is_moment(row[0]) and not any(map(is_number, row)) else ""

    timed = (at for at, (_, row) in enumerate(lines[:TOP]) if clock_span(row[0]) or minute_of_day(row[0]) is not None)
    if not any(heading(row) for _, row in lines[: next(timed, 0)]):
        return []
    day, dated = "", []
    for number, row in lines:
        day = heading(row) or day
        if not heading(row):
            dated.append((number, [day if is_clock(row[0]) else "", *row]))
        elif any(cell != row[0] for cell in row if cell):
            dated.append((number, ["Date", "Hour", *row[1:]]))
    return dated
