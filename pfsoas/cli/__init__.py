"""The `pfsoas` command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence

from pfsoas import InputError, NoPlanError, __version__
from pfsoas.cli import advance_command, convert_command, interrupts, password_command, solve_command
from pfsoas.language.catalogues import ENGLISH, LANGUAGE, NAMES
from pfsoas.launch import EVERYWHERE, LOOPBACK, REFUSED, serve_dashboard


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A console's code page may lack an order's characters.
    arguments = _parser().parse_args(argv)
    with LANGUAGE.using(arguments.language):
        return _carry_out(arguments)


def _carry_out(arguments: argparse.Namespace) -> int:
    try:
        with interrupts.ending_at_once():
            return int(arguments.command(arguments))
    except (InputError, NoPlanError) as error:
        print(error, file=sys.stderr)
        return REFUSED
    except BrokenPipeError:  # Such as after `| head`. Discard the rest, or Python would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> argparse.ArgumentParser:
    about = "Which orders to take, in what sequence and when, under time-of-use electricity prices."
    parser = argparse.ArgumentParser(prog="pfsoas", description=about)
    parser.add_argument("--version", action="version", version=f"pfsoas {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    dashboard = commands.add_parser("dashboard", help="open the dashboard in a browser")
    dashboard.set_defaults(command=lambda given: serve_dashboard(given.host, given.port, not given.no_browser))
    dashboard.add_argument("--port", type=int, help="default: 8501, or the next free one")
    hint = f"let others in: an address of this computer, or {EVERYWHERE} for all. Set a password first."
    dashboard.add_argument("--host", default=LOOPBACK, metavar="ADDRESS", help=hint)
    dashboard.add_argument("--no-browser", action="store_true", help="only print the address")

    password_command.add_arguments(commands.add_parser("password", help="set or remove a password for the dashboard"))
    solve_command.add_arguments(
        commands.add_parser("solve", help="plan a case, or your own files, and write the schedule")
    )
    advance_command.add_arguments(
        commands.add_parser("advance", help="write a case as it stands at a later time, if its plan was followed")
    )
    kinds = convert_command.add_arguments(
        commands.add_parser("convert", help="print your own orders or prices as clean CSV")
    )
    parser.set_defaults(language=ENGLISH)
    for each in (commands.choices["solve"], commands.choices["advance"], *kinds):
        hint = "of notes, errors, the workbook and the report; default: %(default)s"
        each.add_argument("--language", choices=NAMES, default=ENGLISH, help=hint)
    return parser
