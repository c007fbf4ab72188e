"""From a table of starts and prices to a series."""

from __future__ import annotations

import numpy as np

from pfsoas.draft.columns import PRICE_SERIES
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case.checked_rows import Findings
from pfsoas.draft.to_case.series_rows import series_rows
from pfsoas.errors import Fault
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.clock import MINUTE, Clock
from pfsoas.model.tariff import LONGEST_SHORT_GAP, STARTS_FOR_STEP, Series, usual_steps

REPEATED = {7: phrase("the last week"), 1: phrase("the last day"), 0: phrase("the last price")}  # by number of days


def build_series(table: Table, surcharge: float, clock: Clock, horizon: int, findings: Findings) -> Series:
    """A row with an empty price opens a gap, which is refused inside the plan and ignored outside it."""
    if not (found := series_rows(table, PRICE_SERIES, clock, findings)):
        return Series((), ())
    starts, prices, rows = found.starts, found.values["price"], found.numbers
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
