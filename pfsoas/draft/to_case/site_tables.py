"""From the tables `site`, `solar` and `demand` to the site's load, its solar power and the rows about its demand."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pfsoas.draft.columns import DEMAND, POWER_TABLES, source_title
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case.checked_rows import DAILY_HOURS, Findings, Row, rows_of
from pfsoas.draft.to_case.series_rows import series_rows
from pfsoas.draft.to_case.site_notes import site_notes
from pfsoas.errors import Fault
from pfsoas.language import Message, counted, message, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import Clock, WallMinutes
from pfsoas.model.site import DEFAULT_DEMAND_MINUTES, DemandRow, SitePower
from pfsoas.model.tariff import Pattern, Period, Series

MINUTES_AN_HOUR = 60


def with_site(case: Case, draft: Draft, findings: Findings) -> Case:
    """Do not use the case if faults were found."""
    site, solar = (build_powers(draft, name, case.clock, findings) for name in POWER_TABLES)
    if "solar_kw" in site and solar:
        other = source_title(draft.table("solar").source)
        problem = message("solar_twice", "{other} gives the solar power too.", other=other)
        remedy = phrase("Empty this column, or remove that table.")
        findings.faults.append(Fault(problem, remedy, draft.table("site").source, 1, "solar_kw"))
    demand = tuple(map(_demand_row, rows_of(draft.table("demand"), DEMAND, findings)))
    return replace(case, load=site.get("load_kw"), solar=(site | solar).get("solar_kw"), demand=demand)


def notes_on_site(case: Case, draft: Draft) -> list[Message]:
    """For a case without faults, once its deadlines are set."""
    places = [row.place for row in rows_of(draft.table("demand"), DEMAND, Findings())]
    return list(site_notes(case, places, bool(draft.settings.get("feed_in_per_kwh"))))


def demand_minutes(settings: Row) -> int:
    minutes = settings.value("demand_minutes")
    if minutes >= 1 and minutes.is_integer() and not MINUTES_AN_HOUR % minutes:
        return int(minutes)
    problem = message(
        "not_part_of_hour",
        "{cell:quoted} is not a whole number of minutes that divides an hour.",
        cell=settings.text("demand_minutes"),
    )
    settings.fault("demand_minutes", problem, phrase("Use the interval on your bill, such as 15, 30 or 60."))
    return DEFAULT_DEMAND_MINUTES


def build_powers(draft: Draft, name: str, clock: Clock, findings: Findings) -> dict[str, SitePower]:
    """For each column of kW that is filled in the table `site` or `solar`. An empty cell in it is 0 kW."""
    table, form = draft.table(name), draft.form(name)
    if table.is_empty:
        return {}
    filled = [column for column in POWER_TABLES[name] if table.has(column)]
    if not filled:
        problem = message("no_kw", "No row gives any power.")
        remedy = phrase("Fill in the kW, or delete the rows.")
        findings.faults.append(Fault(problem, remedy, table.source, table.row_number(0), POWER_TABLES[name][0]))
    if not table.is_series:
        rows = list(rows_of(table, form, findings))
        hours = [row.daily_hours() for row in rows]
        patterns = {kw: Pattern(tuple(map(Period, hours, (row.value(kw) for row in rows)))) for kw in filled}
        for column, pattern in patterns.items():
            _check_overlaps(pattern, rows, column)
        return dict(patterns)
    if not (found := series_rows(table, form, clock, findings)):
        return {}
    if blank := [found.numbers[at] for at in np.flatnonzero(np.isnan([*found.values.values()]).all(axis=0))]:
        findings.notes.append(
            message(
                "power_left_empty",
                "{source}: 0 kW is assumed in {rows} without a value: {numbers}.",
                source=source_title(table.source),
                rows=counted("{count} row", "{count:,} rows", len(blank)),
                numbers=name_some(map(str, blank)),
            )
        )
    starts = tuple(found.starts.tolist())
    return {kw: Series(starts, tuple(np.nan_to_num(found.values[kw]).tolist())) for kw in filled}


def _check_overlaps(pattern: Pattern, rows: list[Row], column: str) -> None:
    """Over the whole year, since default deadlines, which set the plan's length, depend on the site."""
    if not rows or not all(row.sound for row in rows):
        return
    for flaw in pattern.flaws(_each_month(), gaps=False):
        first, second = (rows[index] for index in flaw.periods)
        problem = message(
            "powers_overlap", "It overlaps row {row} from {span}, with another power.", row=first.number, span=flaw.when
        )
        remedy = phrase("Rows do not add up. Change the hours, or narrow one row by days or months so that it wins.")
        second.fault(column, problem, remedy)


def _each_month() -> WallMinutes:
    months = np.arange(1, 13)
    return WallMinutes(np.zeros_like(months), np.zeros_like(months), months, months)


def _demand_row(row: Row) -> DemandRow:
    demand = DemandRow(row.daily_hours(), **row.fields_for(DemandRow, skip=DAILY_HOURS))
    if not any(map(row.text, ("per_kw", "paid_kw", "limit_kw"))):
        problem = message("demand_says_nothing", "This row has neither a charge nor a limit.")
        row.fault("per_kw", problem, phrase("Give a charge per kW or a limit in kW, or delete the row."))
    elif row.sound and demand.paid_kw and not demand.per_kw:
        note = message(
            "paid_without_charge",
            "{place}: the peak that is paid for does nothing without a charge per kW. "
            "To stay below it, enter it as the limit.",
            place=row.place,
        )
        row.findings.notes.append(note)
    elif row.sound and demand.per_kw and not row.text("paid_kw"):
        note = message(
            "no_paid_peak",
            "{place}: no peak is given that is paid for anyway, so the plan is charged for the whole peak that it "
            "adds. Enter the billing period's highest demand so far, or the contracted demand.",
            place=row.place,
        )
        row.findings.notes.append(note)
    return demand
