"""Writes structs as JSON, and has msgspec check them on reading. A fault names its place.

A format grows by optional fields, which are written only where they are used. So a field or a choice that is not
declared here comes from a newer pfsoas and matters, and the document is refused.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import reduce
from operator import or_
from types import UnionType
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_args, get_origin, get_type_hints

import msgspec
import numpy as np

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, phrase

T = TypeVar("T")
Json = bytes | str | msgspec.Raw
Whole = Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)]
Number = Annotated[float, msgspec.Meta(gt=-1e30, lt=1e30)]

REMEDY = phrase("It is damaged or was edited by hand. Use another copy of it.")
UPGRADE = phrase("Upgrade pfsoas to open it.")
# msgspec gives the kind and the place of an error only in its text.
ERROR = re.compile(r"(?s)(?P<why>.*?)(?: - at (?:`key` in )?`\$(?P<path>[^`]*)`)?")
FIELD = re.compile(r"(?s)Object (?P<how>missing required|contains unknown) field `(?P<name>.*)`")
CHOICE = re.compile(r"(?s)Invalid (?:enum )?value (?P<name>'.*')")

_forms: dict[type, type[Mirror]] = {}


class Stored(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    """A part of a document. `__post_init__` checks what types cannot say, and raises InputError."""


class Mirror(Stored):
    """The stored form of one of the program's classes, with the same fields. `stores` names the class."""

    model: ClassVar[type]

    @classmethod
    def of(cls, value: Any) -> Self:
        return cls(**{name: stored(getattr(value, name)) for name in cls.__struct_fields__})

    def read(self) -> Any:
        return self.model(**{name: restored(getattr(self, name)) for name in self.__struct_fields__})


class NewerError(InputError):
    """The document uses something that this release cannot honour."""

    @classmethod
    def using(cls, what: str, source: str = "") -> NewerError:
        problem = message("newer_field", "This was saved by a newer pfsoas: it uses {what:quoted}.", what=what)
        return cls(Fault(problem, UPGRADE, source))


M = TypeVar("M", bound=type[Mirror])


def stores(model: type) -> Callable[[M], M]:
    def register(form: M) -> M:
        form.model, _forms[model] = model, form
        return form

    return register


def form_of(hint: Any) -> Any:
    """The stored type for an annotation. A class with no declared form gets a struct of all its fields."""
    if arguments := tuple(map(form_of, get_args(hint))):
        return reduce(or_, arguments) if isinstance(hint, UnionType) else get_origin(hint)[arguments]
    if hint not in _forms and (is_dataclass(hint) or hasattr(hint, "_fields")):
        defaults = dict(getattr(hint, "_field_defaults", {}))
        for each in fields(hint) if is_dataclass(hint) else ():
            defaults[each.name] = each.default if each.default_factory is MISSING else each.default_factory()
        defaults = {name: default for name, default in defaults.items() if default is not MISSING}
        columns = [
            (name, form_of(each), defaults.get(name, msgspec.NODEFAULT)) for name, each in get_type_hints(hint).items()
        ]
        form: Any = msgspec.defstruct(hint.__name__, columns, bases=(Mirror,))
        stores(hint)(form)
    return _forms.get(hint, hint)


def stored(value: Any) -> Any:
    """The value with each of the program's objects in it replaced by its stored form."""
    return form.of(value) if (form := _forms.get(type(value))) else _for_each(stored, value)


def restored(value: Any) -> Any:
    return value.read() if isinstance(value, Mirror) else _for_each(restored, value)


def invalid(why: Message, table: str = "") -> InputError:
    return InputError(Fault(why, REMEDY, table))


def encode(value: object) -> bytes:
    return msgspec.json.encode(value, enc_hook=_plain)


def decode(content: Json, form: type[T], source: str, place: str = "", may_be_newer: bool = True) -> T:
    """`place` is where the content lies in its document."""
    try:
        return msgspec.json.decode(content, type=form)
    except msgspec.ValidationError as error:
        raise _refusal(error, source, place, may_be_newer) from None
    except (msgspec.DecodeError, UnicodeError) as error:
        problem = message("garbled_json", "This is cut short or garbled ({why}).", why=str(error))
    except RecursionError:
        problem = message("json_too_deep", "This is nested too deeply.")
    raise InputError(Fault(problem, REMEDY, source))


def _refusal(error: msgspec.ValidationError, source: str, place: str, may_be_newer: bool) -> InputError:
    parts = ERROR.fullmatch(str(error))
    assert parts
    field, choice, cause = FIELD.fullmatch(parts["why"]), CHOICE.fullmatch(parts["why"]), error.__cause__
    place = f"{place}{parts['path'] or ''}{'.' + field['name'][:40] if field else ''}".lstrip(".")
    if isinstance(cause, NewerError):
        return NewerError(Fault(cause.faults[0].problem, UPGRADE, source))
    if field and field["how"] == "missing required":
        return InputError(Fault(message("field_missing", "'{place}' is missing.", place=place), REMEDY, source))
    if may_be_newer and (field or choice):
        return NewerError.using(f"{place} = {choice['name'][1:-1]}" if choice else place, source)
    why: Text = cause.faults[0].problem if isinstance(cause, InputError) else f"{parts['why'][:200].replace('`', '')}."
    return InputError(
        Fault(message("field_wrong", "'{place}' is not valid. {why}", place=place, why=why), REMEDY, source)
    )


def _plain(value: Any) -> Any:
    """msgspec takes no subclasses, such as numpy's numbers or the cells of a workbook."""
    return value.item() if isinstance(value, np.generic) else str(value) if isinstance(value, str) else float(value)


def _for_each(change: Callable[[Any], Any], value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: change(each) for name, each in value.items()}
    return type(value)(map(change, value)) if type(value) in (list, tuple) else value
