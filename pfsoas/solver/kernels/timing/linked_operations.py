"""A plan as a list of linked operations, for phases that keep the sequence and change only the times."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import (
    NO_CHANGEOVER,
    changed_over,
    extra_pay,
    last_start_by,
    latest_start,
    meter,
    start_to_end_from,
)
from pfsoas.solver.kernels.running_rules import is_fixed, longest_wait, move_cost
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable

NONE = -1


class Operations(NamedTuple):
    """A plan's k operations, in the sequence and then along the route. All are (k,); links are indices or NONE."""

    order: Ints
    machine: Ints
    start: Ints
    end: Ints
    ahead: Ints  # the one before it on its machine
    behind: Ints  # the one after it on its machine
    is_last: Ints  # 1 if it completes its order
    turns: Ints  # all the indices, each after those before it on its route and on its machine


def operations_of(shop: Shop, plan: Timetable) -> Operations:
    positions, machines = (np.array(index, np.int64) for index in np.nonzero(plan.starts != SKIPPED))
    ahead, behind = np.full((2, len(positions)), NONE, np.int64)
    starts, ends = plan.starts[positions, machines], plan.ends[positions, machines]
    turns = np.argsort(starts, kind="stable") if shop.overtaking else np.arange(len(starts))
    by_machine = turns[np.argsort(machines[turns], kind="stable")]
    linked = np.flatnonzero(np.diff(machines[by_machine]) == 0)
    ahead[by_machine[linked + 1]], behind[by_machine[linked]] = by_machine[linked], by_machine[linked + 1]
    is_last = (np.diff(positions, append=-1) != 0).astype(np.int64)
    return Operations(plan.sequence[positions], machines, starts, ends, ahead, behind, is_last, turns)


def with_times(plan: Timetable, operations: Operations) -> Timetable:
    starts, ends = plan.starts.copy(), plan.ends.copy()
    starts[plan.starts != SKIPPED], ends[plan.starts != SKIPPED] = operations.start, operations.end
    return Timetable(plan.sequence, starts, ends, plan.slide)


@helper
def duration_of(shop: Shop, operations: Operations, index: int) -> int:
    return shop.durations[operations.order[index], operations.machine[index]]


@helper
def energy_cost(shop: Shop, operations: Operations, index: int, start: int, end: int) -> float:
    """What depends on this operation's times: energy, with the idle gaps on both sides, shift pay, and a move."""
    machine = operations.machine[index]
    at_start, at_end = meter(shop, shop.calendar[machine], start), meter(shop, shop.calendar[machine], end)
    cost = shop.running_kw[machine] * shop.energy_factor[operations.order[index]] * (at_end - at_start)
    idle = (0.0 if operations.ahead[index] == NONE else at_start) - (
        0.0 if operations.behind[index] == NONE else at_end
    )
    cost += shop.idle_kw[machine] * idle + extra_pay(shop, machine, start, end)
    return cost + move_cost(shop, operations.order[index], machine, start)


@helper
def is_first(operations: Operations, index: int) -> bool:
    return index == 0 or operations.is_last[index - 1] == 1


@helper
def earliest_allowed(shop: Shop, operations: Operations, index: int) -> int:
    order, ahead = operations.order[index], operations.ahead[index]
    machine = operations.machine[index]
    ready = shop.release[order] if is_first(operations, index) else operations.end[index - 1] + shop.min_wait[machine]
    if shop.has_max_waits and not operations.is_last[index]:
        end = operations.start[index + 1] - longest_wait(shop, order, operations.machine[index + 1])
        ready = max(ready, start_to_end_from(shop, machine, end, duration_of(shop, operations, index)))
    free, family = shop.machine_states[machine]["free"], 0
    if ahead != NONE:
        free, family = operations.end[ahead], shop.family[operations.order[ahead]]
    return max(ready, changed_over(shop, machine, free, family, shop.family[order]))


@helper
def latest_allowed(shop: Shop, operations: Operations, index: int, makespan: int) -> int:
    """What the operations after it allow. Its own longest wait is left to the caller.

    On a running line it gets no more overdue than it is.
    """
    order, machine, behind = operations.order[index], operations.machine[index], operations.behind[index]
    start, duration = operations.start[index], duration_of(shop, operations, index)
    if is_fixed(shop, order, machine):
        return start
    limit = min(shop.deadline[order], makespan, max(shop.order_states[order]["overdue_from"], operations.end[index]))
    if not operations.is_last[index]:
        limit = operations.start[index + 1] - shop.min_wait[operations.machine[index + 1]]
    latest = latest_start(shop, machine, start, duration, limit, NO_CHANGEOVER)
    if shop.is_running and shop.operation_states[order, machine]["wait_over"] < latest:
        latest = max(start, last_start_by(shop, machine, shop.operation_states[order, machine]["wait_over"], duration))
    if behind == NONE:
        return latest
    families = shop.family[order], shop.family[operations.order[behind]]
    return min(latest, latest_start(shop, machine, start, duration, operations.start[behind], families))
