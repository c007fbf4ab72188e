"""The stored form of messages: the English sentence in its place, and its data in the document's `messages` table.

The table is keyed by the sentence's place, such as "inputs.notes[0]". It is optional, and an entry is used only if it
is well formed and gives exactly the stored sentence. Otherwise the sentence is read as plain text.
"""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime
from numbers import Integral, Real
from typing import Any
from zoneinfo import ZoneInfo

from pfsoas.errors import InputError
from pfsoas.language import Message, Text
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.language.messages import PLACEHOLDER
from pfsoas.scenarios.formats.checked_json import Json, Node, dump, field_path

# These long lists hold no messages, so they are not searched.
BULK = ("rows", "source_rows", "sequence")
DEEPEST = 20
# Nested templates that repeat their arguments could make a small file expand into gigabytes of text.
MOST_GROWTH = 10


def with_messages(document: Json) -> Json:
    """Replaces each message in the document by its English sentence, and adds the table if there are any."""
    table: Json = {}

    def plain(value: Any, path: str) -> Any:
        if isinstance(value, Message):
            table[path] = _write(value)
            return _english(value)
        if isinstance(value, dict):
            return {name: plain(each, field_path(path, name)) for name, each in value.items()}
        if isinstance(value, list | tuple) and not path.endswith(BULK):
            return [plain(each, f"{path}[{at}]") for at, each in enumerate(value)]
        return value

    written = plain(document, "")
    return written | {"messages": table} if table else written


def using_messages(document: Node) -> Node:
    """The same node, set up so that `read_text` finds the document's table from any place inside it."""
    table = document.value.get("messages") if type(document.value) is dict else None
    if type(table) is not dict:
        return document
    prefix = f"{document.path}." if document.path else ""
    return replace(document, messages={prefix + path: data for path, data in table.items()})


def read_text(node: Node) -> Text:
    sentence = node.text()
    if (data := node.messages.get(node.path)) is None:
        return sentence
    try:
        found = _read_message(Node(data, node.source), DEEPEST)
        return found if _size(found) <= MOST_GROWTH * len(dump(data)) and _english(found) == sentence else sentence
    except (InputError, ValueError, OverflowError, KeyError, OSError, RecursionError):  # Bad dates and zones too.
        return sentence


def _english(message: Message) -> str:
    before = LANGUAGE.set("en")
    try:
        return str(message)
    finally:
        LANGUAGE.reset(before)


def _write(value: Any) -> Any:
    if isinstance(value, Message):
        arguments = {name: _write(each) for name, each in value.arguments}
        return {"code": value.code, "template": value.template, "plural": value.plural, "arguments": arguments}
    if isinstance(value, tuple):
        return [_write(each) for each in value]
    if isinstance(value, datetime):
        return {"moment": value.isoformat(), "zone": getattr(value.tzinfo, "key", None)}
    if isinstance(value, date):
        return {"day": value.isoformat()}
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Real):  # A float is written as text, because JSON has no infinity.
        return int(value) if isinstance(value, Integral) else {"number": repr(float(value))}
    return str(value)


def _read_message(node: Node, depth: int) -> Message:
    arguments = tuple((name, _read_argument(each, depth - 1)) for name, each in node["arguments"].fields().items())
    if plural := node["plural"].text():
        node["arguments"]["count"].whole()
    return Message(node["code"].text(), node["template"].text(), arguments, plural)


def _read_argument(node: Node, depth: int) -> Any:
    if depth < 0:
        raise ValueError("The message is nested too deeply.")
    match node.value:
        case None | int():
            return node.value
        case str():
            return node.text()
        case list():
            return tuple(_read_argument(each, depth - 1) for each in node.items())
        case {"number": str(number)}:
            return float(number)
        case {"day": str(day)}:
            return date.fromisoformat(day)
        case {"moment": str(moment), "zone": str(zone)}:
            return datetime.fromisoformat(moment).astimezone(ZoneInfo(zone))
        case {"moment": str(moment)}:
            return datetime.fromisoformat(moment)
    return _read_message(node, depth)


def _size(value: Any) -> int:
    """Roughly how many characters it takes to show, worked out without showing it."""
    if isinstance(value, Message):
        sizes, templates = {name: _size(each) for name, each in value.arguments}, f"{value.template} {value.plural}"
        return len(templates) + sum(sizes.get(at[1], 0) for at in PLACEHOLDER.finditer(templates))
    return 1 + sum(map(_size, value)) if isinstance(value, tuple) else 1 + len(str(value))
