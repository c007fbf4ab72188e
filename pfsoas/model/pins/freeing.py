"""Which pins to set free after a breakdown, corrected progress or a new pin, so that a plan exists again.

First go those that are proven impossible. If no way is found to keep all the rest, the earlier ones have priority.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from pfsoas.language import Message, message
from pfsoas.model.case import Case
from pfsoas.model.pins.conflicts import clashes
from pfsoas.model.pins.known_plan import known_plan_holds
from pfsoas.model.pins.pinned_line import Pin, PinnedLine, Pins, pins_of
from pfsoas.model.pins.trial_plan import Trials
from pfsoas.model.pins.trial_power import idling_may_pass_a_limit

NO_ROOM = message("pin_no_room", "No way was found to fit the work that is not pinned around it.")


class Freed(NamedTuple):
    order: int
    machine: int
    why: Message


def pins_to_free(case: Case, keep: Collection[Pin] = ()) -> list[Freed]:
    """By start. The pins in `keep` are never listed: others give way to them, unless they are impossible anyway."""
    pins = pins_of(case)
    if not pins or known_plan_holds(case):
        return []
    wishes = _possible(case, {pin: start for pin, start in pins.items() if pin in keep})
    others = {pin: start for pin, start in pins.items() if pin not in keep}
    line = PinnedLine(case, {pin: pins[pin] for pin in pins if pin in wishes or pin in others}, shortcuts=True)
    freed = dict(_proven(line, wishes))
    # A pin that is moved takes the rest of its order along, before other orders have to give way.
    moved = {order for order, _ in wishes}
    rest = sorted((pin for pin in others if pin not in freed), key=lambda pin: pin[0] in moved)
    freed |= _without_room(line, Trials(case, pins), wishes, rest)
    return [Freed(*pin, freed[pin]) for pin in pins if pin in freed]


def _possible(case: Case, pins: Pins) -> Pins:
    line = PinnedLine(case, pins, shortcuts=True)
    for clash in clashes(line):
        if clash.pins:
            line.free(clash.pins[0])
    return line.pins


def _proven(line: PinnedLine, wishes: Pins) -> Iterator[tuple[Pin, Message]]:
    moved = {order for order, _ in wishes}
    for clash in clashes(line):
        if choice := [pin for pin in clash.pins if pin not in wishes]:
            pin = min(choice, key=lambda pin: pin[0] not in moved)
            wished = [each for each in clash.pins if each in wishes]
            yield pin, _gives_way(line, wished) if wished and pin != clash.pins[0] else clash.reason
            line.free(pin)
        elif clash.pins:  # The trial plans will show which other pins are in its way.
            line.free(clash.pins[0])


def _without_room(line: PinnedLine, trials: Trials, wishes: Pins, rest: list[Pin]) -> dict[Pin, Message]:
    """Adds `rest` to the wishes, half by half, and returns the pins that cannot be added."""
    whole = idling_may_pass_a_limit(line.case) and trials.can_keep(wishes, whole=True)
    if not (whole or trials.can_keep(wishes)):
        return {}
    kept, parts, left_out = set(wishes), [rest], list[Pin]()
    while parts:
        part = parts.pop()
        if left_out and trials.is_spent:  # All pins later than one that finds no room are then freed with it.
            left_out += part
        elif trials.can_keep({*kept, *part}, whole):
            kept.update(part)
        elif len(part) > 1:
            parts += [part[len(part) // 2 :], part[: len(part) // 2]]
        else:
            left_out += part
    is_for_wishes = left_out and wishes and trials.can_keep(set(rest), whole)
    return dict.fromkeys(left_out, _gives_way(line, wishes) if is_for_wishes else NO_ROOM)


def _gives_way(line: PinnedLine, wishes: Collection[Pin]) -> Message:
    return message("pin_gives_way", "It gives way to another pin: {pins}.", pins=line.listed(wishes))
