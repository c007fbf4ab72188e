"""Makes a table from dated prices or readings: sorts them, drops repeated rows and marks long gaps."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, counted_message, message, name_some, phrase
from pfsoas.model.clock import HOUR, MINUTE, Ints
from pfsoas.model.tariff import LONGEST_SHORT_GAP, last_price_end, usual_steps
from pfsoas.readers.prices.layout.roles_and_rows import Reader, Subject
from pfsoas.readers.prices.remedies import with_flag
from pfsoas.readers.prices.times.time_zones import end_label, iso_texts, label


class Timeline(NamedTuple):
    """The rows with a valid time: index, instant (seconds since 1970) and length (seconds, 0 if unknown)."""

    indices: Ints
    instants: Ints
    lengths: Ints
    marks_ends: bool


class Periods(NamedTuple):
    """In rising order: each one's row (an index), start (seconds since 1970) and length (seconds)."""

    indices: Ints
    starts: Ints
    lengths: Ints


def periods_of(reader: Reader, timeline: Timeline, values: Sequence[str], zone: tzinfo) -> Periods:
    """`values` has each row's number as text, or nothing if the row has none."""
    order = _in_order(reader, timeline, values, zone)
    indices, starts, lengths = timeline.indices[order], timeline.instants[order], timeline.lengths[order]
    steps = np.diff(starts) if len(starts) > 1 else np.array([HOUR])
    usual = usual_steps(steps)
    if timeline.marks_ends:
        lengths = np.minimum(steps, usual)[np.maximum(np.arange(len(starts)) - 1, 0)]
        starts = starts - lengths
    elif np.median(steps) <= HOUR:
        lengths = np.where(lengths > 0, lengths, usual[np.minimum(np.arange(len(starts)), len(usual) - 1)])
    elif not lengths.all():
        reader.notes.append(
            message(
                "prices_far_apart",
                "The times lie more than an hour apart. Each {one} is taken to hold until the next time.",
                one=reader.subject.one,
            )
        )
        lengths = np.diff(starts, append=last_price_end(starts.tolist(), zone))
    return Periods(indices, starts, lengths)


def series_table(reader: Reader, periods: Periods, values: Sequence[str], zone: tzinfo, name: str) -> Table:
    """The columns `start` and `name`, with one of `values` for each period. A long gap becomes a row with none."""
    (indices, starts, lengths), numbers, notes = periods, reader.grid.numbers, reader.notes
    one, many = reader.subject[:2]
    priced = np.flatnonzero([bool(value) for value in values])
    ends = (starts + lengths)[priced]
    if priced[0]:
        when = label(starts[priced[0]], zone)
        notes.append(
            message("first_rows_unpriced", "The rows before {when} have no {one} and are left out.", when=when, one=one)
        )
    if priced[-1] < len(starts) - 1:
        notes.append(
            message(
                "last_rows_unpriced",
                "The rows from {when} on have no {one}, as if not yet published: left out.",
                one=one,
                when=label(ends[-1], zone),
            )
        )
    indices, starts = indices[priced], starts[priced]
    last_day = priced[starts >= ends[-1] - 23 * HOUR].tolist()
    if len(indices) > len(last_day) and {values[index] for index in last_day} == {"0"}:
        notes.append(
            message(
                "last_day_zero",
                "The last day's {many} are all zero. If they are only not published yet, delete those rows.",
                many=many,
            )
        )
    long = long_gaps(ends[:-1], starts[1:], zone, reader.subject, notes)
    texts, rows = [values[at] for at in priced.tolist()], [numbers[index] for index in indices.tolist()]
    for at in long[::-1].tolist():
        texts.insert(at + 1, "")
        rows.insert(at + 1, rows[at] + 1)
    minutes = sorted({int(np.median(part)) // MINUTE for part in (lengths[:24], lengths[-24:])})
    notes.append(
        counted_message(
            "prices_read",
            "Read {count} {one} from {span} ({zone}), in steps of {minutes} minutes.",
            "Read {count:,} {many} from {span} ({zone}), in steps of {minutes} minutes.",
            len(starts),
            one=one,
            many=many,
            span=span_label(starts[0], ends[-1], zone),
            zone=str(zone),
            minutes=phrase("{first} and {second}", first=minutes[0], second=minutes[1]) if minutes[1:] else minutes[0],
        )
    )
    stamps = iso_texts(np.insert(starts, long + 1, ends[long]), zone)
    return Table(("start", name), tuple(zip(stamps, texts, strict=True)), reader.source, tuple(rows))


def _in_order(reader: Reader, timeline: Timeline, values: Sequence[str], zone: tzinfo) -> Ints:
    """Positions in the timeline, sorted by time. Of rows with the same instant, only one is kept."""
    numbers, source, (one, many) = reader.grid.numbers, reader.source, reader.subject[:2]
    empty = np.array([not values[index] for index in timeline.indices.tolist()], bool)
    if empty.all():
        problem = message("no_priced_row", "No row has both a time and a {one}.", one=one)
        raise InputError(Fault(problem, phrase("Export hours that are published."), source))
    order = np.lexsort((empty, timeline.instants))
    repeats = np.append(False, np.diff(timeline.instants[order]) == 0)
    priced_repeats = np.flatnonzero(repeats & ~empty[order])
    for at in priced_repeats:
        first, other = timeline.indices[order[at - 1 : at + 1]]
        if values[first] != values[other]:
            row, when = numbers[first], label(timeline.instants[order[at]], zone)
            problem = message(
                "two_prices", "This row and row {row} give two {many} for {when}.", many=many, row=row, when=when
            )
            remedy = phrase("Keep one {one} for each time. If the clocks went back then, set the file's zone.", one=one)
            raise InputError(Fault(problem, with_flag(remedy, "--file-timezone"), source, numbers[other]))
    if count := len(priced_repeats):
        reader.notes.append(
            message(
                "repeated_prices",
                "Rows that repeat another's time and {one} are left out: {count:,}.",
                one=one,
                count=count,
            )
        )
    return order[~repeats]


def long_gaps(opens: Ints, closes: Ints, zone: tzinfo, subject: Subject, notes: list[Message]) -> Ints:
    """Adds notes on all gaps, and returns the indices of the long ones. One minute, as after 00:59, is no gap."""
    one = subject.one
    short = np.flatnonzero((closes - opens > MINUTE) & (closes - opens <= LONGEST_SHORT_GAP))
    long = np.flatnonzero(closes - opens > LONGEST_SHORT_GAP)
    for places, outcome in (
        (short, message("short_price_gap", "The gap is bridged: the {one} before it holds.", one=one)),
        (long, subject.long_gap),
    ):
        if len(places):
            spans = name_some((span_label(opens[at], closes[at], zone) for at in places), 3)
            notes.append(
                message("price_gap", "There is no {one} from {spans}. {outcome}", one=one, spans=spans, outcome=outcome)
            )
    return long


def span_label(start: int, end: int, zone: tzinfo) -> Message:
    return phrase("{first} to {last}", first=label(start, zone), last=end_label(end, zone))
