"""Compiling the kernels, or loading them from the cache, once for the process and in the background.

The kernels for lines with overtaking are compiled only once a case needs them.
"""

from __future__ import annotations

import threading

_lock = threading.Lock()
_finished: dict[bool, threading.Event] = {}  # by whether the kernels are those for overtaking


def start(overtaking: bool = False) -> None:
    with _lock:
        for group in (False, overtaking):
            if group not in _finished:
                _finished[group] = threading.Event()
                threading.Thread(target=_compile, args=[group], name="pfsoas-compile", daemon=True).start()


def is_ready() -> bool:
    """Whether all that was started is compiled."""
    return wait(0)


def wait(seconds: float | None = None) -> bool:
    with _lock:
        events = list(_finished.values())
    return bool(events) and all(event.wait(seconds) for event in events)


def _compile(overtaking: bool) -> None:
    try:
        if overtaking:
            _finished[False].wait()
        from pfsoas.solver.run import compile_all  # Importing numba is part of the wait.

        compile_all.rehearse_overtaking() if overtaking else compile_all.rehearse()
    finally:
        _finished[overtaking].set()
