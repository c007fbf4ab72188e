"""Finds the changes: customers to call, orders that came or went, operations that moved, and what that costs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pfsoas.model.result import Result
from pfsoas.model.waits import running_operations
from pfsoas.report.changes.disturbance import Disturbance, disturbance
from pfsoas.report.changes.known_places import Place, Places, known_places, seconds_since
from pfsoas.report.plan import dates_to_confirm
from pfsoas.report.plan.dates_to_confirm import OrderDates
from pfsoas.report.plan.line_features import has_known_plan

TAKEN, DROPPED, NOT_TAKEN, CANCELLED, FINISHED = "taken", "dropped", "not_taken", "cancelled", "finished"


class LateOrder(NamedTuple):
    """An order of the known plan that is complete after the date that its customer expects."""

    order: int
    dates: OrderDates
    known_completion: int | None

    @property
    def is_news(self) -> bool:
        """False if the known plan was as late, so that the date to confirm is no later than it was then."""
        return self.known_completion is None or self.dates.completion > self.known_completion


class OrderChange(NamedTuple):
    """`order` is None for one that is no longer in the case. Only one that is taken has `dates`."""

    kind: str
    name: str
    order: int | None = None
    dates: OrderDates | None = None


class Move(NamedTuple):
    """`operation` is an index into the new plan. A move that the planner pinned costs nothing."""

    operation: int
    old: Place
    is_pinned: bool


@dataclass(frozen=True, eq=False)
class Changes:
    """`known_operations` counts those that could have moved. `cost` needs the earlier result, in the same currency."""

    result: Result
    late: list[LateOrder]  # the earliest promise first
    orders: list[OrderChange]  # by kind
    moves: list[Move]  # by their new start
    known_operations: int
    cost: Disturbance | None

    @property
    def calls(self) -> list[LateOrder]:
        return [each for each in self.late if each.is_news]


def changes_of(result: Result, earlier: Result | None = None) -> Changes | None:
    """None if there is nothing to compare with: no `earlier` result, and no known plan in the case.

    Without `earlier` there is no cost, and nothing is known of orders that have left the list or are new in it.
    """
    case, plan = result.case, result.plan
    if earlier is None and not has_known_plan(case):
        return None
    places, accepted = known_places(case, earlier), plan.sequence.tolist()
    dates = dict(zip(accepted, dates_to_confirm.of_accepted(case, plan), strict=True))
    known = set(earlier.accepted) if earlier else {order.name for order in case.orders if order.begun or order.planned}
    completions = _known_completions(result, earlier, places)
    late = [
        LateOrder(index, own, completions.get(own.name))
        for index, own in dates.items()
        if own.seconds_late and (own.name in known or own.is_promised)
    ]
    moves = list(_moves(result, places))
    return Changes(
        result,
        sorted(late, key=lambda each: each.dates.expected),
        list(_order_changes(result, earlier, known, dates)),
        [move for move in moves if _differs(result, move)],
        len(moves),
        disturbance(earlier, result) if earlier else None,
    )


def _known_completions(result: Result, earlier: Result | None, places: Places) -> dict[str, int | None]:
    case, plan = result.case, result.plan
    if earlier:
        ends = earlier.plan.completions - seconds_since(earlier.case, case)
        return dict(zip(earlier.accepted, ends.tolist(), strict=True))
    lasts = zip(plan.sequence.tolist(), case.stage_of[plan.machines[plan.lasts]].tolist(), strict=True)
    return {case.orders[order].name: places[order, stage].end for order, stage in lasts if (order, stage) in places}


def _order_changes(
    result: Result, earlier: Result | None, known: set[str], dates: dict[int, OrderDates]
) -> Iterator[OrderChange]:
    case = result.case
    listed = {order.name for order in (earlier or result).case.orders}
    yield from (OrderChange(TAKEN, own.name, index, own) for index, own in dates.items() if own.name not in known)
    rejected = [(order.name, index) for index, order in enumerate(case.orders) if index not in dates]
    yield from (OrderChange(DROPPED, name, index) for name, index in rejected if name in known)
    yield from (OrderChange(NOT_TAKEN, name, index) for name, index in rejected if name not in listed)
    remaining = {*(order.name for order in case.orders), *case.finished}
    yield from (OrderChange(CANCELLED, name) for name in (earlier.accepted if earlier else ()) if name not in remaining)
    yield from (OrderChange(FINISHED, name) for name in case.finished if earlier is None or name in listed)


def _moves(result: Result, places: Places) -> Iterator[Move]:
    """For every operation that has a known place and has not begun, moved or not."""
    case, plan = result.case, result.plan
    is_running = running_operations(case, plan)
    for at in np.argsort(plan.starts, kind="stable").tolist():
        key = int(plan.orders[at]), int(case.stage_of[plan.machines[at]])
        if key in places and not is_running[at]:
            yield Move(at, places[key], bool(case.known_plan.pinned[key]))


def _differs(result: Result, move: Move) -> bool:
    machine, start = result.plan.machines[move.operation], result.plan.starts[move.operation]
    return bool(move.old.machine != machine or move.old.start not in (None, start))
