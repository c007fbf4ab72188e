"""What each publisher's files leave unsaid. A publisher is known by its headers."""

from __future__ import annotations

import re
from typing import NamedTuple


class Publisher(NamedTuple):
    """Patterns are matched against `words` of headers. A file's own labels, and the user's hints, come first."""

    name: str
    marks: tuple[str, ...] = ()  # each is found in some header or title
    zone: str = ""
    unit: str = ""
    currency: str = ""
    dates: str = ""
    price: str = ""  # the usual one of several price columns
    marks_ends: bool = False
    pads_days: bool = False  # whether the hour that the clocks skip has a row, which may hold a filler
    loose_offsets: bool = False  # whether a header such as GMT+1 stands over local times, summer time included
    void: tuple[str, str] = ("", "")  # a column, and its cells in rows that do not count


CET = "Europe/Berlin"
PLAIN = Publisher("Table of times and prices")
PUBLISHERS = (
    Publisher("ENTSO-E", (r"^mtu\b",), dates="day-first", price="day ahead", pads_days=True),
    Publisher("SMARD", (r"originalauflosung|berechnete auflosung|(original|calculated) resolution",), CET),
    Publisher("SMARD", (r"^(deutschland luxemburg|germany luxembourg|de at lu)\b.*mwh",), CET),
    Publisher("Nord Pool", (r"^elspot prices",), CET, "/MWh", dates="day-first", pads_days=True),
    Publisher("Nord Pool", (r"^hours$", r"^sys$"), CET, "/MWh", dates="day-first", pads_days=True),
    Publisher("Nord Pool", (r"^delivery (start|period) (cet|cest|eet|utc)",), CET, "/MWh", dates="day-first"),
    Publisher("Nord Pool", (r"^delivery start$", r"^entry per area"), CET, "/MWh"),
    Publisher(
        "Energi Data Service",
        (r"^(hour|time) ?(utc|dk)$", r"^(spot|day ?ahead) ?price ?(eur|dkk)$"),
        "Europe/Copenhagen",
        "/MWh",
        dates="day-first",
    ),
    Publisher(
        "energy-charts",
        (r"^(date|datum) (gmt|utc|mez|mesz|cet)", r"(day ahead|intraday).* (price|preis) eur"),
        loose_offsets=True,
    ),
    Publisher("Octopus Agile", (r"^valid from$", r"^value (inc|exc) vat$"), "UTC", "cent/kWh", "GBP", price="inc vat"),
    Publisher("Octopus Agile", (r"^period from", r"^agile"), "Europe/London", "", "GBP", "day-first", "import"),
    Publisher(
        "AEMO",
        (r"^(settlement ?date|interval datetime)$", r"^(rrp|spot price mwh)$"),
        "UTC+10:00",
        "/MWh",
        "AUD",
        "day-first",
        r"^rrp$|^spot price",
        marks_ends=True,
        void=("intervention", "1"),
    ),
    Publisher(
        "PJM",
        (r"^datetime beginning (utc|ept)$",),
        "America/New_York",
        "/MWh",
        "USD",
        "month-first",
        r"^total lmp",
        void=("row is current", "false|no|0"),
    ),
)


def publisher_of(headers: list[str]) -> Publisher:
    known = (p for p in PUBLISHERS if all(any(re.search(mark, header) for header in headers) for mark in p.marks))
    return next(known, PLAIN)
