"""How a run reports its progress and learns that it should end."""

from __future__ import annotations

import atexit
import concurrent.futures.thread  # noqa: F401 - it must register its own exit step before ours
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

COMPILING = "compile"
GRACE_SECONDS = 0.1
CLOSING_SECONDS = 1e-6  # for each operation, to check and price the final plans

# Python waits for a pool's threads before it runs `atexit`, so Ctrl-C on a server would wait for every search.
_leaving = threading.Event()
getattr(threading, "_register_atexit", atexit.register)(_leaving.set)


class Progress(NamedTuple):
    """`phase` is a phase's name or COMPILING. `fraction` is of the whole run, and never falls."""

    phase: str
    fraction: float
    best_tnr: float | None
    seconds: float


@dataclass
class Monitor:
    """`on_progress` is called from the solving thread. Setting `stop` ends the run with the best plan so far."""

    on_progress: Callable[[Progress], None] = lambda progress: None
    stop: threading.Event = field(default_factory=threading.Event)


class Timer:
    """Keeps a run's time limit and reports its progress. Each phase gets a share of the time and of the bar."""

    def __init__(self, monitor: Monitor, seconds: float | None, operations: int = 0) -> None:
        self.monitor = monitor
        self.limit = seconds or math.inf
        self._grace = GRACE_SECONDS - operations * CLOSING_SECONDS
        self.cut_short = False  # by the clock
        self.left_out_work = False  # to keep within counted iterations
        self._began = time.perf_counter()
        self._phase = ""
        self._bar_from = self._shown = 0.0
        self._until = 1.0
        self._best: float | None = None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def begin(self, phase: str, until: float) -> None:
        """`until` is the fraction of the run, on the bar and of the time limit, by which the phase ends."""
        self._phase, self._bar_from, self._until = phase, self._shown, until
        self.report(0.0)

    @property
    def seconds_left(self) -> float:
        return self.limit * self._until - self.seconds

    def is_over(self) -> bool:
        if _leaving.is_set():
            raise SystemExit  # This ends a thread without a traceback.
        return self.monitor.stop.is_set() or self.seconds_left <= 0

    def is_overdue(self) -> bool:
        """Whether the run is so far past its time limit that even the explanations must end."""
        return self.seconds > self.limit + self._grace

    def expired(self) -> bool:
        """Whether the phase must end now, although it has work left."""
        over = self.is_over()
        self.cut_short |= over
        return over

    def report(self, done: float, tnr: float | None = None) -> None:
        """`done` is the fraction of the phase's work; `tnr` is that of a plan with every required order."""
        if tnr is not None and (self._best is None or tnr > self._best):
            self._best = tnr
        by_work = self._bar_from + min(1.0, done) * (self._until - self._bar_from)
        self._shown = min(1.0, max(self._shown, by_work, self.seconds / self.limit))
        self.monitor.on_progress(Progress(self._phase, self._shown, self._best, self.seconds))
