"""Parses the unit in a header, a title or a cell: a measure, and perhaps 'per', a count and a second measure.

Saw (min/100 kg)     minutes per 100 kg          Price per 1,000     nothing stated per 1000 of the quantity
切割(件/小时)         pieces per hour             Saw_min, Saw/min    minutes
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from pfsoas.draft.currencies import CURRENCIES, currency_in
from pfsoas.readers.orders.headers import vocabulary
from pfsoas.readers.orders.headers.header_words import any_of, words_of
from pfsoas.readers.orders.measures import unit_words
from pfsoas.readers.orders.measures.unit_tokens import (
    HOURS,
    MEASURES,
    MULTIPLES,
    Measure,
    Token,
    count_in,
    tokens_of,
)
from pfsoas.readers.values import time_unit_in

DAYS = frozenset(vocabulary.DAYS.split())
PER = frozenset(unit_words.PER.split())
PHYSICAL = ("mass", "length", "area", "volume")
SPANS = ("time", "shift")
DUE = any_of(vocabulary.WITHIN["due"])
RATE = any_of(unit_words.RATES)
TIME = any_of("time times duration zeit dauer temps duree tiempo duracion czas 时间 時間 工时 工時")
MONEY = any_of(
    f"{vocabulary.PRICES} 单价 單價 cost penalty kosten strafe cout penalite costo coste koszt kara 成本 罚 罰"
)


class Unit(NamedTuple):
    """`start` and `end` enclose it in the text, and `per_at` is where its 'per' begins."""

    top: Measure | None = None
    per: Measure | None = None
    start: int = 0
    end: int = 0
    per_at: int = 0

    @property
    def is_rate(self) -> bool:
        """Whether it is an amount of work in a span of time, such as kg/h."""
        is_work = bool(self.top and self.top.kind not in (*SPANS, "money", "other"))
        return is_work and bool(self.per and self.per.kind in SPANS)

    @property
    def time(self) -> Measure | None:
        return next((side for side in (self.top, self.per) if side and side.kind == "time"), None)

    @property
    def work(self) -> Measure | None:
        """What a time, a rate or a price is for: 100 kg in min/100 kg, and kg in kg/h."""
        return self.top if self.is_rate else self.per if self.per and self.per.kind not in SPANS else None

    def __str__(self) -> str:
        return (
            f"{str(self.top or '') or 'units'}/{self.per}".replace("/hours", "/h").replace("/minutes", "/min")
            if self.per
            else str(self.top or "")
        )


@lru_cache(maxsize=1 << 14)
def parse(text: str, alone: bool = False) -> Unit:
    """`alone` says that the text is nothing but a unit, as if it stood in brackets."""
    text = text[:200]
    tokens = [token._replace(bracket=0) if alone else token for token in tokens_of(text)]
    for at, token in enumerate(tokens):
        if token.word in PER and (unit := _ratio(text, tokens, at)):
            return unit
    return _for_several(text, tokens) or _single(text, tokens)


def _for_several(text: str, tokens: Sequence[Token]) -> Unit | None:
    """A time or a price with a count but no 'per', as in 'Price (100 pcs)' and '千件工时'."""
    is_price = bool(MONEY.search(words_of(text)))
    for lead, noun in pairwise(tokens):
        per, count = MEASURES.get(noun.word), count_in(lead)
        if per and count in (100, 1e3, 1e4) and (per.kind in ("", "piece") or (is_price and per.kind in PHYSICAL)):
            rest = text[: lead.start] + " " + text[noun.end :]
            top = _single(rest, tokens_of(rest)).top
            if is_price or TIME.search(words_of(text)) or (top and top.kind == "time"):
                return Unit(top, per._replace(number=count), lead.start, noun.end, lead.start)
    return None


def _ratio(text: str, tokens: Sequence[Token], at: int) -> Unit | None:
    sign, before = tokens[at], tokens[at - 1] if at else None
    top, first = _measure_before(tokens, at)
    after, count = at + 1, 1.0
    while after < len(tokens) and tokens[after].bracket == sign.bracket and (factor := count_in(tokens[after])):
        after, count = after + 1, count * factor
    noun = tokens[after] if after < len(tokens) and tokens[after].bracket == sign.bracket else None
    per = MEASURES.get(noun.word) if noun else None
    is_word = sign.word not in (
        "/",
        "for",
        "fur",
        "na",
        "za",
        "pour",
        "au",
        "pro",
    )  # These also join names: 'Cut/Weld', 'Laser Pro'.
    if per and not top and noun and re.fullmatch("M[23]?|[A-Z]", noun.text) and per.kind != "time" and not is_word:
        per = per if MONEY.search(words_of(text)) else None
    if noun and noun.word == "mm" and text[noun.end : noun.end + 1] in ("/", ")") and not top:  # DD/MM
        return None
    if not per and noun and noun.word.isalpha() and noun.word not in ("max", *CURRENCIES):
        follows_unit = top and (sign.word == "/" or sign.word == "pro")
        per = Measure(stem(noun.word), noun.word) if is_word or follows_unit else None
    if not per and not (count > 1 and (top or is_word or count % 100 == 0)):
        return None
    end = tokens[after if per else after - 1].end
    per = (per or Measure())._replace(number=count)
    if noun and per.kind and per.kind != "time":
        per = per._replace(name=noun.text)
    rest = [token for token in tokens if not sign.start <= token.start < end]
    start = tokens[first].start if top else sign.start
    if per.kind in SPANS:
        if before and before.word == "1" and count == 100 and per.kind == "time":  # hundredths of an hour
            return Unit(per._replace(number=0.01), None, before.start, end, end)
        if top and top.kind == "time" and per.kind == "time" and top.size > per.size:  # 'min/sec' is a clock's format.
            return None
        top = top or _single(text[: sign.start] + text[end:], rest).top or _unnamed_top(text, before, sign)
        if not top:
            return None
        if before and (before.word in (*unit_words.TURNS.split(), "1") or before.text == "U") and per.name == "minutes":
            top = Measure("other", before.word)
        if sign.word == "/" and before and before.bracket == sign.bracket >= 0:
            start = min(start, before.start)
        following = [token.word for token in tokens[after + 1 : after + 3]]
        if len(following) == 2 and following[0] in PER and MEASURES.get(following[1], Measure()).kind != "order":
            per = Measure("shift", text[tokens[after].start : tokens[after + 2].end])  # such as pcs/h/person
    elif not top:
        top = _single(text[: sign.start] + " " + text[end:], rest).top
    return Unit(top, per, start, end, sign.start)


def _measure_before(tokens: Sequence[Token], at: int) -> tuple[Measure | None, int]:
    """The measure that ends before the token `at`, and its first token."""
    if not at:
        return None, at
    token, first = tokens[at - 1], at - 1
    measure = Measure("money", token.text) if token.word in CURRENCIES else MEASURES.get(token.word)
    if not measure or (token.bracket < 0 and _may_be_a_name(token, measure, is_first=not first)):
        return None, at
    if first and (lead := tokens[first - 1]).bracket == token.bracket:
        count = count_in(lead)
        # The 2 of 'Line 2 kg/h' and the 200 of 'Press (200 t)' belong to the machine.
        if lead.word in MULTIPLES or count == 1000 or (token.bracket >= 0 and count in (0.001, 0.01, 0.1)):
            return measure._replace(number=count), first - 1
        if count == 100 and token.bracket >= 0 and (measure.kind not in PHYSICAL or len(tokens) > at):
            return measure._replace(number=count), first - 1
    return measure, first


def _may_be_a_name(token: Token, measure: Measure, is_first: bool) -> bool:
    """Outside brackets: 'Line L', 'M2', 'Roll' and 'Ship to' hold no unit."""
    if measure.kind in ("time", "money") or not token.word.isascii():
        return False
    if measure.kind in (*unit_words.THINGS, *unit_words.PACKS, "order", "shift"):
        return measure.kind in ("order", "shift") or not token.word.endswith(("s", "en"))
    return bool(re.fullmatch("M[23]|[A-Z]", token.text)) or token.word in ("to", "in", "me", "bar", "part", "item")


def _unnamed_top(text: str, before: Token | None, sign: Token) -> Measure | None:
    """What is counted in 'Output/h' or '(jars/h)'. None for 'Saw/h', where the slash only sets off the unit."""
    words = words_of(text)
    if MONEY.search(words):
        return Measure("money")
    if TIME.search(words) and not RATE.search(words):
        return None
    is_noun = before and before.bracket == sign.bracket and before.word.isalpha() and not RATE.search(before.word)
    if is_noun and before and (sign.bracket >= 0 or (re.search("[^su]s$", before.word) and before.start)):
        return Measure(stem(before.word), before.word)
    is_count = words.split()[0] in vocabulary.WITHIN["quantity"].split()
    return Measure() if sign.word != "/" or sign.bracket >= 0 or is_count or RATE.search(words) else None


def _single(text: str, tokens: Sequence[Token]) -> Unit:
    """A measure without 'per'. One in brackets, or else at the end, is preferred."""
    found = [(*_measure_before(tokens, at), at - 1) for at in range(len(tokens), 0, -1)]
    found.sort(key=lambda one: tokens[one[2]].bracket < 0)
    alone = f"({text})" if len(tokens) == 1 and tokens[0].bracket >= 0 else text
    name = time_unit_in(alone) or ("days" if in_days(text) else "")
    for measure, first, last in found:
        token, is_edge = tokens[last], last == len(tokens) - 1 or not first
        if not measure or (name and measure.name != name) or (not name and measure.kind == "time"):
            continue
        is_whole = sum(other.bracket == token.bracket for other in tokens if other.word not in ("in", "en", "w", "x"))
        is_numbered = first and tokens[first - 1].word[0].isdigit() and measure.kind in PHYSICAL  # 'Press 200 t'
        if name or measure.name == "°" or (not is_numbered and (is_whole <= last - first + 1 or is_edge)):
            return Unit(measure, None, tokens[first].start, token.end, token.end)
    if name:
        return Unit(Measure("time", name, HOURS[name]))
    if currency := currency_in(text):
        return Unit(Measure("money", currency))
    is_factor = len(tokens) > 1 and tokens[-2].word in ("x", "in", "en", "w")
    scale = tokens[-1] if tokens and (tokens[-1].bracket >= 0 or is_factor or tokens[-1].word in MULTIPLES) else None
    if scale and (count := count_in(scale)) in (100, 1e3, 1e4, 1e6) and (scale.bracket >= 0 or scale.text != "K"):
        return Unit(Measure(number=count), None, scale.start, scale.end, scale.end)
    return Unit()


def in_days(header: str) -> bool:
    words = words_of(header).split()
    leading = words[:1] if DUE.search(" ".join(words)) else []  # 'Days until due', but not 'Day shift'
    return bool(DAYS.intersection(leading + words[1:]) or re.search(r"[(\[](d|days)[)\]]", header))


def stem(word: str) -> str:
    """The same for a noun and its plural."""
    return re.sub(r"(?<=\w{3})(?:en|es|e|n|s|y|ies)$", "", word)
