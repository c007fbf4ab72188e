"""A plan: which order runs on which machine, and when."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pfsoas.model.clock import Flags, Ints


@dataclass(frozen=True, eq=False)
class Plan:
    """Each array has one entry for each operation. Operations are listed order by order, along the route.

    `orders` and `machines` are indices into the case's. Times are seconds from the plan's start.
    """

    orders: Ints
    machines: Ints
    starts: Ints
    ends: Ints
    slide: int = 0
    warm_ups: Flags = field(default_factory=lambda: np.zeros(0, bool))  # before the operation; by default none

    def __post_init__(self) -> None:
        if not len(self.warm_ups):
            object.__setattr__(self, "warm_ups", np.zeros(len(self.starts), bool))

    @cached_property
    def firsts(self) -> Ints:
        """Each accepted order's first operation."""
        return np.flatnonzero(np.diff(self.orders, prepend=-1))

    @cached_property
    def lasts(self) -> Ints:
        return np.flatnonzero(np.diff(self.orders, append=-1))

    @cached_property
    def sequence(self) -> Ints:
        """The accepted orders. An order's place in it is its position."""
        return self.orders[self.firsts]

    @cached_property
    def positions(self) -> Ints:
        """The position of each operation's order."""
        return np.repeat(np.arange(len(self.firsts)), self.lasts - self.firsts + 1)

    @property
    def completions(self) -> Ints:
        """When each accepted order ends, in sequence."""
        return self.ends[self.lasts]

    @property
    def makespan(self) -> int:
        return int(self.ends.max(initial=0))

    def queue(self, machine: int) -> Ints:
        """A machine's operations, in the order in which it runs them."""
        operations = np.flatnonzero(self.machines == machine)
        return operations[np.argsort(self.starts[operations], kind="stable")]
