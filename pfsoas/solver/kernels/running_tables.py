"""What is known of a running line, as records for the kernels. Times are seconds from the plan's start."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.case import Case
from pfsoas.model.fixed_work import fixed_operations
from pfsoas.model.running_line import ANY_START, NOT_PLANNED

FOREVER = 2**60
NOT_FIXED = NO_ORDER = -1
NEVER_A_MOVE, ALWAYS_A_MOVE = -1, -2  # in the place of a known start

# For an order on a machine. It cannot start before `ready`. A running or pinned one has a `fixed_start` and end, and
# names the order whose fixed operation is next on the machine. A start after `wait_over` is overdue.
_OPERATION = np.dtype(
    [(name, np.int64) for name in ("ready", "fixed_start", "fixed_end", "next_fixed", "wait_over", "known_start")]
)
# `slides` is 0 if the promise is made, and else 1. A completion after `overdue_from` is overdue.
_ORDER = np.dtype([(name, np.int64) for name in ("slides", "overdue_from")])
# A machine that is cold is `free` only after its warm-up.
_MACHINE = np.dtype([(name, np.int64) for name in ("is_cold", "free", "first_fixed")])


def order_states(case: Case) -> NDArray[Any]:
    states = np.zeros(len(case.orders), _ORDER)
    states["slides"] = [not order.is_committed for order in case.orders]
    states["overdue_from"] = [min(order.deadline, FOREVER) if order.is_committed else FOREVER for order in case.orders]
    return states


def machine_and_operation_states(case: Case) -> tuple[NDArray[Any], NDArray[Any]]:
    """(m,) and (n, m). The second is empty unless the line is running."""
    machines = np.zeros(len(case.machines), _MACHINE)
    for index, machine in enumerate(case.machines):
        is_cold = machine.warmup is not None and not case.starts_warm(index)
        machines[index] = is_cold, is_cold * min(machine.warmup or 0, case.horizon), NO_ORDER
    if not case.is_running:
        return machines, np.zeros((0, 0), _OPERATION)
    releases = np.array([min(max(0, order.release), case.horizon) for order in case.orders], np.int64)
    operations = free_operations(releases, len(case.machines))
    operations["known_start"] = _known_starts(case)
    for fixed in reversed(fixed_operations(case)):
        operation = operations[fixed.order, fixed.machine]
        operation["fixed_start"], operation["fixed_end"] = max(0, fixed.start), fixed.end or FOREVER
        operation["ready"] *= not fixed.is_running
        operation["next_fixed"] = machines[fixed.machine]["first_fixed"]
        machines[fixed.machine]["first_fixed"] = fixed.order
    for index in range(len(case.orders)):
        _wait_after_begun(case, index, operations[index])
    return machines, operations


def free_operations(releases: NDArray[np.int64], machines: int) -> NDArray[Any]:
    """The states of operations that have not begun, and are in no known plan."""
    operations = np.zeros((len(releases), machines), _OPERATION)
    operations["ready"], operations["fixed_start"] = releases[:, None], NOT_FIXED
    operations["wait_over"], operations["known_start"] = FOREVER, NEVER_A_MOVE
    return operations


def _known_starts(case: Case) -> NDArray[np.int64]:
    known = case.known_plan
    machines, starts = known.machines[:, case.stage_of], known.starts[:, case.stage_of]
    is_elsewhere = machines != np.arange(len(case.machines))
    conditions = [machines == NOT_PLANNED, is_elsewhere, starts == ANY_START, (starts < 0) | (starts > case.horizon)]
    return np.select(conditions, [NEVER_A_MOVE, ALWAYS_A_MOVE, NEVER_A_MOVE, ALWAYS_A_MOVE], starts)


def _wait_after_begun(case: Case, index: int, operations: NDArray[Any]) -> None:
    """The end of an order's begun operation is known, so the limits on the wait after it are fixed times."""
    if (begun := case.orders[index].begun) is None:
        return
    ended = min(case.horizon, operations[begun.machine]["fixed_end"]) if begun.is_running else begun.end
    following = (at for at in np.flatnonzero(case.shortest_durations[index]) if at > case.stage_of[begun.machine])
    if (stage := next(following, None)) is None:
        return
    for at in case.stages[stage].machines:
        machine, operation = case.machines[at], operations[at]
        operation["ready"] = max(operation["ready"], min(ended + machine.min_wait, case.horizon))
        operation["wait_over"] = FOREVER if machine.max_wait is None else ended + machine.max_wait


def usable_durations(case: Case) -> NDArray[np.int64]:
    """(n, m) as the case has them, but 0 on the machines that a pin rules out."""
    if not case.is_running:
        return case.durations
    known = case.known_plan
    is_elsewhere = known.machines[:, case.stage_of] != np.arange(len(case.machines))
    return np.where(known.pinned[:, case.stage_of] & is_elsewhere, 0, case.durations)
