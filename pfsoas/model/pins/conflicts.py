"""Pins that contradict each other or a rule. Each conflict is a proof that the case has no plan.

Every check leaves out whatever a plan could still choose, so a case with no conflict may have no plan all the same.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pfsoas.language import Message, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.pins.machine_checks import impossible_alone, too_close
from pfsoas.model.pins.pinned_line import Clash, Pin, PinnedLine, pins_of
from pfsoas.model.pins.power_checks import over_the_limit
from pfsoas.model.pins.route_checks import blocked_routes, impossible_routes
from pfsoas.model.pins.sequence_checks import against_the_sequence

# What one pin or one order shows by itself comes first, so that an impossible pin is not held against another.
CHECKS = impossible_alone, impossible_routes, too_close, against_the_sequence, blocked_routes, over_the_limit


class Conflict(NamedTuple):
    """`pins` are (order, machine), and `why` is about the first. There are none if running work passes a limit."""

    pins: tuple[Pin, ...]
    why: Message


def conflicts(case: Case) -> list[Conflict]:
    """No pin is the first of two conflicts."""
    line, found = PinnedLine(case, pins_of(case), shortcuts=True), []
    for clash in clashes(line):
        pins = tuple(dict.fromkeys((*clash.pins, *clash.nearby)))
        opening = _opening(line, pins[0]) if pins else phrase("The work that is running passes the power limit.")
        why = sentences(opening, clash.reason, clash.remedy)
        found.append(Conflict(pins, Message(clash.reason.code, why.template, why.arguments)))
        if pins:
            line.free(pins[0])
    return found


def clashes(line: PinnedLine) -> Iterator[Clash]:
    """The caller must free one of each clash's `pins` before it asks for the next."""
    if line.pins or line.running:
        for check in CHECKS:
            yield from check(line)


def _opening(line: PinnedLine, pin: Pin) -> Message:
    if (start := line.pins[pin]) is None:
        return phrase("{order} cannot keep its pin to {machine}.", **line.names(*pin))
    when = line.case.clock.local(start)
    return phrase("{order} cannot start on {machine} on {when}, as it is pinned.", when=when, **line.names(*pin))
