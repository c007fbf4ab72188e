"""Parses the unit in a header."""

from __future__ import annotations

import re

from pfsoas.draft.text_matching import fold
from pfsoas.readers.orders.column_roles import vocabulary
from pfsoas.readers.orders.column_roles.header_words import BRACKETS, any_of, words_of
from pfsoas.readers.values import time_unit_in
from pfsoas.readers.values.duration_cells import UNITS

PER = r"(?:/ ?|\b(?:per|pro|je|par|por|na) )"
DAYS = frozenset(vocabulary.DAYS.split())
PIECE = f"(?:{'|'.join(vocabulary.PIECES.split())}|件|个|個)"
BATCH = f"(?:{'|'.join(vocabulary.BATCHES.split())}|批)"
HOUR_WORDS = "|".join(UNITS)
FILLERS = frozenset((vocabulary.CODES + " " + vocabulary.FILLERS).split())
SETUP, DUE, PER_PIECE = map(any_of, (vocabulary.WITHIN["setup"], vocabulary.WITHIN["due"], vocabulary.PER_PIECE))
OTHER_UNIT = re.compile(r"(?i)\W*(kg|g|t|mm|cm|km|m[23²³]|l|ml|°[cf]|[km]?wh?|%|bar|rpm|pcs|stk)\W*")


def is_no_time(header: str) -> bool:
    """Whether it states a unit that no processing time has, such as kg, mm, °C, kW or %. A rate (kg/h) is a time."""
    return not unit_of(header) and any(map(OTHER_UNIT.fullmatch, BRACKETS.findall(header)))


def slashed(header: str) -> str:
    return "/".join(words_of(part) for part in header.split("/"))


def basis(header: str) -> str:
    """Whether a value is for one 'piece' or the whole 'batch', or is a 'rate' in pieces per unit of time."""
    text = slashed(header)
    if re.search(rf"{PIECE} ?{PER}(?:{HOUR_WORDS})\b", text):
        return "rate"
    if re.search(rf"{PER}{BATCH}\b|每批", text) or SETUP.search(text):
        return "batch"
    return "piece" if re.search(rf"{PER}(?:\d+ ?)?{PIECE}\b", text) or PER_PIECE.search(text) else ""


def is_unit(text: str) -> bool:
    """Whether it is nothing but a unit, such as 'min', 'pcs' or 'min/pc'."""
    words = set(fold(text).split()) - FILLERS
    return bool(words) and all(word in UNITS or word in DAYS or re.fullmatch(f"{PIECE}|kg", word) for word in words)


def unit_of(header: str) -> str:
    """hours, minutes, seconds or days."""
    words = words_of(header).split()
    leading = words[:1] if DUE.search(" ".join(words)) else []  # 'Days until due', but not 'Day shift'
    in_days = DAYS.intersection(leading + words[1:]) or re.search(r"[(\[](d|days)[)\]]", header)
    return time_unit_in(header) or ("days" if in_days else "")
