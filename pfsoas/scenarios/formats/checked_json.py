"""JSON, written plainly and read without trust: every value is checked as it is taken, and a fault names its place."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, TypeVar

from pfsoas.errors import Fault, InputError

T = TypeVar("T")
Json = dict[str, Any]

LARGEST_NUMBER = 1e30
REMEDY = "It is damaged or was edited by hand. Use another copy of it."
HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


def dump(value: object) -> str:
    return json.dumps(value, default=str, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def parse(text: str, source: str) -> Node:
    try:
        return Node(json.loads(text), source)
    except json.JSONDecodeError as error:
        problem = f"This is cut short or garbled at line {error.lineno:,}, character {error.colno:,}."
    except (ValueError, RecursionError):
        problem = "This holds a number that is too long, or is nested too deeply."
    raise InputError(Fault(problem, REMEDY, source))


@dataclass(frozen=True)
class Node:
    """A value, and where it is. A missing field is null. Fields that nobody asks for are ignored."""

    value: Any
    source: str
    path: str = ""

    def __getitem__(self, field: str) -> Node:
        return Node(self._of(dict, "a set of fields").get(field), self.source, f"{self.path}.{field[:40]}".lstrip("."))

    def refusal(self, expected: str) -> InputError:
        place = f"'{self.path}'" if self.path else "The content"
        problem = f"{place} is missing." if self.value is None else f"{place} must be {expected}."
        return InputError(Fault(problem, REMEDY, self.source))

    def maybe(self, read: Callable[[Node], T]) -> T | None:
        return None if self.value is None else read(self)

    def items(self) -> list[Node]:
        return [Node(each, self.source, f"{self.path}[{at}]") for at, each in enumerate(self._of(list, "a list"))]

    def fields(self, known: Collection[str] | None = None) -> dict[str, Node]:
        names = self._of(dict, "a set of fields")
        if not _is_text(list(names)) or (known is not None and not names.keys() <= set(known)):
            raise self.refusal(f"made up of {', '.join(known or ['named fields'])}")
        return {name: self[name] for name in names}

    def text(self) -> str:
        if not _is_text([self.value]):
            raise self.refusal("text")
        return self.value

    def texts(self) -> tuple[str, ...]:
        if not _is_text(self._of(list, "a list of texts")):
            raise self.refusal("a list of texts")
        return tuple(self.value)

    def text_fields(self) -> dict[str, str]:
        return {name: node.text() for name, node in self.fields().items()}

    def choice(self, choices: Collection[str]) -> str:
        if self.text() not in choices:
            raise self.refusal(f"one of {', '.join(choices)}")
        return self.value

    def flag(self) -> bool:
        return self._of(bool, "true or false")

    def whole(self, most: int = 2**63 - 1) -> int:
        if type(self.value) is not int or not 0 <= self.value <= most:
            raise self.refusal(f"a whole number from 0 to {most:,}")
        return self.value

    def number(self) -> float:
        if type(self.value) not in (int, float) or not abs(self.value) < LARGEST_NUMBER:
            raise self.refusal("a number of ordinary size")
        return float(self.value)

    def _of(self, kind: type[T], expected: str) -> T:
        if type(self.value) is not kind:
            raise self.refusal(expected)
        return self.value


def _is_text(values: list[Any]) -> bool:
    try:
        joined = "".join(values)
    except TypeError:
        return False
    return joined.isascii() or not HALF_A_CHARACTER.search(joined)
