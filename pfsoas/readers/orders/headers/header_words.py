"""Splits a header into words, and finds the vocabulary's terms among them."""

from __future__ import annotations

import re
from functools import lru_cache

from pfsoas.draft.text_matching import fold

BRACKETS = re.compile(r"[(\[（【].*?[)\]）】]")


def any_of(terms: str, ending: str = r"\b") -> re.Pattern[str]:
    """Matches any of the terms as a word. Chinese terms match anywhere, since Chinese has no spaces."""
    words = [fold(term) for term in terms.split()]
    return re.compile("|".join(rf"\b{word}{ending}" if word.isascii() else word for word in words))


@lru_cache(maxsize=1 << 14)
def words_of(text: str) -> str:
    """Folds the text, and splits 'DueDate' into two words. 'kWh' and 'dUe' stay whole."""
    text = re.sub(r"(?i)\bart[. -]+nr\b", "Artikelnr", text)  # Alone, 'Art' is a kind of product.
    return fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text))
