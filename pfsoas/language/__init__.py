"""Internal. Text that people read, in their language. See "Text and languages" in docs/architecture.md."""

from pfsoas.language.messages import (
    Message,
    Text,
    _,
    capitalised,
    code_of,
    counted,
    counted_message,
    currency_label,
    in_every_language,
    in_lower_case,
    message,
    name_some,
    phrase,
    sentences,
    warnings_and_rest,
    with_currency,
)

__all__ = [
    "Message",
    "Text",
    "_",
    "capitalised",
    "code_of",
    "counted",
    "counted_message",
    "currency_label",
    "in_every_language",
    "in_lower_case",
    "message",
    "name_some",
    "phrase",
    "sentences",
    "warnings_and_rest",
    "with_currency",
]
