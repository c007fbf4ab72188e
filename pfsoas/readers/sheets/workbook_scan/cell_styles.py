"""What a cell's style says about its meaning: a time of day, a number shown as a name, or a line through it."""

from __future__ import annotations

import re
from typing import NamedTuple

LITERAL = r'"[^"0]*"|\\[^0]'
NAME_FORMAT = re.compile(rf'(?:{LITERAL}|[A-Z-])*0+(?:(?:-|\\[-/]|"[-/]")0+)*')


class CellStyle(NamedTuple):
    """`mask` is how whole numbers are shown if they are padded or have a prefix, with a 0 for each digit: WO-0000."""

    is_timed: bool = False
    mask: str = ""
    is_struck: bool = False


def cell_style(number_format: str, is_struck: bool) -> CellStyle:
    shows_hours = "h" in re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", number_format.lower())
    positive = number_format.partition(";")[0]
    mask = re.sub(r'["\\]', "", positive) if NAME_FORMAT.fullmatch(positive) else ""
    return CellStyle(shows_hours, mask if "00" in mask or mask[:1].isalpha() else "", is_struck)


def masked(digits: str, mask: str) -> str:
    """7 in the mask WO-0000 is WO-0007. Digits for which there is no room go before the first one."""
    first, *between = mask.split("0")
    digits = digits.zfill(len(between))
    spare = len(digits) - len(between)
    return first + digits[:spare] + "".join(map(str.__add__, digits[spare:], between))
