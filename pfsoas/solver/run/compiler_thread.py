"""Compiling the kernels, or loading them from the cache, once for the process and in the background."""

from __future__ import annotations

import threading

_started = threading.Lock()
_finished = threading.Event()


def start() -> None:
    if _started.acquire(blocking=False):
        threading.Thread(target=_compile, name="pfsoas-compile", daemon=True).start()


def is_ready() -> bool:
    return _finished.is_set()


def wait(seconds: float | None = None) -> bool:
    return _finished.wait(seconds)


def _compile() -> None:
    try:
        from pfsoas.solver.run.compile_all import rehearse  # Importing numba is part of the wait.

        rehearse()
    finally:
        _finished.set()
