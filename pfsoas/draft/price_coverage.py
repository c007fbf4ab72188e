"""Checks that dated prices cover the plan's start, and suggests another start if they do not."""

from __future__ import annotations

from bisect import bisect_right
from datetime import datetime, timedelta
from typing import NamedTuple

from pfsoas.draft import cell_parsers
from pfsoas.draft.tables import Table
from pfsoas.language import Message, message, phrase, sentences
from pfsoas.model.clock import MINUTE, Clock, minutes_up
from pfsoas.model.tariff import Series


class Miss(NamedTuple):
    """The prices miss the plan's start. `start` is the suggested one, in local time."""

    problem: Message
    start: datetime


def after_gap(series: Series, table: Table, clock: Clock) -> Series:
    """If the plan starts in a long gap (a row of `table` with no price), drop the prices before the gap."""
    begun = bisect_right(series.starts, 0)
    if not 0 < begun < len(series.starts):
        return series
    rows = zip(table.column("start"), table.column("price"), strict=True)
    gaps = (cell_parsers.time(start.strip(), clock) for start, price in rows if start.strip() and not price.strip())
    in_gap = any(series.starts[begun - 1] < gap <= 0 for gap in gaps)
    return Series(series.starts[begun:], series.prices[begun:]) if in_gap else series


def missed_start(series: Series, clock: Clock, horizon: int) -> Miss | None:
    """Suggests the nearest start at the same time of day, if possible with `horizon` seconds of prices after it."""
    if not series.starts or series.starts[0] <= 0 < series.end(clock):
        return None
    first, last = minutes_up(series.starts[0]) * MINUTE, series.end(clock)
    usual = clock.local(0).time()
    if first > 0 or last - horizon <= first:
        start = datetime.combine(clock.local(first).date(), usual)
        start += timedelta(days=clock.seconds(start) < first)
    else:
        start = datetime.combine(clock.local(last - horizon).date(), usual)
        start -= timedelta(days=clock.seconds(start) > last - horizon)
    offered = clock.seconds(start)  # Convert there and back, as the clocks may skip that time on that day.
    start = clock.local(offered if first <= offered < last else first).replace(tzinfo=None)
    times = {"first": clock.local(first), "last": clock.local(last), "start": clock.local(0)}
    problem = message("start_missed", "They run from {first} to {last:end}, and the plan starts on {start}.", **times)
    return Miss(problem if first > 0 else sentences(problem, phrase("So all its prices are estimates.")), start)
