"""What is known of an order on a line that is already running: how far it has come, and where it was planned."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pfsoas.model.clock import Flags, Ints

NOT_PLANNED = -1
ANY_START = np.iinfo(np.int64).min


@dataclass(frozen=True)
class Begun:
    """The furthest operation that an order has begun. The stages before it are finished."""

    machine: int
    is_running: bool = False  # If so, the order's `durations` hold the seconds that are left on this machine.
    end: int = 0  # when it was finished, which is 0 or less; unused while it is running


@dataclass(frozen=True)
class Planned:
    """An operation that has not begun, as the shop floor knows it. Without a `start`, only its machine is known."""

    machine: int
    start: int | None = None
    pinned: bool = False
    warm_up: bool = False  # It binds nothing, and only tells the search how the known plan was.


@dataclass(frozen=True, eq=False)
class KnownPlan:
    """The `Planned` operations of all orders. Each array is (orders, stages)."""

    machines: Ints  # or NOT_PLANNED
    starts: Ints  # or ANY_START
    pinned: Flags
    warm_ups: Flags

    @classmethod
    def of(cls, planned: Sequence[Sequence[Planned]], stage_of: Ints) -> KnownPlan:
        shape = len(planned), int(stage_of[-1]) + 1
        known = cls(np.full(shape, NOT_PLANNED), np.full(shape, ANY_START), *np.zeros((2, *shape), bool))
        for order, operations in enumerate(planned):
            for each in operations:
                at = order, stage_of[each.machine]
                known.machines[at], known.pinned[at], known.warm_ups[at] = each.machine, each.pinned, each.warm_up
                known.starts[at] = ANY_START if each.start is None else each.start
        return known

    def differs(self, orders: Ints, stages: Ints, machines: Ints, starts: Ints) -> Flags:
        """Which of these operations are known with another machine or another start."""
        machine, start = self.machines[orders, stages], self.starts[orders, stages]
        return (machine != NOT_PLANNED) & ((machine != machines) | ((start != ANY_START) & (start != starts)))
