"""The inputs for the next plan, from the confirmed plan, the edits since, and the entries on the Re-plan page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pfsoas.draft.advance import advanced
from pfsoas.draft.advance.later_start import with_later_start
from pfsoas.draft.cell_parsers import BadCell
from pfsoas.draft.cell_texts import hours_cell, moment_cell
from pfsoas.draft.morning import checklist, edited_inputs, frozen, machine_state
from pfsoas.draft.morning.checklist import Operation, Status
from pfsoas.draft.morning.corrections import Happened, what_happened
from pfsoas.draft.morning.entries import Applied, Entries
from pfsoas.draft.morning.rows import Cells, rows_in, with_changes, with_rows
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, code_of, message, name_some
from pfsoas.model.case import Case
from pfsoas.model.pins.conflicts import conflicts
from pfsoas.model.result import Result

ON_THE_MORNING = ("being_prepared", "peak_of_last_month", "orders_gone", "cooled_down")


@dataclass
class Today:
    """`edited` is the case at the confirmed plan's start. There is a `draft` only if there are no faults.

    `faults` lie in the inputs, and `happened.faults` in the corrections. `notes` are about this morning alone.
    """

    edited: Case | None = None
    operations: list[Operation] = field(default_factory=list)
    happened: Happened = field(default_factory=Happened)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    lost_pins: dict[tuple[str, str], Message] = field(default_factory=dict)  # the planner's own, by order and machine
    draft: Draft | None = None
    applied: Applied | None = None


def today(draft: Draft, confirmed: Draft, result: Result, entries: Entries, at: int) -> Today:
    """`result` is the confirmed plan in the case of `confirmed`. `at` is in seconds from its start."""
    found, then = Today(), result.case
    try:
        base = _without_notes(_at_start(draft, confirmed, then, entries))
        case = found.edited = build_case(with_rows(base, "planned", ()))
        names = edited_inputs.present_names(then, base)
        found.operations = checklist.operations(then, result.plan, case, names, at)
        found.happened = what_happened(found.operations, entries.by_operation, case.clock, at)
        if found.happened.faults:
            return found
        as_planned = advanced(_without_notes(confirmed), then, result.plan, at, 0)
        later = with_later_start(base, case.clock, at)
        later = with_changes(later, "demand", confirmed, as_planned, edited_inputs.REWRITTEN["demand"])
        later = with_rows(later, "progress", _progress(later, case, found.happened))
        later = with_rows(later, "planned", _known_plan(draft, case, found.happened, at))
        later = machine_state.with_states(later, case, found.happened, confirmed, as_planned, names, at)
        later = machine_state.with_breakdowns(later, case, entries.breakdowns, at)
        later = later.noting(*(note for note in as_planned.notes if code_of(note) == "peak_of_last_month"))
        later = later.noting(*_on_orders_gone(result, case, at))
        unfrozen = build_case(later)
    except InputError as error:
        found.faults = list(error.faults)
        return found
    found.draft = frozen.with_frozen(later, unfrozen, entries.frozen_hours)
    found.applied = edited_inputs.applied(base, later)
    found.lost_pins = {
        (unfrozen.orders[order].name, unfrozen.machines[machine].name): each.why
        for each in conflicts(unfrozen)
        for order, machine in each.pins
    }
    found.notes = [note for note in later.notes if code_of(note) in ON_THE_MORNING]
    return found


def _at_start(draft: Draft, confirmed: Draft, then: Case, entries: Entries) -> Draft:
    try:
        return edited_inputs.at_confirmed_start(draft, confirmed, then, entries.applied)
    except BadCell:
        build_case(draft)  # This raises the same fault, with its place.
        raise


def _without_notes(draft: Draft) -> Draft:
    return frozen.without_notes(replace(draft, notes=tuple(n for n in draft.notes if code_of(n) not in ON_THE_MORNING)))


def _progress(draft: Draft, case: Case, happened: Happened) -> Iterator[Cells]:
    """What was done before the confirmed plan's start, and then what has begun since."""
    stages = {machine.name: machine.stage_name for machine in case.machines}
    for row in rows_in(draft.table("progress")):
        if (row["order"], stages[row["machine"]]) not in happened.facts:
            yield {"end": moment_cell(case.clock, 0)} | row
    for fact in happened.facts.values():
        where = {"order": fact.planned.order, "machine": fact.machine}
        if fact.status is Status.DONE:
            yield where | {"end": moment_cell(case.clock, fact.end)}
        elif fact.status is Status.RUNNING:
            yield where | {"hours_left": hours_cell(fact.seconds_left)}


def _known_plan(draft: Draft, case: Case, happened: Happened, at: int) -> list[Cells]:
    """The rest of the confirmed plan, with the planner's own pins. Late work keeps the start that it has missed."""
    stages, rows = {machine.name: machine.stage_name for machine in case.machines}, {}
    warm_ups, off_plan = {machine.name: machine.warmup or 0 for machine in case.machines}, happened.off_plan
    waiting = (fact.planned for fact in happened.facts.values() if not fact.has_begun)
    for each in sorted(waiting, key=lambda each: each.start or 0):
        if each.start is not None:
            is_warming = each.start - warm_ups[each.machine] < at and each.machine not in off_plan
            start, warm_up = moment_cell(case.clock, each.start), "yes" * (each.warm_up and not is_warming)
            rows[each.key] = {"order": each.order, "machine": each.machine, "start": start, "warm_up": warm_up}
    for pin in frozen.own_pins(draft):
        if (key := (pin.get("order", ""), stages.get(pin.get("machine", ""), ""))) in happened.facts:
            rows[key] = pin
    return list(rows.values())


def _on_orders_gone(result: Result, case: Case, at: int) -> Iterator[Message]:
    present = {order.name for order in case.orders}.union(case.finished)
    unfinished = [name for name, end in zip(result.accepted, result.plan.completions, strict=True) if end > at]
    if gone := [name for name in unfinished if name not in present]:
        yield message("orders_gone", "No longer among the orders, and so cancelled: {names}.", names=name_some(gone))
