"""Gives each row a date, where the sheet has it in a title, or in columns for year, month and day."""

from __future__ import annotations

import re
from itertools import pairwise

from pfsoas.readers.prices.layout.price_grid import TOP, Line
from pfsoas.readers.prices.price_file_words import (
    ABOUT_THE_FILE,
    clock_span,
    hour_label,
    hours_in_header,
    is_clock,
    is_day,
    minute_of_day,
    words,
)
from pfsoas.readers.prices.times.days_and_months import DAY_NAMES
from pfsoas.readers.values import is_moment, is_number

DATE_PARTS = tuple(
    re.compile(rf"((delivery|trade|trading|opr|operating) |liefer)?({names})")
    for names in (
        "year|yr|yyyy|jahr|annee|an+o|rok|年[份度]?",
        "month|mm|monat|mois|mese?|miesiac|月份?",
        "day|dd|tag|jour|dia|giorno|dzien|日期?",
    )
)
DATE_IN_TEXT = re.compile(
    r"(?<!\d)(?:\d{4} ?[-/.年] ?\d\d? ?[-/.月] ?\d\d?日?|\d\d?[-/.]\d\d?[-/.](?:\d\d){1,2}"
    r"|\d\d?\.?[ -](?:de )?[^\W\d]{3,}\.?[ -](?:de )?\d{4}|[^\W\d]{3,}\.? \d\d?, \d{4}"
    r"|20\d\d[01]\d[0-3]\d)(?!\d)"
)
MONTH_IN_TEXT = re.compile(r"(20\d\d) ?[-/.年] ?(\d\d?)(?![\d/.-])|(?<![\d/.-])(\d\d?|[^\W\d]{3,})[ /.-](20\d\d)\b")
# A tariff that holds from a date on has hours that recur.
HOLDS_FROM = re.compile(
    r"\b(valid\w*|effective|from|since|as of|gultig|ab|seit|stand|partir|depuis|vigueur|desde|vigente|od)\b"
    r"|起|执行|生效"
)
DELIVERY = re.compile(r"deliver|liefer|livraison|entrega|consegna|dostaw|运行|交割")
FEW_PRICES = 6  # A day with no more than these is a time-of-use tariff.


def with_date_from_parts(lines: list[Line]) -> list[Line]:
    """Joins the columns for year, month and day. The year, or the year and month, may stand in a title instead."""
    lines = _with_missing_header(lines)
    for at, (number, row) in enumerate(lines[:TOP]):
        parts = [next((i for i, cell in enumerate(row) if part.fullmatch(words(cell))), None) for part in DATE_PARTS]
        if parts[2] is None or any(is_day(cell) for _, below in lines[at : at + 2] for cell in below):
            continue
        titled = _year_and_month(" ".join(cell for _, above in lines[:at] for cell in above))
        is_numbered = all(below[parts[2]].rstrip(".日").isdigit() for _, below in lines[at + 1 : at + 2])
        if is_numbered and all(i is not None or text for i, text in zip(parts, titled, strict=False)):
            dated = [(n, [*r, ""]) for n, r in lines[:at]] + [(number, ["Date", *_without(row, parts)])]
            known = [*titled, ""]
            for n, r in lines[at + 1 :]:
                known = [old if i is None else r[i] or old for i, old in zip(parts, known, strict=True)]
                dated.append((n, [_date_text(*known), *_without(r, parts)]))
            return [(n, r + [""] * (len(row) + 1 - len(r))) for n, r in dated]
    return []


def _without(row: list[str], places: list[int | None]) -> list[str]:
    return [cell for i, cell in enumerate(row) if i not in places]


def _date_text(year: str, month: str, day: str) -> str:
    year, month, day = (part.rstrip(".年月日") for part in (year, month, day))
    return f"{'20' * (len(year) == 2)}{year}-{month}-{day}" if day.isdigit() else day


def _year_and_month(title: str) -> tuple[str, str]:
    """Each is empty unless the title names exactly one."""
    found = {(year or last, month or first) for year, month, first, last in MONTH_IN_TEXT.findall(title)}
    months = {month for year, month in found if is_moment(f"{year}-{month}-1")}
    years = set(re.findall(r"(?<!\d)20\d\d(?!\d)", title))
    return (years.pop() if len(years) == 1 else "", months.pop() if len(months) == 1 else "")


def _with_missing_header(lines: list[Line]) -> list[Line]:
    """Rows that begin like 2026;03;02;1 need no header. OMIE's have Portugal's price and then Spain's."""
    for at, (number, row) in enumerate(lines[:TOP]):
        if re.match(r"20\d\d;[01]?\d;[0-3]?\d;[01];", ";".join(row)):
            is_omie = lines[0][1][0].upper().startswith("MARGINALPDBC")
            header = ["Year", "Month", "Day", "Period", *["Portugal (PT)", "Spain (ES)"] * is_omie, *[""] * len(row)]
            return [*lines[:at], (number, header[: len(row)]), *lines[at:]]
        if sum(map(bool, row)) > 1:
            break
    return lines


def with_date_from_headings(lines: list[Line], sheet_name: str) -> list[Line]:
    """A date in a title, or in a heading above each day's rows. Failing that, a sheet that is named by a date."""
    top = [row for _, row in lines[:TOP] if _is_data(row)]
    if not top or any(is_day(cell) for row in top for cell in row):
        return []
    first = next(at for at, (_, row) in enumerate(lines) if _is_data(row))
    above = [row for _, row in lines[:first]]
    days = {row[0] for row in above if _is_bare_date(row[0])}
    for titles in ([row for row in above if DELIVERY.search(words(" ".join(row)))], above):
        days = days or {day for row in titles for day in _days_in(row)}
    days = days or set(filter(is_moment, [sheet_name]))
    if len(days) != 1:
        return []
    is_wide = any(map(hours_in_header, above))
    hours = next((i for i, cells in enumerate(zip(*top, strict=True)) if _are_hours(cells)), None)
    day, body = min(days), list[Line]()
    for number, row in lines[first:]:
        if not _is_data(row) and len(found := _days_in(row)) == 1:
            day = found[0]
        else:
            is_timed = _is_data(row) if is_wide else hours is not None and hour_label(row[hours])
            body.append((number, [day if is_timed else "", *row]))
    is_certain = is_wide or day not in days or any(_is_bare_date(row[0]) for row in above)
    if not is_certain and (hours is None or not _is_one_day(top, hours)):
        return []
    return [*_head(lines[:first], len(top[0]), None if is_wide else hours), *body]


def _is_data(row: list[str]) -> bool:
    is_split_date = re.search(r"[^\W\d]{3} \d\d?$", row[0]) and re.fullmatch(r"20\d\d", "".join(row[1:]))
    if is_split_date or ABOUT_THE_FILE.search(words(row[0])) or hours_in_header(row):
        return False
    return any(is_number(cell) or is_clock(cell) for cell in row)


def _days_in(row: list[str]) -> list[str]:
    """The dates in a title, but for those on which the file was made or a tariff began."""
    text = ", ".join(filter(None, row))  # A comma in 'March 2, 2026' may have split it.
    found, days = list(DATE_IN_TEXT.finditer(text)), []
    is_one_day = len(found) > 1 and len({match[0] for match in found}) == 1
    for match in found:
        label = words(" ".join(text[: match.start()].rstrip(", ").rpartition(", ")[2].split()[-3:]))
        holds_from = HOLDS_FROM.search(f"{label} {text[match.end() :][:3].partition(',')[0]}") and not is_one_day
        day = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", match[0].replace(" de ", " "))
        if is_moment(day) and not holds_from and not ABOUT_THE_FILE.search(label):
            days.append(day)
    return list(dict.fromkeys(days))


def _is_bare_date(cell: str) -> bool:
    """A weekday may stand before it, but no other word."""
    is_day_name = any(name.startswith(words(cell).partition(" ")[0]) for name in " ".join(DAY_NAMES).split())
    return is_moment(cell) and ":" not in cell and (is_day_name or bool(DATE_IN_TEXT.match(cell)))


def _are_hours(cells: tuple[str, ...]) -> bool:
    return 2 * sum(bool(hour_label(cell)) for cell in cells) > len(cells) and len(set(cells)) > 1


def _is_one_day(rows: list[list[str]], hours: int) -> bool:
    """Whether these are a market's hours, one after another, and not the few periods of a tariff."""
    labels = [hour_label(row[hours]) for row in rows]
    minutes = {int(x) * 60 if x.isdecimal() else (clock_span(x) or [minute_of_day(x) or 0])[0] for x in labels if x}
    prices = {tuple(cell for cell in row[hours + 1 :] if is_number(cell)) for row in rows}
    is_hourly = len(minutes) > 2 and all(b - a <= 120 for a, b in pairwise(sorted(minutes)))
    return is_hourly and len(prices) > min(FEW_PRICES, len(rows) // 2)


def _head(above: list[Line], width: int, hours: int | None) -> list[Line]:
    """The titles, without bare dates, and then the header, with the new first column."""
    wide = [(n, row) for n, row in above if len(set(filter(None, row))) > 1 or (not row[0] and hours == 0)]
    titles = [(n, max(row)) for n, row in above if (n, row) not in wide]
    head = [(n, [text, *[""] * width]) for n, text in titles if not is_moment(text)]
    head += [(n, ["", *("" if is_moment(cell) else cell for cell in row)]) for n, row in wide]
    is_units = len(wide) > 1 and hours is not None and not wide[-1][1][hours] and not _days_in(wide[-2][1])
    if not wide and hours is not None:
        head.append((1, ["Date", *("Hour" if at == hours else "" for at in range(width))]))
    if wide and not is_units:
        header = head[-1][1]
        header[0] = "Date"
        if hours is not None:
            header[hours + 1] = header[hours + 1] or "Hour"
    return head
