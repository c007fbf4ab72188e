"""The rules and costs of one operation that a running line changes. On any other line they are the plain ones."""

from __future__ import annotations

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, earliest_span
from pfsoas.solver.kernels.running_tables import FOREVER, NEVER_A_MOVE, NO_ORDER, NOT_FIXED
from pfsoas.solver.kernels.shop import Shop


@helper
def is_fixed(shop: Shop, order: int, machine: int) -> bool:
    """Whether the operation is running, or is pinned to a start."""
    return shop.is_running and shop.operation_states[order, machine]["fixed_start"] != NOT_FIXED


@helper
def known_start(shop: Shop, order: int, machine: int) -> int:
    """The one start on this machine that is no move. It is negative if there is none."""
    return shop.operation_states[order, machine]["known_start"] if shop.is_running else NEVER_A_MOVE


@helper
def span_of(shop: Shop, order: int, machine: int, ready: int) -> tuple[int, int]:
    """The start and end of an operation that may start at `ready`. A fixed one that is not ready in time never ends."""
    if shop.is_running:
        state = shop.operation_states[order, machine]
        ready = max(ready, state["ready"])
        if state["fixed_start"] != NOT_FIXED:
            return (state["fixed_start"], state["fixed_end"]) if ready <= state["fixed_start"] else (ready, FOREVER)
    return earliest_span(shop, machine, ready, shop.durations[order, machine])


@helper
def span_in_list(shop: Shop, order: int, machine: int, arrives: int, free: int, before: int) -> tuple[int, int]:
    """As `span_of`, behind an operation of the family `before` that ends at `free`.

    Where orders may overtake, fixed operations keep their times wherever their orders stand in the list, and all
    others go around them.
    """
    family, other = shop.family[order], NO_ORDER
    if shop.is_running and shop.overtaking:
        other = shop.machine_states[machine]["first_fixed"]
        if is_fixed(shop, order, machine):
            return span_of(shop, order, machine, max(arrives, shop.machine_states[machine]["free"]))
        while other != NO_ORDER and shop.operation_states[other, machine]["fixed_end"] <= free:
            other = shop.operation_states[other, machine]["next_fixed"]
    while True:
        start, end = span_of(shop, order, machine, max(arrives, changed_over(shop, machine, free, before, family)))
        if other == NO_ORDER:
            return start, end
        fixed = shop.operation_states[other, machine]
        if end <= shop.horizon and changed_over(shop, machine, end, family, shop.family[other]) <= fixed["fixed_start"]:
            return start, end
        free, before, other = min(fixed["fixed_end"], shop.horizon), shop.family[other], fixed["next_fixed"]


@helper
def longest_wait(shop: Shop, order: int, machine: int) -> int:
    """After an operation that had begun there is no limit, since a longer wait is only overdue."""
    if shop.is_running and shop.operation_states[order, machine]["wait_over"] != FOREVER:
        return FOREVER
    return shop.max_wait[machine]


@helper
def promise_of(shop: Shop, order: int, slide: int) -> int:
    return shop.due[order] + (slide * shop.order_states[order]["slides"] if shop.is_running else slide)


@helper
def lateness_cost(shop: Shop, order: int, completion: int, slide: int) -> float:
    """The penalty, and the weight of any time past the deadline."""
    cost = shop.penalty_rate[order] * max(0, completion - promise_of(shop, order, slide))
    if shop.is_running:
        cost += shop.overdue_rate * max(0, completion - shop.order_states[order]["overdue_from"])
    return cost


@helper
def move_cost(shop: Shop, order: int, machine: int, start: int) -> float:
    known = known_start(shop, order, machine)
    return 0.0 if known in (NEVER_A_MOVE, start) else shop.cost_per_move


@helper
def waiting_cost(shop: Shop, order: int, machine: int, start: int) -> float:
    """The weight of the time by which a wait is overdue."""
    if not shop.is_running:
        return 0.0
    return shop.overdue_rate * max(0, start - shop.operation_states[order, machine]["wait_over"])
