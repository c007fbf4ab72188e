"""The user's answers about their files, the questions that a reader may ask, and the result of reading a file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, phrase

T = TypeVar("T")
CHOICES = {
    "time_unit": ("hours", "minutes", "seconds"),
    "unit": ("/kWh", "/MWh", "cent/kWh"),
    "power_unit": ("kW", "W", "MW", "kWh", "Wh", "MWh"),
    "counter": ("yes", "no"),
    "dates": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "machines": ("alternatives", "interchangeable", "successive"),
    **dict.fromkeys(("closed_orders", "hidden_rows", "struck_rows"), ("take", "leave-out")),
}


@dataclass(frozen=True)
class Hints:
    """The user's answers. An empty field is worked out from the file. Each has a command-line flag of the same name."""

    time_unit: str = ""
    unit: str = ""  # of prices
    select: tuple[str, ...] = ()  # parts of the names of sheets, columns or price areas
    dates: str = ""
    decimal: str = ""
    timezone: str = ""  # the plant's
    file_timezone: str = ""  # of the times in a price, meter or solar file
    encoding: str = ""  # of text files that are not Unicode
    layout: str = ""
    column: Mapping[str, str] = field(default_factory=dict)  # ColumnUse.name: role
    machines: str = ""  # how to read machines that may share a step
    power_unit: str = ""  # of meter and solar readings
    counter: str = ""  # whether such readings are a running total
    expected: str = ""  # the part that an upload box is for. It has no flag.
    closed_orders: str = ""  # cancelled and finished ones, which are left out unless this takes them
    hidden_rows: str = ""  # these and the next are taken unless they are left out
    struck_rows: str = ""
    start: str = ""  # the plan's, near which a date without a year lies

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (said := getattr(self, name)) and said not in choices:
                problem = message("not_a_choice", "'{answer}' is not a choice for {hint}.", answer=said, hint=name)
                raise InputError(Fault(problem, use_one_of(choices)))


def use_one_of(choices: Iterable[Text]) -> Message:
    return phrase("Use one of: {names}.", names=tuple(choices))


class Question(NamedTuple):
    """`hint` names the field of Hints that takes the answer. For 'column', `subject` is the column asked about."""

    text: Text
    hint: str
    choices: Mapping[str, Text]  # answer: its label
    file: str
    subject: str = ""


class Ambiguous(InputError):
    """A file can be read in several ways. The dashboard asks the question; the command line names the flag to use."""

    def __init__(self, question: Question, safe_answer: str = "") -> None:
        """A `safe_answer` gives no wrong time, whatever the file means. See `without_needless_questions`."""
        flag, prefix = f"--{question.hint.replace('_', '-')}", f"{question.subject}=" if question.subject else ""
        answers = tuple(f"'{prefix}{answer}'" for answer in question.choices)
        remedy = message("use_flag", "Say which with {flag}: {answers}.", flag=flag, answers=answers)
        super().__init__(Fault(question.text, remedy, question.file))
        self.question, self.safe_answer = question, safe_answer


def without_needless_questions(read: Callable[[Hints], T], hints: Hints) -> T:
    """For the command line and the API, where a question stops a program: it is not put if it has a safe answer."""
    try:
        return read(hints)
    except Ambiguous as doubt:
        if not doubt.safe_answer:
            raise
        answer: dict[str, Any] = {doubt.question.hint: doubt.safe_answer}
        return read(replace(hints, **answer))


class ColumnUse(NamedTuple):
    """How one of a file's columns was understood. `name` is unique among the columns of a reading."""

    name: str
    role: str
    detail: Text  # such as 'minutes, from the header'
    examples: Sequence[str]


@dataclass(frozen=True)
class Reading:
    """One of the clean form's tables, with only the columns that the files gave.

    An unreadable cell is kept as typed. Its entry in `faults` gives its row and column in the original file.
    """

    table: Table
    layout: str
    columns: tuple[ColumnUse, ...] = ()
    notes: tuple[Text, ...] = ()
    faults: tuple[Fault, ...] = ()
    currency: str = ""
    machines: Table | None = None  # if order files say which machines share a stage, or list their machines
    demand: Table | None = None  # if a tariff has demand charges
    demand_minutes: str = ""
    closed: Mapping[str, str] = field(default_factory=dict)  # orders that were left out: 'cancelled' or 'finished'

    @property
    def row_hints(self) -> list[str]:
        """The fields of Hints that would take or leave out some of its rows."""
        codes = {note.code.removeprefix("doubtful_") for note in self.notes if isinstance(note, Message)}
        return [hint for hint in ("closed_orders", "hidden_rows", "struck_rows") if hint in codes]

    @property
    def assumes_stages(self) -> bool:
        """Whether an answer for `Hints.machines` might change it."""
        codes = ("separate_steps", "stage_of_named_machines")
        return any(isinstance(note, Message) and note.code in codes for note in self.notes)
