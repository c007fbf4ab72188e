"""The translations, one gettext catalogue for each language, and which language is being shown."""

from __future__ import annotations

from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

FOLDER = Path(__file__).parent
# Each thread has its own value, so that two browser tabs can show two languages.
LANGUAGE = ContextVar("language", default="en")


@cache
def catalogue(language: str) -> NullTranslations:
    """From `<language>.po` in this folder. English has none: it is the text in the code."""
    path = FOLDER / f"{language}.po"
    if not path.is_file():
        return NullTranslations()
    from babel.messages import mofile, pofile

    compiled = BytesIO()
    mofile.write_mo(compiled, pofile.read_po(BytesIO(path.read_bytes())))
    return GNUTranslations(BytesIO(compiled.getvalue()))
