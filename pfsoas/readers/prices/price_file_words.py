"""Recognises the headers, times of day and spans of time that price files use."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from pfsoas.draft.text_matching import fold, narrow
from pfsoas.readers.values import is_blank, is_moment

# These are searched for in the `words` of a header.
START = re.compile(r"\b(start\w*|begin\w*|from|von|ab|anfang|debut|de|desde|inicio|od|poczatek|fra)\b|开始|開始|起")
END = re.compile(r"\b(end|ends|ending|ended|endtime|he|to|until|till|bis|ende|fin|a|hasta|do|koniec)\b|结束|結束|止")
HOUR = re.compile(
    r"\b(hours?|hr|he|h|time|stunden?|uhrzeit|zeit|heures?|horas?|ora|godzin[ay]|periode?|periodo|interval|mtu)\b|时|時"
    r"|viertelstunde|kwadrans"
)
TIME = re.compile(rf"{HOUR.pattern}|date|datum|stamp|unix|epoch|\b(ts|day|tag|fecha|data|doba)\b|日期")
PRICE_ITSELF = re.compile(
    r"price|preis|prix|precio|prezzo|cena|ceny|pris|prijs|hinta|\b(rrp|lmp|lbmp|rce|pun|hoep|smp|pvpc)\b|价|價|価|フライス"
)
PRICE = re.compile(rf"{PRICE_ITSELF.pattern}|tarif|\b(rate|cost|spot|vat)\b")
# A part of an hour, in a column beside the hour's.
PART_OF_HOUR = re.compile(r"interval|quarter|viertel|cuarto|quart|kwadrans|period|\b(min|minut[aeo]s?|qh?)\b|分|刻")
AREA = re.compile(
    r"\b(area|region|regionid|(?<!time )zone|bzn|p?node|location|country|gebiet|hub|sequence)\b|区域|地区"
)
ABOUT_THE_FILE = re.compile(
    r"update|created|publi|changed|modified|retrieved|fetched|export(ed|iert)|download|generated|printed|issued"
    r"|erstellt|emision|导出|发布"
)

NO_PRICE = frozenset(("n/a", "n/e", "na", "n.a.", "nan", "null", "none", "#n/a", "#nv", "k.a."))
CLOCK = re.compile(
    r"(\d\d?)(?:[:.h时時点點](\d\d)分?(?::(\d\d))?)? ?(?:uhr|h|时|時|点|點)? ?(?:([ap])\.?m\.?)?(?:(?<=:\d\d) ?[ab])?"
)
BETWEEN = re.compile(r"\s*(?:[-–—~至到]|\b(?:to|bis|à|a|do)\b)\s*")
NUMBERED = re.compile(r"(?:[^\W\d]+ ?)?(\d{1,3}) ?[ab]?|h(\d\d?)q([1-4])")
MOST_PERIODS = 300  # of five minutes, on the day when the clocks go back
SPACED_DASH = re.compile(r"\s[-–]\s|/(?=\d{4}-\d\d-\d\dT)")


@lru_cache(maxsize=1 << 12)
def words(header: str) -> str:
    """'SpotPriceEUR' gives 'spot price eur'. Units such as kWh stay whole."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])(?!W[hH]?(?![a-z]))", " ", header))


def has_no_price(cell: str) -> bool:
    return is_blank(cell) or cell.lower() in NO_PRICE


@lru_cache(maxsize=1 << 12)
def minute_of_day(cell: str) -> int | None:
    """Minutes since midnight for 6, 6:30, 06.30, 6h30, 6 Uhr or 6 pm. 21:59 is read as 22:00, and 21:14 as 21:15."""
    if not (match := CLOCK.fullmatch(narrow(cell).lower().removeprefix("次日"))):
        return None
    hour, minute = int(match[1]), int(match[2] or 0)
    if minute > 59 or (match[4] and hour > 12):
        return None
    minutes = (hour % 12 + 12 * (match[4] == "p") if match[4] else hour) * 60 + minute + (minute % 15 == 14)
    return minutes if minutes <= 24 * 60 else None


@lru_cache(maxsize=1 << 12)
def clock_span(cell: str) -> tuple[int, int] | None:
    """The minutes of the day at both ends of '06:00-22:00' or '00 - 01'."""
    first, *rest = map(minute_of_day, BETWEEN.split(narrow(cell).lower()))
    return (first, rest[0]) if first is not None and len(rest) == 1 and rest[0] is not None else None


def is_clock(cell: str) -> bool:
    """A time of day, or a span of them, that cannot be a plain number."""
    return not re.fullmatch(r"-?[\d.,]*", cell) and (minute_of_day(cell) is not None or bool(clock_span(cell)))


def is_stamp(cell: str) -> bool:
    """A date, with or without a time, or a span that begins with one."""
    return is_moment(SPACED_DASH.split(cell)[0]) or is_moment(cell.rpartition("-")[0])


def is_unix_time(cell: str) -> bool:
    return bool(re.fullmatch(r"[12]\d{9}(\d{3})?(\.0)?", cell, re.ASCII))


def is_day(cell: str) -> bool:
    """Any way to write a date, with or without a time, that is unlikely to be an amount."""
    return is_stamp(cell) or is_unix_time(cell) or bool(re.fullmatch(r"20\d\d[01]\d[0-3]\d", cell))


def hour_label(cell: str) -> str:
    """A time of day as it is; a period's number without its letters, as in 'HE 7' or 'H2Q3'; otherwise nothing."""
    if is_clock(cell):
        return cell
    if not (match := NUMBERED.fullmatch(cell.lower())):
        return ""
    number = int(match[1]) if match[1] else 4 * int(match[2]) - 4 + int(match[3])
    return str(number) if number <= MOST_PERIODS else ""


def hours_in_header(row: Sequence[str]) -> dict[int, str]:
    """The labels by their place, if the row lists the times or the numbered periods of a day."""
    labels = {at: label for at, cell in enumerate(row) if (label := hour_label(cell))} if len(row) >= 23 else {}
    clocks = {at: label for at, label in labels.items() if not label.isdecimal()}
    numbers = sorted({int(label) for label in labels.values() if label.isdecimal()})
    is_count = len(numbers) >= 23 and numbers[0] <= 1 and numbers[-1] - numbers[0] <= len(numbers)
    found = clocks if len(set(clocks.values())) >= 23 else labels if is_count else {}
    return {} if found and any(map(is_moment, row)) else found
