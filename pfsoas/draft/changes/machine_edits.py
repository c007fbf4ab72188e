"""Changes to the table of machines, which the orders' hours and the machines' shifts, stops and changeovers follow."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from pfsoas.draft import cell_parsers, route
from pfsoas.draft.changes import edits
from pfsoas.draft.changes.removed_machines import without_progress_on
from pfsoas.draft.columns import MACHINE_STATE
from pfsoas.draft.tables import ORDER_FIELDS, Draft, Table

# A filled column whose name a stage has taken. It is shown as not known, so its cells are not lost.
SET_ASIDE = "{} *"


class _Hours(NamedTuple):
    """What the orders said of a machine before an edit: the cells of its stage's column, and of its own."""

    stage: str
    of_stage: list[str]
    own: list[str]


def with_machines(draft: Draft, machines: Table) -> Draft:
    """Take an edited machine table. A renamed or removed machine is renamed or removed in the other tables too.

    While a name is blank or a duplicate its data stays where it is, and goes to the next name typed there.
    """
    new_names = _new_names(draft, draft.with_table("machines", machines))
    draft = without_progress_on(draft, [old for old, new in new_names.items() if not new])
    edited = draft.with_table("machines", machines)
    for name in edits.NAMING_MACHINES:
        if new_names.keys() & set(draft.table(name).column("machine")):
            table = edits.without_machines(draft.table(name), [old for old, new in new_names.items() if not new])
            renamed = [new_names.get(machine, machine) for machine in table.column("machine")]
            edited = edited.with_table(name, table.with_column("machine", renamed))
    return edited.with_table("orders", _with_hours_moved(draft, edited, new_names))


def _new_names(draft: Draft, edited: Draft) -> dict[str, str]:
    """By old name. A machine whose new name is empty is removed."""
    orders, stage_of = draft.table("orders"), route.stage_of(draft)
    before, after = (each.table("machines").column("machine") for each in (draft, edited))
    gone = [name for name in stage_of if name not in after]
    unknown = [name for name in route.stage_of(edited) if name not in before]
    come = [name for name in unknown if name not in orders.columns]
    if len(after) < len(before):
        # If a name changed in the same edit, it is unclear which machine was removed, so keep all the data.
        return {} if come else dict.fromkeys(gone, "")
    pairs = ((old, new) for old, new in zip(before, after, strict=False) if old in gone and new in unknown)
    new_names = {old: new for old, new in pairs if new in come or new == stage_of[old]}
    retyped = [new for new, kw in zip(after, draft.table("machines").column("running_kw"), strict=False) if kw]
    unclaimed = [name for name in come if name in retyped and name not in new_names.values()]
    known = {*ORDER_FIELDS, *route.hour_columns(draft), *route.hour_columns(edited)}
    strays = [name for name in orders.columns if name not in known and any(orders.column(name))]
    if len(unclaimed) == len(strays) == 1:
        new_names[strays[0]] = unclaimed[0]
    return new_names


def _with_hours_moved(draft: Draft, edited: Draft, new_names: Mapping[str, str]) -> Table:
    """The orders, with the columns that the edited machines need. Each machine keeps the times that it had."""
    orders, stages, machines = draft.table("orders"), route.stages(edited), edited.table("machines")
    old_stages, old_columns, staying = route.stages(draft), route.hour_columns(draft), route.stage_of(edited)
    hours, unclaimed = {}, set()
    for old, stage in route.stage_of(draft).items():
        if (name := new_names.get(old, old)) in staying:
            own = [""] * len(orders.rows) if old in old_stages else orders.column(old)
            hours[name] = _Hours(stage, orders.column(stage), own)
        elif name:
            unclaimed |= {old, stage}
    # Each column by its name, with its cells and the old column whose place it takes.
    columns = {
        name if name in old_columns else new_names.get(name, name): (orders.column(name), name)
        for name in orders.columns
        if name not in old_columns or name in unclaimed
    }
    speeds = dict(zip(machines.column("machine"), map(_speed, machines.column("speed")), strict=True))
    old_names = {new: old for old, new in new_names.items()}
    for stage, members in stages.items():
        working = {name: hours[name] for name in members if name in hours and any(map(any, hours[name][1:]))}
        if not working:
            columns.setdefault(stage, ([""] * len(orders.rows), stage))
            continue
        lead = working.get(stage) or min(working.values(), key=lambda each: each.stage != stage)
        shared = _as_stage(lead, speeds[stage]) if stage in working else lead.of_stage
        if stage not in old_columns and orders.has(stage):
            columns[SET_ASIDE.format(stage)] = columns[stage]
        columns[stage] = shared, lead.stage
        for name, had in working.items():
            if name != stage and any(own := _beside(had, shared, speeds[name])):
                columns[SET_ASIDE.format(name) if name in stages else name] = own, old_names.get(name, name)
    places = {name: place for place, name in enumerate(orders.columns)}
    names = sorted(columns, key=lambda name: places.get(columns[name][1], len(places)))
    return replace(orders, columns=tuple(names), rows=tuple(zip(*(columns[name][0] for name in names), strict=True)))


def _as_stage(had: _Hours, speed: float) -> list[str]:
    """The column of a stage that is named after the machine, which therefore has none of its own."""
    pairs = zip(had.of_stage, had.own, strict=True)
    return ["" if cell_parsers.says_no(own) else _times(own, speed) or cell for cell, own in pairs]


def _beside(had: _Hours, shared: Sequence[str], speed: float) -> list[str]:
    """The machine's own column, in a stage whose column is `shared`."""
    cells = zip(had.own, had.of_stage, shared, strict=True)
    return [own or ("" if old == new else _times(old, 1 / speed) or "no") for own, old, new in cells]


def _times(cell: str, factor: float) -> str:
    return f"{float(cell) * factor:.10g}" if factor != 1 and cell_parsers.NUMBER.fullmatch(cell) else cell


def _speed(cell: str) -> float:
    return float(cell) if cell_parsers.NUMBER.fullmatch(cell) and float(cell) > 0 else 1.0


def with_twin(draft: Draft, machine: str, numbered: bool = False) -> Draft:
    """Adds a machine to the stage of `machine`, with its speed, power, shifts, stops, changeovers and own times.

    With `numbered`, a machine that is named after its stage gets a number too, so that it can have its own column.
    """
    stage, table = route.stage_of(draft)[machine], draft.table("machines")
    members, names = route.stages(draft)[stage], table.column("machine")
    for column, text in (("stage", stage), ("speed", "1")):
        cells = zip(names, table.column(column), strict=True)
        table = table.with_column(column, [cell or (text if name in members else "") for name, cell in cells])
    draft = draft.with_table("machines", table)
    if numbered and machine == stage:
        machine = _free_name(draft, stage, 1)
        table = table.with_column("machine", [machine if name == stage else name for name in names])
        draft = with_machines(draft, table)
    twin, orders = _free_name(draft, stage, len(members) + 1), draft.table("orders")
    at = names.index(members[-1]) + 1
    copied = zip(table.columns, _copies(table, machine, twin)[0], strict=True)
    rows = (*table.rows[:at], tuple("" if name in MACHINE_STATE else cell for name, cell in copied), *table.rows[at:])
    draft = draft.with_table("machines", replace(table, rows=rows, row_numbers=()))
    if machine != stage and orders.has(machine):
        draft = draft.with_table("orders", orders.with_column(twin, orders.column(machine)))
    for name in edits.MACHINE_RULES:
        if copies := _copies(table := draft.table(name), machine, twin):
            draft = draft.with_table(name, replace(table, rows=(*table.rows, *copies), row_numbers=()))
    return draft


def _copies(table: Table, machine: str, twin: str) -> list[tuple[str, ...]]:
    renamed = table.with_column("machine", [twin] * len(table.rows))
    return [row for row, name in zip(renamed.rows, table.column("machine"), strict=True) if name == machine]


def _free_name(draft: Draft, stage: str, first: int) -> str:
    """'Oven 2', or 'M1-2' for a stage whose name ends in a digit."""
    taken = {*route.hour_columns(draft), *draft.table("orders").columns}
    names = (f"{stage}{'-' if stage[-1].isdigit() else ' '}{number}" for number in count(first))
    return next(name for name in names if name not in taken)
