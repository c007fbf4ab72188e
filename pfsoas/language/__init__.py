"""Internal. Text that people read, in their language. See "Text and languages" in docs/architecture.md."""

from pfsoas.language.messages import (
    Message,
    Text,
    _,
    code_of,
    counted,
    counted_message,
    message,
    name_some,
    phrase,
    sentences,
    warnings_and_rest,
)

__all__ = [
    "Message",
    "Text",
    "_",
    "code_of",
    "counted",
    "counted_message",
    "message",
    "name_some",
    "phrase",
    "sentences",
    "warnings_and_rest",
]
