"""Compares an answer with what a file says by itself, by reading it with and without that answer."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice

from pfsoas.draft.cell_parsers import NUMBER
from pfsoas.errors import InputError
from pfsoas.language import Message, Text
from pfsoas.readers.questions import Ambiguous, Hints, Question, Reading
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.sheets.workbook_values import StoredNumber
from pfsoas.readers.site.power_columns import POWERS
from pfsoas.uploads.memory.answers import Answer, without_answers

Readings = Mapping[str, Reading]  # by the table that each gave
Read = Callable[[Hints], Readings]

MOST_CELLS = 20_000
FINDINGS = ("zone", "unit", "units", "encoding")  # A note's plain arguments that are no data of one week.
NIGHT, DARK_SHARE = re.compile(r"\d[ T]0[01]:\d\d"), 0.02
ABOVE_12 = r"(1[3-9]|2\d|3[01])"
PROOFS = {
    "dates": {
        "day-first": re.compile(rf"(\w+,? )?{ABOVE_12}[/.-](0?[1-9]|1[0-2])([/.-]\d{{2,4}}| |$)"),
        "month-first": re.compile(rf"(\w+,? )?(0?[1-9]|1[0-2])([/-]{ABOVE_12}([/-]\d{{2,4}}| |$)|\.{ABOVE_12}\.\d\d)"),
    },
    "decimal": {"point": re.compile(r"-?[\d,]*\d\.\d\d?$"), "comma": re.compile(r"-?[\d.]*\d,\d\d?$")},
}


def is_disproved(answer: Answer, sheets: Sequence[Sheet]) -> bool:
    """Whether cells prove the opposite, as 3/16/2026 does for day-first.

    The readers go by such a cell in its own column anyway. But the answer must not outlive it, nor decide the others.
    """
    if not (proofs := PROOFS.get(answer.hint)):
        return False
    cells = islice(chain.from_iterable(row for sheet in sheets for row in sheet.rows), MOST_CELLS)
    typed = {cell for cell in cells if not isinstance(cell, StoredNumber)}
    proven = {choice for choice, proof in proofs.items() if any(map(proof.match, typed))}
    return bool(proven) and answer.value not in proven


def suits_readings(answer: Answer, reading: Reading) -> bool:
    """A portal gives the site's load and its solar power the same headers. Only solar power is nil at night."""
    if answer.value not in POWERS:
        return True
    rows = [(row[0], abs(float(row[1]))) for row in reading.table.rows if NUMBER.fullmatch(row[1])]
    at_night = [power for start, power in rows if NIGHT.search(start)]
    if not at_night:
        return False
    is_dark = max(at_night) <= DARK_SHARE * max(power for _, power in rows)
    return is_dark == (answer.value == "solar")


def unaided(read: Read, hints: Hints, answer: Answer) -> Readings | Question | None:
    """The outcome without this answer. It is None if the files are then refused."""
    try:
        return read(without_answers(hints, [answer]))
    except Ambiguous as error:
        return error.question
    except InputError:
        return None


def same_values(one: Readings, other: Readings) -> bool:
    def values(readings: Readings) -> dict[str, object]:
        return {part: (each.table, each.machines, each.demand) for part, each in readings.items()}

    return values(one) == values(other)


def own_findings(alone: Readings, answered: Readings) -> list[Text]:
    """The notes that the answer does away with, such as 'times are in hours, from the sheet's title'."""
    remaining = {note for reading in answered.values() for note in reading.notes}
    return list(dict.fromkeys(note for each in alone.values() for note in each.notes if note not in remaining))


def overruled(alone: Readings, answered: Readings) -> tuple[str, ...]:
    """Those notes without names, numbers and example cells, so that next week's can be compared with them."""
    return tuple(sorted({text for note in own_findings(alone, answered) for text in _wording(note)}))


def _wording(text: object) -> Iterator[str]:
    if isinstance(text, tuple):
        yield from chain.from_iterable(map(_wording, text))
    elif isinstance(text, Message):
        if "{count}" not in text.template and text.template != "{names}":  # How a list ends depends on its length.
            yield text.template
        for name, value in text.arguments:
            if name in FINDINGS:
                yield str(value)
            elif name != "day":
                yield from _wording(value)
