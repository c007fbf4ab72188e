"""Small files for the tests, with ' | ' for a new line."""

import pytest

from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.readers.orders import read_orders
from pfsoas.readers.questions import Ambiguous, Hints
from pfsoas.readers.sheets import read_sheets
from tests.spreadsheets import write_workbook


def read(*texts, time_unit="hours", **hints):
    """Text files named a.csv, b.csv and so on."""
    files = zip("abcdef", texts, strict=False)
    sheets = [s for name, text in files for s in read_sheets(f"{name}.csv", text.replace(" | ", "\n").encode())]
    return read_orders(sheets, Hints(time_unit=time_unit, **hints))


def read_book(sheets, merged=(), time_unit="hours", **hints):
    return read_orders(read_sheets("plan.xlsx", write_workbook(sheets, merged)), Hints(time_unit=time_unit, **hints))


def text_of(reading):
    """Without the columns that are only shown, which test_texts.py looks at."""
    names = [name for name in reading.table.columns if name not in ORDER_TEXTS]
    return " | ".join(",".join(row) for row in (names, *reading.table.cells(*names)))


def clean(reading):
    assert not reading.faults
    return text_of(reading)


def said(reading):
    return "\n".join(map(str, reading.notes))


def question(*texts, **hints):
    with pytest.raises(Ambiguous) as asked:
        read(*texts, **hints)
    return asked.value.question
