"""Messages as data: a code, an English template and arguments. `str()` makes the sentence, in the current language.

A template names its arguments in braces, with an optional number format: "{order} costs {cost:,.2f}". An argument is
a number, a user's text, another message, a date, a datetime, or a tuple of these, which is shown with commas between.
"{due:end}" shows a datetime as an end, so that midnight reads as 24:00 of the day before.
"{cell:quoted}" puts a user's text in quotes, and shortens it if it is long.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, TypeAlias

from pfsoas.language import dates
from pfsoas.language.catalogues import LANGUAGE, catalogue

# Templates also come from stored scenarios, so they get none of the attribute access that `str.format` allows.
PLACEHOLDER = re.compile(r"\{(\w+)(?::(end|quoted|\+?z?(?:0\d)?,?(?:\.\d\d?)?[dfg%]?))?\}")


@dataclass(frozen=True)
class Message:
    """Recognise a message by its `code`, never by its text. With a `plural`, the argument `count` picks the form."""

    code: str
    template: str
    arguments: tuple[tuple[str, Any], ...] = ()
    plural: str = ""

    def get(self, name: str) -> Any:
        """An argument, or None."""
        return dict(self.arguments).get(name)

    def __str__(self) -> str:
        texts, values = catalogue(LANGUAGE.get()), dict(self.arguments)
        if self.plural:
            forms = self.template, self.plural, values["count"]
            text = texts.npgettext(self.code, *forms) if self.code else texts.ngettext(*forms)
        else:
            text = texts.pgettext(self.code, self.template) if self.code else texts.gettext(self.template)
        return PLACEHOLDER.sub(lambda at: _shown(values[at[1]], at[2] or "") if at[1] in values else at[0], text)


# A plain string is shown as it is: a user's own text, or a note that was stored as a finished sentence.
Text: TypeAlias = Message | str


def message(code: str, template: str, /, **arguments: Any) -> Message:
    """A note, or what is wrong in a fault. The code also tells a translator apart two uses of one word."""
    return Message(code, template, tuple(arguments.items()))


def counted_message(code: str, one: str, many: str, count: int, /, **arguments: Any) -> Message:
    return Message(code, one, (("count", count), *arguments.items()), many)


def phrase(template: str, /, **arguments: Any) -> Message:
    """Text that needs no code: a remedy, a label, or a part of another message."""
    return Message("", template, tuple(arguments.items()))


def counted(one: str, many: str, count: int, /, **arguments: Any) -> Message:
    """`counted("{count} order", "{count:,} orders", 3)`"""
    return Message("", one, (("count", count), *arguments.items()), many)


def _(template: str, /, **arguments: Any) -> str:
    """Text that is shown at once. Never call this at import, or keep what it gives: use `phrase` there."""
    return str(Message("", template, tuple(arguments.items())))


def name_some(names: Iterable[Text], most: int = 10) -> Message:
    """'A, B, C and 4 more'"""
    listed = tuple(names)
    if len(listed) > most:
        return phrase("{names} and {count} more", names=listed[:most], count=len(listed) - most)
    return Message("", "{names}", (("names", listed),))


def sentences(*parts: Text) -> Message:
    """Several messages as one, which has the code of the first. Empty parts are left out."""
    kept = {f"part{index}": part for index, part in enumerate(parts) if part}
    code = next((part.code for part in parts if isinstance(part, Message)), "")
    return Message(code, " ".join(f"{{{name}}}" for name in kept) or "{none}", tuple(kept.items()) or (("none", ""),))


def _shown(value: Any, style: str) -> str:
    if isinstance(value, tuple):
        return _(", ").join(_shown(each, style) for each in value)
    if isinstance(value, datetime):
        return dates.end_label(value) if style == "end" else dates.moment_label(value)
    if isinstance(value, date):
        return dates.day_label(value)
    if style == "quoted":
        return f"'{value}'" if len(str(value)) <= 60 else f"'{str(value)[:57]}...'"
    try:
        return format(value, style)
    except (TypeError, ValueError):  # The style is not one for this kind of value.
        return str(value)


def code_of(note: Text) -> str:
    """Empty for plain text."""
    return note.code if isinstance(note, Message) else ""


def warnings_and_rest(notes: Iterable[Text]) -> tuple[list[Text], list[Text]]:
    """Sets apart the notes that say an input looks wrong. Their codes start with 'doubtful_'."""
    listed = list(notes)
    warnings = [note for note in listed if code_of(note).startswith("doubtful_")]
    return warnings, [note for note in listed if note not in warnings]
