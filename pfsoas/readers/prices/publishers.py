"""Recognises a price file's publisher by its headers, and lists each one's usual zone, unit and currency."""

from __future__ import annotations

import re
from typing import NamedTuple

from pfsoas.language import Message, phrase
from pfsoas.readers.prices.price_file_words import words


class Publisher(NamedTuple):
    """Defaults, used where neither the file nor the user says otherwise. Patterns match the `words` of a header."""

    name: str
    headers: tuple[str, ...] = ()  # each pattern must match some header or title
    zone: str = ""
    unit: str = ""
    currency: str = ""
    dates: str = ""
    price: str = ""  # the usual one of several price columns
    marks_ends: bool = False
    pads_days: bool = False  # the hour that the clocks skip has a row, maybe with a dummy price
    loose_offsets: bool = False  # the header may say GMT+1 although the times include summer time
    skip_rows: tuple[str, str] = ("", "")  # a column, and a pattern for its cell in the rows to leave out
    minutes: int = 0  # of a numbered period
    ends_at_midnight: bool = False  # times that run from just after midnight to midnight are ends

    def is_usual(self, label: str) -> bool:
        """Whether a header, or a row's kind of price, names the usual one."""
        return bool(self.price and re.search(self.price, words(label)))

    @property
    def custom(self) -> Message:
        return phrase("the custom of {publisher}", publisher=self.name)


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
        skip_rows=("intervention", "1"),
    ),
    Publisher(
        "PJM",
        (r"^datetime beginning (utc|ept)$",),
        "America/New_York",
        "/MWh",
        "USD",
        "month-first",
        r"^total lmp",
        skip_rows=("row is current", "false|no|0"),
    ),
    Publisher("CAISO", (r"^intervalstarttime gmt$", r"^lmp type$"), "UTC", "/MWh", "USD", price="^(lmp|mw|value|prc)$"),
    Publisher("ERCOT", (r"^settlement ?point ?price$",), "America/Chicago", "/MWh", "USD", "month-first"),
    Publisher(
        "NYISO",
        (r"^ptid$|^zone ptid$", r"\blbmp\b"),
        "America/New_York",
        "/MWh",
        "USD",
        "month-first",
        r"\blbmp\b",
        ends_at_midnight=True,
    ),
    Publisher("OMIE", (r"^marginalpdbc|^omie mercado",), "Europe/Madrid", "/MWh", "EUR", "day-first"),
    Publisher("GME", (r"^ora$", r"^pun\b"), "Europe/Rome", "/MWh", "EUR", "day-first"),
    Publisher("PSE", (r"^rce\b",), "Europe/Warsaw", "/MWh", "PLN", "day-first"),
    Publisher(
        "Elexon",
        (r"^settlement ?period$", r"^(system (sell|buy)|market index) price|^data provider"),
        "Europe/London",
        "/MWh",
        "GBP",
        "day-first",
        minutes=30,
    ),
    Publisher("JEPX", (r"^時刻コート$", "フライス"), "Asia/Tokyo", "/kWh", "JPY", minutes=30),
)


def publisher_of(headers: list[str]) -> Publisher:
    known = (p for p in PUBLISHERS if all(any(re.search(each, header) for header in headers) for each in p.headers))
    return next(known, PLAIN)
