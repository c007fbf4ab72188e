"""Converts the file's wall-clock times to UTC, including the hours that clock changes skip or repeat."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from pfsoas.errors import InputError
from pfsoas.language import message, phrase
from pfsoas.model.clock import DAY, HOUR, Flags, Floats, Ints
from pfsoas.readers.prices.dated_prices import Timeline
from pfsoas.readers.prices.layout.roles_and_rows import Reader
from pfsoas.readers.prices.price_file_words import START
from pfsoas.readers.prices.times import time_zones
from pfsoas.readers.prices.times.time_columns import TimeColumns
from pfsoas.readers.prices.times.time_stamps import read_stamps
from pfsoas.readers.prices.times.zone_of_file import check_clock_changes, file_zone
from pfsoas.readers.questions import Ambiguous, Question


class WallTimes(NamedTuple):
    """The rows that have a time, earliest first, as the file writes them. The arrays are as in `Stamps`."""

    columns: TimeColumns
    indices: Ints
    walls: Ints
    offsets: Floats
    lengths: Ints  # 0 if unknown
    counted: Flags
    marks_ends: bool
    is_unmarked: bool  # neither the file nor the user says whether they are starts or ends

    @property
    def run_to_midnight(self) -> bool:
        """Days that run from 00:15 to 00:00 suggest that the times are ends."""
        walls, step = self.walls, self.walls[0] % DAY
        return bool(len(walls) > 2 and 0 < step <= HOUR and walls[1] - walls[0] == step and not walls[-1] % DAY)


def wall_times(reader: Reader, columns: TimeColumns) -> WallTimes:
    stamps, marks_ends = read_stamps(reader, columns)
    indices = np.flatnonzero(~np.isnan(stamps.walls))
    if not len(indices):
        raise InputError(reader.faults)
    if np.sign(np.diff(stamps.walls[indices])).sum() < 0:
        indices = indices[::-1]
    walls, lengths = stamps.walls[indices].astype(np.int64), np.nan_to_num(stamps.lengths[indices]).astype(np.int64)
    said = columns.main.name in reader.hints.column or bool(START.search(columns.main.words))
    midnights = np.flatnonzero(walls % DAY == 0)
    before = walls[midnights - 1] - walls[midnights]
    if len(midnights) and midnights[0] and ((before >= DAY - HOUR) & (before < DAY)).all():
        walls[midnights] += DAY
        marks_ends |= not said and not lengths.any()
        reader.notes.append(
            message("midnight_ends_day", "Each day's last row has 00:00 of the same date. It is read as 24:00.")
        )
    is_unmarked = not (said or marks_ends or lengths.any())
    return WallTimes(
        columns, indices, walls, stamps.offsets[indices], lengths, stamps.counted[indices], marks_ends, is_unmarked
    )


def starts_or_ends(reader: Reader, times: WallTimes) -> Ambiguous:
    first, last, one = time_zones.label(times.walls[0]), time_zones.label(times.walls[-1]), reader.subject.one
    text = message(
        "starts_or_ends", "The times run from {first} to {last}. What does each one mark?", first=first, last=last
    )
    choices = {
        "start": phrase("the start of its {one}'s period", one=one),
        "end": phrase("the end of its {one}'s period", one=one),
    }
    return Ambiguous(Question(text, "column", choices, reader.source, times.columns.main.name))


def timeline_of(reader: Reader, times: WallTimes, values: Sequence[str]) -> Timeline:
    """`values` has each row's number as text, or nothing if the row has none."""
    columns, indices, walls, offsets, lengths, counted, marks_ends, _ = times
    offsets = offsets.copy()
    if marks_ends:
        note = message("times_are_ends", "Each time marks the end of its {one}'s period.", one=reader.subject.one)
        reader.notes.append(note)
    role, detail = "end" if marks_ends else "start", phrase("with its own offset from UTC")
    if (bare := np.isnan(offsets)).any():
        priced = np.array([bool(values[index]) for index in indices[bare].tolist()])
        zone, basis = file_zone(reader, columns, walls[bare])
        # An end at a clock change may be written in the old time or the new. Take whichever fits the zone better.
        within = walls[bare]
        if marks_ends:
            within = min(within - 1, within, key=lambda times: _count_impossible(times, zone))
        offsets[bare] = _offsets(reader, within, counted[bare], priced, zone)
        detail = phrase("in {zone}, going by {basis}", zone=str(zone), basis=basis)
        note = message("file_zone", "Times are read in {zone}, going by {basis}.", zone=str(zone), basis=basis)
        reader.notes.append(note)
    reader.uses[columns.main.name] = role, detail
    real = ~np.isnan(offsets)
    return Timeline(indices[real], walls[real] - offsets[real].astype(np.int64), lengths[real], marks_ends)


def _count_impossible(walls: Ints, zone: tzinfo) -> int:
    """Counts the times that do not exist in the zone, or appear more often than they occur there."""
    distinct, counts = np.unique(walls, return_counts=True)
    shown = 1 + np.sign(time_zones.wall_offsets(distinct, zone, 0) - time_zones.wall_offsets(distinct, zone, 1))
    return int(np.maximum(counts - shown, 0).sum())


def _offsets(reader: Reader, walls: Ints, counted: Flags, priced: Flags, zone: tzinfo) -> Floats:
    """Offsets from UTC; NaN for a time that does not exist. A time's second row is after the clocks went back."""
    first, second = (time_zones.wall_offsets(walls, zone, fold) for fold in (0, 1))
    offsets, skipped = first.astype(float), first < second
    seen = Counter[int]()
    for index in np.flatnonzero(first > second):
        offsets[index] = (first, second)[seen[walls[index]] % 2][index]
        seen[walls[index]] += 1
    if counted.any():
        # Most markets number a day's hours 1 to 23 or 25 straight through. Others skip or repeat a number.
        for day in np.unique(walls[first != second] // DAY):
            midnight, next_midnight = time_zones.wall_offsets(np.array([day, day + 1]) * DAY, zone, 0)
            opening = int(np.argmax(walls >= day * DAY))
            rows = slice(opening, opening + _rows_of_day(walls[opening:], day, DAY + midnight - next_midnight))
            if rows.stop > rows.start:
                offsets[rows], skipped[rows] = midnight, False
    if not reader.hints.file_timezone and not reader.publisher.pads_days:
        check_clock_changes(reader, walls, walls[skipped & priced], zone)
    if (skipped & priced).any():
        when = time_zones.label(walls[skipped & priced][0])
        reader.notes.append(
            message(
                "skipped_times",
                "The {many} for times that the clocks skip, such as {when}, are left out.",
                many=reader.subject.many,
                when=when,
            )
        )
    offsets[skipped] = np.nan
    return offsets


def _rows_of_day(walls: Ints, day: int, length: int) -> int:
    """The number of rows in the day, if its periods are numbered with no gap or repeat; otherwise 0."""
    step = int(walls[1] - walls[0]) if len(walls) > 1 else 0
    if step <= 0:
        return 0
    count = int(length // step)
    straight = np.array_equal(walls[:count], day * DAY + np.arange(count) * step)
    # Hour 25 looks like the next day's first, which then comes again. A day of 23 hours has no hour 24.
    return count if straight and (len(walls) == count or walls[count] == (day + 1) * DAY) else 0
