"""Turns a workbook's stored numbers, dates and durations into text, spelled as in the clean form.

The text is a subclass of `str`, which tells the parsers that its decimal mark and its order of day and month are
certain. Any string operation on it gives a plain `str` again.
"""

from __future__ import annotations

import re
import unicodedata
from datetime import date, datetime, time, timedelta

# Excel shows a duration of a day or more as a date in early 1900, unless it is formatted [h]:mm.
DAY_ZERO, FIRST_REAL_DAY = datetime(1899, 12, 31), date(1900, 3, 1)
# In a workbook that counts its days from 1904, it is a date early in that year.
DAY_ZERO_1904, FIRST_REAL_DAY_1904 = datetime(1904, 1, 1), date(1904, 3, 1)
UNCALCULATED = "#NOT CALCULATED"
ODS_DURATION = re.compile(r"PT(\d{2,6})H(\d\d)M(\d\d(?:\.\d+)?)S")


class StoredNumber(str):
    """Such as 1250.5, or 007 if its format pads it."""

    __slots__ = ()


class StoredMoment(str):
    """Such as 2026-03-02 or 2026-03-02 14:30."""

    __slots__ = ()


class StoredDuration(str):
    """Such as 01:30 or 26:00:15: a duration, or a time of day."""

    __slots__ = ()


def tidy(text: str) -> str:
    """Removes invisible differences, so that two names that look the same are equal."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def cell_text(cell: object) -> str:
    """A workbook's or an editor's value, as the clean form spells it."""
    if isinstance(cell, str):
        if not (long := ODS_DURATION.fullmatch(cell)):  # Calamine leaves those of a day or more as text.
            return tidy(cell).strip()
        cell = timedelta(hours=int(long[1]), minutes=int(long[2]), seconds=float(long[3]))
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float | int):
        return StoredNumber(f"{cell:.15g}" if isinstance(cell, float) else cell)
    if isinstance(cell, date):
        return _moment_text(cell)
    if isinstance(cell, time):
        cell = datetime.combine(DAY_ZERO, cell, None) - DAY_ZERO
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(abs(round(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta() else ""
        return StoredDuration(f"{sign}{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else ""))
    return "" if cell is None else str(cell).strip()


def _moment_text(cell: date) -> str:
    for zero, first_real in ((DAY_ZERO, FIRST_REAL_DAY), (DAY_ZERO_1904, FIRST_REAL_DAY_1904)):
        if zero.toordinal() <= cell.toordinal() < first_real.toordinal():
            return cell_text(datetime.combine(cell, cell.time() if isinstance(cell, datetime) else time()) - zero)
    if not isinstance(cell, datetime):
        return StoredMoment(cell.isoformat())
    if cell.microsecond >= 500_000 and cell.year < date.max.year:  # Sums of fractions of a day fall just short.
        cell += timedelta(seconds=1)
    return StoredMoment(cell.isoformat(" ", "seconds" if cell.second else "minutes"))
