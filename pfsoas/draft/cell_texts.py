"""Writes the model's values as cells of the clean form, which `cell_parsers.py` reads back to the second."""

from __future__ import annotations

from pfsoas.draft import cell_parsers
from pfsoas.model.clock import HOUR, Clock


def number_cell(value: float) -> str:
    return f"{value:.15g}"


def hours_cell(seconds: int) -> str:
    return number_cell(round(seconds / HOUR, 4))  # That is within a fifth of a second.


def moment_cell(clock: Clock, seconds: int) -> str:
    """A local date and time. It has an offset only in the hour that happens twice."""
    moment = clock.local(seconds)
    precision = "seconds" if moment.second else "minutes"
    plain = moment.replace(tzinfo=None).isoformat(" ", precision)
    return moment.isoformat(" ", precision) if cell_parsers.is_repeated_hour(plain, clock.zone) else plain
