"""Recognises a running total, as a meter's dial shows it, and turns it into the energy between its readings."""

from __future__ import annotations

import numpy as np

from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.model.clock import DAY, Floats
from pfsoas.readers.prices.dated_prices import Periods
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.remedies import with_flag
from pfsoas.readers.prices.times.instants import WallTimes
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.site.power_columns import PowerColumn
from pfsoas.readers.site.power_words import COUNTER

RISES_FOR_A_FALL = 5  # A total that restarts each day rises at least this often in between.
SURE_RISES = 12


def is_counter(reader: Reader, power: PowerColumn, times: WallTimes) -> bool:
    """A total never falls, except to start again. Asks unless the unit and the numbers both leave no doubt."""
    if reader.hints.counter:
        return reader.hints.counter == "yes"
    walls, firsts = np.unique(times.walls, return_index=True)
    values = power.values[times.indices[firsts]]
    values = values[~np.isnan(values)]
    steps = np.diff(values)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    restarts = int((values[1:] < values[:-1] / 5).sum())
    is_energy, is_named = power.unit.endswith("h"), bool(COUNTER.search(power.column.words))
    # Power may well rise for some hours, but not for a whole day, nor by tiny steps from a high level.
    is_lasting = walls[-1] - walls[0] >= DAY or (rises >= SURE_RISES and values[0] > values[-1] - values[0])
    if rises < RISES_FOR_A_FALL * falls or falls - restarts > rises / 100 or rises < (1 if is_named else 2):
        return False
    if not is_energy and not is_lasting:
        return False
    if is_energy and (is_named or (is_lasting and rises >= SURE_RISES and falls <= rises / 100)):
        return True
    text = message(
        "counter_or_not",
        "The numbers under {name:quoted} keep rising. Are they a running total, as on a meter's dial?",
        name=power.column.name,
    )
    choices = {"yes": phrase("Yes: take the differences"), "no": phrase("No: each is for its own interval")}
    raise Ambiguous(Question(text, "counter", choices, reader.source))


def differences(reader: Reader, power: PowerColumn, readings: Periods) -> tuple[Periods, Floats]:
    """`readings.starts` are when the total was read. Gives the periods between them, and the energy in each."""
    indices, moments = (part[~np.isnan(power.values[readings.indices])] for part in readings[:2])
    totals = power.values[indices]
    # A logger that loses contact writes 0 for a while, and then carries on from where it was.
    sound = np.ones(len(totals), bool)
    for fall in np.flatnonzero(np.diff(totals) < 0).tolist():
        after = fall + 1 + int(np.argmax(totals[fall + 1 :] != totals[fall + 1]))
        sound[fall + 1 : after] = totals[after] < totals[fall]
    indices, moments, energy = indices[sound], moments[sound], np.diff(totals[sound])
    if not (energy >= 0).any():
        problem = message("no_rising_total", "A running total needs two readings, of which the later is not lower.")
        remedy = with_flag(phrase("Check whether it is a running total."), "--counter")
        raise InputError(Fault(problem, remedy, reader.source, column=power.column.name))
    reader.notes.append(
        message(
            "counter_differenced",
            "{name:quoted} is a running total. The difference from one reading to the next is taken.",
            name=power.column.name,
        )
    )
    if falls := (np.flatnonzero(np.diff(totals) < 0) + 1).tolist():
        read = readings.indices[~np.isnan(power.values[readings.indices])]
        rows = name_some((str(reader.grid.numbers[read[at]]) for at in falls), 5)
        reader.notes.append(
            message(
                "counter_falls",
                "Where the total falls or starts again, no difference is taken: rows {rows}.",
                rows=rows,
            )
        )
    return Periods(indices[:-1], moments[:-1], np.diff(moments)), np.where(energy < 0, np.nan, energy)
