"""The stored form of a message: its code, English template and arguments, so that it suits any language."""

from __future__ import annotations

from datetime import date, datetime
from numbers import Integral, Real
from typing import Annotated, Any, Self, TypeAlias
from zoneinfo import ZoneInfo

from msgspec import Meta

from pfsoas.language import Message, phrase
from pfsoas.language.messages import PLACEHOLDER
from pfsoas.scenarios.formats.checked_json import Mirror, encode, invalid, restored, stores

DEEPEST = 50
# Nested templates that repeat their arguments could make a small file expand into gigabytes of text.
MOST_GROWTH = 10


class Several(Mirror, tag="list"):
    items: tuple[Argument, ...]

    def read(self) -> tuple[Any, ...]:
        return restored(self.items)


class Day(Mirror, tag="day"):
    value: date

    def read(self) -> date:
        return self.value


class Fraction(Mirror, tag="number"):
    """It is text, because JSON has no infinity."""

    value: str

    def __post_init__(self) -> None:
        self.read()

    def read(self) -> float:
        return float(self.value)


class Moment(Mirror, tag="moment"):
    value: str
    zone: str | None = None

    def __post_init__(self) -> None:
        self.read()

    def read(self) -> datetime:
        try:
            moment = datetime.fromisoformat(self.value)
            return moment.astimezone(ZoneInfo(self.zone)) if self.zone else moment
        except (ValueError, OverflowError, KeyError, OSError):
            raise invalid(phrase("It is not a date and time in a known zone.")) from None


@stores(Message)
class StoredMessage(Mirror, tag="message"):
    template: str
    code: str = ""
    plural: str = ""
    arguments: dict[str, Argument] = {}  # noqa: RUF012 (msgspec copies it)

    def __post_init__(self) -> None:
        if self.plural and type(self.arguments.get("count")) is not int:
            raise invalid(phrase("A message with a plural needs a whole number as its count."))
        if _size(self, DEEPEST) > MOST_GROWTH * len(encode(self)):
            raise invalid(phrase("The message would be far longer than its stored form."))

    @classmethod
    def of(cls, value: Message) -> Self:
        return cls(value.template, value.code, value.plural, {name: _argument(each) for name, each in value.arguments})

    def read(self) -> Message:
        return Message(self.code, self.template, tuple(restored(self.arguments).items()), self.plural)


Count = Annotated[int, Meta(ge=-(2**63), le=2**63 - 1)]
Argument: TypeAlias = bool | Count | str | Several | Day | Fraction | Moment | StoredMessage | None
StoredText: TypeAlias = str | StoredMessage


def _argument(value: Any) -> Argument:
    if isinstance(value, Message):
        return StoredMessage.of(value)
    if isinstance(value, tuple):
        return Several(tuple(map(_argument, value)))
    if isinstance(value, datetime):
        return Moment(value.isoformat(), getattr(value.tzinfo, "key", None))
    if isinstance(value, date):
        return Day(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value) if abs(int(value)) < 2**63 else str(value)
    return Fraction(repr(float(value))) if isinstance(value, Real) else str(value)


def _size(value: Argument, depth: int) -> int:
    """Roughly how many characters it takes to show, worked out without showing it."""
    if depth < 0:
        raise invalid(phrase("The message is nested too deeply."))
    if isinstance(value, StoredMessage):
        sizes = {name: _size(each, depth - 1) for name, each in value.arguments.items()}
        templates = f"{value.template} {value.plural}"
        return len(templates) + sum(sizes.get(at[1], 0) for at in PLACEHOLDER.finditer(templates))
    return 1 + (sum(_size(each, depth - 1) for each in value.items) if isinstance(value, Several) else len(str(value)))
