"""`pfsoas convert`: prints a user's own orders, prices or meter readings as CSV in the clean form."""

from __future__ import annotations

import argparse
import csv
import io
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from pfsoas.cli.answer_flags import add_hints, answers, show_notes
from pfsoas.draft.common_sense import doubts_about
from pfsoas.draft.tables import ORDER_FIELDS, Table
from pfsoas.errors import Fault, InputError
from pfsoas.export.plan_files import write_files
from pfsoas.language import Message, message, phrase
from pfsoas.readers.any_files import machine_flag_notes, row_flag_notes, unknown_columns
from pfsoas.readers.files_on_disk import open_file
from pfsoas.readers.orders import read_orders
from pfsoas.readers.prices import read_price_files
from pfsoas.readers.questions import Hints, Reading, without_needless_questions
from pfsoas.readers.sheets import read_filled_sheets
from pfsoas.readers.site import read_site

FOR_ROWS = ("closed_orders", "hidden_rows", "struck_rows")
FOR_ALL = ("select", "dates", "decimal", "encoding", "column")


def add_arguments(parser: argparse.ArgumentParser) -> list[argparse.ArgumentParser]:
    """Gives the parser of each kind of file."""
    kinds = parser.add_subparsers(required=True, metavar="KIND")

    orders = kinds.add_parser("orders", help="orders and their processing times, as orders.csv")
    orders.set_defaults(command=_orders)
    orders.add_argument("files", type=Path, nargs="+", metavar="FILE", help="the times may be in a second file")
    orders.add_argument("--machines-out", type=Path, metavar="FILE", help="also write the machines, as machines.csv")
    add_hints(orders.add_argument, ("time_unit", "layout", "machines", *FOR_ROWS, *FOR_ALL))

    tariff = kinds.add_parser("tariff", help="a price file, as tariff.csv")
    tariff.set_defaults(command=_tariff)
    tariff.add_argument("files", type=Path, nargs="+", metavar="FILE", help="several files join into one series")
    add_hints(tariff.add_argument, ("timezone", "unit", "file_timezone", *FOR_ALL), needed="timezone")

    site = kinds.add_parser("site", help="a meter or solar file, as site.csv")
    site.set_defaults(command=_site)
    site.add_argument("file", type=Path, metavar="FILE")
    add_hints(site.add_argument, ("timezone", "power_unit", "counter", "file_timezone", *FOR_ALL), needed="timezone")
    return [orders, tariff, site]


def _orders(arguments: argparse.Namespace) -> int:
    hints = Hints(**answers(arguments))
    sheets = [sheet for path in arguments.files for sheet in read_filled_sheets(*open_file(path), hints.encoding)]
    reading = without_needless_questions(partial(read_orders, sheets), hints)
    _check(reading, hints)
    notes = [*doubts_about(reading.table), *machine_flag_notes(reading, hints), *row_flag_notes(reading, hints)]
    if arguments.machines_out:
        _write_machines(reading, arguments.machines_out, arguments.files)
    elif reading.machines:
        notes.append(
            message(
                "use_flag",
                "These orders need their table of machines, which is not printed. Write it with {flag} machines.csv.",
                flag="--machines-out",
            )
        )
    return _print(reading, notes)


def _write_machines(reading: Reading, path: Path, inputs: Sequence[Path]) -> None:
    """With a column for the power even if it is empty, since the clean form needs one."""
    if path.exists() and any(map(path.samefile, inputs)):
        problem = message("would_overwrite_input", "This is one of the files that are read.")
        raise InputError(Fault(problem, phrase("Write the machines to another file."), str(path)))
    names = [name for name in reading.table.columns if name not in ORDER_FIELDS]
    table = reading.machines or Table.of(["machine"], ([name] for name in names))
    text = _csv(table.with_column("running_kw", table.column("running_kw")))
    write_files({path.name: text.encode()}, path.parent)


def _site(arguments: argparse.Namespace) -> int:
    hints = Hints(**answers(arguments))
    reading = read_site(*open_file(arguments.file), hints)
    _check(reading, hints)
    return _print(reading)


def _tariff(arguments: argparse.Namespace) -> int:
    hints = Hints(**answers(arguments))
    reading = read_price_files(dict.fromkeys(map(open_file, arguments.files), hints))
    _check(reading, hints)
    unprinted = message("demand_not_printed", "The demand charges are not printed. Give this file itself to solve.")
    return _print(reading, [unprinted] if reading.demand else [])


def _check(reading: Reading, hints: Hints) -> None:
    if faults := [*unknown_columns(hints, [reading]), *reading.faults]:
        raise InputError(faults)


def _csv(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([table.columns, *table.rows])
    return text.getvalue()


def _print(reading: Reading, notes: Sequence[Message] = ()) -> int:
    currency = message("money_currency", "The money is in {currency}.", currency=reading.currency)
    show_notes([*reading.notes, *notes, *[currency] * bool(reading.currency)])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # The clean form is UTF-8, whatever the console uses.
    sys.stdout.write(_csv(reading.table))
    sys.stdout.flush()
    return 0
