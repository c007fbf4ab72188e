"""Pins against the common sequence, on a line where orders may not overtake.

Of two orders with fixed work on one machine, the earlier is ahead on every machine. A running order is ahead of all
that still need its machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise
from typing import NamedTuple

from pfsoas.language import Message, message, phrase
from pfsoas.model.pins.machine_checks import MOVE_ONE
from pfsoas.model.pins.machine_time import Booking
from pfsoas.model.pins.pinned_line import Clash, PinnedLine
from pfsoas.model.pins.route_checks import is_hopeless, pins_to_blame
from pfsoas.model.pins.routes import Stuck, Trip, route_of

MOVE_OR_OVERTAKE = phrase("Move one of these pins, free it, or allow overtaking.")


class _Ahead(NamedTuple):
    """Fixed work that puts its order ahead of another, with the other's pinned work on that machine, if it has any."""

    theirs: Booking
    own: Booking | None


def against_the_sequence(line: PinnedLine) -> Iterator[Clash]:
    while not line.case.allows_overtaking:
        ahead = {order: _ahead_of(line, order) for order in [*line.running, *line.pinned_orders()]}
        try:
            sequence = list(TopologicalSorter(ahead).static_order())
        except CycleError as error:
            links = [(ahead[later][earlier], later) for earlier, later in pairwise(error.args[1])]
            pins = line.pins_among(booking for link, _ in links for booking in link)
            yield Clash(pins, _circle(line, links), MOVE_OR_OVERTAKE)
        else:
            yield from _held_up(line, sequence)
            return


def _ahead_of(line: PinnedLine, order: int) -> dict[int, _Ahead]:
    """The orders directly ahead of it."""
    ahead: dict[int, _Ahead] = {}
    for at, machine in enumerate(line.machines):
        own = line.booked.get((order, at))
        theirs = machine.before(own.start) if own else line.bare[at].before(line.case.horizon)
        if theirs and theirs.order != order and line.case.orders[order].durations[at]:
            ahead.setdefault(theirs.order, _Ahead(theirs, own))
    return ahead


def _circle(line: PinnedLine, links: list[tuple[_Ahead, int]]) -> Message:
    parts = []
    for at, group in groupby(links, lambda link: link[0].theirs.machine):
        run = list(group)
        names = line.names(run[0][0].theirs.order, at)
        parts.append(
            phrase("{order} is ahead of {other} on {machine}", other=line.case.orders[run[-1][1]].name, **names)
        )
    return message("pin_sequence", "Orders may not overtake, but {circle}.", circle=tuple(parts))


def _held_up(line: PinnedLine, sequence: list[int]) -> Iterator[Clash]:
    """Takes the orders in sequence, each as early as it can go behind those that are certainly ahead of it."""
    last_work: dict[int, dict[int, Booking]] = {}  # by order and machine: the latest of its own and of those ahead
    for order in sequence:
        while line.pins_of(order) or order in line.running:
            ahead, behind = _ahead_of(line, order), dict[int, Booking]()
            for booking in (booking for other in ahead for booking in last_work.get(other, {}).values()):
                behind[booking.machine] = max(booking, behind.get(booking.machine, booking), key=lambda each: each.end)
            trip = Trip(order, line.pins_of(order), behind)
            route = route_of(line, line.bare, trip)
            if not isinstance(route, Stuck):
                last_work[order] = behind | {booking.machine: booking for booking in route}
                break
            if not trip.fixed or is_hopeless(line, order):
                break
            own = (*pins_to_blame(line, order, route), *line.pins_among(link.own for link in ahead.values()))
            nearby = line.pins_among(link.theirs for link in ahead.values())
            yield Clash(own, _behind(line, trip, route), MOVE_ONE, nearby)


def _behind(line: PinnedLine, trip: Trip, stuck: Stuck) -> Message:
    """Names work that by itself holds the order up too long or, if there is none such, the last on its way."""
    durations, last = line.case.orders[trip.order].durations, max(stuck.machines, default=len(line.machines))
    on_the_way = [trip.behind[at] for at in sorted(trip.behind, reverse=True) if durations[at] and at <= last]
    alone = ((each, Trip(trip.order, trip.fixed, {each.machine: each})) for each in on_the_way)
    work = next((each for each, only in alone if isinstance(route_of(line, line.bare, only), Stuck)), on_the_way[0])
    return message(
        "pin_sequence",
        "{other} may not overtake {order}, which cannot be done on {machine} before {when:end}.",
        other=line.case.orders[trip.order].name,
        when=line.case.clock.local(work.end),
        **line.names(work.order, work.machine),
    )
