"""Shortens orders' names to the part that tells them apart, such as 4101 for "HT-4101 Gear shafts"."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile

from pfsoas.report.words import width

SHORT_ENOUGH, LONG = 4, 12  # in Latin letters
NUMBER, CODE, WORD = re.compile(r"\d+"), re.compile(r"[-A-Za-z0-9_/.]+"), re.compile(r"[^\W_]+")


def short_names(names: Iterable[str]) -> dict[str, str]:
    """No two names get the same label. All are shortened in the same way, and one that it does not suit stays whole."""
    whole = list(dict.fromkeys(names))
    if all(width(name) <= SHORT_ENOUGH for name in whole):
        return {name: name for name in whole}
    numbered = [name for name in whole if NUMBER.search(name)]
    to_shorten = numbered if 2 * len(numbered) > len(whole) else whole  # A few without a number do not spoil it.
    parts = max((_telling(to_shorten, each, whole) for each in _ways(to_shorten)), key=len)
    labels = [parts.get(name, name) for name in whole]
    cut = _telling(labels, [_cut(label) for label in labels], labels)
    return {name: cut.get(label, label) for name, label in zip(whole, labels, strict=True)}


def _ways(names: list[str]) -> Iterator[list[str]]:
    """A part of each name, empty where it has no such part. The most readable ways come first."""
    codes = [next(filter(NUMBER.search, CODE.findall(name)), "") for name in names]
    for texts, place in ((codes, 0), (codes, -1), (names, -1)):
        numbers = [(NUMBER.findall(text) or [""])[place] for text in texts]
        # Long serial numbers lose the digits that they all begin with.
        given = [number for number in numbers if number]
        shared = min(len(_shared_start(given)), min(map(len, given), default=0) - SHORT_ENOUGH)
        yield [number[max(0, shared) :] for number in numbers]
    yield _without_shared_words(codes)
    rests = _without_shared_words(names)
    for place in (0, -1):
        yield [(WORD.findall(rest) or [""])[place] for rest in rests]
    yield rests


def _without_shared_words(texts: list[str]) -> list[str]:
    """Chinese has no spaces, so it may be cut after any character. A Latin word or a number is never split."""
    shared = re.sub(r"[A-Za-z0-9]+$", "", _shared_start([text for text in texts if text]))
    return [text[len(shared) :] for text in texts]


def _shared_start(texts: list[str]) -> str:
    return "".join(each[0] for each in takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False)))


def _telling(names: list[str], parts: list[str], taken: list[str]) -> dict[str, str]:
    """The parts that belong to one name only, and are none of the whole names in `taken`."""
    counts, others = Counter(parts), set(taken)
    return {
        name: part
        for name, part in zip(names, parts, strict=True)
        if part and counts[part] == 1 and (part == name or part not in others)
    }


def _cut(label: str) -> str:
    if width(label) <= LONG:
        return label
    return next(label[:end] for end in range(LONG, 0, -1) if width(label[:end]) < LONG).rstrip() + "…"
