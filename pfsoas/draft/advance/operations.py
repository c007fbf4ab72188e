"""Splits a plan's operations at a time: those that have begun are progress, and the rest are the known plan."""

from __future__ import annotations

import numpy as np

from pfsoas.draft.cell_texts import hours_cell, moment_cell
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.model.case import Case
from pfsoas.model.clock import Flags
from pfsoas.model.plan import Plan
from pfsoas.model.running_line import ANY_START
from pfsoas.model.waits import running_operations


def has_begun(case: Case, plan: Plan, to: int) -> Flags:
    """For each operation. One that was running already has begun, even if its machine is still down."""
    return (plan.starts < to) | running_operations(case, plan)


def with_progress(draft: Draft, case: Case, plan: Plan, to: int) -> Draft:
    """Earlier progress is kept. The rows are sorted by order, and then along the route."""
    machines = {machine.name: index for index, machine in enumerate(case.machines)}
    rows = {}
    for cells in draft.table("progress").cells("order", "machine", "end"):
        order, machine, ended = map(str.strip, cells)
        if order:  # If it was running, the plan has it, and replaces this row below.
            rows[order, machines[machine]] = ended or moment_cell(case.clock, 0), ""
    for at in np.flatnonzero(has_begun(case, plan, to)):
        index, end = int(plan.machines[at]), int(plan.ends[at])
        by_now, by_end = case.calendars[index].open_seconds(np.array([to, end])).tolist()
        state = ("", hours_cell(by_end - by_now)) if end > to else (moment_cell(case.clock, end), "")
        rows[case.orders[plan.orders[at]].name, index] = state
    places = {name.strip(): place for place, name in enumerate(draft.table("orders").column("order"))}
    keys = sorted(rows, key=lambda key: (places[key[0]], key[1]))
    listed = ((order, case.machines[machine].name, *rows[order, machine]) for order, machine in keys)
    return draft.with_table("progress", Table.of(COLUMNS["progress"], listed)) if rows else draft


def with_known_plan(draft: Draft, case: Case, plan: Plan, to: int, frozen: int) -> Draft:
    """Pins stay pins. One that fixes only the machine gets a start only once it is frozen."""
    known, stages, rows = case.known_plan, case.stage_of[plan.machines], []
    is_pinned, is_frozen = known.pinned[plan.orders, stages], plan.starts < to + frozen
    is_open = is_pinned & (known.starts[plan.orders, stages] == ANY_START) & ~is_frozen
    warm_up_seconds = np.array([machine.warmup or 0 for machine in case.machines])[plan.machines]
    warms_up = plan.warm_ups & (plan.starts - warm_up_seconds >= to)  # One that has begun is the machine's state.
    waiting = np.flatnonzero(~has_begun(case, plan, to))
    for at in waiting[np.lexsort((plan.machines[waiting], plan.starts[waiting]))]:
        names = case.orders[plan.orders[at]].name, case.machines[plan.machines[at]].name
        start = "" if is_open[at] else moment_cell(case.clock, plan.starts[at])
        rows.append((*names, start, "yes" * bool(is_pinned[at] or is_frozen[at]), "yes" * bool(warms_up[at])))
    return draft.with_table("planned", Table.of(COLUMNS["planned"], rows))
