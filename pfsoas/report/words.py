"""Names of methods and phases, and how amounts, durations and table cells are written for people."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from pfsoas.draft.weekly_hours import day_labels
from pfsoas.language import Message, Text, _, currency_label, in_lower_case, phrase
from pfsoas.language.dates import end_label, moment_label
from pfsoas.model.clock import HOUR, DailyHours, End, time_of_day
from pfsoas.solver.run.monitor import COMPILING


class Term(NamedTuple):
    title: Text
    help: Text


METHOD_TERMS = {
    "best": Term(
        phrase("Best plan"),
        phrase("Recommended. Earns the most, and says how close to the best possible plan it is."),
    ),
    "ehts": Term(
        phrase("Energy-saving search (EHTS)"),
        phrase(
            "Chooses and sequences the orders, moves work out of expensive hours, "
            "then tries promising later dates (the due-date slide)."
        ),
    ),
    "its-oar": Term(
        phrase("Sequence only (ITS-OAR)"),
        phrase("For comparison: chooses and sequences the orders, and starts all work as early as it can."),
    ),
    "ts": Term(
        phrase("Plain tabu search (TS)"),
        phrase("For comparison: sequences all orders, then drops those that miss their deadline."),
    ),
}
PHASE_TERMS = {
    COMPILING: Term(
        phrase("Compiling the solver"), phrase("This happens once after installing, and takes up to about a minute.")
    ),
    "search": Term(
        phrase("Search"), phrase("Chooses the orders and their sequence, with all work as early as it can go.")
    ),
    "shift": Term(
        phrase("Shift"), phrase("Moves operations into cheaper hours. The sequence and the last completion stay.")
    ),
    "slide": Term(
        phrase("Slide"),
        phrase("Promises later than due, up to the longest slide, where that saves penalties or energy."),
    ),
    "refine": Term(phrase("Refinement"), phrase("Decides orders, sequence, waiting and slide together, to earn more.")),
    "quote": Term(phrase("Quote"), phrase("Fits a quoted order into the earlier plan, with no new search.")),
}
# To a planner, a bare 'shift' is working hours.
AFTER_PHASE = {
    "shift": phrase("After the shift to cheaper hours"),
    "slide": phrase("After the slide to later promises"),
}
MOST_NAMES = 5


def method_term(name: str) -> Term:
    return METHOD_TERMS.get(name, Term(name, ""))


def phase_term(name: str) -> Term:
    return PHASE_TERMS.get(name, Term(name.capitalize(), ""))


def after_phase(name: str) -> str:
    return str(AFTER_PHASE.get(name, "")) or _("After the {phase}", phase=in_lower_case(phase_term(name).title))


def money(amount: float, currency: str, signed: bool = False) -> str:
    return f"{amount:{'+' if signed else ''}z,.{_decimals(amount)}f} {currency_label(currency)}".strip()


def cents(amount: float, currency: str) -> str:
    """Always with two decimals, for amounts that the reader will add up."""
    return f"{amount:z,.2f} {currency_label(currency)}".strip()


def price(amount: float, currency: str) -> str:
    """Never rounded down, since a price that is quoted has to pay."""
    return cents(_rounded_up(amount, 2), currency)


def bound(tnr: float, upper_bound: float, currency: str) -> str:
    """Says how far the plan can be from the best. Every figure is rounded up, so that the sentence stays true."""
    if upper_bound <= tnr:
        return _("Optimal: no plan can earn more than this one.")
    most = _rounded_up(upper_bound, _decimals(upper_bound))
    if tnr > 0:
        gap = f"{max(0.1, _rounded_up(100 * (most - tnr) / most, 1)):.1f}%"
    else:  # A share says nothing about a plan that earns nothing or loses money.
        gap = money(max(0.01, _rounded_up(most - tnr, _decimals(most - tnr))), currency)
    return _(
        "No plan can earn more than {most}; this one is within {gap} of that.", most=money(most, currency), gap=gap
    )


def _decimals(amount: float) -> int:
    """Cents are left out of large amounts."""
    return 0 if abs(amount) >= 1000 else 2


def _rounded_up(value: float, decimals: int) -> float:
    scale = 10.0**decimals
    return math.ceil(round(value * scale, 6)) / scale  # 1.1 * 100 is a hair above 110.


def with_unit(title: Text, unit: Text) -> str:
    return _("{title} ({unit})", title=title, unit=unit) if unit else str(title)


def price_unit(currency: str) -> Text:
    return f"{currency_label(currency)}/kWh" if currency else phrase("per kWh")


def span(seconds: int) -> Message:
    """'2 h 15 min'. Seconds are shown only for less than a minute."""
    if 0 < seconds < 60:
        return phrase("{seconds} s", seconds=int(seconds))
    hours, minutes = divmod(round(seconds * 60 / HOUR), 60)
    if hours and minutes:
        return phrase("{hours} h {minutes} min", hours=hours, minutes=minutes)
    return phrase("{minutes} min", minutes=minutes) if minutes else phrase("{hours} h", hours=hours)


def daily_hours(hours: DailyHours) -> Message:
    """'Mon-Fri 08:00 to 20:00', with the months if it has any."""
    when = phrase(
        "{days} {first} to {last}",
        days=day_labels(hours.days),
        first=time_of_day(hours.first_minute),
        last=time_of_day(hours.last_minute),
    )
    months = " ".join(map(str, sorted(hours.months)))
    return phrase("{hours} in months {months}", hours=when, months=months) if months else when


def some(names: Sequence[str]) -> Text:
    """'A, B and C', or 'A, B, C, D and 7 more'."""
    if len(names) > MOST_NAMES:
        shown = tuple(names[: MOST_NAMES - 1])
        return phrase("{names} and {count:,} more", names=shown, count=len(names) - len(shown))
    return phrase("{names} and {last}", names=tuple(names[:-1]), last=names[-1]) if len(names) > 1 else names[0]


def cell(value: object) -> str:
    """A table's value as text for people."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:z,.2f}"
    if isinstance(value, datetime):
        return end_label(value) if isinstance(value, End) else moment_label(value)
    return "" if value is None else str(value)


def width(text: str) -> int:
    """How wide the text is, in Latin letters. A Chinese character counts as two."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
