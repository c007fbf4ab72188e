"""Checks the time to which a user asks to advance a case, and the hours to freeze."""

from __future__ import annotations

from datetime import date

from pfsoas.draft import cell_parsers
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.model.clock import MINUTE, Clock


def seconds_to(time: str | float | date, clock: Clock, source: str) -> int:
    """`time` is hours from the start, or a date and time. `source` names the argument in a fault."""
    try:
        to = cell_parsers.time(time.isoformat() if isinstance(time, date) else str(time).strip(), clock)
    except cell_parsers.BadCell as error:
        raise InputError(Fault(error.problem, error.remedy, source)) from None
    if to < 0:
        times = {"time": clock.local(to), "start": clock.local(0)}
        problem = message("before_start", "{time} lies before the plan's start, {start}.", **times)
        raise InputError(Fault(problem, phrase("Give the start or a later time."), source))
    if to % MINUTE:
        problem = message("start_has_seconds", "The plan must start on a whole minute.")
        raise InputError(Fault(problem, phrase("Leave out the seconds."), source))
    return to


def seconds_frozen(hours: str | float, source: str) -> int:
    try:
        return cell_parsers.duration(str(hours).strip())
    except cell_parsers.BadCell as error:
        raise InputError(Fault(error.problem, error.remedy, source)) from None
