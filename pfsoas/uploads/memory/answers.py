"""Single answers, and the layouts for which they are remembered. Nothing here names the fields of `Hints`."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pfsoas.readers.questions import Hints

OF_THE_CASE = ("timezone", "start", "expected")  # Not answers about a file.
DATED = re.compile(r"(?<!\w)(19|20)\d\d(?!\w)")


@dataclass(frozen=True)
class Answer:
    """A field of `Hints`, or one item of it. `subject` is the key in a field that is a mapping, such as a column.

    `overruled` is the file's own evidence that the planner set aside; see `evidence.overruled`.
    `among` has the choices of a selection. `sheet` is the sheet whose name the value or the subject begins with.
    """

    hint: str
    value: str
    subject: str = ""
    overruled: tuple[str, ...] | None = None
    among: tuple[str, ...] = ()
    sheet: str = ""

    @property
    def said(self) -> tuple[str, str, str]:
        return self.hint, self.subject, self.value

    @property
    def is_selection(self) -> bool:
        return isinstance(getattr(Hints(), self.hint), tuple)

    @property
    def is_dated(self) -> bool:
        """A day or a year holds for one file only. A sheet with a dated name is found again by its headers."""
        return not self.sheet and bool(DATED.search(self.value))


@dataclass(frozen=True)
class Header:
    """A table's row of headers, or its column of labels if `turned`. `sheets` are those on which it stood."""

    cells: tuple[str, ...]
    turned: bool = False
    sheets: tuple[str, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Layout:
    """The headers of a file that gave the table `part`, and the answers about it. `file` is its name at the time."""

    part: str
    headers: tuple[Header, ...]
    answers: tuple[Answer, ...] = ()
    file: str = ""

    @property
    def id(self) -> str:
        lines = sorted((list(map(str, header.cells)), header.turned) for header in self.headers)
        return hashlib.sha256(ascii((self.part, lines)).encode()).hexdigest()


@dataclass(frozen=True)
class Recall:
    """What became of one layout's answers at an upload. The `unfit` ones were contradicted by the new file."""

    layout_id: str
    file: str
    used: tuple[Answer, ...] = ()
    unfit: tuple[Answer, ...] = ()


def answers_in(hints: Hints) -> Iterator[Answer]:
    for hint, value in vars(hints).items():
        if hint in OF_THE_CASE or not value:
            continue
        if isinstance(value, Mapping):
            yield from (Answer(hint, str(each), str(subject)) for subject, each in value.items())
        else:
            yield from (Answer(hint, str(each)) for each in (value if isinstance(value, tuple) else [value]))


def with_answers(hints: Hints, answers: Iterable[Answer]) -> Hints:
    """Raises InputError if an answer is not among its field's choices."""
    changes: dict[str, Any] = {}
    for answer in answers:
        now = changes.get(answer.hint, getattr(hints, answer.hint))
        if isinstance(now, Mapping):
            changes[answer.hint] = {**now, answer.subject: answer.value}
        elif isinstance(now, tuple):
            changes[answer.hint] = tuple(dict.fromkeys((*now, answer.value)))
        else:
            changes[answer.hint] = type(now)(answer.value)
    return replace(hints, **changes)


def without_answers(hints: Hints, answers: Iterable[Answer]) -> Hints:
    gone = {answer.said for answer in answers}
    bare = Hints(**{name: getattr(hints, name) for name in OF_THE_CASE})
    return with_answers(bare, (answer for answer in answers_in(hints) if answer.said not in gone))
