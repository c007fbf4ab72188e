"""Looks inside messages that are made of other messages."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pfsoas.language.messages import Message, Text


def parts_of(text: Text) -> list[Text]:
    """The sentences that `sentences` joined, or else the text alone."""
    if (
        isinstance(text, Message)
        and text.arguments
        and all(name.startswith("part") and name[4:].isdigit() for name, _ in text.arguments)
    ):
        return [part for _, each in text.arguments for part in parts_of(each)]
    return [text]


def arguments_named(name: str, within: object) -> Iterator[Any]:
    """The outer message's own argument comes first. Plain text has none."""
    if isinstance(within, tuple):
        for each in within:
            yield from arguments_named(name, each)
    elif isinstance(within, Message):
        if within.get(name) is not None:
            yield within.get(name)
        yield from arguments_named(name, tuple(value for _, value in within.arguments))
