"""Making the parts of the solver ready, once for the process and in the background.

numba compiles on one core, and slows every other thread meanwhile. So parts that are not in its cache yet are compiled
side by side in processes of their own, and then loaded from the cache. Whatever is still missing is compiled here.
"""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from pfsoas.language import Text
from pfsoas.solver.run.budget import cores
from pfsoas.solver.run.solver_parts import USUAL_PARTS, Part

MOST_PROCESSES = 4  # Each takes about half a gigabyte.


@dataclass
class _Job:
    began: float | None = None
    ready: threading.Event = field(default_factory=threading.Event)


class Status(NamedTuple):
    fraction: float
    titles: tuple[Text, ...]  # of the parts under way


_lock = threading.Lock()
_jobs: dict[Part, _Job] = {}
_turns = threading.Semaphore(min(MOST_PROCESSES, cores() + 1))  # One more, so that no core is idle at the end.


def start(parts: Iterable[Part] = USUAL_PARTS) -> None:
    with _lock:
        for part in sorted(parts, key=lambda part: -part.seconds):
            if part not in _jobs:
                _jobs[part] = job = _Job()
                threading.Thread(target=_prepare, args=[part, job], name="pfsoas-compile", daemon=True).start()


def wait(parts: Iterable[Part], seconds: float | None = None) -> bool:
    """Start the parts if need be, and return whether they became ready in time."""
    start(parts := list(parts))
    return all(_jobs[part].ready.wait(seconds) for part in parts)


def is_ready() -> bool:
    """Whether all that was started is ready."""
    with _lock:
        return bool(_jobs) and all(job.ready.is_set() for job in _jobs.values())


def status() -> Status:
    """A part under way counts by its time so far, but never in full."""
    with _lock:
        jobs, now = dict(_jobs), time.monotonic()
    busy = {part: now - job.began for part, job in jobs.items() if job.began and not job.ready.is_set()}
    done = sum(part.seconds for part, job in jobs.items() if job.ready.is_set())
    done += sum(part.seconds * (1 - 0.5 ** (spent / part.seconds)) for part, spent in busy.items())
    return Status(min(1.0, done / max(1, sum(part.seconds for part in jobs))), tuple(part.title for part in busy))


def _prepare(part: Part, job: _Job) -> None:
    try:
        with _turns:
            job.began = time.monotonic()
            from pfsoas.solver.run import rehearsals  # Importing numba is part of the wait.

            receipt = rehearsals.receipt(part.name)
            if receipt and not receipt.exists() and _compile_apart(rehearsals.__name__, part):
                with suppress(OSError):
                    receipt.touch()
        rehearsals.REHEARSALS[part.name]()
    finally:
        job.ready.set()


def _compile_apart(module: str, part: Part) -> bool:
    """Returns whether it worked. A program that merely embeds Python is not started again."""
    if not Path(sys.executable or "").name.lower().startswith("python") or os.environ.get("NUMBA_DISABLE_JIT") == "1":
        return False
    environment, nowhere = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}, subprocess.DEVNULL
    command = [sys.executable, "-P", "-m", module, part.name]
    try:
        # It ends when this pipe closes, however this process ends.
        with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere) as child:
            return child.wait() == 0
    except OSError:
        return False
