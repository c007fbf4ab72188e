"""Reads a gettext catalogue from its source, so that it needs no compiling.

Babel's reader takes many times as long. Every upload would wait for that, since a dispatch list may be in any language.
"""

from __future__ import annotations

import json
import re
from gettext import NullTranslations, c2py

FIELD = re.compile(r'^(msgctxt|msgid|msgstr)(?:\[\d+\])? (".*")$', re.MULTILINE)
FUZZY = re.compile(r"^#,.*\bfuzzy\b", re.MULTILINE)


class PoFile(NullTranslations):
    """Text that has no translation, or one that is marked as fuzzy, stays English."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self._forms: dict[tuple[str, str], list[str]] = {}
        for entry in source.replace('"\n"', "").split("\n\n"):  # A long string may go on in the next line.
            fields = [(name, json.loads(quoted)) for name, quoted in FIELD.findall(entry)]
            named, forms = dict(fields), [text for name, text in fields if name == "msgstr"]
            if forms and all(forms) and not FUZZY.search(entry):
                self._forms[named.get("msgctxt", ""), named["msgid"]] = forms
        header = self._forms.pop(("", ""), [""])[0]
        rule = re.search(r"\bplural=([^;\n]+)", header)
        self._form_for = c2py(rule[1] if rule else "n != 1")

    def gettext(self, message: str) -> str:
        return self.pgettext("", message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self.npgettext("", msgid1, msgid2, n)

    def pgettext(self, context: str, message: str) -> str:
        return self._forms.get((context, message), [message])[0]

    def npgettext(self, context: str, msgid1: str, msgid2: str, n: int) -> str:
        if forms := self._forms.get((context, msgid1)):
            return forms[min(self._form_for(n), len(forms) - 1)]
        return msgid1 if n == 1 else msgid2
