"""Simplifies text, so that words match whatever their letter case, accents or width."""

from __future__ import annotations

import re
import unicodedata

# Letters that Unicode does not take apart into a plain letter and an accent.
PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


def narrow(text: str) -> str:
    """With full-width digits, special spaces and the minus sign as their plain forms."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")


def fold(text: str) -> str:
    """Lower-case words with single spaces between them: 'Fälligkeits_Datum (h)' gives 'falligkeits datum h'."""
    apart = unicodedata.normalize("NFKD", text).casefold().translate(PLAIN_LETTERS)
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in apart if not unicodedata.combining(c))))
