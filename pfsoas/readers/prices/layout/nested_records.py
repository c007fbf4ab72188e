"""Finds the tables in nested data, as JSON and XML hold it. Lists with the same fields join into one table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pfsoas.draft.size_checks import check_range
from pfsoas.readers.prices.price_file_words import ABOUT_THE_FILE, AREA, HOUR, PRICE, START, is_day, is_stamp, words
from pfsoas.readers.prices.price_units import QUANTITY
from pfsoas.readers.sheets import Sheet, cell_text
from pfsoas.readers.values import is_number

Record = dict[str, Any]

DEEPEST = 20
STEP = "list "  # With a number, it heads the column of the keys at that depth.
SERIES_ROWS = 20  # Beside a longer list, a shorter one than this is a summary.
PERIODS_A_DAY = (23, 24, 25, 46, 48, 50, 92, 96, 100)
UNIT = re.compile(r"\b(units?|uom|currency)$")
ABOUT_ALL_ROWS = re.compile(rf"{UNIT.pattern}|time ?zone|{AREA.pattern}")


class Found(NamedTuple):
    """A list of records, the keys that lead to it, and the texts that stand around it."""

    path: tuple[str, ...]
    around: dict[str, str]
    records: list[Record]


def sheets_of_records(file_name: str, document: Any) -> list[Sheet]:
    """A sheet for each set of fields. Where its lists came from is in further columns, so that one can be chosen."""
    groups: dict[frozenset[str], list[Found]] = {}
    for found in _lists(document, (), {}):
        fields = frozenset(found.records[0])
        alike = (known for known in groups if len(known & fields) == min(len(known), len(fields)) > 1)
        groups.setdefault(next(alike, fields), []).append(found)
    timed = [group for group in groups.values() if _has_times(group[0].records[0])] or list(groups.values())
    sizes = [sum(len(found.records) for found in group) for group in timed]
    kept = [group for group, size in zip(timed, sizes, strict=True) if size >= min(SERIES_ROWS, max(sizes))]
    names = [" ".join(group[0].path) for group in kept] if kept[1:] else [file_name] * len(kept)
    return [_sheet(name, file_name, group) for name, group in zip(names, kept, strict=True)]


def _has_times(record: Record) -> bool:
    return any(is_day(cell_text(v)) or HOUR.search(words(k)) or START.search(words(k)) for k, v in record.items())


def _sheet(name: str, file_name: str, group: list[Found]) -> Sheet:
    is_dated = any(is_day(cell_text(value)) for value in group[0].records[0].values())
    labels = [found.around | _steps(found.path) for found in group]

    def is_needed(key: str) -> bool:
        texts = {each.get(key, "") for each in labels}
        if any(map(is_stamp, texts)):
            return not is_dated and not ABOUT_THE_FILE.search(words(key))
        says_kind = key.startswith(STEP) and any(PRICE.search(words(t)) or QUANTITY.search(words(t)) for t in texts)
        return len(texts) > 1 or says_kind or bool(ABOUT_ALL_ROWS.search(words(key)))

    needed = list(filter(is_needed, dict.fromkeys(key for each in labels for key in each)))
    flat = [
        record | {key: each.get(key) for key in needed if key not in record}
        for found, each in zip(group, labels, strict=True)
        for record in found.records
    ]
    header = list(dict.fromkeys(key for record in flat for key in record))
    check_range(file_name, len(flat) + 1, len(header))
    rows = [header, *([cell_text(record.get(key)) for key in header] for record in flat)]
    return Sheet(name, file_name, rows)


def _steps(path: tuple[str, ...]) -> dict[str, str]:
    return {f"{STEP}{depth}": key for depth, key in enumerate(path, 1)}


def _lists(node: Any, path: tuple[str, ...], around: dict[str, str]) -> Iterator[Found]:
    if len(path) > DEEPEST or not node:
        return
    if isinstance(node, list) and all(isinstance(item, list) and len(item) == 2 for item in node):
        yield Found(path, around, [{"time": time, "value": value} for time, value in node])
    elif isinstance(node, list) and all(isinstance(item, dict) for item in node):
        yield Found(path, around, [dict(_flattened(item)) for item in node])
        for number, item in enumerate(node, 1):
            if any(isinstance(value, dict | list) for value in item.values()):
                yield from _lists(item, (*path, f"entry {number}"), around)
    elif isinstance(node, dict):
        below = {key.rpartition(" ")[2]: text for key, text in _flattened(node) if UNIT.search(words(key))}
        texts = {key: text for key, text in (below | node).items() if isinstance(text, str) and not is_number(text)}
        around = around | texts
        if records := _keyed_by_time(node) or _side_by_side(node, around):
            yield Found(path, {key: text for key, text in around.items() if not is_day(key)}, records)
        for key, value in node.items():
            yield from _lists(value, (*path, key), around)


def _keyed_by_time(node: Record) -> list[Record]:
    if len(node) < 2 or not all(is_day(key) and not isinstance(value, list) for key, value in node.items()):
        return []
    return [{"time": key} | dict(_flattened(v if isinstance(v, dict) else {"value": v})) for key, v in node.items()]


def _side_by_side(node: Record, around: dict[str, str]) -> list[Record]:
    """Lists of one length. If one list has the periods of a day that is named beside it, they are numbered."""
    lists = {k: v for k, v in node.items() if isinstance(v, list) and v and not isinstance(v[0], dict | list)}
    length = max(map(len, lists.values()), default=0)
    columns = {key: values for key, values in lists.items() if len(values) == length}
    if len(columns) == 1 and length in PERIODS_A_DAY and any(is_stamp(t) and ":" not in t for t in around.values()):
        columns = {"period": list(range(1, length + 1))} | columns
    rows = zip(*columns.values(), strict=True) if len(columns) > 1 else ()
    return [dict(zip(columns, values, strict=True)) for values in rows]


def _flattened(record: Record, prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth < DEEPEST:
            yield from _flattened(value, f"{prefix}{key} ", depth + 1)
        elif not isinstance(value, dict | list):
            yield prefix + key, value
