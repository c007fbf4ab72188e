"""How much a search may still do: by the clock, or by counted work when the run must be repeatable."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field

# Work is counted in operations placed. This is about what one core manages; it only sizes the rounds.
WORK_A_SECOND = 150_000_000
# Threads for counted work. A fixed number gives the same result on every computer.
WORKERS = 2


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Budget:
    """One search's budget. `size` is in seconds if `by_clock`, else in work, which it reports with `spend`."""

    size: float
    by_clock: bool
    halted: Callable[[], bool]
    _spent: float = 0.0
    _began: float = field(default_factory=time.perf_counter)

    @property
    def work(self) -> float:
        return self.size * WORK_A_SECOND if self.by_clock else self.size

    def spend(self, work: float) -> None:
        self._spent += work

    def done(self) -> float:
        """The fraction used."""
        if self.size <= 0 or self.halted():
            return 1.0
        return min(1.0, (time.perf_counter() - self._began if self.by_clock else self._spent) / self.size)

    def expired(self) -> bool:
        return self.done() >= 1

    def share(self, fraction: float) -> Budget:
        """A budget that starts now, with a fraction of what is left of this one."""
        return self.part(self.size * (1 - self.done()) * fraction)

    def part(self, size: float) -> Budget:
        """A budget that starts now, in the same unit."""
        return Budget(size, self.by_clock, self.halted)
