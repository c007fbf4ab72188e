"""Respells the cells of a list of progress as the clean form has them. One that cannot be read stays as typed."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, time, timedelta

from pfsoas.draft import cell_parsers
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.tables import Table
from pfsoas.draft.text_matching import narrow
from pfsoas.language import Message, message
from pfsoas.model.clock import Clock
from pfsoas.readers.clean_form.cell_spelling import Respeller
from pfsoas.readers.progress.progress_lists import ProgressList
from pfsoas.readers.questions import Hints
from pfsoas.readers.values import durations, is_blank, number_text, time_unit_in
from pfsoas.readers.values.date_cells import time_of_day_in

TICKS = {
    *["done", "ok", "finished", "complete", "completed", "fertig", "erledigt", "fait", "hecho", "gotowe", "完成"]
} | {word for word in cell_parsers.YES.split() if not word[0].isdigit()}


def speller(names: Mapping[str, str]) -> Callable[[str], str]:
    """Gives the name that a cell means, whatever its case and spaces, and zeros as in 007 or 7.0."""

    def key(text: str) -> str:
        return re.sub(r"^0*(\d+?)(?:[.,]0)?$", r"\1", "".join(narrow(text).casefold().split()))

    alike = defaultdict(set)
    for spelling, name in names.items():
        alike[key(spelling)].add(name)
    return lambda cell: names.get(cell) or (min(found) if len(found := alike.get(key(cell), ())) == 1 else cell)


def hours_left(found: ProgressList, hints: Hints, notes: list[Message]) -> list[str]:
    cells = found.cells("hours_left")
    parsed = durations(cells, found.sheet, hints, time_unit_in(found.title("hours_left")) or "hours")
    notes += parsed.notes
    pairs = zip(cells, parsed.values, strict=True)
    return ["" if is_blank(cell) else cell if hours is None else number_text(hours) for cell, hours in pairs]


def ends(found: ProgressList, clock: Clock, hints: Hints, notes: list[Message]) -> list[str]:
    """A tick means as planned, but not after the plan's start. A time of day is given the likeliest day."""
    typed = ["" if is_blank(cell) or cell_parsers.says_no(cell) else cell for cell in found.cells("end")]
    loose = [cell.lower() in TICKS or time_of_day_in(cell) is not None for cell in typed]
    dated = _respelled(
        found, ["" if is_loose else cell for cell, is_loose in zip(typed, loose, strict=True)], hints, notes
    )
    planned = _respelled(found, found.cells("planned_end"), hints, []) if any(loose) else dated
    for at in (at for at, is_loose in enumerate(loose) if is_loose):
        expected, wall = 0, time_of_day_in(typed[at])
        with suppress(cell_parsers.BadCell):
            expected = min(0, cell_parsers.time(planned[at], clock)) if "planned_end" in found.places else 0
        dated[at] = moment_cell(clock, expected if wall is None else _nearest(wall, expected, clock))
    pairs = [(str(cell), end) for cell, end, is_loose in zip(typed, dated, loose, strict=True) if is_loose]
    for is_tick in (True, False):
        if example := next((pair for pair in pairs if (pair[0].lower() in TICKS) == is_tick), None):
            cell, end = example
            note = (
                message("tick_as_end", "a tick gives no time, so {cell:quoted} is taken as {end}.", cell=cell, end=end)
                if is_tick
                else message("end_without_day", "a day is assumed, so {cell:quoted} is {end}.", cell=cell, end=end)
            )
            notes.append(found.sheet.note(note))
    if any(map(cell_parsers.is_bare_date, dated)):
        notes.append(found.sheet.note(message("end_without_time", "a date without a time is taken as 00:00.")))
    return dated


def _respelled(found: ProgressList, cells: list[str], hints: Hints, notes: list[Message]) -> list[str]:
    table = Table(("end",), tuple((cell,) for cell in cells), found.sheet.source)
    return Respeller(found.sheet, hints, notes).table(table, "progress").column("end")


def _nearest(wall: timedelta, expected: int, clock: Clock) -> int:
    """Of the moments with this time of day that are not after the plan's start, the nearest to the `expected` one."""
    day = datetime.combine(clock.local(expected).date(), time())
    moments = (clock.seconds(day + timedelta(days) + wall) for days in (-2, -1, 0, 1))
    return min((each for each in moments if each <= 0), key=lambda each: abs(each - expected))
