"""The flags that say how to read a file, one for each field of Hints. Also prints the readers' notes."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable
from typing import Any

from pfsoas.draft import cell_parsers
from pfsoas.language import Text, _, sentences, warnings_and_rest
from pfsoas.readers import orders, prices, site
from pfsoas.readers.questions import CHOICES


def _zone(text: str) -> str:
    try:
        return cell_parsers.zone(text).key
    except cell_parsers.BadCell as error:
        raise argparse.ArgumentTypeError(str(sentences(error.problem, error.remedy))) from None


def _column(text: str) -> tuple[str, str]:
    name, _sign, role = text.rpartition("=")
    if not name:
        raise argparse.ArgumentTypeError(_("Write it like '{text}=ignore'.", text=text))
    return name.strip(), role.strip()


HINTS: dict[str, dict[str, Any]] = {
    "time_unit": {"help": "of processing times whose header gives none"},
    "unit": {"help": "of the prices"},
    "power_unit": {"help": "of meter or solar readings: a power, or the energy in each interval"},
    "counter": {"help": "whether meter or solar readings are a running total"},
    "select": {"action": "append", "metavar": "NAME", "help": "a sheet, column or price area, by a part of its name"},
    "dates": {"help": "how to read 01/02/2026"},
    "decimal": {"help": "the decimal mark in 1.234 or 1,234"},
    "timezone": {"type": _zone, "metavar": "ZONE", "help": "the plant's, such as Europe/Berlin"},
    "file_timezone": {"metavar": "ZONE", "help": "of a series' times, if it is another and the file does not say"},
    "encoding": {"metavar": "NAME", "help": "of text files that are not Unicode, such as cp1250 or gb18030"},
    "layout": {
        "choices": orders.LAYOUTS,
        "help": "a row or a column for each order, a row for each operation, or two tables",
    },
    "machines": {
        "help": "of machines that may share a step, an order uses one that has a time for it, any one, or each in turn"
    },
    "closed_orders": {"help": "orders whose status is cancelled or finished; left out by default"},
    "hidden_rows": {"help": "orders in a workbook's hidden or filtered rows; taken by default"},
    "struck_rows": {"help": "orders in a workbook's struck-through rows; left out by default"},
    "column": {
        "action": "append",
        "type": _column,
        "metavar": "NAME=ROLE",
        "help": f"what a column holds; in orders: {', '.join(orders.ROLES)}; in prices: {', '.join(prices.ROLES)}; "
        f"in meter and solar files: {', '.join(site.ROLES)}",
    },
}


def add_hints(add: Callable[..., object], names: Iterable[str], needed: str = "") -> None:
    for name in names:
        add(f"--{name.replace('_', '-')}", required=name == needed, **{"choices": CHOICES.get(name), **HINTS[name]})


def answers(arguments: argparse.Namespace) -> dict[str, Any]:
    """The fields of Hints that were given."""
    given = {name: value for name in HINTS if (value := getattr(arguments, name, None))}
    return given | {"select": tuple(given.get("select", ())), "column": dict(given.get("column", ()))}


def show_notes(notes: Iterable[Text]) -> None:
    warnings, rest = warnings_and_rest(notes)
    for note in warnings:
        print(_("Warning: {note}", note=note), file=sys.stderr)
    for note in rest:
        print(_("Note: {note}", note=note), file=sys.stderr)
