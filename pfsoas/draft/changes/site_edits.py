"""Changes to the site's other load and its solar power. Each is named by its column: `load_kw` or `solar_kw`.

The table `site` may hold both. A change to one of them first moves the solar power to the table `solar`, so that the
other keeps its own times.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from pfsoas.draft.changes import edits
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case.checked_rows import Findings, Row
from pfsoas.draft.to_case.series_rows import SeriesRows, series_rows
from pfsoas.draft.to_case.whole_case import build_clock
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.model.clock import Clock
from pfsoas.model.tariff import Series

LOAD, SOLAR = "load_kw", "solar_kw"
TABLE_OF = {LOAD: "site", SOLAR: "solar"}
WEEK = timedelta(days=7)


def held_apart(draft: Draft) -> Draft:
    """The same case with its solar power in `solar`. Solar power that both tables state stays, to be reported."""
    site = draft.table("site")
    if not site.has(SOLAR) or not draft.table("solar").is_empty:
        return draft
    draft = edits.without_columns(draft.with_table("solar", site), "solar", [LOAD])
    return edits.without_columns(draft, "site", [SOLAR]) if site.has(LOAD) else _without_table(draft, "site")


def power_table(draft: Draft, column: str) -> Table:
    """The table of the load alone, or of the solar power alone. It is empty if there is none."""
    return held_apart(draft).table(TABLE_OF[column])


def with_power(draft: Draft, column: str, table: Table) -> Draft:
    """Replaces the load or the solar power by a table that has this column."""
    return without_power(draft, column).with_table(TABLE_OF[column], table)


def without_power(draft: Draft, column: str) -> Draft:
    if column == SOLAR:
        draft = _without_table(draft, "solar")
    return _without_table(held_apart(draft), TABLE_OF[column])


def with_base_load(draft: Draft, kw: float) -> Draft:
    return with_power(draft, LOAD, Table.of(("from", "to", LOAD), [("00:00", "24:00", f"{kw:.10g}")]))


def past_weeks(draft: Draft, column: str = LOAD) -> list[date]:
    """The Mondays of the weeks that a series covers whole, and that begin before the plan. None if it is faulty."""
    try:
        clock, rows = _series(held_apart(draft), column)
    except InputError:
        return []
    first = clock.local(rows.starts[0]).date()
    mondays = (first - timedelta(days=first.weekday()) + WEEK * count for count in range(len(rows.starts) + 1))
    end, found = _end(rows, clock), []
    for monday in mondays:
        begins, ends = _week(monday, clock)
        if begins > 0 or ends > end:
            break
        found += [monday] * bool(begins >= rows.starts[0])
    return found


def with_past_week(draft: Draft, first_day: date, column: str = LOAD) -> Draft:
    """Cuts a series down to the seven days from `first_day`. The plan repeats them, weekday by weekday.

    Raises InputError if the series does not cover them.
    """
    draft = held_apart(draft)
    clock, rows = _series(draft, column)
    table, (begins, ends) = draft.table(TABLE_OF[column]), _week(first_day, clock)
    if begins < rows.starts[0] or ends > _end(rows, clock):
        problem = message("week_not_covered", "The series does not cover the week from {day}.", day=first_day)
        span = {"first": clock.local(rows.starts[0]), "last": clock.local(_end(rows, clock))}
        raise InputError(Fault(problem, phrase("Choose seven days between {first} and {last:end}.", **span)))
    starts = rows.starts.tolist()
    kept = slice(bisect_right(starts, begins) - 1, bisect_left(starts, ends))
    filled = tuple(row for row in table.rows if any(map(str.strip, row)))
    week = replace(table, rows=filled[kept], row_numbers=tuple(rows.numbers[kept]))
    # Written as dates, since hours from the start would move with the plan's start.
    dates = [clock.local(max(begins, start)).isoformat(timespec="seconds") for start in starts[kept]]
    return draft.with_table(TABLE_OF[column], week.with_column("start", dates))


def _series(draft: Draft, column: str) -> tuple[Clock, SeriesRows]:
    findings, name = Findings(), TABLE_OF[column]
    clock, table = build_clock(Row(dict(draft.settings), draft.settings_source, None, findings)), draft.table(name)
    rows = series_rows(table, draft.form(name), clock, findings) if table.is_series else None
    findings.raise_faults()
    if not rows:
        problem = message("no_series", "There are no dated readings.")
        raise InputError(Fault(problem, phrase("Upload a meter file first."), table.source))
    return clock, rows


def _end(rows: SeriesRows, clock: Clock) -> int:
    return Series(tuple(rows.starts.tolist()), ()).end(clock)


def _week(first_day: date, clock: Clock) -> tuple[int, int]:
    begins, ends = (clock.seconds(datetime.combine(day, time(), clock.zone)) for day in (first_day, first_day + WEEK))
    return begins, ends


def _without_table(draft: Draft, name: str) -> Draft:
    return replace(draft, tables={each: table for each, table in draft.tables.items() if each != name})
