"""A planner's wish to pin or free operations, checked against the rules before anything is changed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pfsoas.draft.changes.pin_edits import Pin, pins_of, with_pin, without_pins
from pfsoas.draft.morning import frozen
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.language import Message, Text, counted, message, name_some, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.pins.conflicts import conflicts
from pfsoas.model.pins.freeing import pins_to_free


class Wish(NamedTuple):
    """The inputs as they would be, and a sentence on what differs.

    `in_the_way` are other pins that have been freed in them, and `clashes` says why.
    """

    draft: Draft
    case: Case
    what: Text
    pin: Pin | None = None  # None if pins are only freed
    in_the_way: tuple[Pin, ...] = ()
    clashes: tuple[Text, ...] = ()


class Refusal(NamedTuple):
    """The rules that a pin breaks, even with all other pins freed."""

    reasons: tuple[Text, ...]


def to_pin(draft: Draft, case: Case, pin: Pin) -> Wish | Refusal:
    if case.running_on[pin.order] in case.stages[case.stage_of[pin.machine]].machines:
        return Refusal((why_running_is_fixed(case, pin.order),))
    if pin.start is not None and pin.start < 0:
        early = message("pin_before_start", "The plan starts only on {start}.", start=case.clock.local(0))
        return Refusal((early,))
    pinned = frozen.recounted(with_pin(draft, case, pin))
    try:
        wish = Wish(pinned, build_case(pinned), phrase("Pinned: {pin}.", pin=label(case, pin)), pin)
    except InputError as error:
        return Refusal(tuple(sentences(fault.problem, fault.remedy) for fault in error.faults))
    if not (clashes := tuple(each.why for each in conflicts(wish.case))):
        return wish
    others = [each for each in pins_of(wish.case) if each != pin]
    if broken := conflicts(to_free(pinned, wish.case, others).case):
        return Refusal(tuple(each.why for each in broken))
    roomier = with_room(wish)
    return roomier._replace(clashes=clashes) if roomier and not conflicts(roomier.case) else Refusal(clashes)


def with_room(wish: Wish) -> Wish | None:
    """The same wish, with the pins freed that are in the way of its own, or all others if none stands out."""
    others = tuple(each for each in pins_of(wish.case) if each != wish.pin)
    if not wish.pin or not others:
        return None
    freed = {(each.order, each.machine) for each in pins_to_free(wish.case, [(wish.pin.order, wish.pin.machine)])}
    pins = tuple(each for each in others if (each.order, each.machine) in freed) or others
    freeing = to_free(wish.draft, wish.case, pins)
    return Wish(freeing.draft, freeing.case, sentences(wish.what, freeing.what), wish.pin, (*wish.in_the_way, *pins))


def to_free(draft: Draft, case: Case, pins: Sequence[Pin]) -> Wish:
    freed = frozen.recounted(without_pins(draft, case, pins))
    return Wish(freed, build_case(freed), _freed(case, pins))


def offer_to_free(wish: Wish) -> Message:
    return counted("Free that pin, and pin this", "Free those {count:,} pins, and pin this", len(wish.in_the_way))


def why_running_is_fixed(case: Case, order: int) -> Message:
    return message(
        "running_cannot_be_pinned",
        "{order} is already running on {machine}, so it cannot be pinned or moved: it goes on until it is done.",
        order=case.orders[order].name,
        machine=case.machines[case.running_on[order]].name,
    )


def label(case: Case, pin: Pin) -> Message:
    if pin.start is None:
        return phrase("{operation}, at any time", operation=operation(case, pin))
    return phrase("{operation}, from {start}", operation=operation(case, pin), start=case.clock.local(pin.start))


def operation(case: Case, pin: Pin) -> Message:
    return phrase("{order} on {machine}", order=case.orders[pin.order].name, machine=case.machines[pin.machine].name)


def _freed(case: Case, pins: Sequence[Pin]) -> Message:
    names = name_some((operation(case, pin) for pin in pins), 3)
    return counted("Freed: {names}.", "Freed {count:,} pins: {names}.", len(pins), names=names)
