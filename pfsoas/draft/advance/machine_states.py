"""How each machine stands part-way through a plan: what it is set up for, whether it is warm, and when it is ready.

A changeover follows the previous order at once, as the plan's charts and lists show it. A warm-up lies directly before
its operation. A machine that is part-way through either counts as prepared, and as down until that is over.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.draft.advance.operations import has_begun
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.changes.edits import with_rows
from pfsoas.draft.tables import Draft, Table
from pfsoas.language import message, name_some
from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTE
from pfsoas.model.plan import Plan


class _State(NamedTuple):
    family: str
    warm: bool
    ready: int = 0  # when the warm-up or changeover that has begun is over


def with_machine_states(draft: Draft, case: Case, plan: Plan, to: int) -> Draft:
    states = {machine.name: _state(case, plan, index, to) for index, machine in enumerate(case.machines)}
    table = draft.table("machines")
    table = Table.of(["machine"], ([name] for name in states)) if table.is_empty else table
    families = {m.name: states[m.name].family for m in case.machines if states[m.name].family != m.family}
    warm = {m.name: "yes" if states[m.name].warm else "no" for m in case.machines if m.warmup is not None}
    if families or warm:
        table = table.with_cells("machine", "family", families).with_cells("machine", "warm", warm)
        draft = draft.with_table("machines", table)
    # Downtime is in whole minutes. Rounding up would run into the next operation.
    busy = {name: ready for name, state in states.items() if (ready := state.ready // MINUTE * MINUTE) > to}
    if not busy:
        return draft
    now = moment_cell(case.clock, to)
    stops = [{"machine": name, "from": now, "to": moment_cell(case.clock, ready)} for name, ready in busy.items()]
    note = message(
        "being_prepared",
        "Part-way through a warm-up or changeover, and so entered as down until that is over: {names}.",
        names=name_some(busy),
    )
    return draft.with_table("downtime", with_rows(draft.table("downtime"), stops)).noting(note)


def _state(case: Case, plan: Plan, index: int, to: int) -> _State:
    machine, calendar, queue = case.machines[index], case.calendars[index], plan.queue(index)
    begun = has_begun(case, plan, to)[queue]
    past, ahead = queue[begun], queue[~begun]
    free = int(plan.ends[past[-1]]) if len(past) else 0
    family = case.orders[plan.orders[past[-1]]].family if len(past) else machine.family
    if free > to or not len(ahead):
        return _State(family, warm=free >= to)  # A machine is switched off after its last operation.
    order, start, warms_up = int(plan.orders[ahead[0]]), int(plan.starts[ahead[0]]), plan.warm_ups[ahead[0]]
    is_warming = bool(warms_up) and start - (machine.warmup or 0) < to
    state = _State(family, is_warming or not warms_up or free == to, start if is_warming else 0)
    seconds = case.changeover(index, plan.orders[past[-1]], order) if len(past) else case.first_changeover(index, order)
    open_by_then, open_by_now = calendar.open_seconds(np.array([free, to]))
    # A changeover that has not begun stays open, unless the warm-up's downtime would block it, or it is from no family,
    # which a machine's row cannot state.
    if not seconds or (open_by_now == open_by_then and family and not is_warming):
        return state
    _, end = calendar.span(free, seconds, can_pause=True) or (free, start)
    family = case.orders[order].family
    # Where a family needs a changeover even after itself, naming it would ask for a second one.
    is_repeated = case.changeovers.get((machine.name, family, family), 0) > 0
    return state._replace(family="" if is_repeated else family, ready=max(state.ready, end))
