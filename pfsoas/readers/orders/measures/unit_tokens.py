"""Splits a header or a cell into the words, numbers and signs that a unit may be made of."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from pfsoas.draft.text_matching import fold, narrow
from pfsoas.readers.orders.headers.header_words import BRACKETS
from pfsoas.readers.orders.measures import unit_words
from pfsoas.readers.values.duration_cells import UNITS


class Measure(NamedTuple):
    """`number` times the unit `name`. Measures of one `kind` convert into each other by their `size`.

    The kind is 'time', 'money', or a key in `unit_words`. A thing that is not listed there is a kind of its own.
    The empty kind stands for whatever the order's quantity counts.
    """

    kind: str = ""
    name: str = ""
    size: float = 1.0
    number: float = 1.0

    @property
    def total(self) -> float:
        return self.size * self.number

    def __str__(self) -> str:
        return self.name if self.number == 1 else f"{self.number:g} {self.name}".strip()


class Token(NamedTuple):
    word: str  # folded
    text: str  # as written
    start: int
    end: int
    bracket: int  # where its brackets open, or -1


HOURS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600, "days": 24.0}
MEASURES = (
    {
        word: Measure(kind, word)
        for kind, words in (unit_words.OTHERS | unit_words.PACKS | unit_words.THINGS).items()
        for word in words.split()
    }
    | {
        word: Measure(kind, word, size)
        for kind, sizes in unit_words.SIZES.items()
        for size, words in sizes.items()
        for word in words.split()
    }
    | {
        word: Measure("time", unit, HOURS[unit])
        for word, unit in (UNITS | {"时": "hours", "時": "hours", "godzine": "hours", "days": "days"}).items()
    }
)
MULTIPLES = {word: count for count, words in unit_words.MULTIPLES.items() for word in words.split()}
HAN = "\u3400-\u9fff"
TOKEN = re.compile(
    rf"(?i:(?:[cdm]?m|ft)\^?[23²³](?!\d))|000s\b|\d{{1,3}}(?:[.,' \u00a0\u202f]000)+(?!\d)|\d+(?:[.,]\d+)?"
    rf"|每|(?:(?!每)[{HAN}])+|[^\W\d_{HAN}]+|[/／%％°℃€$£¥㎡㎏]"
)
HOURLY = re.compile(r"\bhourly (?:output|throughput|capacity|production)\b")
UNSLASHED = re.compile(
    r"(?<!\d )\b(pcs|units|stk|szt|uds|kg|lbs|t|m[23]?|l) (?:an? |p (?:/ )?)?(h|hr|hour|std|godz|min|minute)(?: 1)?$"
    r"|(?<= )(h|hrs?|hours|mins?|minutes|s|secs?|seconds) (?:an? )?(pc|piece|unit|each|ea|stk|szt|kg|t|m[23]?)(?: 1)?$"
)
CAMEL = re.compile(r".+?(?:(?<=[a-z]{2})(?=[A-Z])|$)")
CHINESE = "|".join(sorted((w for w in (*MEASURES, *unit_words.SHORT_FORMS, "元") if w >= "\u3400"), key=len)[::-1])
CHINESE_UNIT = re.compile(f"([百千万萬]??)({CHINESE})")
# Chinese has no spaces. After a name of one character, or as 时 in 工时, a unit is only part of a word.
CHINESE_ENDING = re.compile(f"(|.{{2,}}?)([百千万萬]??)({CHINESE})")


def tokens_of(text: str) -> list[Token]:
    brackets = [match.span() for match in BRACKETS.finditer(text)]
    tokens: list[Token] = []
    for match in TOKEN.finditer(text):
        start = match.start()
        bracket = next((left for left, right in brackets if left < start < right), -1)
        for part in filter(None, _parts(match[0], bool(tokens) and tokens[-1].word == "每")):
            plain = narrow(part)
            word = plain if plain[0].isdigit() else fold(plain.replace("^", "")) if plain[0].isalpha() else plain[0]
            words = unit_words.SHORT_FORMS.get(word, word).split()
            tokens += [Token(w, part if len(words) == 1 else w, start, start + len(part), bracket) for w in words]
            start += len(part)
    for at, (left, token) in enumerate(pairwise(tokens.copy()), 1):
        if left.word == "t" and token.word in ("st", "stk", "stuck"):  # German for thousands
            tokens[at - 1] = left._replace(word="k")
        elif token.text == "p" and [after.word for after in tokens[at + 1 :]] == ["/", "h"] and left.word != "pcs":
            tokens[at] = token._replace(word="pcs")
    return _with_per(tokens)


def _with_per(tokens: list[Token]) -> list[Token]:
    """Puts a slash into 'Saw_min_pc', 'kg h-1', 'pcs an hour' and 'hourly output'."""
    words = " ".join(token.word for token in tokens)
    if found := HOURLY.search(words):
        at = words[: found.start()].count(" ")
        return [*tokens[:at], *(tokens[at]._replace(word=w, text=w) for w in ("units", "/", "h")), *tokens[at + 1 :]]
    if not (found := UNSLASHED.search(words)):
        return tokens
    first, last = (words[: found.start(group)].count(" ") for group in ((1, 2) if found[1] else (3, 4)))
    top, per = tokens[first], tokens[last]
    if top.bracket != per.bracket or any(re.fullmatch("M[23]|[A-Z]", token.text) for token in (top, per)):
        return tokens
    slash = Token("/", "/", top.end, per.start, top.bracket)
    return [*tokens[: first + 1], slash, per._replace(end=tokens[-1].end)]


def _parts(run: str, after_per: bool) -> Iterator[str]:
    if not re.match(f"[{HAN}]", run):
        yield from CAMEL.findall(run)
        return
    if (unit := CHINESE_UNIT.match(run)) and (after_per or unit[1]):
        yield from unit.groups()
        run = run[unit.end() :]
    ending = CHINESE_ENDING.fullmatch(run)
    yield from ending.groups() if ending and not (ending[1] and ending[3] in "时時分") else [run]


def count_in(token: Token) -> float:
    """100 for '100' or 'hundred', and 0 if it is no number."""
    if token.word in MULTIPLES or not token.word[0].isdigit():
        return MULTIPLES.get(token.word, 0)
    digits = re.sub(r"(?<=\d)[.,' ](?=000)", "", token.word).replace(",", ".")
    return float(digits) if re.fullmatch(r"\d{1,9}(\.\d+)?", digits, re.ASCII) else 0
