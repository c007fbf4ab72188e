"""Parses durations: bare numbers in a given unit, 1:30, 90 min, 1h 30m, PT1H30M and those that Excel stored."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from pfsoas.draft.cell_parsers import BadCell, not_negative, says_no
from pfsoas.draft.text_matching import fold, narrow
from pfsoas.language import message, phrase
from pfsoas.readers.questions import Ambiguous, Hints, Question
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.sheets.workbook_values import StoredDuration
from pfsoas.readers.values.number_cells import is_number, numbers
from pfsoas.readers.values.parsed_column import Parsed, parse_each

HOURS_IN = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600}
UNIT_LABELS = {
    "hours": phrase("hours"),
    "minutes": phrase("minutes"),
    "seconds": phrase("seconds"),
    "days": phrase("days"),
}
UNIT_WORDS = {
    "hours": "h hr hrs hour hours std stunde stunden heure heures hora horas godz godzin godziny 小时 小時",
    "minutes": "min mins minute minutes minuten minuto minutos minut minuty mn 分钟 分鐘 分",
    "seconds": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundos sekund sekundy 秒 秒钟",
}
UNITS = {word: unit for unit, words in UNIT_WORDS.items() for word in words.split()}
UNITS_IN_CELLS = UNITS | {"m": "minutes", "时": "hours", "時": "hours"}
CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?", re.ASCII)
# Within 'SawMin', '切割工时min' and '切割秒'.
WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[\u3400-\u9fff])(?=[A-Za-z]|秒$)|(?<=\d)(?=mins?$)")
PART = re.compile(r"([\d.,]*\d) ?([^\W\d]+)\.? ?")
_NOT_NEEDED = """
none nil skip skipped not_needed not_required not_applicable entfällt keine ohne néant sans aucun no_aplica ninguno
nie_dotyczy 不需要 无需 無需 跳过 跳過"""
MAYBE_UNKNOWN = frozenset(("n a",))  # 'n/a' is 'not applicable', or 'not available'.
NOT_NEEDED = MAYBE_UNKNOWN.union(map(fold, _NOT_NEEDED.split()))


def time_unit_in(header: str) -> str:
    """hours, minutes or seconds, if a header such as 'Saw (min)' or '加工时间/分钟' names just one of them."""
    words = fold(WORD_BREAK.sub(" ", header)).split()
    # As the first or only word, 'H' is a machine's name and 'min' means minimum.
    found = {UNITS[w] for at, w in enumerate(words) if w in UNITS and (len(w) > 3 or at or not w.isascii())}
    found |= {unit for word, unit in UNITS.items() if len(word) > 1 and not word.isascii() and word in header}
    if words in (["min"], ["hrs"], ["sec"], ["std"]) or (len(words) == 1 and header.startswith(("(", "["))):
        found |= {UNITS[word] for word in words if word in UNITS}
    elif re.search(r" [HS]$", header):
        found -= {UNITS[header[-1].lower()]}
    return found.pop() if len(found) == 1 else ""


def is_duration(cell: str) -> bool:
    """Whether a cell is a duration that needs no unit."""
    return bool(CLOCK.fullmatch(narrow(cell)) or _parts(cell))


def durations(cells: Sequence[str], sheet: Sheet, hints: Hints, unit: str = "") -> Parsed[float]:
    """In hours. Bare numbers are in `unit`, else in that of the hints, else the user is asked."""
    unit = unit or hints.time_unit
    parts = {cell: found for cell in set(cells) if not is_number(cell) and (found := _parts(cell))}
    amounts = [amount for found in parts.values() for amount, _ in found]
    read = numbers([*cells, *amounts], sheet, hints)
    values = {cell: value for cell, value in zip([*cells, *amounts], read.values, strict=True) if value is not None}
    if not unit and (bare := next((cell for cell in cells if values.get(cell)), "")):
        text = message("which_time_unit", "Are times such as {cell:quoted} in hours, minutes or seconds?", cell=bare)
        raise Ambiguous(Question(text, "time_unit", {name: UNIT_LABELS[name] for name in HOURS_IN}, sheet.source))
    as_clock = sheet.note(message("hours_and_minutes", "times with one colon are read as hours:minutes."))

    def parse(cell: str) -> float:
        if cell in values and not read.currency:
            return not_negative(values[cell], cell) * HOURS_IN[unit or "hours"]
        if clock := CLOCK.fullmatch(narrow(cell)):
            if not clock[3] and not isinstance(cell, StoredDuration) and as_clock not in read.notes:
                read.notes.append(as_clock)
            return int(clock[1]) + int(clock[2]) / 60 + float((clock[3] or "0").replace(",", ".")) / 3600
        if cell in parts and all(amount in values for amount, _ in parts[cell]):
            return sum(values[amount] * HOURS_IN[own_unit] for amount, own_unit in parts[cell])
        problem = message("not_a_duration", "{cell:quoted} is not a duration.", cell=cell)
        raise BadCell(problem, phrase("Write one time, such as 1.5, 1:30 or 90 min, or leave it empty for none."))

    return replace(parse_each(cells, parse), notes=read.notes)


def is_not_needed(cell: str) -> bool:
    """'no', or a word that says the order skips the machine."""
    return says_no(cell) or (cell[:1].isalpha() and fold(cell) in NOT_NEEDED)


@lru_cache(maxsize=1 << 14)
def _parts(cell: str) -> tuple[tuple[str, str], ...]:
    """Amounts with their units, largest unit first."""
    if len(cell) > 40:
        return ()
    text = re.sub(r"^(\d+ ?h ?[0-5]\d)$", r"\1m", narrow(cell).lower().removeprefix("pt"))
    found = tuple((amount, UNITS_IN_CELLS.get(word, "")) for amount, word in PART.findall(text))
    units = [unit for _, unit in found]
    return found if not PART.sub("", text) and units == [unit for unit in HOURS_IN if unit in units] else ()
