"""Picks the sheet, price area or column that the user selected, and asks if several remain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from pfsoas.draft.text_matching import fold
from pfsoas.language import Message, Text, message, name_some, phrase, sentences
from pfsoas.readers.prices.price_file_words import words
from pfsoas.readers.questions import Ambiguous, Question

MOST_CHOICES = 100
EMPTY = "(empty)"  # the answer that selects the rows with an empty cell


def shown(name: str) -> Text:
    return phrase("(empty)") if name == EMPTY else name


@dataclass
class Chooser:
    terms: Sequence[str]
    file: str
    matched: set[str] = field(default_factory=set)

    def narrowed(self, names: Sequence[str]) -> list[str]:
        """The names that match the terms: exactly, else by whole words, else by a part. Other terms are skipped."""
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

    def one_of(self, names: Sequence[str], question: Message) -> str:
        if len(left := self.narrowed(names)) > 1:
            if len(left) > MOST_CHOICES:
                more = phrase(
                    "These are the first {most} of {count:,}; any other can be named as well.",
                    most=MOST_CHOICES,
                    count=len(left),
                )
                question = sentences(question, more)
            choices = {name: shown(name) for name in left[:MOST_CHOICES]}
            raise Ambiguous(Question(question, "select", choices, self.file))
        return left[0]

    def notes(self, labels: Sequence[str], many: Message) -> list[Message]:
        """Warns of terms that matched nothing, not even one of `labels`, the file's other texts."""
        text = fold(" ".join(labels))
        unmatched = [f"'{term}'" for term in self.terms if term not in self.matched and fold(term) not in text]
        note = message(
            "nothing_selected",
            "Nothing in these {many} is named {names}. Check that they are yours.",
            many=many,
            names=name_some(unmatched),
        )
        return [note] if unmatched else []
