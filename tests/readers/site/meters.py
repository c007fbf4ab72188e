"""Made-up meter and solar files."""

from datetime import datetime, timedelta

from pfsoas.readers.questions import Hints
from pfsoas.readers.site import read_site
from tests.readers.prices.exports import BERLIN, slots, text


def load(slot):
    """In kW. It rises and falls, and differs from one quarter hour to the next."""
    return 40 + (slot.start.hour * 4 + slot.start.minute // 15) * 7 % 23 * 4


def sun(slot):
    return max(0, 36 - 6 * abs(slot.start.hour - 12))


def export(header, row, day="2025-06-14", days=2, minutes=15):
    return text(header, map(row, slots(day, days, minutes)))


def meter(header="Time,Load (kW)", value=load, **span):
    return export(header, lambda slot: f"{slot.start:%Y-%m-%d %H:%M},{value(slot)}", **span)


def read(content, name="export.csv", **hints):
    return read_site(name, content.encode(), Hints(**{"timezone": BERLIN} | hints))


def series(reading, column="load_kw"):
    cells = zip(reading.table.column("start"), reading.table.column(column), strict=True)
    return [(datetime.fromisoformat(start).timestamp(), float(kw) if kw else None) for start, kw in cells]


def expected(value=load, day="2025-06-14", days=2, minutes=15):
    return [(slot.start.timestamp(), value(slot)) for slot in slots(day, days, minutes)]


def codes(reading):
    return {note.code for note in reading.notes}


def same_date(slot):
    return f"{slot.start:%d/%m/%Y} {slot.start + timedelta(minutes=15):%H:%M}"
