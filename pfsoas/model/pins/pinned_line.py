"""The line with only its fixed work on it: the running operations, and the pins that still stand."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from pfsoas.language import Message, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.model.pins.machine_time import Booking, MachineTime

Pin: TypeAlias = tuple[int, int]  # order, machine
Pins: TypeAlias = Mapping[Pin, int | None]  # the start of each, or None if only the machine is fixed


class Clash(NamedTuple):
    """Why the first of `pins` cannot be kept together with the others. `nearby` pins have a part in it too."""

    pins: tuple[Pin, ...]
    reason: Message
    remedy: Message
    nearby: tuple[Pin, ...] = ()


def pins_of(case: Case) -> dict[Pin, int | None]:
    """By start, and those without one last."""
    pins = {
        (index, row.machine): row.start
        for index, order in enumerate(case.orders)
        for row in order.planned
        if row.pinned and case.shortest_durations[index, case.stage_of[row.machine]]
    }
    return dict(sorted(pins.items(), key=lambda pin: (pin[1] is None, pin[1] or 0, pin[0])))


class PinnedLine:
    """`bare` machines hold only the running operations. `machines` also hold the pins that `book` has added."""

    def __init__(self, case: Case, pins: Pins, *, shortcuts: bool) -> None:
        self.case, self.pins = case, dict(pins)
        self.bare = [MachineTime(case, index, shortcuts) for index in range(len(case.machines))]
        self.running: dict[int, Booking] = {}  # by order
        for order, machine in enumerate(case.running_on.tolist()):
            if machine >= 0:
                span = case.calendars[machine].span(0, case.orders[order].durations[machine], True)
                self.running[order] = Booking(order, machine, *(span or (0, case.horizon)))
                self.bare[machine].book(self.running[order])
        self.machines = [machine.copy() for machine in self.bare]
        self.booked: dict[Pin, Booking] = {}

    def pins_of(self, order: int) -> dict[int, int | None]:
        """The start for each machine, along the route."""
        return {at: self.pins[order, at] for at in range(len(self.machines)) if (order, at) in self.pins}

    def pinned_orders(self) -> list[int]:
        return list(dict.fromkeys(order for order, _ in self.pins))

    def booking_for(self, pin: Pin) -> Booking | None:
        """None if the pin has no start, or the calendar does not allow it."""
        (order, at), start = pin, self.pins[pin]
        if start is None:
            return None
        machine = self.machines[at]
        open_seconds = machine.open_seconds(start), machine.open_seconds(start + 1) - 1
        slot = next(machine.open_slots(*open_seconds, self.case.orders[order].durations[at]), None)
        return Booking(order, at, start, start + slot.length) if slot else None

    def book(self, booking: Booking) -> None:
        self.booked[booking.order, booking.machine] = booking
        self.machines[booking.machine].book(booking)

    def free(self, pin: Pin) -> None:
        self.pins.pop(pin, None)
        if booking := self.booked.pop(pin, None):
            self.machines[booking.machine].bookings.remove(booking)

    def pins_among(self, bookings: Iterable[Booking | None]) -> tuple[Pin, ...]:
        """Latest first."""
        pinned = {each for each in bookings if each and (each.order, each.machine) in self.pins}
        return tuple((each.order, each.machine) for each in sorted(pinned, key=lambda each: (-each.start, each)))

    def names(self, order: int, machine: int) -> dict[str, str]:
        """As arguments for a message."""
        return {"order": self.case.orders[order].name, "machine": self.case.machines[machine].name}

    def listed(self, pins: Iterable[Pin]) -> Message:
        return name_some((phrase("{order} on {machine}", **self.names(*pin)) for pin in pins), most=4)
