"""Writes JSON, and reads it without trust: every value is checked when it is read, and a fault names its place."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase

T = TypeVar("T")
Json = dict[str, Any]

LARGEST_NUMBER = 1e30
REMEDY = phrase("It is damaged or was edited by hand. Use another copy of it.")
FIELDS, TEXTS = phrase("a set of fields"), phrase("a list of texts")
HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


def dump(value: object) -> str:
    return json.dumps(value, default=str, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def parse(text: str, source: str) -> Node:
    try:
        return Node(json.loads(text), source)
    except json.JSONDecodeError as error:
        problem = message(
            "garbled_json",
            "This is cut short or garbled at line {line:,}, character {at:,}.",
            line=error.lineno,
            at=error.colno,
        )
    except (ValueError, RecursionError):
        problem = message("json_too_deep", "This holds a number that is too long, or is nested too deeply.")
    raise InputError(Fault(problem, REMEDY, source))


def field_path(path: str, name: str) -> str:
    return f"{path}.{name[:40]}".lstrip(".")


@dataclass(frozen=True)
class Node:
    """A JSON value and its place. A missing field is null, and unknown fields are ignored."""

    value: Any
    source: str
    path: str = ""
    messages: Mapping[str, Any] = field(default_factory=dict)  # by path: see message_format.py

    def __getitem__(self, name: str) -> Node:
        return Node(self._of(dict, FIELDS).get(name), self.source, field_path(self.path, name), self.messages)

    def refusal(self, expected: Message) -> InputError:
        place = f"'{self.path}'" if self.path else phrase("The content")
        if self.value is None:
            return InputError(Fault(message("field_missing", "{place} is missing.", place=place), REMEDY, self.source))
        problem = message("field_wrong", "{place} must be {expected}.", place=place, expected=expected)
        return InputError(Fault(problem, REMEDY, self.source))

    def maybe(self, read: Callable[[Node], T]) -> T | None:
        return None if self.value is None else read(self)

    def items(self) -> list[Node]:
        values = self._of(list, phrase("a list"))
        return [Node(each, self.source, f"{self.path}[{at}]", self.messages) for at, each in enumerate(values)]

    def fields(self, known: Collection[str] | None = None) -> dict[str, Node]:
        names = self._of(dict, FIELDS)
        if not _is_text(list(names)) or (known is not None and not names.keys() <= set(known)):
            raise self.refusal(phrase("made up of {names}", names=tuple(known or [phrase("named fields")])))
        return {name: self[name] for name in names}

    def text(self) -> str:
        if not _is_text([self.value]):
            raise self.refusal(phrase("text"))
        return self.value

    def texts(self) -> tuple[str, ...]:
        if not _is_text(self._of(list, TEXTS)):
            raise self.refusal(TEXTS)
        return tuple(self.value)

    def text_fields(self) -> dict[str, str]:
        return {name: node.text() for name, node in self.fields().items()}

    def choice(self, choices: Collection[str]) -> str:
        if self.text() not in choices:
            raise self.refusal(phrase("one of {choices}", choices=tuple(choices)))
        return self.value

    def flag(self) -> bool:
        return self._of(bool, phrase("true or false"))

    def whole(self, most: int = 2**63 - 1) -> int:
        if type(self.value) is not int or not 0 <= self.value <= most:
            raise self.refusal(phrase("a whole number from 0 to {most:,}", most=most))
        return self.value

    def number(self) -> float:
        if type(self.value) not in (int, float) or not abs(self.value) < LARGEST_NUMBER:
            raise self.refusal(phrase("a number of ordinary size"))
        return float(self.value)

    def _of(self, kind: type[T], expected: Message) -> T:
        if type(self.value) is not kind:
            raise self.refusal(expected)
        return self.value


def _is_text(values: list[Any]) -> bool:
    try:
        joined = "".join(values)
    except TypeError:
        return False
    return joined.isascii() or not HALF_A_CHARACTER.search(joined)
