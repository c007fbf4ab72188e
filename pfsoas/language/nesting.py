"""Finds arguments in a message, including those of the messages nested in it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pfsoas.language.messages import Message


def arguments_named(name: str, within: object) -> Iterator[Any]:
    """The outer message's own argument comes first. Plain text has none."""
    if isinstance(within, tuple):
        for each in within:
            yield from arguments_named(name, each)
    elif isinstance(within, Message):
        if within.get(name) is not None:
            yield within.get(name)
        yield from arguments_named(name, tuple(value for _, value in within.arguments))
