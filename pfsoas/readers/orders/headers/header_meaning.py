"""Works out what a column holds from the words in its header."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from pfsoas.draft.currencies import currency_in
from pfsoas.draft.text_matching import fold
from pfsoas.readers.orders.headers import vocabulary
from pfsoas.readers.orders.headers.header_words import BRACKETS
from pfsoas.readers.orders.headers.header_words import any_of as _pattern
from pfsoas.readers.orders.headers.header_words import words_of as _words
from pfsoas.readers.orders.measures.units import DAYS, RATE, TIME, basis, is_unit, parse, unit_of
from pfsoas.readers.values import time_unit_in
from pfsoas.readers.values.duration_cells import UNITS

LETTERED = re.compile(r"(|.*[ _-])([A-Za-z])")
CODES = frozenset(vocabulary.CODES.split())
FILLERS = CODES.union(vocabulary.FILLERS.split())
CHINESE_FILLER = re.compile(f"({'|'.join(vocabulary.CHINESE_FILLERS.split())}|小时|小時|分钟|分鐘|秒)$")


def _core(text: str) -> str:
    """The header without brackets, units, filler words and spaces."""
    words = _words(BRACKETS.sub(" ", text)).split()
    plain = [w for at, w in enumerate(words) if not (at and (w in UNITS or w in DAYS or currency_in(w)))]
    if len(plain) > 1 and all(len(word) == 1 and word.isascii() for word in plain):  # d_j, L.p.
        return "".join(plain)
    core = [word for word in plain if word not in FILLERS]
    if core and re.search(r"(?i)[ _-][adlnw]$", text):  # The letter of 'Machine A' is no filler.
        core.append(words[-1])
    return CHINESE_FILLER.sub("", "".join(core)) if core else plain[0] if plain in (["w"], ["d"], ["a"], ["l"]) else ""


WHOLE = {
    _core(term): meaning
    for table in (vocabulary.WITHIN, vocabulary.WHOLE, {"total": vocabulary.TOTALS, "statistic": vocabulary.STATISTICS})
    for meaning, terms in table.items()
    for term in terms.split()
} | {"d": "due"}
WITHIN = {meaning: _pattern(terms) for meaning, terms in vocabulary.WITHIN.items()}
TOTAL, WORK = _pattern(vocabulary.TOTALS), _pattern(vocabulary.WORK, "")
PER_PIECE_ROLES = {"revenue": "unit_price", "cost": "unit_cost"}
EACH = _pattern("unit materialstuckkosten 单位 單位 单价 單價")


@lru_cache(maxsize=1 << 14)
def exact_meaning(header: str) -> str:
    """A key of the vocabulary, 'total' or 'statistic', if that is all that the header says."""
    core = _core(header)
    if not core:
        unit = time_unit_in(header)
        return "time" if unit else "counter" if header == "#" or fold(BRACKETS.sub("", header)) else ""
    if meaning := WHOLE.get(core) or WHOLE.get(core.removesuffix("id")):
        return meaning
    return "time" if core in UNITS and len(core) > 1 else ""


@lru_cache(maxsize=1 << 14)
def meaning(header: str) -> str:
    """As `exact_meaning`, but one known word in a longer header is enough."""
    if (by_unit := _by_unit(header)) is not None:
        return by_unit
    if exact := exact_meaning(header):
        if exact == "product" and is_among(header, vocabulary.MATERIALS) and currency_in(header):
            exact = "cost"
        return _per_piece(exact, header)
    words = _words(BRACKETS.sub(" ", header))
    if found := next((name for name, pattern in WITHIN.items() if pattern.search(words)), ""):
        if found == "ignore" and WORK.search(words) and len(words.split()) > 1 and _names_work(words):
            return ""
        return _per_piece(found, header)
    if TOTAL.search(words):
        return "total"
    first = exact_meaning(re.split(r"[/\\|]| (?:per|pro|je|par|por) ", header.replace("_", " "))[0])
    if first == "revenue" and basis(header) == "piece":
        return "unit_price"
    if first in ("order", "product", "machine_name", "step", "time", "revenue"):
        return first
    is_code = CODES.intersection(words.split()) or re.search(r"(nummer|[号號码碼]|#)$", header.lower())
    return "counter" if is_code and not (numbered(header) or mentions_time(header) or is_machine(header)) else ""


def _by_unit(header: str) -> str | None:
    """The meaning of a header such as 'Saw output (kg/h)' or '€/t', where the unit says more than the words."""
    unit = parse(header)
    if unit.top and unit.top.kind == "money" and unit.per and basis(header) == "piece" and is_unit(header):
        return "unit_price"
    if not unit.work:
        return None
    rest = _words(f"{header[: unit.start]} {header[unit.end :]}")
    if not (unit.is_rate or unit.time):
        return "unit_price" if basis(header) == "piece" and exact_meaning(rest) == "revenue" else None
    rest = " ".join((RATE.sub("", rest) if unit.is_rate else rest).split())
    found = meaning(rest) if rest and not is_unit(rest) else "time"
    if unit.is_rate and found in ("quantity", "machine_name", "counter", "step"):
        return "ignore" if rest in ("demand", "demanda") else "time"
    return found if unit.is_rate or found in ("", "time") else None


def _per_piece(role: str, header: str) -> str:
    is_each = role in PER_PIECE_ROLES and (basis(header) == "piece" or (role == "cost" and EACH.search(_words(header))))
    return PER_PIECE_ROLES[role] if is_each else role


def is_among(header: str, terms: str) -> bool:
    """Whether it is one of the vocabulary's terms, fillers and units aside."""
    return _core(header) in _cores(terms)


@cache
def _cores(terms: str) -> frozenset[str]:
    return frozenset(map(_core, terms.split()))


def lettered(labels: Iterable[str]) -> set[str]:
    """The labels in a run such as A, B, C, D, where D is no due date, or 'Machine G', 'Machine H'."""
    found = {label: m for label in labels if (m := LETTERED.fullmatch(BRACKETS.sub("", label).strip()))}
    codes = {(match[1], ord(match[2])) for match in found.values()}
    return {label for label, m in found.items() if codes & {(m[1], ord(m[2]) - 1), (m[1], ord(m[2]) + 1)}}


def _names_work(words: str) -> bool:
    """'Weight check' is a machine; 'Cutting cost' is not."""
    return bool(WORK.match(words.split()[-1]))


def is_clean(names: Iterable[str]) -> bool:
    """Whether they are the header of the clean form."""
    return {name.lower() for name in names} >= {"order", "revenue", "due", "deadline"}


def is_total(label: str) -> bool:
    return exact_meaning(label) == "total" or label in ("Σ", "∑")


def rank(header: str, role: str) -> int:
    """Among headers of one meaning the lowest is the best: 'Revenue' before 'Price', 'Family' before 'Type'."""
    return 0 if header.lower() == role else 1 if role in WITHIN and WITHIN[role].search(_words(header)) else 2


def mentions_time(header: str) -> bool:
    return bool(TIME.search(_words(header)) or unit_of(header) or basis(header) == "rate")


@lru_cache(maxsize=1 << 14)
def numbered(label: str) -> tuple[str, int] | None:
    """('machine', 3) for 'Machine 3 (min)'."""
    words = _words(BRACKETS.sub(" ", label))
    match = re.fullmatch(r"(\D+?) ?(\d{1,9})(?: \D+)?", words)
    return (match[1], int(match[2])) if match else None


@lru_cache(maxsize=1 << 14)
def kind_of(label: str) -> str:
    """'machine' or 'order', if the label is the name of one, as M1, 'Stage B' and 'Job 7' are."""
    if re.fullmatch(r"p_?(\d+,?[ij]|[ij],?\d+)", label):
        return "machine"
    words = _words(label).split()
    stem, number = numbered(label) or (" ".join(words[:-1]) if words and len(words[-1]) == 1 else "", 0)
    last = stem.rpartition(" ")[2]
    meanings = {WHOLE.get(_core(last)), WHOLE.get(_core(stem))}
    if meanings & {"machine_name", "step"} or (last in vocabulary.MACHINE_STEMS.split() and number < 100):
        return "machine"
    return "order" if meanings & {"order", "product"} or last in vocabulary.ORDER_STEMS.split() else ""


def is_machine(label: str) -> bool:
    return kind_of(label) == "machine" or bool(WORK.search(_words(label)))
