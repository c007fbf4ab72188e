"""Made-up prices in each publisher's layout. No two periods share a price, so that any shift shows."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pytest

from pfsoas.readers.prices import read_prices
from pfsoas.readers.questions import Ambiguous, Hints
from tests.spreadsheets import write_workbook

BERLIN = "Europe/Berlin"


class Slot(NamedTuple):
    start: datetime
    end: datetime
    price: float  # a MWh

    @property
    def utc(self):
        return self.start.astimezone(UTC)


def slots(day="2025-06-14", days=3, minutes=60, zone=BERLIN):
    """Whole days by the zone's clock."""
    zone, step = ZoneInfo(zone), timedelta(minutes=minutes)
    midnight = datetime.fromisoformat(day).replace(tzinfo=zone)
    first, last = midnight.astimezone(UTC), (midnight + timedelta(days=days)).astimezone(UTC)
    edges = [(first + step * index).astimezone(zone) for index in range((last - first) // step + 1)]
    return [Slot(edges[index], end, (index % 1000 - 9) * 1.25) for index, end in enumerate(edges[1:])]


def comma(price):
    return f"{price:.2f}".replace(".", ",")


def text(header, rows):
    return "\n".join([*filter(None, [header]), *rows]) + "\n"


def plain(some, header="time,price (EUR/MWh)", stamp="%Y-%m-%d %H:%M"):
    return text(header, (f"{slot.start:{stamp}},{slot.price}" for slot in some))


def workbook(**sheets):
    def naive(row):
        return [cell.replace(tzinfo=None) if isinstance(cell, datetime) else cell for cell in row]

    return write_workbook({name: map(naive, rows) for name, rows in sheets.items()})


def read(content, **hints):
    content = content.encode() if isinstance(content, str) else content
    return read_prices("export", content, Hints(**{"timezone": BERLIN} | hints))


def question(content, **hints):
    with pytest.raises(Ambiguous) as caught:
        read(content, **hints)
    return caught.value.question


def series(reading):
    """Starts in UTC, with prices a MWh; None where a long gap opens."""
    assert not reading.faults
    return [
        (datetime.fromisoformat(start).astimezone(UTC), round(float(price) * 1000, 6) if price else None)
        for start, price in reading.table.rows
    ]


def expected(some):
    return [(slot.utc, slot.price) for slot in some]


def noted(reading, words):
    return any(words in str(note) for note in reading.notes)
