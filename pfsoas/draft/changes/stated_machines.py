"""Fits a draft's machines to what an order file says about them, and keeps the data that the draft has for them."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.changes.edits import MACHINE_RULES
from pfsoas.draft.columns import RUNNING_TABLES
from pfsoas.draft.route import stage_of, stages
from pfsoas.draft.tables import Draft, Table
from pfsoas.language import message, name_some

Rows = dict[str, dict[str, str]]  # by machine


def shares_machines(draft: Draft, stated: Table) -> bool:
    known = stage_of(draft)
    return not {*known, *known.values()}.isdisjoint((*stated.column("machine"), *stated.column("stage")))


def with_stated_machines(draft: Draft, stated: Table, timed: tuple[str, ...]) -> Draft:
    """Each stated stage gets the stated machines. `timed` are the columns of the orders that go with them.

    A new machine starts as a copy of its stage's first one, with its shifts, downtime and changeovers.
    """
    table, known = draft.table("machines"), stages(draft)
    if table.is_empty:
        return draft.with_table("machines", stated)
    if len(rows := _rows(table)) < sum(map(any, table.rows)):
        return draft  # A name is missing or repeated, which the draft's checks will say.
    given, route, at = _rows(stated), list(rows), 0
    for stage, machines in stages(Draft({"machines": stated})).items():
        old = known.get(stage, [])
        says = {name: {column: text for column, text in given[name].items() if text} for name in machines}
        has_data = any(cells.keys() - {"machine", "stage"} for cells in says.values())
        is_only_a_count = not has_data and not any(name in timed for name in machines if name != stage)
        if is_only_a_count and (len(old) == len(machines) or (old and machines == [stage])):
            at = route.index(old[-1]) + 1 if old[-1] in route else at
            continue
        gone = [name for name in old if name not in given and name in route]
        at = min((route.index(name) for name in (*machines, *gone) if name in route), default=at)
        copies = [name for name in machines if name not in rows] if old else []
        rows |= {name: (rows.get(name) or (rows[old[0]] if old else {})) | says[name] for name in machines}
        route[at:] = [*machines, *(name for name in route[at:] if name not in (*machines, *gone))]
        at += len(machines)
        draft = _with_rules_moved(draft, stage, old[0] if old else "", copies, gone)
        draft = _with_work_moved(draft, gone, machines[0])
    columns = tuple(dict.fromkeys((*table.columns, *stated.columns)))
    merged = Table(columns, tuple(tuple(rows[name].get(column, "") for column in columns) for name in route))
    return draft if merged == table else draft.with_table("machines", merged)


def without_stages(draft: Draft, earlier: Table, stated: Table | None) -> Draft:
    """Takes machines out of the stages that an earlier reading of the file gave them, and the new one does not."""
    outdated = set(_places(earlier)) - set(_places(stated) if stated else ())
    table = draft.table("machines")
    cells = ["" if place in outdated else place[1] for place in _places(table)]
    return draft.with_table("machines", table.with_column("stage", cells)) if table.has("stage") else draft


def _places(table: Table) -> list[tuple[str, str]]:
    return list(zip(table.column("machine"), table.column("stage"), strict=True))


def _rows(table: Table) -> Rows:
    named = zip(table.column("machine"), table.rows, strict=True)
    return {name: dict(zip(table.columns, row, strict=True)) for name, row in named if name}


def _with_work_moved(draft: Draft, gone: list[str], heir: str) -> Draft:
    """The progress and the planned work of the machines `gone` pass to another one of their stage."""
    for name in RUNNING_TABLES:
        if not set(gone).isdisjoint((table := draft.table(name)).column("machine")):
            draft = draft.with_table(name, table.with_cells("machine", "machine", dict.fromkeys(gone, heir)))
    return draft


def _with_rules_moved(draft: Draft, stage: str, model: str, copies: list[str], gone: list[str]) -> Draft:
    """Gives `copies` the shifts, downtime and changeovers of `model`, and removes those of the machines `gone`."""
    for name in MACHINE_RULES:
        table = draft.table(name)
        if (copies or gone) and {model, *gone} & set(owners := table.column("machine")):
            at = table.columns.index("machine")
            kept = [row for row, owner in zip(table.rows, owners, strict=True) if owner not in gone]
            added = [(*row[:at], new, *row[at + 1 :]) for new in copies for row in table.rows if row[at] == model]
            draft = draft.with_table(name, replace(table, rows=(*kept, *added), row_numbers=()))
    if copies and any(_rows(draft.table("machines"))[model].get(column) for column in ("running_kw", "idle_kw")):
        note = message(
            "machines_copied", "{names} start with the data of {model}.", names=name_some(copies), model=model
        )
        draft = draft.noting(note)
    if removed := [name for name in gone if name != stage]:
        note = message(
            "machines_not_stated",
            "The orders give {stage} other machines. Removed, with their data: {names}.",
            stage=stage,
            names=name_some(removed),
        )
        draft = draft.noting(note)
    return draft
