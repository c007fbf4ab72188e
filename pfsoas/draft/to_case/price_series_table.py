"""From a table of starts and prices to a series. It may hold years of rows, and is built again after every edit."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pfsoas.draft import cell_parsers
from pfsoas.draft.columns import PRICE_SERIES
from pfsoas.draft.tables import SERIES_COLUMNS, Table
from pfsoas.draft.to_case.checked_rows import Findings, rows_of
from pfsoas.errors import Fault
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.clock import MINUTE, Clock, Floats, Ints
from pfsoas.model.tariff import LONGEST_SHORT_GAP, STARTS_FOR_STEP, Series, usual_steps

START_WITH_OFFSET = re.compile(r"20\d\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?[+-]\d\d:\d\d", re.ASCII)
REPEATED = {7: phrase("the last week"), 1: phrase("the last day"), 0: phrase("the last price")}  # by number of days


class _Parsed(NamedTuple):
    starts: Ints
    prices: Floats  # NaN where the cell is empty
    rows: list[int]
    findings: Findings


def build_series(table: Table, surcharge: float, clock: Clock, horizon: int, findings: Findings) -> Series:
    """A row with an empty price opens a gap, which is refused inside the plan and ignored outside it."""
    starts, prices, rows, found = _parse(table, table.source, table.row_numbers, clock)
    findings.faults += found.faults
    findings.notes += found.notes
    if found.faults or not rows:
        return Series((), ())
    if starts[0] > 0:
        problem = message(
            "prices_start_late",
            "The prices start on {first}, after the plan does ({start}).",
            first=clock.local(starts[0]),
            start=clock.local(0),
        )
        remedy = phrase("Add earlier prices, or start the plan later.")
        findings.faults.append(Fault(problem, remedy, table.source, rows[0], "start"))

    def span(first: int, last: int) -> Message:
        return phrase("{first} to {last:end}", first=clock.local(first), last=clock.local(last))

    known = ~np.isnan(prices)
    ends = np.append(starts[1:], Series(tuple(starts[-STARTS_FOR_STEP:].tolist()), ()).end(clock))
    in_plan = (starts < horizon) & (ends > 0)
    for index in np.flatnonzero(~known & (in_plan | ~known.any())):
        problem = message("price_gap", "There is a gap: no price from {span}.", span=span(starts[index], ends[index]))
        remedy = phrase("Fill in a price, load a file without the gap, or plan for other dates.")
        findings.faults.append(Fault(problem, remedy, table.source, rows[index], "price"))
    held = known & in_plan & (ends - starts > np.maximum(usual_steps(ends - starts), LONGEST_SHORT_GAP) * 1.05)
    if held.any():
        findings.notes.append(
            message(
                "price_held_long",
                "One price holds for much longer than those around it, from {spans}. Check whether rows are missing.",
                spans=name_some(map(span, starts[held], ends[held]), 3),
            )
        )
    series = Series(tuple(starts[known].tolist()), tuple((prices[known] + surcharge).tolist()))
    if series.starts and (end := series.end(clock)) < horizon:
        days = series.repeated_days(clock)
        findings.notes.append(
            message(
                "prices_estimated",
                "The prices end on {end:end}, before {event}. Later hours are estimated by repeating {part}.",
                end=clock.local(end),
                event=phrase("the last deadline") if end > 0 else phrase("the plan starts"),
                part=REPEATED[days],
            )
        )
        repeated_times = series.sources(clock, horizon // MINUTE)[max(0, end // MINUTE) :] * MINUTE
        if days and not known[np.searchsorted(starts, repeated_times, side="right") - 1].all():
            findings.notes.append(
                message(
                    "estimate_has_gap", "The repeated hours have a gap. The estimate fills it with the price before it."
                )
            )
    return series


@lru_cache(maxsize=4)
def _parse(table: Table, source: str, row_numbers: tuple[int, ...], clock: Clock) -> _Parsed:
    """`source` and `row_numbers` are passed for the cache's key, since tables compare equal without them."""
    findings, origin = Findings(), clock.origin.timestamp()
    plain = table.columns == SERIES_COLUMNS
    entries = [_quickly(row[0], row[1], origin) if plain else None for row in table.rows]
    others = [index for index, entry in enumerate(entries) if not entry and any(map(str.strip, table.rows[index]))]
    rest = replace(table, rows=tuple(table.rows[i] for i in others), row_numbers=tuple(map(table.row_number, others)))
    for row, index in zip(rows_of(rest, PRICE_SERIES, findings), others, strict=False):
        parsed = row.value("start", clock), row.get("price", cell_parsers.number, np.nan)
        entries[index] = parsed if row.sound else None
    rows = [table.row_number(index) for index, entry in enumerate(entries) if entry]
    starts = np.array([entry[0] for entry in entries if entry], np.int64)
    for index in np.flatnonzero(starts[1:] <= np.maximum.accumulate(starts)[:-1]).tolist():
        problem = message("not_later", "This is not later than the row above.")
        remedy = phrase(
            "Sort the rows by time and remove repeats. Where the clocks go back, add offsets such as +01:00."
        )
        findings.faults.append(Fault(problem, remedy, source, rows[index + 1], "start"))
    return _Parsed(starts, np.array([entry[1] for entry in entries if entry]), rows, findings)


def _quickly(start: str, price: str, origin: float) -> tuple[int, float] | None:
    """A fast path for valid rows in the form that the price reader writes. None for any other row."""
    try:
        if START_WITH_OFFSET.fullmatch(start):
            return int(datetime.fromisoformat(start).timestamp() - origin), cell_parsers.number(price)
    except ValueError:
        pass
    return None
