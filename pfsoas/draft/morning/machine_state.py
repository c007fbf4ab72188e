"""How the machines stand at the time of re-planning: what each is set up for, and whether it is warm or down."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from pfsoas.draft.advance.later_start import with_later_start
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.changes import edits
from pfsoas.draft.columns import MACHINE_STATE
from pfsoas.draft.morning.checklist import Status
from pfsoas.draft.morning.corrections import Fact, Happened
from pfsoas.draft.morning.entries import Breakdown
from pfsoas.draft.morning.rows import Cells, rows_in, with_cells
from pfsoas.draft.tables import Draft, Table
from pfsoas.language import message, name_some
from pfsoas.model.case import Case, Machine


def with_states(
    draft: Draft, case: Case, happened: Happened, confirmed: Draft, as_planned: Draft, names: Mapping[str, str], at: int
) -> Draft:
    """`as_planned` is `confirmed`, advanced to `at`. It holds for the machines that did just what was planned."""
    facts, off_plan = happened.facts.values(), happened.off_plan
    busy = {fact.machine for fact in facts if fact.has_begun}
    before, after = (_states(each, names) for each in (confirmed, as_planned))
    states = {}
    for machine in case.machines:
        if (name := machine.name) in off_plan:
            states[name] = _state_of(machine, case, facts)
        elif name in after and (name in busy or before.get(name) != after[name]):
            states[name] = after[name]
    if draft.table("machines").is_empty and any(any(state.values()) for state in states.values()):
        draft = draft.with_table("machines", Table.of(["machine"], ([machine.name] for machine in case.machines)))
    for column in MACHINE_STATE:
        draft = with_cells(draft, "machines", "machine", column, {name: each[column] for name, each in states.items()})
    known = rows_in(with_later_start(confirmed, case.clock, at).table("downtime"))
    added = (row for row in rows_in(as_planned.table("downtime")) if row not in known and "machine" in row)
    stops = [row | {"machine": names[row["machine"]]} for row in added]
    if not (stops := [row for row in stops if row["machine"] in after.keys() - off_plan]):
        return draft
    note = message(
        "being_prepared",
        "Part-way through a warm-up or changeover, and so entered as down until that is over: {names}.",
        names=name_some(row["machine"] for row in stops),
    )
    return _with_stops(draft, stops).noting(note)


def with_breakdowns(draft: Draft, case: Case, breakdowns: Sequence[Breakdown], at: int) -> Draft:
    """A machine that is down for longer than its warm-up takes is counted as cold."""
    ends = [(each.machine, end) for each in breakdowns if (end := case.clock.seconds(each.until)) > at]
    ends = [(name, end) for name, end in ends if name in ("", *(machine.name for machine in case.machines))]
    now = moment_cell(case.clock, at)
    draft = _with_stops(
        draft, [{"machine": name, "from": now, "to": moment_cell(case.clock, end)} for name, end in ends]
    )
    running = {row["machine"] for row in rows_in(draft.table("progress")) if "hours_left" in row}
    warm = {row["machine"] for row in rows_in(draft.table("machines")) if row.get("warm") == "yes"} - running
    cold = [
        machine.name
        for machine in case.machines
        if machine.name in warm
        and any(name in ("", machine.name) and end - at > (machine.warmup or 0) for name, end in ends)
    ]
    if not cold:
        return draft
    note = message(
        "cooled_down", "Down for longer than a warm-up takes, and so taken as cold: {names}.", names=name_some(cold)
    )
    return with_cells(draft, "machines", "machine", "warm", dict.fromkeys(cold, "no")).noting(note)


def _with_stops(draft: Draft, stops: Sequence[Cells]) -> Draft:
    return draft.with_table("downtime", edits.with_rows(draft.table("downtime"), stops)) if stops else draft


def _states(draft: Draft, names: Mapping[str, str]) -> dict[str, Cells]:
    """By each machine's present name. One that was removed does not stand in for another."""
    rows = sorted(rows_in(draft.table("machines")), key=lambda row: names[row["machine"]] == row["machine"])
    return {names[row["machine"]]: {column: row.get(column, "") for column in MACHINE_STATE} for row in rows}


def _state_of(machine: Machine, case: Case, facts: Collection[Fact]) -> Cells:
    """It is set up for the order that it had last. After that it stayed warm only if the plan kept it on."""
    begun = [fact for fact in facts if fact.machine == machine.name and fact.has_begun]
    last = max(begun, key=lambda fact: (fact.status is Status.RUNNING, fact.end), default=None)
    family = next(order.family for order in case.orders if order.name == last.planned.order) if last else machine.family
    waiting = [fact.planned for fact in facts if fact.machine == machine.name and not fact.has_begun]
    following = min((each for each in waiting if each.start is not None), key=lambda each: each.end, default=None)
    kept_on = bool(last or machine.warm) and following is not None and not following.warm_up
    is_warm = kept_on or (last is not None and last.status is Status.RUNNING)
    return {"family": family, "warm": "" if machine.warmup is None else "yes" if is_warm else "no"}
