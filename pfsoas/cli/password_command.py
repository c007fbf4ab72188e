"""`pfsoas password`: sets or removes the dashboard's passwords."""

from __future__ import annotations

import argparse
import getpass
import sys

from pfsoas.access import passwords
from pfsoas.access.passwords import Hashed, Role
from pfsoas.cli import interrupts
from pfsoas.errors import Fault, InputError
from pfsoas.language import _, message, phrase


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_password)
    hint = "the shop floor's password, which shows only the confirmed plan; default: the planners'"
    parser.add_argument("--read-only", action="store_true", help=hint)
    how = parser.add_mutually_exclusive_group().add_argument
    how("--stdin", action="store_true", help="read it from the first line of standard input, instead of asking")
    how("--remove", action="store_true", help="remove it; removing the planners' password removes both")


def _password(arguments: argparse.Namespace) -> int:
    role = Role.SHOP_FLOOR if arguments.read_only else Role.PLANNER
    try:
        hashes, was_damaged = passwords.read(), False
    except passwords.DamagedFile:
        if role is not Role.PLANNER:
            raise
        hashes, was_damaged = {}, True
    if arguments.remove:
        _remove(hashes, role, was_damaged)
        return 0
    if role is Role.SHOP_FLOOR and not hashes:
        problem = message("no_planners_password", "The planners have no password yet, so anyone can change everything.")
        raise InputError(Fault(problem, phrase("Set theirs first, with the command: pfsoas password")))
    passwords.write(passwords.with_password(hashes, role, _piped() if arguments.stdin else _typed(role)))
    print(_("The planners' password is set.") if role is Role.PLANNER else _("The read-only password is set."))
    if role in hashes:
        print(_("Everyone who used the old one is signed out."))
    if was_damaged:
        print(_("The damaged password file is replaced. If there was a read-only password, set it again."))
    print(_("Written to {folder}", folder=str(passwords.path())))
    return 0


def _remove(hashes: dict[Role, Hashed], role: Role, was_damaged: bool) -> None:
    if role not in hashes and not was_damaged:
        print(_("There is no such password in {folder}.", folder=str(passwords.path().parent)))
    elif role is Role.PLANNER:
        passwords.write({})
        print(_("There is no password now. Whoever can open the dashboard can change and delete everything."))
    else:
        passwords.write({Role.PLANNER: hashes[Role.PLANNER]})
        print(_("The read-only password is removed."))


def _piped() -> str:
    return sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")


def _typed(role: Role) -> str:
    if not sys.stdin.isatty():
        problem = message("no_terminal", "There is no terminal in which to ask for the password.")
        raise InputError(Fault(problem, phrase("Add --stdin to read it from standard input.")))
    prompt = _("New password for the planners:") if role is Role.PLANNER else _("New read-only password:")
    try:
        with interrupts.unwinding():
            first, second = getpass.getpass(f"{prompt} "), getpass.getpass(_("Type it again:") + " ")
    except EOFError:
        return ""
    if first != second:
        raise InputError(
            Fault(message("passwords_differ", "The two passwords differ."), phrase("Nothing was changed."))
        )
    return first
