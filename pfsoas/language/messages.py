"""Messages as data: a code, an English template and arguments. `str()` makes the sentence, in the current language.

A template names its arguments in braces, with an optional number format: "{order} costs {cost:,.2f}". An argument is
a number, a user's text, another message, a date, a datetime, or a tuple of these, which is shown with commas between.
"{due:end}" shows a datetime as an end, so that midnight reads as 24:00 of the day before.
"{cell:quoted}" puts a user's text in quotes, and shortens it if it is long.
An argument named `currency` or `unit` is shown as `currency_label` gives it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, TypeAlias

from pfsoas.language import dates
from pfsoas.language.catalogues import ENGLISH, LANGUAGE, NAMES, catalogue

# Templates also come from stored scenarios, so they get none of the attribute access that `str.format` allows.
PLACEHOLDER = re.compile(r"\{(\w+)(?::(end|quoted|\+?z?(?:0\d)?,?(?:\.\d\d?)?[dfg%]?))?\}")
WITH_SPACE = re.compile(PLACEHOLDER.pattern + "( ?)")
FULL_WIDTH_STOPS = tuple("。！？；：")  # No space follows these.
# A sheet's source identifies it, also in stored scenarios. So it is kept in English, and translated when it is shown.
SHEET_SOURCE = re.compile(r"(.+?\.\w{3,4}), sheet '(.*)'")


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

        def filled(place: re.Match[str]) -> str:
            name, style, space = place.groups("")
            if name not in values:
                return place[0]
            shown = _shown(values[name], style)
            shown = currency_label(shown) if name in ("currency", "unit") else shown
            return shown if shown.endswith(FULL_WIDTH_STOPS) else shown + space

        return WITH_SPACE.sub(filled, text)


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


def currency_label(currency: str) -> str:
    """A currency as people read it: CNY is 元 in Chinese. Any other stays as the user wrote it."""
    return str(message("currency", "CNY")) if currency == "CNY" else currency


def with_currency(number: str, currency: str) -> Text:
    """An amount for a message that is kept."""
    return phrase("{number} {unit}", number=number, unit=currency) if currency else number


def in_lower_case(text: Text) -> str:
    """A title for use inside an English sentence. An abbreviation keeps its capitals, as does a translation."""
    shown = str(text)
    return shown[:1].lower() + shown[1:] if LANGUAGE.get() == ENGLISH and not shown[:2].isupper() else shown


def capitalised(text: Text) -> str:
    """A part of an English sentence for use at its start. A translation may begin with 'kWh', and stays as it is."""
    shown = str(text)
    return shown[:1].upper() + shown[1:] if LANGUAGE.get() == ENGLISH else shown


def in_every_language(text: Message) -> tuple[str, ...]:
    """For recognising our own words in a file, which may have been downloaded in another language."""
    found = []
    for language in NAMES:
        with LANGUAGE.using(language):
            found.append(str(text))
    return tuple(found)


def _shown(value: Any, style: str) -> str:
    if isinstance(value, tuple):
        return _(", ").join(_shown(each, style) for each in value)
    if isinstance(value, datetime):
        return dates.end_label(value) if style == "end" else dates.moment_label(value)
    if isinstance(value, date):
        return dates.day_label(value)
    if style == "quoted":
        return _("'{text}'", text=str(value) if len(str(value)) <= 60 else f"{str(value)[:57]}...")
    if isinstance(value, str) and (source := SHEET_SOURCE.fullmatch(value)):
        return _("{file}, sheet '{name}'", file=source[1], name=source[2])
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
