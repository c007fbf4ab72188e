"""What the unit in a header or a cell says: whether it is a time, in what, and for how much."""

from __future__ import annotations

import re
from functools import lru_cache

from pfsoas.readers.orders.headers import vocabulary
from pfsoas.readers.orders.headers.header_words import BRACKETS, any_of, words_of
from pfsoas.readers.orders.measures import unit_words
from pfsoas.readers.orders.measures.unit_parser import (
    DAYS,
    MONEY,
    PER,
    PHYSICAL,
    RATE,
    SPANS,
    TIME,
    Unit,
    in_days,
    parse,
    stem,
)
from pfsoas.readers.orders.measures.unit_tokens import (
    MEASURES,
    tokens_of,
)
from pfsoas.readers.values import is_duration, is_number
from pfsoas.readers.values.duration_cells import UNITS

__all__ = [
    "AMOUNT", "DAYS", "HOUR_WORDS", "MONEY", "PHYSICAL", "RATE", "SPANS", "TIME", "Unit",
    "basis", "is_no_time", "is_time_cell", "is_unit", "parse", "split_cell", "stem", "unit_of",
]  # fmt: skip

HOUR_WORDS = "|".join(UNITS)
CYCLE = re.compile(r"(?<![a-z])(?:ct|c t|cycle) (?:s|secs?|秒)$")
NUMBER_AND_UNIT = re.compile(r"([^\w/]{0,2}\d[\d.,' ]*?) ?((?:[^\W\d]|[/€$£¥]).{0,24})")
SETUP, PER_PIECE, AMOUNT = map(any_of, (vocabulary.WITHIN["setup"], vocabulary.PER_PIECE, unit_words.AMOUNTS))


def unit_of(header: str) -> str:
    """hours, minutes, seconds or days."""
    unit = parse(header)
    return unit.time.name if unit.time else "days" if in_days(header) else ""


def basis(header: str) -> str:
    """Whether a value is for an amount of work ('piece') or the whole order ('batch'), or is a 'rate'."""
    unit, words = parse(header), words_of(header)
    if unit.is_rate:
        return "rate"
    if unit.work:
        return "batch" if unit.work.kind in ("order", "batch") else "piece"
    return "batch" if SETUP.search(words) else "piece" if PER_PIECE.search(words) or CYCLE.search(words) else ""


def is_no_time(header: str) -> bool:
    """Whether it states a unit that no processing time has, such as kg, mm, °C, kW or %. A rate (kg/h) is a time."""
    unit = parse(header)
    if not unit.top or unit.is_rate:
        return False
    if unit.top.kind == "time":
        return bool(unit.per and unit.per.kind in SPANS)  # hours a day
    # 'Saw (m)' may be in minutes, and 'Parts washer' and 'Flow meter' are machines.
    is_named = bool(AMOUNT.search(words_of(header))) or is_unit(header)
    is_short = unit.end >= len(header.rstrip(".")) and len(unit.top.name) <= 3
    is_clear = (
        is_named or unit.per or (unit.top.name != "m" and (is_short or BRACKETS.search(header[unit.start - 1 :])))
    )
    return bool(is_clear or unit.top.kind == "other") and unit.top.kind in (*PHYSICAL, "piece", "money", "other")


def is_unit(text: str) -> bool:
    """Whether it is nothing but a unit, such as 'min', 'pcs', 'in kg' or 'min/100 kg'."""
    unit, tokens = parse(text, alone=True), tokens_of(text)
    if unit.per and (unit.top or tokens[0].word in PER):
        return all(unit.start <= token.start < unit.end or token.word in ("in", "en", "w") for token in tokens)
    words = [token.word for token in tokens if token.word not in ("in", "en", "w", "de", "k")]
    kinds = (*PHYSICAL, *unit_words.THINGS, "", "piece", "time", "other")
    return words == ["°", "c"] or (
        bool(words) and all(word in DAYS or (word in MEASURES and MEASURES[word].kind in kinds) for word in words)
    )


def is_time_cell(cell: str) -> bool:
    """Whether it states a time with its unit, such as '90 min', '36 s/pc' or '50 kg/h'."""
    return is_duration(cell) or bool((found := split_cell(cell)) and found[1].time and found[1].work)


@lru_cache(maxsize=1 << 14)
def split_cell(cell: str) -> tuple[str, Unit] | None:
    """The number and the unit of '36 s/pc', '2 t' or '€25 per 100'."""
    match = NUMBER_AND_UNIT.fullmatch(cell)
    if not match or is_number(cell) or not is_number(match[1]):
        return None
    unit = parse(match[2], alone=True)
    if not (unit.top or unit.per) or unit.start or match[2][unit.end :].strip(" ."):
        return None
    is_money = unit.top and unit.top.kind == "money"
    return cell[: match.start(2) + unit.per_at].strip() if is_money else match[1], unit
