"""Pins that their order cannot keep on its route: earlier stages, shortest and longest waits, and its deadline."""

from __future__ import annotations

from collections.abc import Iterator

from pfsoas.language import Message, message, phrase, sentences
from pfsoas.model.clock import HOUR
from pfsoas.model.pins.machine_checks import ANOTHER_TIME, MOVE_ONE, out_of_time
from pfsoas.model.pins.pinned_line import Clash, Pin, PinnedLine
from pfsoas.model.pins.routes import Stuck, Trip, route_of, steps_of


def impossible_routes(line: PinnedLine) -> Iterator[Clash]:
    """Each order by itself, with only the running operations in its way."""
    for order in line.pinned_orders():
        while pins := line.pins_of(order):
            stuck = route_of(line, line.bare, Trip(order, pins))
            if not isinstance(stuck, Stuck) or is_hopeless(line, order):
                break
            own = pins_to_blame(line, order, stuck)
            yield Clash(own, reason_for(line, order, stuck), MOVE_ONE if len(own) > 1 else ANOTHER_TIME)


def blocked_routes(line: PinnedLine) -> Iterator[Clash]:
    """Each order that must be accepted, among the other orders' pins."""
    required = [index for index, order in enumerate(line.case.orders) if order.required and not order.is_committed]
    for order in dict.fromkeys([*line.pinned_orders(), *required]):
        while line.booked and ((pins := line.pins_of(order)) or line.case.orders[order].required):
            stuck = route_of(line, line.machines, Trip(order, pins))
            if not isinstance(stuck, Stuck) or is_hopeless(line, order):
                break
            others = _pins_in_the_way(line, Trip(order, pins))
            reason = reason_for(line, order, stuck)
            in_the_way = phrase("Pinned work is in its way: {pins}.", pins=line.listed(others))
            if pins:
                yield Clash(pins_to_blame(line, order, stuck), sentences(reason, in_the_way), MOVE_ONE, others)
            else:
                name = line.case.orders[order].name
                needed = message("pin_blocks", "The required order {order} finds no room.", order=name)
                yield Clash(others, sentences(needed, reason, in_the_way), MOVE_ONE)


def is_hopeless(line: PinnedLine, order: int) -> bool:
    """Whether it must be accepted and has no way even without pins. Then they are not to blame."""
    is_needed = line.case.orders[order].required or line.case.orders[order].is_committed
    return is_needed and isinstance(route_of(line, line.bare, Trip(order, {})), Stuck)


def pins_to_blame(line: PinnedLine, order: int, stuck: Stuck) -> tuple[Pin, ...]:
    """The order's own pins: the one at which it is stuck, and those before it back to one with a start."""
    pins, blamed = line.pins_of(order), []
    for at in reversed([at for at in pins if not stuck.machines or at <= stuck.machines[-1]] or list(pins)[:1]):
        blamed.append(at)
        if pins[at] is not None and at not in stuck.machines:
            break
    return tuple((order, at) for at in sorted(blamed, key=lambda at: pins[at] is None))


def reason_for(line: PinnedLine, index: int, stuck: Stuck) -> Message:
    case, order, ready = line.case, line.case.orders[index], line.case.clock.local(stuck.ready)
    if not stuck.machines:
        return message(
            "pin_deadline",
            "{order} cannot be complete before {ready:end}, and its deadline is {deadline:end}.",
            order=order.name,
            ready=ready,
            deadline=case.clock.local(order.deadline),
        )
    at = stuck.machines[0]
    machine, start, names = case.machines[at], line.pins.get((index, at)), line.names(index, at)
    if start is not None and start < stuck.ready:
        if machine.min_wait:
            return message(
                "pin_early",
                "After its earlier stages and a wait of {hours:g} h, {order} cannot be at {machine} before {ready}.",
                hours=round(machine.min_wait / HOUR, 2),
                ready=ready,
                **names,
            )
        return message(
            "pin_early",
            "After its earlier stages, {order} cannot be at {machine} before {ready}.",
            ready=ready,
            **names,
        )
    longest = [case.machines[each].max_wait for each in stuck.machines]
    if None in longest or stuck.machines == steps_of(line, Trip(index, line.pins_of(index)))[0]:
        return out_of_time(line, stuck.machines[longest.index(None)] if None in longest else at)
    return message(
        "pin_wait",
        "{order} would wait for {place} longer than the {hours:g} h that are allowed.",
        order=order.name,
        place=machine.name if len(longest) == 1 else machine.stage_name,
        hours=round(max(each or 0 for each in longest) / HOUR, 2),
    )


def _pins_in_the_way(line: PinnedLine, trip: Trip) -> tuple[Pin, ...]:
    """Other orders' pins that are enough to stop it. Runs of them are left out for as long as it stays stuck."""
    usable = {at for step in steps_of(line, trip) for at in step}
    needed = [each for each in line.booked.values() if each.machine in usable and each.order != trip.order]
    size = len(needed)
    while size > 1:
        size = (size + 1) // 2
        for first in reversed(range(0, len(needed), size)):
            fewer, machines = needed[:first] + needed[first + size :], [machine.copy() for machine in line.bare]
            for booking in fewer:
                machines[booking.machine].bookings.append(booking)
            if isinstance(route_of(line, machines, trip), Stuck):
                needed = fewer
    return line.pins_among(needed)
