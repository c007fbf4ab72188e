"""From prices at known instants, in any order and with holes, to the clean form's series."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from pfsoas.draft.tables import SERIES_COLUMNS, Table
from pfsoas.errors import Fault, InputError, name_some
from pfsoas.model.clock import HOUR, MINUTE, Ints
from pfsoas.model.tariff import LONGEST_SHORT_GAP, last_price_end, usual_steps
from pfsoas.readers.prices.times.time_zones import end_label, iso_texts, label


class Timeline(NamedTuple):
    """For each of some rows its instant, in seconds since 1970, and its length, which is 0 where it is not known."""

    indices: Ints
    instants: Ints
    lengths: Ints
    marks_ends: bool


def series_table(
    timeline: Timeline, prices: Sequence[str], numbers: Sequence[int], source: str, zone: tzinfo, notes: list[str]
) -> Table:
    """`prices` and their rows' `numbers` go by the timeline's indices. A long gap becomes a row with no price."""
    order = _in_order(timeline, prices, numbers, source, zone, notes)
    indices, starts, lengths = timeline.indices[order], timeline.instants[order], timeline.lengths[order]
    steps = np.diff(starts) if len(starts) > 1 else np.array([HOUR])
    usual = usual_steps(steps)
    if timeline.marks_ends:
        lengths = np.minimum(steps, usual)[np.maximum(np.arange(len(starts)) - 1, 0)]
        starts = starts - lengths
    elif np.median(steps) <= HOUR:
        lengths = np.where(lengths > 0, lengths, usual[np.minimum(np.arange(len(starts)), len(usual) - 1)])
    elif not lengths.all():
        notes.append("The times lie more than an hour apart. Each price is taken to hold until the next time.")
        lengths = np.diff(starts, append=last_price_end(starts.tolist(), zone))
    priced = np.flatnonzero([bool(prices[index]) for index in indices.tolist()])
    ends = (starts + lengths)[priced]
    if priced[0]:
        notes.append(f"The rows before {label(starts[priced[0]], zone)} have no price and are left out.")
    if priced[-1] < len(starts) - 1:
        notes.append(f"The rows from {label(ends[-1], zone)} on have no price, as if not yet published: left out.")
    indices, starts = indices[priced], starts[priced]
    last_day = indices[starts >= ends[-1] - 23 * HOUR].tolist()
    if len(indices) > len(last_day) and {prices[index] for index in last_day} == {"0"}:
        notes.append("The last day's prices are all zero. If they are only not published yet, delete those rows.")
    long = _gaps(ends[:-1], starts[1:], zone, notes)
    texts, rows = [prices[index] for index in indices.tolist()], [numbers[index] for index in indices.tolist()]
    for at in long[::-1].tolist():
        texts.insert(at + 1, "")
        rows.insert(at + 1, rows[at] + 1)
    minutes = sorted({int(np.median(part)) // MINUTE for part in (lengths[:24], lengths[-24:])})
    notes.append(
        f"Read {len(starts):,} prices from {label(starts[0], zone)} to {end_label(ends[-1], zone)} ({zone}), "
        f"in steps of {' and '.join(map(str, minutes))} minutes."
    )
    stamps = iso_texts(np.insert(starts, long + 1, ends[long]), zone)
    return Table(SERIES_COLUMNS, tuple(zip(stamps, texts, strict=True)), source, tuple(rows))


def _in_order(
    timeline: Timeline, prices: Sequence[str], numbers: Sequence[int], source: str, zone: tzinfo, notes: list[str]
) -> Ints:
    """Positions in the timeline by rising time, with one for each instant."""
    empty = np.array([not prices[index] for index in timeline.indices.tolist()], bool)
    if empty.all():
        raise InputError(Fault("No row has both a time and a price.", "Export hours that are published.", source))
    order = np.lexsort((empty, timeline.instants))
    repeats = np.append(False, np.diff(timeline.instants[order]) == 0)
    priced_repeats = np.flatnonzero(repeats & ~empty[order])
    for at in priced_repeats:
        one, other = timeline.indices[order[at - 1 : at + 1]]
        if prices[one] != prices[other]:
            problem = (
                f"This row and row {numbers[one]} give two prices for {label(timeline.instants[order[at]], zone)}."
            )
            remedy = (
                "Keep one price for each time. If the clocks went back then, set the file's zone (--file-timezone)."
            )
            raise InputError(Fault(problem, remedy, source, numbers[other]))
    if len(priced_repeats):
        notes.append(f"Rows that repeat another's time and price are left out: {len(priced_repeats):,}.")
    return order[~repeats]


def _gaps(opens: Ints, closes: Ints, zone: tzinfo, notes: list[str]) -> Ints:
    """Notes all gaps, and gives the places of the long ones. An end written as 00:59 leaves no gap."""
    short = np.flatnonzero((closes - opens > MINUTE) & (closes - opens <= LONGEST_SHORT_GAP))
    long = np.flatnonzero(closes - opens > LONGEST_SHORT_GAP)
    for places, outcome in (
        (short, "The gap is bridged: the price before it holds."),
        (long, "That gap is too long to bridge, so a plan that reaches into it is refused."),
    ):
        if len(places):
            spans = name_some((f"{label(opens[at], zone)} to {end_label(closes[at], zone)}" for at in places), 3)
            notes.append(f"There is no price from {spans}. {outcome}")
    return long
