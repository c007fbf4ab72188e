"""Tells dates from times since the plan's start, in a column that may hold either."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from datetime import date

from pfsoas.readers.values.date_cells import GROUPED_SERIAL, SERIAL_ZERO, is_short_date

NUMBER = re.compile(r"\d+([.,]\d+)?", re.ASCII)
# Excel's numbers for the dates from 2009 to 2064.
LIKELY_SERIALS = (40_000, 60_000)
NEAR_DAYS = 5 * 366
MONTH, DAY = r"(?:0[1-9]|1[0-2])", r"(?:0[1-9]|[12]\d|3[01])"
TWO_POINTS = re.compile(r"\d+\.\d+\.")
DAY_POINT_MONTH = re.compile(rf"(?:{DAY}|[1-9])\.{MONTH}")
# 20260305 and 05032026. Also what only looks like a date, and is refused: 0305, 202610, 2026.03 and Unix times.
DIGITS_OF_DATE = re.compile(
    rf"20\d\d{MONTH}{DAY}(?:\d{{4}}|\d{{6}}|[.,]0)?|[0-3]?\d[0-3]\d20[1-9]\d"
    rf"|0[1-9][0-3]\d|20[2-9]\d(?:[0-5]\d|\.{MONTH})|1\d{{9}}(?:\d{{3}})?"
)
SIX_DIGITS = re.compile(rf"(\d\d){MONTH}{DAY}|(?:{DAY}{MONTH}|{MONTH}{DAY})(\d\d)")


def dates_among(cells: Sequence[str], today: date, work: float, has_unit: bool) -> set[str]:
    """The cells that are dates, although they could pass for numbers or durations.

    `work` is the sum of all processing times, in the unit that offsets would have. If the header `has_unit`, or the
    file is in the clean form, a plain number is an offset.
    """
    numbers = {cell: float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)}
    found = {cell for cell in set(cells) - numbers.keys() if is_short_date(cell) or TWO_POINTS.fullmatch(cell)}
    # A small number may stand among dates, as 0 does for 'at once'.
    numbers = {cell: value for cell, value in numbers.items() if value}
    if numbers and all(is_short_date(re.sub("[.,]", "/", cell)) for cell in numbers):
        is_padded = any(re.fullmatch(r"0[1-9][.,]\d\d", cell) for cell in numbers)
        is_too_soon = max(numbers.values()) < work / len(cells)
        if is_padded or (not has_unit and (is_too_soon or all(map(DAY_POINT_MONTH.fullmatch, numbers)))):
            return found | numbers.keys()
    if has_unit:
        return found
    now = (today - SERIAL_ZERO.date()).days
    grouped = {cell: value * 1000 for cell, value in numbers.items() if GROUPED_SERIAL.fullmatch(cell)}
    if len(grouped) == len(numbers) and _are_serials(grouped.values(), now, math.inf):
        return found | grouped.keys()
    large = {cell: value for cell, value in numbers.items() if value >= 1000 or re.fullmatch(r"0\d{3}", cell)}
    if _are_serials(large.values(), now, work) or all(_is_run_together(cell, today) for cell in large):
        return found | large.keys()
    return found | {cell for cell in large if len(cell) == 8 and DIGITS_OF_DATE.fullmatch(cell)}


def _are_serials(values: Collection[float], now: int, work: float) -> bool:
    """Offsets can be as large only if there is that much work. Even then, they seldom crowd around today's number."""
    if not values or not all(LIKELY_SERIALS[0] < value < LIKELY_SERIALS[1] for value in values):
        return False
    crowd = all(abs(value - now) < NEAR_DAYS for value in values) and max(values) - min(values) < 366
    return work < LIKELY_SERIALS[0] / 2 or (crowd and any(value % 100 for value in values))


def _is_run_together(cell: str, today: date) -> bool:
    years = SIX_DIGITS.fullmatch(cell) and (cell[:2], cell[4:])
    return bool(DIGITS_OF_DATE.fullmatch(cell)) or any(abs(2000 + int(year) - today.year) <= 1 for year in years or ())
