"""Pins that their machine cannot keep: by themselves, or after the work before them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from pfsoas.language import Message, message, phrase
from pfsoas.model.clock import HOUR
from pfsoas.model.pins.machine_time import Booking
from pfsoas.model.pins.pinned_line import Clash, Pin, PinnedLine

LATER = phrase("Pin it later, or free it.")
ANOTHER_TIME = phrase("Pin it to another time, or free it.")
MOVE_ONE = phrase("Move one of these pins, or free it.")


def impossible_alone(line: PinnedLine) -> Iterator[Clash]:
    for pin in list(line.pins):
        if clash := _alone(line, pin):
            yield clash


def too_close(line: PinnedLine) -> Iterator[Clash]:
    """Books the pins, in the order of their starts."""
    for pin in list(line.pins):
        booking = line.booking_for(pin)
        while booking and pin in line.pins:
            before = line.machines[booking.machine].before(booking.start + 1)
            if reason := _too_soon_after(line, before, booking):
                yield Clash((pin, *line.pins_among([before])), reason, MOVE_ONE)
            else:
                line.book(booking)
                break


def _alone(line: PinnedLine, pin: Pin) -> Clash | None:
    case, start, names = line.case, line.pins[pin], line.names(*pin)
    order, machine = case.orders[pin[0]], line.bare[pin[1]]
    if not order.durations[machine.index]:
        reason = message("pin_unusable", "{order} cannot run on {machine}.", **names)
        return Clash((pin,), reason, phrase("Pin it to another machine, or free it."))
    if start is None:
        return None
    if start < 0:
        now = case.clock.local(0)
        return Clash((pin,), message("pin_past", "That time has passed: the plan starts on {now}.", now=now), LATER)
    if start < order.release:
        when = case.clock.local(order.release)
        return Clash((pin,), message("pin_release", "{order} is not released until {when}.", when=when, **names), LATER)
    if (booking := line.booking_for(pin)) is None:
        return Clash((pin,), _closed(line, pin, start), ANOTHER_TIME)
    if start < machine.warm_from:
        when = case.clock.local(machine.warm_from)
        cold = message("pin_cold", "{machine} is cold, and cannot be warm before {when}.", when=when, **names)
        return Clash((pin,), cold, LATER)
    too_soon = _too_soon_after(line, machine.before(start + 1), booking)
    return Clash((pin,), too_soon, LATER) if too_soon else None


def _closed(line: PinnedLine, pin: Pin, start: int) -> Message:
    case, machine = line.case, line.bare[pin[1]]
    name, stretch = machine.machine.name, bisect_right(machine.closes, start)
    if stretch < len(machine.opens) and start < machine.opens[stretch]:
        when = case.clock.local(machine.opens[stretch])
        if any(stop.machine in ("", name) and stop.start <= start < stop.end for stop in case.downtime):
            return message("pin_down", "{machine} is down, and works again on {when}.", machine=name, when=when)
        return message("pin_closed", "{machine} is closed until {when}.", machine=name, when=when)
    if stretch < len(machine.opens) and machine.closes[stretch] < case.horizon and not machine.machine.can_pause:
        return message(
            "pin_interrupted",
            "{machine} stops on {when:end}, before the work is done, and cannot pause it.",
            machine=name,
            when=case.clock.local(machine.closes[stretch]),
        )
    order = case.orders[pin[0]]
    if not order.is_committed:
        when = case.clock.local(order.deadline)
        return message("pin_too_late", "{order} would miss its deadline, {when:end}.", order=order.name, when=when)
    return out_of_time(line, pin[1])


def out_of_time(line: PinnedLine, machine: int) -> Message:
    return message(
        "pin_horizon",
        "{machine} cannot do the work by {when:end}, and the plan reaches no further.",
        machine=line.case.machines[machine].name,
        when=line.case.clock.local(line.case.horizon),
    )


def _too_soon_after(line: PinnedLine, before: Booking | None, booking: Booking) -> Message | None:
    case, machine = line.case, line.bare[booking.machine]
    if machine.open_seconds(booking.start) >= machine.set_up_after(before, booking.order):
        return None
    name = machine.machine.name
    if before is None:
        return message(
            "pin_changeover",
            "{machine} is set up for {family}, and the changeover takes {hours:g} h of open time.",
            machine=name,
            family=machine.machine.family,
            hours=round(case.first_changeover(booking.machine, booking.order) / HOUR, 2),
        )
    other, until = case.orders[before.order].name, case.clock.local(before.end)
    if booking.start >= before.end:
        return message(
            "pin_changeover",
            "{other} is on {machine} until {until:end}, and the changeover after it takes {hours:g} h of open time.",
            other=other,
            machine=name,
            until=until,
            hours=round(case.changeover(booking.machine, before.order, booking.order) / HOUR, 2),
        )
    if before == line.running.get(before.order):
        return message(
            "pin_busy", "{other} runs on {machine} until {until:end}.", other=other, machine=name, until=until
        )
    return message(
        "pin_busy", "{other} is pinned to {machine} until {until:end}.", other=other, machine=name, until=until
    )
