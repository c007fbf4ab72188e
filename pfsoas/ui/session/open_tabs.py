"""Keeps each tab's work after its Streamlit session ends: in memory for a refresh, and on disk for a restart.

A tab's address carries a token. A session that arrives with one takes a copy of that work and a new token, so no two
sessions ever write to the same place, also when a tab is duplicated. One thread autosaves for all.
"""

from __future__ import annotations

import atexit
import logging
import math
import secrets
import threading
import time
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TypeVar

from pfsoas.draft.tables import Draft
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.scenarios.autosaves import Autosaves, Snapshot
from pfsoas.ui.session.workspace import Workspace

T = TypeVar("T")

SAVE_EVERY_SECONDS = 1.0
RETRY_SECONDS = 10.0
TABS_IN_MEMORY = 20

_tabs: dict[str, Tab] = {}  # the last used comes last
_list_lock, _write_lock = threading.Lock(), threading.Lock()


def _new_token() -> str:
    return secrets.token_hex(6)


@dataclass(eq=False)
class Tab:
    """`continues` is the token of the tab that the work was taken from. `trouble` is why it is not being autosaved."""

    work: Workspace
    continues: str = ""
    token: str = field(default_factory=_new_token)
    autosaves: Autosaves = field(default_factory=Autosaves)
    trouble: tuple[Fault, ...] = ()
    _written: Snapshot | None = None
    _not_before: float = 0.0

    def keep(self) -> None:
        """Called whenever the tab shows a page. If it had been presumed closed, autosaving starts again."""
        with _list_lock:
            if not _tabs.pop(self.token, None) or self._not_before == math.inf:
                self._written, self._not_before = None, 0.0
            _tabs[self.token] = self
        _start_autosaving()

    def copy(self) -> Tab:
        """A copy for a new session. This tab was probably refreshed, so it is not autosaved until it shows a page."""
        self.autosave()
        self._not_before, work = math.inf, self.work
        extras = {name: _own_copy(extra) for name, extra in work.extras.items()}
        return Tab(replace(_own_copy(work), extras=extras), self.token)

    def set_aside(self) -> None:
        """Call before replacing all the work. It stays recoverable under the old token, and the tab gets a new one."""
        self.autosave()
        with _write_lock, _list_lock:
            _tabs.pop(self.token, None)
            self.token, self.continues, self._written = _new_token(), "", None

    def recover(self, token: str) -> bool:
        """Takes a copy of another tab's work from disk. False if it is no longer kept."""
        if found := self.autosaves.read(token):
            self.set_aside()
            self.work.resume(*found)
            self.continues = token
        return bool(found)

    def autosave(self) -> None:
        with _write_lock:
            now = self.work.snapshot()
            if now == self._written or not (self._written or now.is_worth_keeping):
                return
            try:
                self.autosaves.write(self.token, now, self.continues)
                self._written, self.continues, self.trouble = now, "", ()
            except InputError as error:
                self.trouble, self._not_before = error.faults, time.monotonic() + RETRY_SECONDS

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._not_before


def _own_copy(original: T) -> T:
    """Copies an object with its lists and dictionaries. Their items are immutable, or a run that both tabs share."""
    copied = copy(original)
    for name, value in getattr(original, "__dict__", {}).items():
        if isinstance(value, list | dict):
            setattr(copied, name, copy(value))
    return copied


def open_tab(token: str, blank: Draft) -> Tab:
    """The tab for a new session. `token` comes from its address, and may be empty."""
    if earlier := _tabs.get(token):
        return earlier.copy()
    tab = Tab(Workspace(blank))
    try:
        if token and tab.recover(token):
            tab.work.history.clear()
    except InputError as error:
        tab.work.warnings = tuple(
            message("autosave_unreadable", "This tab's unsaved work could not be read. {fault}", fault=fault)
            for fault in error.faults
        )
    return tab


def autosave_all() -> None:
    with _list_lock:
        tabs = list(_tabs.values())
    for tab in tabs:
        try:
            if tab.is_due:
                tab.autosave()
        except Exception as error:  # The thread must go on for the other tabs, and this one must be told.
            if not tab.trouble:
                logging.getLogger(__name__).exception("Autosaving failed.")
            problem = message("autosave_failed", "This is a fault in the program: {error}.", error=str(error))
            tab.trouble = (Fault(problem, phrase("Its window has the details.")),)
    with _list_lock:
        for tab in list(_tabs.values())[:-TABS_IN_MEMORY]:
            if not tab.work.running:
                del _tabs[tab.token]


@cache
def _start_autosaving() -> None:
    def forever() -> None:
        while True:
            time.sleep(SAVE_EVERY_SECONDS)
            autosave_all()

    atexit.register(autosave_all)
    threading.Thread(target=forever, name="pfsoas-autosave", daemon=True).start()
