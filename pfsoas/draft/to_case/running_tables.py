"""From the tables `progress` and `planned` to the work that remains of each order, and where it was planned."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.columns import PLANNED, PROGRESS
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of
from pfsoas.errors import Fault
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.case import Case, Order
from pfsoas.model.running_line import Begun, Planned


class _Operation(NamedTuple):
    """A row of either table, with the indices of what it names."""

    row: Row
    order: int
    machine: int
    stage: int


class _Reported(NamedTuple):
    at: _Operation
    end: int
    left: int  # seconds; 0 if it is finished


def with_running_line(case: Case, draft: Draft, findings: Findings) -> Case:
    """`case` has all orders with their whole work. Do not use the result if faults were found."""
    furthest = _furthest(case, rows_of(draft.table("progress"), PROGRESS, findings))
    orders = [_remaining(case, order, furthest.get(index)) for index, order in enumerate(case.orders)]
    finished = {index: orders[index].name for index in sorted(furthest) if not any(orders[index].durations)}
    planned: dict[int, list[Planned]] = {}
    for at in _operations(case, rows_of(draft.table("planned"), PLANNED, findings)):
        known = Planned(at.machine, **at.row.fields_for(Planned, case.clock, skip=("order", "machine")))
        has_begun = at.order in furthest and at.stage <= furthest[at.order].at.stage
        if not has_begun and at.order not in finished:
            planned.setdefault(at.order, []).extend(_if_possible(case, at, known))
    for index, operations in planned.items():
        orders[index] = replace(orders[index], planned=tuple(sorted(operations, key=lambda each: each.machine)))
    if len(finished) == len(orders):
        problem = message("all_finished", "Every order is finished, so there is nothing to plan.")
        findings.faults.append(Fault(problem, phrase("Add new orders."), draft.table("orders").source))
        return case
    findings.notes += _notes(case, [each for order, each in furthest.items() if order not in finished])
    remaining = tuple(order for index, order in enumerate(orders) if index not in finished)
    return replace(case, orders=remaining, finished=tuple(finished.values()))


def check_progress(case: Case, rows: Iterable[Row]) -> None:
    """Records a fault in each row that cannot be true. `case` has all orders."""
    _furthest(case, rows)


def _operations(case: Case, rows: Iterable[Row]) -> Iterator[_Operation]:
    """The rows that name a known order and machine, each stage of an order only once."""
    orders = {order.name: at for at, order in enumerate(case.orders)}
    machines = {machine.name: at for at, machine in enumerate(case.machines)}
    seen: dict[tuple[int, int], Row] = {}
    for row in rows:
        order, machine = row.value("order"), row.value("machine")
        if order and order not in orders:
            problem = message("not_an_order", "{cell:quoted} is not among the orders.", cell=order)
            row.fault("order", problem, phrase("Correct the name, add the order, or delete this row."))
        if machine and machine not in machines:
            problem = message("not_a_machine", "{cell:quoted} is not a machine.", cell=machine)
            row.fault("machine", problem, phrase("Use one of: {names}.", names=name_some(machines)))
        if not row.sound:
            continue
        stage = int(case.stage_of[machines[machine]])
        if (key := (orders[order], stage)) in seen:
            problem = message(
                "repeated_operation",
                "{order} at {stage} is already in {row}.",
                row=_beside(seen[key], row),
                order=order,
                stage=case.stages[stage].name,
            )
            row.fault("machine", problem, phrase("Keep one of the two rows."))
        else:
            seen[key] = row
            yield _Operation(row, orders[order], machines[machine], stage)


def _furthest(case: Case, rows: Iterable[Row]) -> dict[int, _Reported]:
    """Each order's row that is furthest along the route. Progress that cannot be true is recorded as a fault."""
    reported = [_reported(case, at) for at in _operations(case, rows)]
    furthest = {each.at.order: each for each in sorted(reported, key=lambda each: each.at.stage)}
    busy: dict[int, Row] = {}
    for at in (each.at for each in reported if each.left):
        last, names = furthest[at.order], {"order": at.row.text("order"), "machine": at.row.text("machine")}
        if last.at is not at:
            where = {"row": _beside(last.at.row, at.row), "later": last.at.row.text("machine"), **names}
            problem = (
                message("runs_twice", "{order} cannot run on {machine} and, as {row} says, on {later}.", **where)
                if last.left
                else message(
                    "runs_behind", "{order} cannot still run on {machine}: {row} has it done on {later}.", **where
                )
            )
        elif (other := busy.setdefault(at.machine, at.row)) is not at.row:
            problem = message(
                "machine_busy",
                "{order} cannot run on {machine}: {row} has {other} running there.",
                row=_beside(other, at.row),
                other=other.text("order"),
                **names,
            )
        else:
            continue
        at.row.fault("hours_left", problem, phrase("Empty the hours left if it is finished, or delete the wrong row."))
    return furthest


def _beside(other: Row, row: Row) -> Message:
    """How a fault in `row` refers to another row, which may be on another sheet."""
    return phrase("row {row}", row=other.number or 0) if other.source == row.source else other.place


def _reported(case: Case, at: _Operation) -> _Reported:
    end, left = at.row.value("end", case.clock), at.row.value("hours_left") or 0
    if end > 0:
        problem = message(
            "ends_in_future",
            "{end} lies after the plan's start, {start}, so it has not happened yet.",
            end=case.clock.local(end),
            start=case.clock.local(0),
        )
        remedy = phrase("If the work is still running, empty this and give the hours left. Else start the plan later.")
        at.row.fault("end", problem, remedy)
    return _Reported(at, min(end, 0), left)


def _remaining(case: Case, order: Order, furthest: _Reported | None) -> Order:
    if furthest is None:
        return order
    machine, ahead = furthest.at.machine, case.stages[furthest.at.stage].machines.stop
    done = (furthest.left if index == machine else 0 for index in range(ahead))
    begun = Begun(machine, is_running=True) if furthest.left else Begun(machine, end=furthest.end)
    return replace(order, durations=(*done, *order.durations[ahead:]), begun=begun)


def _if_possible(case: Case, at: _Operation, known: Planned) -> list[Planned]:
    """Nothing for a stage that the order skips. On a machine that it cannot use, only a pin is a fault."""
    order = case.orders[at.order]
    usable = [case.machines[index].name for index in case.stages[at.stage].machines if order.durations[index]]
    if known.pinned and not order.durations[at.machine]:
        problem = message(
            "pin_without_work",
            "{order} is pinned to {machine}, but has no hours there.",
            order=order.name,
            machine=at.row.text("machine"),
        )
        elsewhere = phrase("Free the pin, or use one of: {names}.", names=name_some(usable))
        at.row.fault("machine", problem, elsewhere if usable else phrase("Delete this row, or give the order hours."))
    return [known] if usable else []


def _notes(case: Case, furthest: Sequence[_Reported]) -> Iterator[Message]:
    def named(found: Sequence[_Reported]) -> Message:
        rows = (each.at.row for each in found)
        return name_some(phrase("{order} on {machine}", order=r.text("order"), machine=r.text("machine")) for r in rows)

    if undated := [each for each in furthest if not each.left and not each.at.row.text("end")]:
        yield message(
            "no_end", "No end is given for {names}: taken to be finished as the plan starts.", names=named(undated)
        )
    if both := [each for each in furthest if each.left and each.at.row.text("end")]:
        yield message(
            "end_and_hours_left",
            "Both an end and hours left are given for {names}: taken to be still running.",
            names=named(both),
        )
    if strayed := [each for each in furthest if not case.orders[each.at.order].durations[each.at.machine]]:
        yield message(
            "progress_without_work",
            "The orders give no hours for {names}. The progress counts all the same, and so do all stages before it.",
            names=named(strayed),
        )
