"""Parses dates, with or without a time and an offset, in the usual spellings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache
from itertools import chain, islice

from pfsoas.draft.cell_parsers import BadCell
from pfsoas.draft.text_matching import fold, narrow
from pfsoas.language import Message, message, phrase
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.sheets.workbook_values import StoredNumber
from pfsoas.readers.values.number_cells import CELLS_FOR_EVIDENCE
from pfsoas.readers.values.parsed_column import Parsed, parse_each, which_reading

MONTH_NAMES = (
    "january januar janner janvier enero styczen stycznia",
    "february februar fevrier febrero luty lutego",
    "march marz maerz mrz mars marzo marzec marca",
    "april avril abril kwiecien kwietnia",
    "may mai mayo maj maja",
    "june juni juin junio czerwiec czerwca",
    "july juli juillet julio lipiec lipca",
    "august aout agosto sierpien sierpnia",
    "september septembre septiembre wrzesien wrzesnia",
    "october oktober octobre octubre pazdziernik pazdziernika",
    "november novembre noviembre listopad listopada",
    "december dezember decembre diciembre grudzien grudnia",
)
ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "bst": 1, "wet": 0, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2,
    "eest": 3, "aest": 10, "aedt": 11, "est": -5, "edt": -4, "pst": -8, "pdt": -7,
}  # fmt: skip
TIME = re.compile(
    r"(?P<before>上午|下午)? ?"
    r"(?P<hour>\d\d?)(?:[:.h时時](?P<minute>\d\d)分?(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?"
    r"|(?= ?[ap]\.?m))(?: ?(?P<half>[ap])\.? ?m\.?)?(?: ?(?:uhr|h))?"
    rf" ?\(?(?P<zone>{'|'.join(ZONE_HOURS)})? ?(?:(?P<sign>[+-])(?P<hours>[01]?\d):?(?P<minutes>[0-5]\d)?)?\)?$"
)
TIME_START = re.compile(r"(?:[ t_,]+|(?<=日))(?=(?:[上下]午 ?)?\d\d?(?:[:h时時]\d\d|\.\d\d(?:\.\d\d)?$| ?[ap]\.?m))")
ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?)?", re.ASCII)
YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?[日号.]?|(20\d\d)([01]\d)(\d\d)(?:[.,]0)?")
YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
WEEKDAY = re.compile(r"^[^\W\d]{2,12}\.?,? (?=\d)|\s*\(?(?:星期|周|週).\)?$")
POLISH_YEAR = re.compile(r"(?<=\d{4}) ?r\b\.?")  # as in 14.01.2027 r.
YEAR_LAST_DIGITS = re.compile(r"(\d\d?)(\d\d)(20[1-9]\d)")
NO_YEAR = re.compile(r"(\d\d?) ?([-/.,]) ?(\d\d?)\.?")
GROUPED_SERIAL = re.compile(r"[45]\d[.,]\d{3}")
WEEK = re.compile(
    r"(?:(?P<before>20\d\d)[-/ 年]*)?(?:(?:[ck]?w|wk|week|woche|s|sem|semaine|semana|tydz|tydzien|tydzień|第)[-. ]*)?"
    r"(?P<week>\d\d?)(?:\.? ?(?:kw|woche|周|週))?(?:[-/., ]+(?P<after>(?:20)?\d\d))?"
)
MONDAY, FRIDAY = 1, 5
A_LEAP_DAY = date(2000, 2, 29)
# Excel's serial numbers for the years 1982 to 2099.
SERIAL_ZERO, SERIALS = datetime(1899, 12, 30), (30_000, 73_050)
DAYS_TO_1904 = 1462
ORDERS = {"day-first": phrase("day-first"), "month-first": phrase("month-first")}
MONTHS = (
    phrase("January"), phrase("February"), phrase("March"), phrase("April"), phrase("May"), phrase("June"),
    phrase("July"), phrase("August"), phrase("September"), phrase("October"), phrase("November"), phrase("December"),
)  # fmt: skip


def is_moment(cell: str) -> bool:
    """Whether a cell is a date. A number is not, although `moments` reads 20260302 and Excel's serial numbers."""
    return not cell.removesuffix(".0").removesuffix(",0").isdigit() and bool(_readings(cell))


def is_short_date(cell: str) -> bool:
    """Whether a cell is a day without a year, such as 05.03., 3/5 or 5-Mar. A number such as 5.3 is not."""
    if len(cell) > 40 or re.fullmatch(r"\d*[.,]?\d*", cell) or not any(map(str.isdigit, cell)):
        return False
    return bool(_readings(cell, A_LEAP_DAY)) and not _readings(cell)


def start_day(hints: Hints) -> date:
    """The day on which the plan starts, or else today."""
    with suppress(ValueError):
        return date.fromisoformat(hints.start[:10])
    return date.today()


def time_of_day_in(cell: str) -> timedelta | None:
    """The time since midnight, if a cell such as 8:30 or 2 pm holds nothing else. 8.30 may be a number."""
    clock = None if re.fullmatch(r"[\d.]*", cell) else _clock(narrow(cell).lower())
    return clock[0] if clock and clock[1] is None else None


def moment_text(value: date) -> str:
    """As the clean form spells it."""
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    return value.isoformat()


def moments(cells: Sequence[str], sheet: Sheet, hints: Hints, weekday: int = 0) -> Parsed[date]:
    """A datetime for a cell with a time, aware if it has an offset; a date for one without.

    With a `weekday`, a calendar week means that day of it, and a missing year is the nearest: to the column's other
    dates, or else to the plan's start.
    """
    readings = {cell: _readings(cell) or _serial(cell, sheet) for cell in cells}
    days = sorted(max(by_order.values()).toordinal() for by_order in readings.values() if by_order)
    near = date.fromordinal(days[len(days) // 2]) if days else start_day(hints)
    unread = [cell for cell, by_order in readings.items() if weekday and not by_order]
    # A workbook stores 16.10 as 16.1, so such a number could be either of two days.
    unread = [cell for cell in unread if not (isinstance(cell, StoredNumber) and cell.endswith((".1", ".2", ".3")))]
    weeks = {cell: dict.fromkeys(ORDERS, day) for cell in unread if (day := _week(cell, near, weekday))}
    short = {cell: found for cell in unread if cell not in weeks and (found := _readings(cell, near))}
    readings |= weeks | short
    proven = _proven_orders(readings.values())
    order, notes = min(proven, default="day-first"), list[Message]()
    if example := next((cell for cell, by_order in readings.items() if len(set(by_order.values())) > 1), ""):
        order = _choose_order(example, readings[example], proven, sheet, hints)
        how = {"order": ORDERS[order], "cell": example, "day": _day_in_words(readings[example][order])}
        notes.append(sheet.note(message("date_order", "dates are read {order}, so {cell:quoted} is {day}.", **how)))
    elif len(proven) > 1 and hints.dates:
        order = hints.dates
    for cell in [cell for cell in short if order in short[cell]][:1]:
        text = message(
            "year_assumed",
            "dates without a year take the nearest year, so {cell:quoted} is {day}.",
            cell=cell,
            day=_day_in_words(short[cell][order]),
        )
        notes.append(sheet.note(text))
    for cell in [*weeks][:1]:
        text = message(
            "week_as_day",
            "a week is read as its {weekday}, in the nearest year if it names none, so {cell:quoted} is {day}.",
            weekday=phrase("Monday") if weekday == MONDAY else phrase("Friday"),
            cell=cell,
            day=_day_in_words(weeks[cell][order]),
        )
        notes.append(sheet.note(text))

    def parse(cell: str) -> date:
        if not readings[cell]:
            problem = message("not_a_date", "{cell:quoted} is not a date.", cell=cell)
            raise BadCell(problem, phrase("Write it like 2026-03-02 or 2026-03-02 14:30."))
        if order not in readings[cell]:
            problem = message(
                "mixed_dates", "{cell:quoted} is not {order}, as other dates are.", cell=cell, order=ORDERS[order]
            )
            raise BadCell(problem, phrase("Write all dates in one way."))
        return readings[cell][order]

    return replace(parse_each(cells, parse), notes=notes)


def _day_in_words(day: date) -> Message:
    return phrase("{day} {month} {year}", day=day.day, month=MONTHS[day.month - 1], year=day.year)


def _proven_orders(readings: Iterable[dict[str, date]]) -> set[str]:
    """'day-first' if some cell can only be read that way, as 31/12/2026 can. Likewise 'month-first'."""
    return {order for by_order in readings if len(by_order) == 1 for order in by_order}


def _choose_order(example: str, days: dict[str, date], in_column: set[str], sheet: Sheet, hints: Hints) -> str:
    if len(in_column) == 1:
        return min(in_column)
    if hints.dates:
        return hints.dates
    if not in_column:
        if (
            len(in_sheet := _proven_orders(map(_readings, islice(chain.from_iterable(sheet.rows), CELLS_FOR_EVIDENCE))))
            == 1
        ):
            return min(in_sheet)
        if not in_sheet and re.match(r"\D*\d+[.,] ?\d+", example):  # No country writes month.day.year.
            return "day-first"
    choices = {order: _day_in_words(days[order]) for order in ORDERS}
    raise which_reading(example, "dates", choices, sheet.source)


def _readings(cell: str, near: date | None = None) -> dict[str, date]:
    """The cell's value under each order of day and month that fits. With `near`, it needs no year."""
    if not (3 if near else 6) <= len(cell) <= 60:
        return {}
    if ISO.fullmatch(cell):
        with suppress(ValueError):
            return dict.fromkeys(ORDERS, (datetime if len(cell) > 10 else date).fromisoformat(cell))
    day, *rest = TIME_START.split(text := POLISH_YEAR.sub("", narrow(cell).lower()), maxsplit=1)
    if rest and not any(map(str.isdigit, day)):  # In 'Mo 02.03.26' the points belong to the date, not to a time.
        day, rest = text, []
    days = _days(day) or (_days_near(day, near) if near else {})
    if not rest or not days:
        return days
    if (clock := _clock(rest[0])) is None:
        return {}
    with suppress(OverflowError):
        return {order: datetime.combine(value, time(), clock[1]) + clock[0] for order, value in days.items()}
    return {}


def _days_near(text: str, near: date) -> dict[str, date]:
    if text[:1].isalpha() and WEEK.fullmatch(text):
        return {}
    bare, found = WEEKDAY.sub("", text), list[dict[str, date]]()
    for year in range(near.year - 1, near.year + 2):
        if match := NO_YEAR.fullmatch(bare):
            found.append(_days(f"{match[1]}/{match[3]}/{year}"))
        else:
            found.append(_days(f"{year}年{bare}" if "月" in text else f"{text} {year}"))
    return {
        order: min(days, key=lambda day: abs(day - near))
        for order in ORDERS
        if (days := [by_order[order] for by_order in found if order in by_order])
    }


def _week(cell: str, near: date, weekday: int) -> date | None:
    """The day of a calendar week such as KW 10 or 2026-W10."""
    text = narrow(cell).lower()
    if not any(map(str.isalpha, text)) or not (match := WEEK.fullmatch(text)):
        return None
    said, days = match["before"] or match["after"], []
    for year in [2000 + int(said) % 100] if said else range(near.year - 1, near.year + 2):
        with suppress(ValueError):
            days.append(date.fromisocalendar(year, int(match["week"]), weekday))
    # 'KW 10-11' is two weeks, and not one in 2011.
    return min((day for day in days if abs(day.year - near.year) <= 5), key=lambda day: abs(day - near), default=None)


def _serial(cell: str, sheet: Sheet) -> dict[str, date]:
    cell = cell[:2] + cell[3:] if GROUPED_SERIAL.fullmatch(cell) else cell
    if not re.fullmatch(r"\d{5}([.,]\d+)?", cell) or not SERIALS[0] <= int(cell[:5]) <= SERIALS[1]:
        return {}
    days = float(cell.replace(",", ".")) + DAYS_TO_1904 * sheet.counts_from_1904
    value = SERIAL_ZERO + timedelta(minutes=round(days * 24 * 60))
    return dict.fromkeys(ORDERS, value if days % 1 else value.date())


@lru_cache(maxsize=1 << 12)
def _clock(text: str) -> tuple[timedelta, timezone | None] | None:
    if not (match := TIME.match(text)):
        return None
    hour, minute, second = (int(match[name] or 0) for name in ("hour", "minute", "second"))
    if half := match["half"] or match["before"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (half in ("p", "下午"))
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        return None
    zone = None
    if match["sign"]:
        offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
        zone = timezone(-offset if match["sign"] == "-" else offset)
    elif match["zone"]:
        zone = timezone(timedelta(hours=ZONE_HOURS[match["zone"]]))
    return timedelta(hours=hour, minutes=minute, seconds=second), zone


@lru_cache(maxsize=1 << 12)
def _days(text: str) -> dict[str, date]:
    bare = WEEKDAY.sub("", text)
    if match := YEAR_FIRST.fullmatch(bare):
        year, month, day = filter(None, match.groups())
        candidates = dict.fromkeys(ORDERS, (year, month, day))
    elif match := YEAR_LAST.fullmatch(bare):
        first, _, second, year = match.groups()
        candidates = {"day-first": (year, second, first), "month-first": (year, first, second)}
    elif match := YEAR_LAST_DIGITS.fullmatch(bare):
        first, second, year = match.groups()
        candidates = {"day-first": (year, second, first), "month-first": (year, first, second)}
    else:
        candidates = dict.fromkeys(ORDERS, named) if (named := _with_month_name(text)) else {}
    days = {}
    for order, (year, month, day) in candidates.items():
        with suppress(ValueError):
            days[order] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    return days


def _with_month_name(text: str) -> tuple[str, str, str] | None:
    digits, words = re.findall(r"\d+", text), re.findall(r"[^\W\d]{3,}", fold(text))
    if len(digits) != 2 or not 1 <= len(words) <= 2:
        return None
    # Use the last word: a weekday comes first, and the Spanish 'mar' is both Tuesday and March.
    months = [n for n, names in enumerate(MONTH_NAMES, 1) if any(name.startswith(words[-1]) for name in names.split())]
    day, year = digits[::-1] if len(digits[0]) == 4 else digits
    return (year, str(months[0]), day) if len(months) == 1 and len(year) in (2, 4) and len(day) <= 2 else None
