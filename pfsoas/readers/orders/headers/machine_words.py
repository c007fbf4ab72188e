"""What headers and names say about machines: how many there are, their work centre, and which are alike."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.draft.text_matching import fold, narrow
from pfsoas.readers.orders.headers import header_meaning, vocabulary
from pfsoas.readers.orders.measures import units

AMOUNT = r"-?\d+(?:[.,]\d+)?"
MACHINES = "machines?|maschinen?|m[aá]quinas?|maszyny?|parallel|off|台"
COUNT_IN_NAME = re.compile(
    rf"(?:(?<![\w.])x|×|(?<=\()X) ?({AMOUNT})(?![\w.])"
    rf"|(?:^|(?<=[(\[]))({AMOUNT}) ?(?:×|x\b)"
    rf"|(?<=[(\[])({AMOUNT}) ?(?i:{MACHINES})(?!\w)"
)
# A size or a scale, as in 'Press 2 x 4' or 'min x 10'.
NO_COUNT = re.compile(rf"\b(?:\d+|{units.HOUR_WORDS}) ?[x×] ?\d")
NUMBERED = re.compile(r"(.*?\S)(?:[ _.#-]*(?<!\d)\d{1,4}|(?:[ _-]+|(?<=\d))[A-Za-z]|[ _-]+(?:II|III|IV)| \(\d+\))")
LIST_MARK = re.compile(r" *[,;/|、] *| (?:or|oder|ou|lub) ")
COUNTS_MACHINES = re.compile(
    r"\b(?:number|no|count|anzahl|nombre|numero)\b.*\b(?:machines|maschinen|maquinas)\b"
    r"|^(?:machines|maschinen|maquinas) (?:per|in|at|pro|je|par|por)\b"
)
MEANINGS = {
    fold(term): meaning
    for meaning, terms in {
        "machine_count": vocabulary.MACHINE_COUNTS,
        "machines": vocabulary.MACHINES_PLURAL,
        "count": vocabulary.COUNTS,
        "speed": vocabulary.SPEEDS,
        "alternative": vocabulary.ALTERNATIVES,
    }.items()
    for term in terms.split()
}


@lru_cache(maxsize=1 << 14)
def meaning(header: str) -> str:
    """'machine_count', 'stage', 'speed' or 'alternative'. 'machines' and 'count' may mean the first."""
    words = fold(header_meaning.BRACKETS.sub("", header))
    found = MEANINGS.get(words, "")
    if not found and COUNTS_MACHINES.search(words) and not header_meaning.mentions_time(header):
        return "machine_count"
    return found or ("stage" if header_meaning.is_among(header, vocabulary.WORK_CENTRES) else "")


def places_machines(headers: Sequence[str]) -> bool:
    """Whether one header is for machines and another for their work centres."""
    others = [header for header in headers if meaning(header) != "stage"]
    return len(others) < len(headers) and "machine_name" in map(header_meaning.exact_meaning, others)


def without_count(name: str) -> tuple[str, str]:
    """('Lathe', '3') for 'Lathe (x3)', '3x Lathe' or 'Lathe (3 machines)'. The count is empty if there is none."""
    text = narrow(name)
    if NO_COUNT.search(text) or not (match := COUNT_IN_NAME.search(text)):
        return name, ""
    rest = re.sub(r"(?<=[(\[])[ ,;]+|[ ,;]+(?=[)\]])", "", text[: match.start()] + text[match.end() :])
    rest = " ".join(rest.replace("()", "").replace("[]", "").split())
    return (rest, next(filter(None, match.groups()))) if rest else (name, "")


def stem(name: str) -> str:
    """'Furnace' for 'Furnace 2' or 'Furnace B'. Empty if the name has no such ending."""
    match = NUMBERED.fullmatch(name)
    return match[1] if match else ""


def machines_in(cell: str, all_cells: set[str]) -> list[str]:
    """Splits 'Lathe 1 / Lathe 2', if its parts are numbered alike or each is also named alone."""
    parts = list(dict.fromkeys(LIST_MARK.split(cell)))
    stems = {fold(stem(part)) for part in parts}
    return parts if (len(stems) == 1 and all(stems)) or all_cells.issuperset(parts) else [cell]


def usable(name: str, number: int = 0) -> str:
    """A name that a column of hours can have. `number` is for a machine that has none."""
    if not name or name.isdigit():
        return f"M{name or number}"
    return f"{name} (machine)" if name.lower() in ORDER_FIELDS else name
