"""Makes Ctrl-C end a command at once, except while files are being written."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import NoReturn

from pfsoas.language import _
from pfsoas.launch import leave

INTERRUPTED = 130
STANDARD_ERROR = 2


def ending_at_once() -> AbstractContextManager[None]:
    """A KeyboardInterrupt would wait for the workers, and could be swallowed by an import under way."""
    return _handled_by(_end)


def ignored() -> AbstractContextManager[None]:
    return _handled_by(lambda *_signal: None)


@contextmanager
def unwinding() -> Iterator[None]:
    """For a prompt that has switched the terminal's echo off, and must switch it on again before the end."""
    try:
        with _handled_by(signal.default_int_handler):
            yield
    except KeyboardInterrupt:
        _end()


def _end(*_signal: object) -> NoReturn:
    with suppress(OSError):
        os.write(STANDARD_ERROR, b"\n%b\n" % _("Interrupted.").encode())
    leave(INTERRUPTED)


@contextmanager
def _handled_by(handler: Callable[..., None]) -> Iterator[None]:
    before = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
