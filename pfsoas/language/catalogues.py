"""The translations, one gettext catalogue for each language, and which language is being shown."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import NullTranslations
from pathlib import Path

from pfsoas.language.po_file import PoFile

FOLDER = Path(__file__).parent
ENGLISH = "en"
NAMES = {ENGLISH: "English", "zh": "中文"}  # Each in its own language.


class CurrentLanguage:
    """Each thread has its own, so that two browser tabs can show two languages.

    Outside `using`, it is what `default` gives. The dashboard replaces that with the language of the thread's tab.
    """

    def __init__(self) -> None:
        self._chosen = ContextVar("language", default="")
        self.default: Callable[[], str] = lambda: ENGLISH

    def get(self) -> str:
        return self._chosen.get() or self.default()

    @contextmanager
    def using(self, language: str) -> Iterator[None]:
        before = self._chosen.set(language)
        try:
            yield
        finally:
            self._chosen.reset(before)


LANGUAGE = CurrentLanguage()


def known_language(tag: str | None) -> str:
    """'zh' for a browser's 'zh-CN'. Empty for a language that has no translation."""
    language = re.split("[-_]", tag or "")[0].lower()
    return language if language in NAMES else ""


@cache
def catalogue(language: str) -> NullTranslations:
    """From `<language>.po` in this folder. English has none: it is the text in the code."""
    path = FOLDER / f"{language}.po"
    return PoFile(path.read_text("utf-8")) if path.is_file() else NullTranslations()
