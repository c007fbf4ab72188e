"""Candidate starts for a plan's operations, and the network whose minimum cut picks the best of them.

A node says "this operation starts at this candidate or later", and costs the step from the candidate before. Each rule
is an arc that cannot be cut: a start implies the candidates before it, and the first ones that its end allows for the
next operation of its order and of its machine. See Möhring, Schulz, Stork and Uetz (2003).
"""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import changed_over
from pfsoas.solver.kernels.running_rules import longest_wait, span_of
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timing.linked_operations import (
    NONE,
    Operations,
    energy_cost,
    is_first,
    latest_allowed,
)


class Candidates(NamedTuple):
    """Those of operation i are `first[i]` to `first[i + 1]`, rising. All but `first` are (candidates,)."""

    first: Ints
    start: Ints
    end: Ints
    cost: Floats  # of energy
    on_route: Ints  # the first candidate of the order's next operation that this one allows, or NONE
    on_machine: Ints  # likewise, of the machine's next operation
    backwards: Ints  # likewise, of the order's previous operation, which must not end so early that it waits too long


@kernel
def push_to_deadlines(shop: Shop, operations: Operations) -> None:
    """Give every operation its latest possible start. With longest waits, some may be too late to use."""
    for index in operations.turns[::-1]:
        operations.start[index] = latest_allowed(shop, operations, index, shop.horizon)


@kernel
def list_candidates(shop: Shop, operations: Operations, ranges: Ints, step: int, candidates: Candidates) -> None:
    """`ranges` (operations, 4) holds the earliest start, the first and last step from the present one, and the latest.

    Each start is clipped to the earliest and the latest, and then delayed until the machine is open for it.
    """
    count = 0
    for index in range(len(operations.start)):
        candidates.first[index] = count
        for steps in range(ranges[index, 1], ranges[index, 2] + 1):
            ready = min(max(operations.start[index] + steps * step, ranges[index, 0]), ranges[index, 3])
            start, end = span_of(shop, operations.order[index], operations.machine[index], ready)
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


@helper
def _link(shop: Shop, operations: Operations, candidates: Candidates, usable: Ints, index: int) -> int:
    """Link one operation's candidates, and return how many leave a usable one for each of its neighbours."""
    following, behind = NONE if operations.is_last[index] else index + 1, operations.behind[index]
    machine, first = operations.machine[index], candidates.first[index]
    on_route = NONE if following == NONE else candidates.first[following]
    on_machine = NONE if behind == NONE else candidates.first[behind]
    backwards = candidates.first[index - 1] if shop.has_max_waits and not is_first(operations, index) else NONE
    longest = longest_wait(shop, operations.order[index], machine)
    for candidate in range(first, first + usable[index]):
        end = candidates.end[candidate]
        if following != NONE:
            on_route = _first_from(candidates, following, on_route, end + shop.min_wait[operations.machine[following]])
            if on_route >= candidates.first[following] + usable[following]:
                return candidate - first
        if behind != NONE:
            family, next_family = shop.family[operations.order[index]], shop.family[operations.order[behind]]
            free = changed_over(shop, machine, end, family, next_family)
            on_machine = _first_from(candidates, behind, on_machine, free)
            if on_machine >= candidates.first[behind] + usable[behind]:
                return candidate - first
        while backwards != NONE and candidates.start[candidate] - candidates.end[backwards] > longest:
            backwards += 1
            if backwards >= candidates.first[index - 1] + usable[index - 1]:
                return candidate - first
        candidates.on_route[candidate], candidates.on_machine[candidate] = on_route, on_machine
        candidates.backwards[candidate] = backwards
    return usable[index]


@kernel
def link_candidates(shop: Shop, operations: Operations, candidates: Candidates, usable: Ints) -> None:
    """Fill in the links, and cut `usable` (operations,) down to how many candidates leave room for all other work.

    The links of a candidate that is not usable mean nothing.
    """
    is_final = False
    while not is_final:
        is_final = True
        for index in operations.turns[::-1]:
            count = _link(shop, operations, candidates, usable, index)
            # Only a longest wait makes an operation depend on one before it, which this pass has yet to reach.
            is_final &= count == usable[index] or not shop.has_max_waits
            usable[index] = count
