"""Compiling the kernels, or loading them from the cache, once for the process and in the background.

The kernels for overtaking, and those for the site's power and a running line, are compiled only once a case needs them.
"""

from __future__ import annotations

import threading

from pfsoas.model.case import Case

LISTS, OVERTAKING, SITE = "lists", "overtaking", "site"

_lock = threading.Lock()
_finished: dict[str, threading.Event] = {}


def start_for(case: Case) -> None:
    start(*[OVERTAKING] * case.allows_overtaking, *[SITE] * (case.has_site_rules or case.is_running))


def start(*groups: str) -> None:
    """The kernels for lists are always compiled."""
    with _lock:
        for group in (LISTS, *groups):
            if group not in _finished:
                earlier, _finished[group] = list(_finished.values()), threading.Event()
                threading.Thread(target=_compile, args=[group, earlier], name="pfsoas-compile", daemon=True).start()


def is_ready() -> bool:
    """Whether all that was started is compiled."""
    return wait(0)


def wait(seconds: float | None = None) -> bool:
    with _lock:
        events = list(_finished.values())
    return bool(events) and all(event.wait(seconds) for event in events)


def _compile(group: str, earlier: list[threading.Event]) -> None:
    try:
        for event in earlier:
            event.wait()
        from pfsoas.solver.run import compile_all  # Importing numba is part of the wait.

        {LISTS: compile_all.rehearse, OVERTAKING: compile_all.rehearse_overtaking, SITE: compile_all.rehearse_site}[
            group
        ]()
    finally:
        _finished[group].set()
