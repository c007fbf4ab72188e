"""Reads the flat and time-of-use demand charges of a URDB record as rows of the table `demand`.

A row is charged once, on its own highest demand. So in any month a charge has exactly one row: if its hours are
split, the row covers the hours between them too. That can overstate the charge, but never doubles or misses it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from math import isfinite
from typing import Any

from pfsoas.draft.tables import Table
from pfsoas.language import Message, message, name_some, phrase, sentences

Record = dict[str, Any]
Schedule = Sequence[Sequence[Any]]  # the period of each hour, for each month

COLUMNS = ("per_kw", "from", "to", "days", "months")
WEEK = {"Mon-Fri": "demandweekdayschedule", "Sat Sun": "demandweekendschedule"}
KINDS = {"flatdemand": phrase("the flat demand charge"), "demandrate": phrase("the time-of-use demand charges")}
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"


def demand_table(record: Record, source: str, notes: list[Message]) -> Table | None:
    rows: list[tuple[str, ...]] = []
    for kind in [kind for kind in KINDS if record.get(f"{kind}structure")]:
        unit = str(record.get(f"{kind}unit") or record.get(f"{kind}units") or record.get("demandunits") or "kW")
        if unit.lower() not in ("kw", "kva"):
            notes.append(
                message(
                    "urdb_demand_unit", "Left out, as the unit is '{unit}': {charges}.", charges=KINDS[kind], unit=unit
                )
            )
            continue
        try:
            own: list[Message] = []
            rows += list(_rows(record[f"{kind}structure"], _schedules(record, kind), own))
            notes += own
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            notes.append(
                message(
                    "urdb_demand_incomplete", "Left out, as rates or hours are missing: {charges}.", charges=KINDS[kind]
                )
            )
            continue
        if unit.lower() == "kva":
            notes.append(
                message("urdb_kva", "A price per kVA is taken as per kW. With a power factor below 1 you pay more.")
            )
    if not rows:
        return None
    rates = name_some(dict.fromkeys(row[0] for row in rows))
    notes.append(message("urdb_demand", "Its demand charges are {rates} a kW each month.", rates=rates))
    return Table.of(COLUMNS, rows, source)


def demand_minutes(record: Record, notes: list[Message]) -> str:
    """Empty if the record gives none that can be used."""
    window = str(record.get("demandwindow") or "").removesuffix(".0")
    if window.isdecimal() and int(window) and not 60 % int(window):
        notes.append(message("urdb_window", "Demand is the mean over {minutes} minutes.", minutes=window))
        return window
    if window:
        notes.append(
            message(
                "urdb_odd_window",
                "Its demand interval of {minutes} minutes does not divide an hour, and is not used.",
                minutes=window,
            )
        )
    return ""


def months_text(months: Iterable[int]) -> str:
    runs = [[month for _, month in run] for _, run in groupby(enumerate(months), key=lambda pair: pair[1] - pair[0])]
    text = " ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return "" if text == "1-12" else text


def rate_of(tier: Record) -> float:
    """With its adjustment."""
    return float(tier["rate"] if "adj" not in tier else tier.get("rate", 0)) + float(tier.get("adj", 0))


def _schedules(record: Record, kind: str) -> dict[str, Schedule]:
    if kind == "demandrate":
        return {days: record[key] for days, key in WEEK.items()}
    in_columns = [
        record.get(f"flatdemandmonth{number}", record.get(f"flatdemandmonth_{name}"))
        for number, name in enumerate(MONTHS.split(), 1)
    ]
    months = record.get("flatdemandmonths") or in_columns
    if len(record["flatdemandstructure"]) == 1 and all(period is None for period in months):
        months = [0] * 12
    return {days: [[period] * 24 for period in months] for days in WEEK}


def _rows(
    periods: list[list[Record]], schedules: dict[str, Schedule], notes: list[Message]
) -> Iterator[tuple[str, ...]]:
    held: dict[tuple[int, int], dict[str, set[int]]] = {}
    for days, schedule in schedules.items():
        for month, hours in zip(range(1, 13), schedule, strict=True):
            for hour, period in zip(range(24), hours, strict=True):
                held.setdefault((int(period), month), {}).setdefault(days, set()).add(hour)
    months_of: dict[tuple[int, int, int, str, bool], list[int]] = {}
    for (period, month), by_days in sorted(held.items()):
        days = "" if len(by_days) > 1 else min(by_days)
        first, last = _span(set().union(*by_days.values()), may_wrap=not days)
        is_exact = all(len(hours) == (last - first - 1) % 24 + 1 for hours in by_days.values())
        months_of.setdefault((period, first, last, days, is_exact), []).append(month)
    for (period, first, last, days, is_exact), months in months_of.items():
        rates = [rate_of(tier) for tier in dict(enumerate(periods))[period] if tier.keys() & {"rate", "adj"}]
        rate = next(filter(None, rates), 0)
        if not isfinite(rate):
            raise ValueError
        if rate < 0:
            notes.append(message("urdb_credit", "A credit of {rate:g} a kW is left out.", rate=-rate))
        if rate <= 0:
            continue
        if len(set(rates)) > 1:
            text = message(
                "urdb_demand_tiers",
                "A demand charge has tiers. The first that costs anything is taken, {rate:g} a kW: check yours.",
                rate=rate,
            )
            notes.append(text)
        opens, closes = f"{first:02}:00", f"{last:02}:00"
        if not is_exact:
            split = message(
                "urdb_split",
                "The demand charge of {rate:g} a kW holds in several spans of hours, and is due once for all of them.",
                rate=rate,
            )
            form = phrase(
                "One row from {first} to {last} covers them, so a peak between them is charged too.",
                first=opens,
                last=closes,
            )
            notes.append(sentences(split, form))
        yield f"{rate:.10g}", *(("", "") if last - first == 24 else (opens, closes)), days, months_text(months)


def _span(hours: set[int], may_wrap: bool) -> tuple[int, int]:
    """The shortest that covers them. Past midnight it would reach into another day, so only whole weeks may wrap."""
    spans = [(min(hours), max(hours) + 1)]
    if may_wrap:
        spans += [(later, earlier + 1) for earlier, later in pairwise(sorted(hours))]
    return min(spans, key=lambda span: (span[1] - span[0] - 1) % 24)
