"""Joins the dated prices of several files or sheets, such as one for each month, into one series."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, tzinfo
from typing import NamedTuple

import numpy as np

from pfsoas.draft.currencies import same_currency
from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, name_some, phrase, sentences
from pfsoas.model.clock import HOUR
from pfsoas.model.tariff import last_price_end, usual_steps
from pfsoas.readers.prices.dated_prices import long_gaps, span_label
from pfsoas.readers.prices.layout.roles_and_rows import PRICES
from pfsoas.readers.prices.price_doubts import usual_size
from pfsoas.readers.prices.price_file_words import AREA, words
from pfsoas.readers.prices.times.time_zones import iso_texts, label
from pfsoas.readers.questions import Reading

ROUNDING = 5.1e-5  # a kWh: one file may have cents with two decimals, and another more digits
UNLIKE = 8  # Usual prices that differ by this factor suggest a wrong unit.


class Price(NamedTuple):
    """Its times are seconds since 1970."""

    start: int
    end: int
    text: str
    source: str
    row: int


def joined(readings: Sequence[Reading], zone: tzinfo) -> Reading:
    """Raises InputError unless all are dated, in one currency, and agree wherever they overlap."""
    if len(readings) == 1:
        return readings[0]
    _check(readings)
    notes: list[Message] = []
    prices = _without_overlaps(sorted(price for each in readings for price in _prices(each.table, zone)), zone, notes)
    starts, ends = np.array([price[:2] for price in prices], np.int64).T
    long = long_gaps(ends[:-1], starts[1:], zone, PRICES, notes)
    texts = [price.text for price in prices]
    for at in long[::-1].tolist():
        texts.insert(at + 1, "")
    sources = name_some(reading.table.source for reading in readings)
    summary = message(
        "prices_joined",
        "Joined {sources} into one series of {count:,} prices from {span} ({zone}).",
        sources=sources,
        count=len(prices),
        span=span_label(starts[0], ends[-1], zone),
        zone=str(zone),
    )
    rows = tuple(zip(iso_texts(np.insert(starts, long + 1, ends[long]), zone), texts, strict=True))
    return Reading(
        Table(("start", "price"), rows, str(sources)),
        readings[0].layout,
        tuple({use.name: use for reading in readings for use in reading.columns}.values()),
        (*_doubts(readings), summary, *notes, *_own_notes(readings)),
        currency=max((reading.currency for reading in readings), key=len),
    )


def _check(readings: Sequence[Reading]) -> None:
    if faults := [fault for reading in readings for fault in reading.faults]:
        raise InputError(faults)
    for reading in readings:
        if not reading.table.is_series:
            other = next(each for each in readings if each is not reading).table.source
            problem = message(
                "cannot_join_prices", "{other} holds the prices too, and these have no dates to join by.", other=other
            )
            raise InputError(Fault(problem, phrase("Give only one of them."), reading.table.source))
    named = [reading for reading in readings if reading.currency]
    for reading in named:
        if not same_currency(reading.currency, named[0].currency):
            problem = message(
                "files_in_two_currencies",
                "These prices are in {one}, but those of {other} are in {two}. Nothing is converted.",
                one=reading.currency,
                other=named[0].table.source,
                two=named[0].currency,
            )
            raise InputError(Fault(problem, phrase("Download all in one currency."), reading.table.source))


def _prices(table: Table, zone: tzinfo) -> list[Price]:
    """A price ends after its usual step, so that another file can fill a gap in this one."""
    starts = [int(datetime.fromisoformat(start).timestamp()) for start in table.column("start")]
    steps = np.diff(starts, append=last_price_end(starts, zone))
    lengths = np.minimum(steps, usual_steps(steps)) if np.median(steps) <= HOUR else steps
    return [
        Price(start, start + length, text, table.source, table.row_number(at))
        for at, (start, length, text) in enumerate(zip(starts, lengths.tolist(), table.column("price"), strict=True))
        if text
    ]


def _without_overlaps(prices: list[Price], zone: tzinfo, notes: list[Message]) -> list[Price]:
    kept, repeats = prices[:1], 0
    for price in prices[1:]:
        last = kept[-1]
        if price.start >= last.end:
            kept.append(price)
        elif abs(float(price.text) - float(last.text)) <= ROUNDING:
            kept[-1], repeats = last._replace(end=max(last.end, price.end)), repeats + 1
        else:
            problem = message(
                "files_disagree",
                "For {when} this gives {one} a kWh, but row {row} of {other} gives {two}.",
                when=label(price.start, zone),
                one=price.text,
                row=last.row,
                other=last.source,
                two=last.text,
            )
            remedy = phrase("Load files of one market and area, and delete the outdated rows where they overlap.")
            raise InputError(Fault(problem, remedy, price.source, price.row))
    if repeats:
        notes.append(message("files_overlap", "Prices given twice are taken once: {count:,}.", count=repeats))
    return kept


def _doubts(readings: Sequence[Reading]) -> list[Message]:
    notes = []
    sizes = [(usual_size([float(p) for p in r.table.column("price") if p]), r.table.source) for r in readings]
    (low, cheap), (high, dear) = min(sizes), max(sizes)
    if high > UNLIKE * low:
        text = message(
            "doubtful_joined_sizes",
            "The usual price is {low:.3g} a kWh in {cheap}, but {high:.3g} in {dear}. Are the units right?",
            low=low,
            cheap=cheap,
            high=high,
            dear=dear,
        )
        notes.append(text)
    for names in zip(*map(_market, readings), strict=True):
        if len(found := dict.fromkeys(filter(None, names))) > 1:
            text = message(
                "doubtful_joined_markets",
                "The joined prices have different names: {names}. Are they of one market and area?",
                names=name_some(f"'{name}'" for name in found),
            )
            notes.append(text)
    return notes


def _market(reading: Reading) -> tuple[str, str]:
    """The price area and the price column's name, without its unit."""
    areas = (use.examples[0] for use in reading.columns if use.role == "area" or AREA.search(words(use.name)))
    name = next(use.name for use in reading.columns if use.role == "price")
    return next(areas, ""), name.partition("(")[0].partition("[")[0].strip()


def _own_notes(readings: Sequence[Reading]) -> list[Text]:
    """A note that holds for some of the files only is given each one's name."""
    counts = Counter(note for reading in readings for note in reading.notes)
    notes: list[Text] = []
    for reading in readings:
        for note in reading.notes:
            if not isinstance(note, Message) or counts[note] == len(readings):
                notes.append(note)
            elif note.code not in ("prices_read", "price_gap"):  # These are said of the whole series.
                named = sentences(phrase("{source}:", source=reading.table.source), note)
                notes.append(note if str(note).startswith(reading.table.source) else replace(named, code=note.code))
    return list(dict.fromkeys(notes))
