"""Turning a permutation of orders into a plan.

With OAR (order acceptance and rejection) an order that would miss its deadline, or lose money unless it is required,
takes no machine time, and the permutation is rewritten as accepted, then rejected. Without OAR every order takes its
time, and those past their deadline are dropped, leaving gaps.

The line's state is kept for each position, so that a changed permutation is walked only from its first change.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.fronts import MISSED, Fronts, copy_cell, new_fronts
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import changed_over, earliest_span
from pfsoas.solver.kernels.place_in_stages import place_in_stages
from pfsoas.solver.kernels.place_order import place, plan_in_rows
from pfsoas.solver.kernels.queues.appending import Line, append_order, rewind
from pfsoas.solver.kernels.queues.queue_plan import timetable_of
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable


class Walk(NamedTuple):
    """A decoded permutation. Arrays of n + 1 describe the line before each position."""

    oar: bool
    orders: Ints  # (n,) the permutation
    accepted: Ints  # (n,) 0 or 1, by position
    rows: Ints  # (n + 1,) into `fronts`
    tnr: Floats  # (n + 1,)
    missing: Ints  # (n + 1,) required orders rejected
    fronts: Fronts  # n + 1 rows, and two for trials
    trial: Ints  # (n,) a permutation to be scored or adopted
    line: Line | None  # if the shop needs queues


def new_walk(shop: Shop, oar: bool, line: Line | None = None) -> Walk:
    count = len(shop.revenue)
    orders, accepted, trial = np.zeros((3, count), np.int64)
    rows, missing = np.zeros((2, count + 1), np.int64)
    return Walk(oar, orders, accepted, rows, np.zeros(count + 1), missing, new_fronts(shop, count + 3), trial, line)


@helper
def _leave_gap(shop: Shop, fronts: Fronts, source: int, target: int, order: int) -> None:
    """A dropped order blocks the machines but never runs, so they keep their family and their meter reading."""
    ready = shop.release[order]
    placed = (
        not shop.is_simple and place_in_stages(shop, fronts, source, target, order, 0, None, shop.horizon) != MISSED
    )
    for machine in range(len(shop.running_kw)):
        end = fronts.free[target, machine]
        copy_cell(fronts, source, target, machine)
        if not shop.is_simple:
            # Past the horizon there are no prices, so such an order is not placed. It blocks its machines until then.
            blocked = shop.horizon if shop.durations[order, machine] else fronts.free[source, machine]
            fronts.free[target, machine] = end if placed else blocked
        elif shop.durations[order, machine]:
            before = fronts.family[source, machine]
            free = changed_over(shop, machine, fronts.free[source, machine], before, shop.family[order])
            _, ready = earliest_span(shop, machine, max(ready, free), shop.durations[order, machine])
            fronts.free[target, machine] = ready


@helper
def _take(
    shop: Shop, walk: Walk, line: Line | None, source: int, target: int, order: int, position: int
) -> tuple[bool, float, int]:
    """Whether the order is accepted, what it earns, and the row that then holds the line's state."""
    at_a_loss = shop.required[order] == 1 or not walk.oar
    if line is None:
        gain = place(shop, walk.fronts, source, target, order, 0, None)
        gain = gain if gain >= 0 or at_a_loss else MISSED
    else:
        gain = append_order(shop, line, walk.fronts, source, target, order, position, at_a_loss)
    if gain != MISSED:
        return True, gain, target
    if walk.oar:
        return False, 0.0, source
    _leave_gap(shop, walk.fronts, source, target, order)
    return False, 0.0, target


@helper
def _go_to(shop: Shop, walk: Walk, line: Line | None, first: int) -> None:
    """Make the line's queues hold the walk's orders before position `first`."""
    if line is not None:
        spare = len(walk.rows)
        for position in range(rewind(shop, line, first), first):
            if walk.accepted[position]:
                append_order(shop, line, walk.fronts, walk.rows[position], spare, walk.orders[position], position, True)


@helper
def _agree(line: Line | None, positions: int) -> None:
    if line is not None:
        line.state[0]["agreed"] = positions


@helper
def trial_score(shop: Shop, walk: Walk, first: int, count: int) -> float:
    """The score of `trial[:count]`, which equals `orders` before `first`: TNR, less forfeits for required orders."""
    row, tnr, missing = walk.rows[first], walk.tnr[first], walk.missing[first]
    spare = len(walk.rows)
    _go_to(shop, walk, walk.line, first)
    _agree(walk.line, first)
    for position in range(first, count):
        order = walk.trial[position]
        accepted, gain, row = _take(shop, walk, walk.line, row, spare + (row == spare), order, position)
        tnr += gain
        missing += 0 if accepted else shop.required[order]
    return tnr - shop.forfeit * missing


@kernel
def adopt_trial(shop: Shop, walk: Walk, first: int, count: int) -> float:
    """Make `trial[:count]` the permutation, and return its score. Afterwards `trial` equals `orders`."""
    row, tnr, missing = walk.rows[first], walk.tnr[first], walk.missing[first]
    position, set_aside = first, 0
    _go_to(shop, walk, walk.line, first)
    _agree(walk.line, count)
    for index in range(first, count):
        order = walk.trial[index]
        accepted, gain, row = _take(shop, walk, walk.line, row, row + 1, order, position)
        if accepted or not walk.oar:
            tnr += gain
            missing += 0 if accepted else shop.required[order]
            walk.orders[position], walk.accepted[position] = order, accepted
            position += 1
            walk.rows[position], walk.tnr[position], walk.missing[position] = row, tnr, missing
        else:
            walk.trial[set_aside] = order
            set_aside += 1
    for index in range(set_aside):
        missing += shop.required[walk.trial[index]]
        walk.orders[position], walk.accepted[position] = walk.trial[index], 0
        position += 1
        walk.rows[position], walk.tnr[position], walk.missing[position] = row, tnr, missing
    for index in range(count):
        walk.trial[index] = walk.orders[index]
    return tnr - shop.forfeit * missing


def decode(shop: Shop, walk: Walk, permutation: Ints) -> float:
    walk.trial[: len(permutation)] = permutation
    return adopt_trial(shop, walk, 0, len(permutation))


def plan_of(shop: Shop, walk: Walk) -> Timetable:
    """The plan that was last decoded or adopted."""
    if walk.line is not None:
        return timetable_of(shop, walk.line.queues.operations, walk.line.queues.state[0]["slide"])
    positions = np.flatnonzero(walk.accepted)
    return plan_in_rows(shop, walk.fronts, walk.orders[positions], walk.rows[positions + 1])
