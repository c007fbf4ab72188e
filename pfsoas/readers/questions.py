"""What a reader of users' own files is told, what it may ask, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text

CHOICES = {
    "time_unit": ("hours", "minutes", "seconds"),
    "unit": ("/kWh", "/MWh", "cent/kWh"),
    "dates": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
}


@dataclass(frozen=True)
class Hints:
    """What the user has said about the files. Empty text leaves it to the file. Each field has a flag of its name."""

    time_unit: str = ""
    unit: str = ""  # of prices
    select: tuple[str, ...] = ()  # parts of the names of sheets, columns or price areas
    dates: str = ""
    decimal: str = ""
    timezone: str = ""  # the plant's
    file_timezone: str = ""  # of a price file's stamps
    encoding: str = ""  # of text files that are not Unicode
    layout: str = ""
    column: Mapping[str, str] = field(default_factory=dict)  # ColumnUse.name: role

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (said := getattr(self, name)) and said not in choices:
                raise InputError(Fault(f"'{said}' is not a choice for {name}.", f"Use one of: {', '.join(choices)}."))


class Question(NamedTuple):
    """An answer replaces the field `hint` of Hints, or is added to `select`, or is set for `subject` in `column`."""

    text: Text
    hint: str
    choices: Mapping[str, Text]  # answer: how it is offered
    file: str
    subject: str = ""


class Ambiguous(InputError):
    """The dashboard asks the question. The command line names the flag."""

    def __init__(self, question: Question) -> None:
        flag, prefix = f"--{question.hint.replace('_', '-')}", f"{question.subject}=" if question.subject else ""
        answers = ", ".join(f"'{prefix}{answer}'" for answer in question.choices)
        super().__init__(Fault(question.text, f"Say which with {flag}: {answers}.", question.file))
        self.question = question


class ColumnUse(NamedTuple):
    """How one of a file's columns was understood. `name` is unique among the columns of a reading."""

    name: str
    role: str
    detail: Text  # such as 'minutes, from the header'
    examples: Sequence[str]


@dataclass(frozen=True)
class Reading:
    """One of the clean form's tables, with only the columns that the files gave.

    A cell that could not be read stays in it as typed, and has one of the `faults`, which name the file's own places.
    """

    table: Table
    layout: str
    columns: tuple[ColumnUse, ...] = ()
    notes: tuple[Text, ...] = ()
    faults: tuple[Fault, ...] = ()
    currency: str = ""
