"""Changes that a planner makes to a draft. Each gives a new draft and leaves the old one as it was."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from pfsoas.draft import cell_parsers, route
from pfsoas.draft.column_kinds import Kind
from pfsoas.draft.columns import RUNNING_TABLES, TABLES
from pfsoas.draft.tables import Draft, Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase

NAMING_MACHINES = [name for name, form in TABLES.items() if any(c.kind is Kind.MACHINE for c in form.columns.values())]
MACHINE_RULES = [name for name in NAMING_MACHINES if name not in RUNNING_TABLES]  # A new machine may copy these.
SHIFTS = (("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "06:00"))
ALL_DAY = (("00:00", "24:00"),)
ASSUMED = {
    "start": message(
        "start_assumed", "No start was given, so the plan starts at 06:00 on the day after the case was opened."
    ),
    "timezone": message(
        "zone_assumed", "No time zone was given, so the browser's is used, or UTC if that is not known."
    ),
}


def blank_draft(today: date, zone: str) -> Draft:
    settings = {
        "start": f"{today + timedelta(days=1)} 06:00",
        "timezone": cell_parsers.zone_names().get(zone.lower(), "UTC"),
    }
    return Draft(settings=settings, notes=tuple(ASSUMED.values()))


def without_sources(draft: Draft, before: Draft | None = None) -> Draft:
    """Forget which file a table or the settings came from, if they differ from `before` and so from that file."""
    tables = {
        name: table if before and table == before.table(name) else replace(table, source="")
        for name, table in draft.tables.items()
    }
    source = draft.settings_source if before and draft.settings == before.settings else Draft.settings_source
    return replace(draft, tables=tables, settings_source=source)


def with_setting(draft: Draft, name: str, text: str) -> Draft:
    assumed = ASSUMED.get(name)
    # Older scenarios hold the note as an English sentence.
    notes = tuple(note for note in draft.notes if not assumed or note not in (assumed, assumed.template))
    return replace(draft.with_settings(**{name: text.strip()}), notes=notes)


def set_for_all(draft: Draft, name: str, texts: Mapping[str, str]) -> Draft:
    """Give every row of a table one value in some of its columns. Empty texts change nothing.

    Raises InputError for a value that its column cannot hold.
    """
    table, given = draft.table(name), {column: text.strip() for column, text in texts.items() if text.strip()}
    if not given:
        raise InputError(Fault(message("no_value", "No value was given."), phrase("Fill in a box.")))
    for column, text in given.items():
        try:
            TABLES[name].columns[column].parse(text)
        except cell_parsers.BadCell as error:
            raise InputError(Fault(error.problem, error.remedy)) from None
        table = table.with_column(column, [text if any(row) else "" for row in table.rows])
    return draft.with_table(name, table)


def machine_names(draft: Draft) -> list[str]:
    return list(route.stage_of(draft))


def without_columns(draft: Draft, table: str, names: Collection[str]) -> Draft:
    return draft.with_table(table, _without_columns(draft.table(table), names))


def with_shifts(draft: Draft, machine: str, hours: Sequence[tuple[str, str]], days: str) -> Draft:
    """Replace the shifts of one machine, or with no machine those of the plant."""
    rows = [{"machine": machine, "from": opens, "to": closes, "days": days} for opens, closes in hours]
    return draft.with_table("shifts", with_rows(without_machines(draft.table("shifts"), {machine}), rows))


def with_closed_days(draft: Draft, machine: str, first: date, last: date) -> Draft:
    row = {"machine": machine, "from": f"{first} 00:00", "to": f"{last + timedelta(days=1)} 00:00"}
    return draft.with_table("downtime", with_rows(draft.table("downtime"), [row]))


def families(draft: Draft) -> list[str]:
    """Those of the orders, changeovers and machines. Orders without a family form one whose name is empty."""
    named: set[str] = set()
    for name, column in (("orders", "family"), ("changeovers", "from_family"), ("changeovers", "to_family")):
        table = draft.table(name)
        named |= {family for family, row in zip(table.column(column), table.rows, strict=True) if any(row)}
    return sorted(named | set(filter(None, draft.table("machines").column("family"))))


def changeover_matrix(draft: Draft, machine: str) -> list[list[str]]:
    """Hours from each of `families` (rows) to each (columns)."""
    listed = zip(*map(draft.table("changeovers").column, ("machine", "from_family", "to_family", "hours")), strict=True)
    hours = {(before, after): text for name, before, after, text in listed if name == machine}
    names = families(draft)
    return [[hours.get((before, after), "") for after in names] for before in names]


def with_changeover_matrix(
    draft: Draft, machines: Collection[str], matrix: Sequence[Sequence[str]], names: Sequence[str] = ()
) -> Draft:
    """Replace these machines' changeovers by a matrix between the families in `names`, or else the draft's."""
    names = names or families(draft)
    rows = [
        {"machine": machine, "from_family": before, "to_family": after, "hours": hours}
        for machine in machines
        for before, row in zip(names, matrix, strict=True)
        for after, hours in zip(names, row, strict=True)
        if hours
    ]
    return draft.with_table("changeovers", with_rows(without_machines(draft.table("changeovers"), machines), rows))


def with_rows(table: Table, rows: Sequence[Mapping[str, str]]) -> Table:
    """With rows added, which are given by column. The table gains any column that it lacks."""
    for column in rows[0] if rows else ():
        table = table.with_column(column, table.column(column))
    added = tuple(tuple(row.get(column, "") for column in table.columns) for row in rows)
    return replace(table, rows=table.rows + added, row_numbers=())


def without_machines(table: Table, machines: Collection[str]) -> Table:
    rows = tuple(row for row, name in zip(table.rows, table.column("machine"), strict=True) if name not in machines)
    return replace(table, rows=rows, row_numbers=())


def _without_columns(table: Table, names: Collection[str]) -> Table:
    kept = [index for index, name in enumerate(table.columns) if name not in names]
    rows = tuple(tuple(row[index] for index in kept) for row in table.rows)
    return replace(table, columns=tuple(table.columns[index] for index in kept), rows=rows)
