"""Whether a series of prices reaches over the plan's start, and where the plan could start if not."""

from __future__ import annotations

from bisect import bisect_right
from datetime import datetime, timedelta
from typing import NamedTuple

from pfsoas.draft import cell_parsers
from pfsoas.draft.tables import Table
from pfsoas.model.clock import MINUTE, Clock, minutes_up
from pfsoas.model.tariff import Series


class Miss(NamedTuple):
    """`start` is a local time at which there are prices."""

    problem: str
    start: datetime


def after_gap(series: Series, table: Table, clock: Clock) -> Series:
    """If the plan starts within a long gap of the series' table, only the prices that follow the gap."""
    begun = bisect_right(series.starts, 0)
    if not 0 < begun < len(series.starts):
        return series
    rows = zip(table.column("start"), table.column("price"), strict=True)
    gaps = (cell_parsers.time(start.strip(), clock) for start, price in rows if start.strip() and not price.strip())
    in_gap = any(series.starts[begun - 1] < gap <= 0 for gap in gaps)
    return Series(series.starts[begun:], series.prices[begun:]) if in_gap else series


def missed_start(series: Series, clock: Clock, horizon: int) -> Miss | None:
    """The start offered is the nearest at the same time of day, with room for `horizon` seconds if there is any."""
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
    offered = clock.seconds(start)  # By way of the instant, as the clocks may skip that time on that day.
    start = clock.local(offered if first <= offered < last else first).replace(tzinfo=None)
    problem = f"They run from {clock.label(first)} to {clock.end_label(last)}, and the plan starts on {clock.label(0)}."
    return Miss(problem if first > 0 else f"{problem} So all its prices are estimates.", start)
