"""Which pins to set free after a breakdown, corrected progress or a new pin, so that a plan exists again.

First go those that are proven impossible. If no way is found to keep all the rest, the earlier ones have priority.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from pfsoas.language import Message, message
from pfsoas.model.case import Case
from pfsoas.model.pins.conflicts import clashes
from pfsoas.model.pins.known_plan import known_plan_holds
from pfsoas.model.pins.pinned_line import Pin, PinnedLine, Pins, pins_of
from pfsoas.model.pins.trial_plan import can_keep, idling_may_pass_a_limit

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
    whole = idling_may_pass_a_limit(case) and can_keep(case, wishes, whole=True)

    def fit(chosen: Collection[Pin]) -> bool:
        return can_keep(case, {pin: start for pin, start in pins.items() if pin in chosen}, whole)

    if fit(kept := set(wishes)):
        for pin in _without_room(fit, kept, rest):
            is_in_the_way = wishes and fit({pin, *kept} - wishes.keys())
            freed[pin] = _gives_way(line, wishes) if is_in_the_way else NO_ROOM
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


def _without_room(fit: Callable[[set[Pin]], bool], kept: set[Pin], rest: list[Pin]) -> Iterator[Pin]:
    """Adds to `kept` as many of `rest` as it can, half by half, and yields the others."""
    if fit({*kept, *rest}):
        kept.update(rest)
    elif len(rest) == 1:
        yield rest[0]
    else:
        yield from _without_room(fit, kept, rest[: len(rest) // 2])
        yield from _without_room(fit, kept, rest[len(rest) // 2 :])


def _gives_way(line: PinnedLine, wishes: Collection[Pin]) -> Message:
    return message("pin_gives_way", "It gives way to another pin: {pins}.", pins=line.listed(wishes))
