"""Notes on what is assumed about the site, and on what its figures mean for the plan."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTE, Flags
from pfsoas.model.site import DemandRow
from pfsoas.model.tariff import Series

REPEATED = {7: phrase("the last week"), 1: phrase("the last day"), 0: phrase("the last value")}  # by number of days
INCLUDES_LINE = message(
    "history_includes_line",
    "If the site's load is a meter's history, it includes the machines of this plan, which are then counted twice. "
    "Use a week in which they stood still, or a constant base load.",
)


def site_notes(case: Case, places: list[Message], feed_in_is_given: bool) -> Iterator[Message]:
    """`places` names each of the case's demand rows."""
    if unstated := [machine.name for machine in case.machines if machine.warmup and machine.warmup_kw is None]:
        yield message(
            "no_warmup_power",
            "No warm-up power is given for {names}: the running power is assumed.",
            names=name_some(unstated),
        )
    for name, power in ((phrase("the site's load"), case.load), (phrase("solar power"), case.solar)):
        if isinstance(power, Series):
            yield from _coverage_notes(case, name, power)
    if isinstance(case.load, Series) and case.load.starts[0] < 0 and _is_repeated(case, case.load):
        yield INCLUDES_LINE
    if case.solar and not feed_in_is_given and case.meter.has_spare_solar:
        yield message(
            "no_feed_in", "No feed-in rate is given, so solar power that the site does not use is free for the plan."
        )
    for index, (row, place) in enumerate(zip(case.demand, places, strict=True)):
        covered = case.meter.covers[index] & (case.meter.edges[:-1] < case.horizon)
        if not covered.any():
            yield message("demand_row_unused", "{place}: none of its hours lie within the plan.", place=place)
        else:
            yield from _demand_notes(case, row, covered, place)


def _is_repeated(case: Case, series: Series) -> bool:
    return series.estimated_from(case.clock, case.horizon) is not None


def _coverage_notes(case: Case, name: Message, series: Series) -> Iterator[Message]:
    clock = case.clock
    if series.starts[0] > 0:
        yield message(
            "power_starts_late",
            "The figures for {name} start on {first}, after the plan does. Until then the first, {kw:,g} kW, is used.",
            name=name,
            first=clock.local(series.starts[0]),
            kw=series.prices[0],
        )
    if _is_repeated(case, series):
        end = series.end(clock)
        yield message(
            "power_estimated",
            "The figures for {name} end on {end:end}, before {event}. Later hours are estimated by repeating {part}.",
            name=name,
            end=clock.local(end),
            event=phrase("the last deadline") if end > 0 else phrase("the plan starts"),
            part=REPEATED[series.repeated_days(clock)],
        )


def _demand_notes(case: Case, row: DemandRow, covered: Flags, place: Message) -> Iterator[Message]:
    starts, own = np.maximum(0, case.meter.edges[:-1][covered]), case.meter.own_demand[covered]
    peak = {"place": place, "kw": float(own.max()), "when": case.clock.local(starts[own.argmax()])}
    if row.per_kw and own.max() > row.paid_kw:
        yield message(
            "own_peak_is_paid",
            "{place}: without the plan, the site already reaches {kw:,.0f} kW on {when}. "
            "That peak is paid for anyway, so the plan is charged only above it.",
            **peak,
        )
    if row.per_kw and len(set(case.wall.month[starts // MINUTE].tolist())) > 1:
        note = message(
            "demand_across_months",
            "{place}: the plan reaches into another month, but this row charges for one peak only.",
            place=place,
        )
        yield sentences(note, phrase("If each month is billed for its own peak, give each a row with its month."))
    if row.limit_kw is not None and own.max() > row.limit_kw:
        yield message(
            "limit_passed_by_site",
            "{place}: without the plan, the site already reaches {kw:,.0f} kW on {when}, above the limit of "
            "{limit:,g} kW. No machine can draw power while it is above.",
            limit=row.limit_kw,
            **peak,
        )
