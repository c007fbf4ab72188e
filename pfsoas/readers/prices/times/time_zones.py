"""Reads the names of time zones, and converts whole columns of times. Times are seconds since 1970."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from pfsoas.draft import cell_parsers
from pfsoas.language import Text, phrase
from pfsoas.language.dates import day_ended_by
from pfsoas.model.clock import DAY, MINUTE, Ints
from pfsoas.readers.prices.price_file_words import words

EPOCH = datetime(1970, 1, 1)
OFFSET = re.compile(r"\b(?:utc|gmt) ?([+-]) ?(0?\d|1[0-4])(?::?([0-5]\d))?\b", re.IGNORECASE)
ZONE_NAME = re.compile(r"[A-Z][a-z]+(?:/[A-Z][A-Za-z_]+)+")
# In a header these name a region's clock, summer time included: publishers write CET all year.
REGIONS = {
    "(hour|time|date)*utc|gmt": "UTC",
    "cet|cest|mez|mesz": "Europe/Berlin",
    "eet|eest": "Europe/Helsinki",
    "wet|west": "Europe/Lisbon",
    "bst|uk time": "Europe/London",
    "ept|edt|eastern time": "America/New_York",
    "cpt|central time": "America/Chicago",
    "ppt|pacific time": "America/Los_Angeles",
    "est": "UTC-05:00",
    "aest|nem time": "UTC+10:00",
}


def zone(name: str) -> tzinfo:
    """A name such as Europe/Berlin, or an offset such as UTC+10. Raises BadCell."""
    if match := OFFSET.fullmatch(name.strip()):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset)
    return cell_parsers.zone(name.strip())


def zone_in(text: str) -> str:
    """The zone that a header names, if any."""
    if len(offsets := {str(zone(match[0])) for match in OFFSET.finditer(text)}) == 1:
        return offsets.pop()
    text = OFFSET.sub("", text)  # 'CET (UTC+1) / CEST (UTC+2)'
    if named := [name for name in ZONE_NAME.findall(text) if name.lower() in cell_parsers.zone_names()]:
        return str(named[0])
    label = words(re.sub(r"\b([Ww]est|[Ee]st|[Cc]et)(?= [^\W\d])|\bWest\b", "", text))  # ordinary words
    found = [name for labels, name in REGIONS.items() if re.search(rf"\b({labels})\b", label)]
    return found[-1] if found else ""  # 'GMT/BST' is London


def winter_time(in_zone: tzinfo, year: int) -> str:
    offsets = (datetime(year, month, 1, tzinfo=in_zone).utcoffset() or timedelta() for month in (1, 7))
    return str(timezone(min(offsets)))


def wall_offsets(walls: Ints, in_zone: tzinfo, fold: int) -> Ints:
    """Offsets from UTC for wall-clock times. At a clock change, fold 0 gives the old offset and fold 1 the new."""
    return _offsets(walls, lambda at: (EPOCH + timedelta(seconds=at)).replace(tzinfo=in_zone, fold=fold))


def iso_texts(instants: Ints, in_zone: tzinfo) -> list[str]:
    offsets = _offsets(instants, lambda at: (EPOCH + timedelta(seconds=at)).replace(tzinfo=UTC).astimezone(in_zone))
    walls = (instants + offsets).astype("datetime64[s]").astype(str).tolist()
    minutes = (offsets // MINUTE).tolist()
    endings = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in set(minutes)}
    return [wall + endings[offset] for wall, offset in zip(walls, minutes, strict=True)]


def label(seconds: int, in_zone: tzinfo = UTC) -> Text:
    """'2026-03-02 14:30', as in the tariff table, whichever language is shown."""
    moment = datetime.fromtimestamp(int(seconds), in_zone)
    text = f"{moment:%Y-%m-%d %H:%M}"
    return phrase("{when} (the second time)", when=text) if moment.fold else text


def end_label(seconds: int, in_zone: tzinfo) -> Text:
    """Like `label`, but midnight is 24:00 of the day before."""
    day = day_ended_by(datetime.fromtimestamp(int(seconds), in_zone))
    return f"{day} 24:00" if day else label(seconds, in_zone)


def zones_changing(walls: Ints, change: int) -> list[str]:
    """The usual zones of price files whose clocks go forward by `change` seconds at one of these wall times."""
    usual = (ZoneInfo(name) for name in (*REGIONS.values(), "Australia/Sydney") if "/" in name)
    return [one.key for one in usual if change in wall_offsets(walls, one, 1) - wall_offsets(walls, one, 0)]


def _offsets(times: Ints, moment: Callable[[int], datetime]) -> Ints:
    """Zone look-ups are slow, so there are two for each day, and one for each time only on days of a clock change."""

    def offset(at: int) -> int:
        return int((moment(at).utcoffset() or timedelta()).total_seconds())

    days, day_of = np.unique(times // DAY, return_inverse=True)
    first, last = (np.array([offset(day * DAY + at) for day in days.tolist()], np.int64) for at in (0, DAY - 1))
    offsets = first[day_of]
    changing = np.flatnonzero((first != last)[day_of])
    offsets[changing] = [offset(at) for at in times[changing].tolist()]
    return offsets
