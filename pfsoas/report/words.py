"""What methods, phases and figures are called on screen."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from pfsoas.language.dates import end_label, moment_label
from pfsoas.model.clock import HOUR, End
from pfsoas.solver.run.monitor import COMPILING


class Term(NamedTuple):
    title: str
    help: str


METHOD_TERMS = {
    "best": Term(
        "Best plan",
        "Recommended. Improves on EHTS, and says how much more any plan could earn.",
    ),
    "ehts": Term(
        "Energy-saving search (EHTS)",
        "Chooses and sequences the orders, moves work out of expensive hours, then tries a later promise.",
    ),
    "its-oar": Term(
        "Sequence only (ITS-OAR)",
        "For comparison: chooses and sequences the orders, and starts all work as early as it can.",
    ),
    "ts": Term(
        "Plain tabu search (TS)",
        "For comparison: sequences all orders, then drops those that miss their deadline.",
    ),
}
PHASE_TERMS = {
    COMPILING: Term("Compiling the solver", "This happens once after installing, and takes about a minute."),
    "search": Term("Search", "Chooses the orders and their sequence, with all work as early as it can go."),
    "shift": Term("Shift", "Moves operations into cheaper hours. The sequence and the last completion stay."),
    "slide": Term("Slide", "Promises later, within the due-date window, where that saves penalties or energy."),
    "refine": Term("Refinement", "Decides orders, sequence, waiting and promise together, to earn more."),
    "quote": Term("Quote", "Fits a quoted order into the earlier plan, with no new search."),
}
MOST_NAMES = 5


def method_term(name: str) -> Term:
    return METHOD_TERMS.get(name, Term(name, ""))


def phase_term(name: str) -> Term:
    return PHASE_TERMS.get(name, Term(name.capitalize(), ""))


def after_phase(name: str) -> str:
    return f"After the {phase_term(name).title.lower()}"


def money(amount: float, currency: str, signed: bool = False) -> str:
    return f"{amount:{'+' if signed else ''}z,.{_decimals(amount)}f} {currency}".strip()


def cents(amount: float, currency: str) -> str:
    """For amounts that the reader will add up."""
    return f"{amount:z,.2f} {currency}".strip()


def price(amount: float, currency: str) -> str:
    """Never rounded down, since a price that is quoted has to pay."""
    return cents(_rounded_up(amount, 2), currency)


def bound(tnr: float, upper_bound: float, currency: str) -> str:
    """How good a plan is known to be. Every figure is rounded up, so that the sentence stays true."""
    if upper_bound <= tnr:
        return "Optimal: no plan can earn more than this one."
    most = _rounded_up(upper_bound, _decimals(upper_bound))
    if tnr > 0:
        gap = f"{max(0.1, _rounded_up(100 * (most - tnr) / most, 1)):.1f}%"
    else:  # A share says nothing about a plan that earns nothing or loses money.
        gap = money(max(0.01, _rounded_up(most - tnr, _decimals(most - tnr))), currency)
    return f"No plan can earn more than {money(most, currency)}; this one is within {gap} of that."


def _decimals(amount: float) -> int:
    """Cents are left out of large amounts."""
    return 0 if abs(amount) >= 1000 else 2


def _rounded_up(value: float, decimals: int) -> float:
    scale = 10.0**decimals
    return math.ceil(round(value * scale, 6)) / scale  # 1.1 * 100 is a hair above 110.


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def price_unit(currency: str) -> str:
    return f"{currency}/kWh" if currency else "per kWh"


def span(seconds: int) -> str:
    """'2 h 15 min'. Seconds are shown only for less than a minute."""
    if 0 < seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(round(seconds * 60 / HOUR), 60)
    return f"{hours} h {minutes} min" if hours and minutes else f"{minutes} min" if minutes else f"{hours} h"


def count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def some(names: Sequence[str]) -> str:
    """'A, B and C', or 'A, B, C, D and 7 more'."""
    if len(names) > MOST_NAMES:
        names = [*names[: MOST_NAMES - 1], f"{len(names) - MOST_NAMES + 1:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def cell(value: object) -> str:
    """A table's value, for reading."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:z,.2f}"
    if isinstance(value, datetime):
        return end_label(value) if isinstance(value, End) else moment_label(value)
    return "" if value is None else str(value)


def width(text: str) -> int:
    """In Latin letters."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
