"""What a column's declaration says, and how each kind of cell is parsed. The declarations are in `columns.py`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from datetime import UTC, datetime
from enum import Enum, auto
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from pfsoas.draft import cell_parsers
from pfsoas.language import Text, phrase, sentences
from pfsoas.model.clock import Clock

# For parsing where the plan's start is not known, or does not matter.
ANY_CLOCK = Clock(datetime(2000, 1, 1, tzinfo=UTC), ZoneInfo("UTC"))


class Kind(Enum):
    TEXT = auto()
    MACHINE = auto()  # the name of one of the case's machines
    AMOUNT = auto()  # a number, zero or more
    MONEY = auto()  # zero or more, and may be written with a currency
    PRICE = auto()  # money that may be negative
    HOURS = auto()  # a duration, which the model holds in seconds
    FLAG = auto()
    TIME = auto()  # hours from the start or a date and time, which the model holds in seconds from the start
    END = auto()  # a TIME for which a date alone means the end of that day
    MOMENT = auto()  # a date and time only
    TIME_OF_DAY = auto()
    DAYS = auto()
    MONTHS = auto()
    ZONE = auto()


TIMES, MONEY_KINDS = (Kind.TIME, Kind.END), (Kind.MONEY, Kind.PRICE)
# Each kind's parser, and the value of an empty cell in a column without a default.
PARSERS: dict[Kind, tuple[Callable[[str, Clock], Any], Any]] = {
    Kind.TEXT: (lambda text, clock: text, ""),
    Kind.MACHINE: (lambda text, clock: text, ""),
    Kind.AMOUNT: (lambda text, clock: cell_parsers.amount(text), None),
    Kind.MONEY: (lambda text, clock: cell_parsers.amount(text), None),
    Kind.PRICE: (lambda text, clock: cell_parsers.number(text), None),
    Kind.HOURS: (lambda text, clock: cell_parsers.duration(text), None),
    Kind.FLAG: (lambda text, clock: cell_parsers.flag(text), False),
    Kind.TIME: (cell_parsers.time, None),
    Kind.END: (lambda text, clock: cell_parsers.time(text, clock, end_of_day=True), None),
    Kind.MOMENT: (lambda text, clock: cell_parsers.moment(text, clock.zone), ANY_CLOCK.origin),
    Kind.TIME_OF_DAY: (lambda text, clock: cell_parsers.minute_of_day(text), None),
    Kind.DAYS: (lambda text, clock: cell_parsers.days(text), frozenset()),
    Kind.MONTHS: (lambda text, clock: cell_parsers.months(text), frozenset()),
    Kind.ZONE: (lambda text, clock: cell_parsers.zone(text), ANY_CLOCK.zone),
}


@dataclass(frozen=True)
class Column:
    """A column of the clean form, or a setting."""

    name: str
    kind: Kind
    label: Text
    help: Text = ""
    _: KW_ONLY
    unit: Text = ""  # shown after the label, and after the value in a comparison
    needed: bool = False  # an empty cell is refused
    default: str = ""  # what an empty cell counts as, written as in a cell
    field: str = ""  # in the model's dataclass, if it is not called `name`
    common: bool = False  # always on screen; other columns appear once the case uses them or the user asks
    since: int = 1  # the first format of a case that has it
    # Other headers for it. Spaces part the terms, and `_` joins the words of one. Case and accents do not count.
    synonyms: str = ""  # the whole header
    keywords: str = ""  # anywhere in a header of the planner's own orders

    @property
    def header(self) -> Text:
        return phrase("{label} ({unit})", label=self.label, unit=self.unit) if self.unit else self.label

    @property
    def full_help(self) -> Text:
        time = phrase("Hours from the start, or a date and time such as 2026-03-02 14:30.")
        return sentences(self.help, time) if self.kind in TIMES else self.help

    @property
    def model_field(self) -> str:
        return self.field or self.name

    def parse(self, text: str, clock: Clock = ANY_CLOCK) -> Any:
        """The value for the model. Raises BadCell."""
        if text := text or self.default:
            return _moment(self.kind, text, clock) if self.kind in TIMES else PARSERS[self.kind][0](text, clock)
        empty = PARSERS[self.kind][1]
        # A needed cell that is empty is a fault. The 0 only lets the other checks go on.
        return 0 if self.needed and empty is None else empty


class TableForm:
    """One table of the clean form: its title on screen, and its columns by name."""

    def __init__(self, title: Text, *columns: Column) -> None:
        self.title = title
        self.columns = {column.name: column for column in columns}


@lru_cache(maxsize=1 << 15)
def _moment(kind: Kind, text: str, clock: Clock) -> Any:
    """A known plan has thousands of dates, which are checked again after every edit."""
    return PARSERS[kind][0](text, clock)
