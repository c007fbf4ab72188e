"""Picks among sheets, price areas and columns by what the user has selected, and asks where that is not enough."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from pfsoas.draft.loose_text import fold
from pfsoas.errors import name_some
from pfsoas.readers.prices.price_file_words import words
from pfsoas.readers.questions import Ambiguous, Question

MOST_CHOICES = 100


@dataclass
class Chooser:
    terms: Sequence[str]
    file: str
    matched: set[str] = field(default_factory=set)

    def narrowed(self, names: Sequence[str]) -> list[str]:
        """A whole name counts before whole words, and those before any part. A term that fits none is skipped."""
        whole = {term: [name for name in names if name == term] for term in self.terms}
        whole = {term: same or [name for name in names if fold(name) == fold(term)] for term, same in whole.items()}
        left = next((same for same in reversed(whole.values()) if same), list(names))
        for term in self.terms:
            by_words = [name for name in left if f" {words(term)} " in f" {words(name)} "]
            by_part = [name for name in left if fold(term).replace(" ", "") in fold(name).replace(" ", "")]
            if fold(term) and (by_words or by_part):
                left = by_words or by_part
                self.matched.add(term)
        return left

    def one_of(self, names: Sequence[str], question: str) -> str:
        if len(left := self.narrowed(names)) > 1:
            if len(left) > MOST_CHOICES:
                question += f" These are the first {MOST_CHOICES} of {len(left):,}; any other can be named as well."
            raise Ambiguous(Question(question, "select", {name: name for name in left[:MOST_CHOICES]}, self.file))
        return left[0]

    def notes(self, labels: Sequence[str]) -> list[str]:
        """`labels` are the file's other texts, which a term may have been meant for."""
        text = fold(" ".join(labels))
        unmatched = [f"'{term}'" for term in self.terms if term not in self.matched and fold(term) not in text]
        return [f"Nothing in these prices is named {name_some(unmatched)}. Check that they are yours."] * bool(
            unmatched
        )
