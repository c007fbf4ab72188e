"""`pfsoas convert`: prints a user's own orders or prices as CSV in the clean form."""

from __future__ import annotations

import argparse
import csv
import io
import sys
from pathlib import Path

from pfsoas.cli.answer_flags import add_hints, answers, show_notes
from pfsoas.errors import InputError
from pfsoas.language import message
from pfsoas.readers.any_files import unknown_columns
from pfsoas.readers.files_on_disk import open_file
from pfsoas.readers.orders import read_orders
from pfsoas.readers.prices import read_prices
from pfsoas.readers.questions import Hints, Reading
from pfsoas.readers.sheets import read_sheets

FOR_BOTH = ("select", "dates", "decimal", "encoding", "column")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="KIND")

    orders = kinds.add_parser("orders", help="orders and their processing times, as orders.csv")
    orders.set_defaults(command=_orders)
    orders.add_argument("files", type=Path, nargs="+", metavar="FILE", help="the times may be in a second file")
    add_hints(orders.add_argument, ("time_unit", "layout", *FOR_BOTH))

    tariff = kinds.add_parser("tariff", help="a price file, as tariff.csv")
    tariff.set_defaults(command=_tariff)
    tariff.add_argument("file", type=Path, metavar="FILE")
    add_hints(tariff.add_argument, ("timezone", "unit", "file_timezone", *FOR_BOTH), needed="timezone")


def _orders(arguments: argparse.Namespace) -> int:
    hints = Hints(**answers(arguments))
    sheets = [sheet for path in arguments.files for sheet in read_sheets(*open_file(path), hints.encoding)]
    return _print(read_orders(sheets, hints), hints)


def _tariff(arguments: argparse.Namespace) -> int:
    hints = Hints(**answers(arguments))
    return _print(read_prices(*open_file(arguments.file), hints), hints)


def _print(reading: Reading, hints: Hints) -> int:
    if faults := [*unknown_columns(hints, [reading]), *reading.faults]:
        raise InputError(faults)
    currency = message("money_currency", "The money is in {currency}.", currency=reading.currency)
    show_notes([*reading.notes, currency] if reading.currency else reading.notes)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # The clean form is UTF-8, whatever the console uses.
    csv.writer(sys.stdout, lineterminator="\n").writerows([reading.table.columns, *reading.table.rows])
    sys.stdout.flush()
    return 0
