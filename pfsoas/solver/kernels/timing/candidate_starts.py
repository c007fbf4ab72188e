"""Candidate starts for a plan's operations, and the network whose minimum cut picks the best of them.

A node says "this operation starts at this candidate or later", and costs the step from the candidate before. Each rule
is an arc that cannot be cut: a start implies the candidates before it, and the first ones that its end allows for the
next operation of its order and of its machine. See Möhring, Schulz, Stork and Uetz (2003).
"""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import changed_over, earliest_span
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timing.linked_operations import NONE, Operations, duration_of, energy_cost, latest_allowed


class Candidates(NamedTuple):
    """Those of operation i are `first[i]` to `first[i + 1]`, rising. All but `first` are (candidates,)."""

    first: Ints
    start: Ints
    end: Ints
    cost: Floats  # of energy
    on_route: Ints  # the first candidate of the order's next operation that this one allows, or NONE
    on_machine: Ints  # likewise, of the machine's next operation


@kernel
def push_to_deadlines(shop: Shop, operations: Operations) -> None:
    """Give every operation its latest possible start."""
    for index in range(len(operations.start) - 1, -1, -1):
        operations.start[index] = latest_allowed(shop, operations, index, shop.horizon)


@kernel
def list_candidates(shop: Shop, operations: Operations, ranges: Ints, step: int, candidates: Candidates) -> None:
    """`ranges` (operations, 4) holds the earliest start, the first and last step from the present one, and the latest.

    Each start is clipped to the earliest and the latest, and then delayed until the machine is open for it.
    """
    count = 0
    for index in range(len(operations.start)):
        candidates.first[index] = count
        machine, duration = operations.machine[index], duration_of(shop, operations, index)
        for steps in range(ranges[index, 1], ranges[index, 2] + 1):
            ready = min(max(operations.start[index] + steps * step, ranges[index, 0]), ranges[index, 3])
            start, end = earliest_span(shop, machine, ready, duration)
            if count == candidates.first[index] or start > candidates.start[count - 1]:
                candidates.start[count], candidates.end[count] = start, end
                candidates.cost[count] = energy_cost(shop, operations, index, start, end)
                count += 1
    candidates.first[len(operations.start)] = count


@helper
def _first_from(candidates: Candidates, index: int, candidate: int, time: int) -> int:
    """The operation's first candidate, from `candidate` on, that starts at `time` or later; else one past its last."""
    while candidate < candidates.first[index + 1] and candidates.start[candidate] < time:
        candidate += 1
    return candidate


@kernel
def link_candidates(shop: Shop, operations: Operations, candidates: Candidates, usable: Ints) -> None:
    """Fill in the links, and `usable` (operations,): how many candidates leave room for all later operations."""
    for index in range(len(operations.start) - 1, -1, -1):
        following, behind = NONE if operations.is_last[index] else index + 1, operations.behind[index]
        on_route = NONE if following == NONE else candidates.first[following]
        on_machine = NONE if behind == NONE else candidates.first[behind]
        usable[index] = 0
        for candidate in range(candidates.first[index], candidates.first[index + 1]):
            end = candidates.end[candidate]
            if following != NONE:
                on_route = _first_from(candidates, following, on_route, end)
                if on_route >= candidates.first[following] + usable[following]:
                    break
            if behind != NONE:
                family, next_family = shop.family[operations.order[index]], shop.family[operations.order[behind]]
                free = changed_over(shop, operations.machine[index], end, family, next_family)
                on_machine = _first_from(candidates, behind, on_machine, free)
                if on_machine >= candidates.first[behind] + usable[behind]:
                    break
            candidates.on_route[candidate], candidates.on_machine[candidate] = on_route, on_machine
            usable[index] += 1
