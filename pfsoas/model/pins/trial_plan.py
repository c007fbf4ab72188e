"""Looks for a way to keep some pins, by placing the other operations that they bind.

All other work can wait until later, as committed orders may run overdue and the rest may be rejected. The search is
greedy, so it can miss a way that exists.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from functools import cache

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.pins.machine_time import Booking
from pfsoas.model.pins.pinned_line import Pin, PinnedLine, Pins
from pfsoas.model.pins.power_checks import has_limits, is_over
from pfsoas.model.pins.routes import Stuck, Trip, route_of, steps_of
from pfsoas.model.pins.trial_power import barred_starts, demand_with

MOST_TRIES = 4  # of sequences, and of times for one order under a power limit
MOST_WORK = 20_000  # about as many operations placed. After that, each choice of pins gets only one try.


class Trials:
    """For choices among `pins`, which each suit their machine's calendar. `work` counts the effort so far."""

    def __init__(self, case: Case, pins: Pins) -> None:
        self.case, self.pins, self.work = case, pins, 0
        self._line = PinnedLine(case, pins, shortcuts=False)
        self.booking_for, self.pinned_route = cache(self._line.booking_for), cache(self._pinned_route)

    @property
    def is_spent(self) -> bool:
        return self.work > MOST_WORK

    def can_keep(self, chosen: Collection[Pin], whole: bool = False) -> bool:
        """With `whole`, all committed work is placed too."""
        pins = {pin: start for pin, start in self.pins.items() if pin in chosen}
        for as_known in (True, False):
            first: list[int] = []
            for _ in range(MOST_TRIES):
                trial = _Trial(self, pins, as_known, whole)
                stuck = trial.place_all(first)
                if stuck is None and trial.keeps_the_rules():
                    return True
                if self.is_spent:
                    return False
                if stuck is None or stuck in first:
                    break
                first.insert(0, stuck)
        return False

    def _pinned_route(self, order: int) -> list[Booking] | Stuck:
        return route_of(self._line, self._line.bare, Trip(order, self._line.pins_of(order)))


class _Trial:
    def __init__(self, trials: Trials, pins: Pins, as_known: bool, whole: bool) -> None:
        """With `as_known`, an order keeps its times from the known plan if it can. Otherwise it goes early."""
        self.trials, self.case, self.as_known, self.whole = trials, trials.case, as_known, whole
        self.line = PinnedLine(self.case, pins, shortcuts=False)
        self.behind: dict[int, Booking] = {}  # without overtaking: the last placed work on each machine
        for booking in filter(None, map(trials.booking_for, pins)):
            self.line.book(booking)
        self.demand = demand_with(self.case, self.line.machines) if has_limits(self.case) else None
        self._demand_with_route = self.demand  # with the one that `_overloads` checked last
        trials.work += len(pins) // 10

    def place_all(self, first: list[int]) -> int | None:
        """Returns an order that finds no place."""
        line, orders = self.line, self.case.orders
        bound = [at for (at, _), start in line.pins.items() if start is not None or not orders[at].is_committed]
        bound += [at for at, order in enumerate(orders) if self.whole and order.is_committed]
        running = [] if self.case.allows_overtaking else sorted(line.running, key=lambda at: -line.running[at].machine)
        waiting, unplaced = list(dict.fromkeys([*first, *running, *bound])), set(bound)
        while unplaced:
            for order in waiting:
                if (route := self._route(order)) is None:
                    return order
                if self._is_next(route):
                    break
            else:
                return waiting[0]
            waiting.remove(order)
            unplaced.discard(order)
            self._place(order, route)
        return None

    def keeps_the_rules(self) -> bool:
        """Those that pinned operations may break among themselves."""
        for machine in self.line.machines:
            for before, booking in zip([None, *machine.bookings], machine.bookings, strict=False):
                is_early = machine.open_seconds(booking.start) < machine.set_up_after(before, booking.order)
                if is_early and booking != self.line.running.get(booking.order):
                    return False
        return self.demand is None or not is_over(self.case, self.demand).any()

    def _new(self, route: list[Booking]) -> list[Booking]:
        return [booking for booking in route if (booking.order, booking.machine) not in self.line.booked]

    def _place(self, order: int, route: list[Booking]) -> None:
        for booking in (new := self._new(route)):
            self.line.book(booking)
        if new:
            self.demand = self._demand_with_route
        if not self.case.allows_overtaking:
            self.behind |= {each.machine: each for each in filter(None, [self.line.running.get(order), *route])}

    def _is_next(self, route: list[Booking]) -> bool:
        """Without overtaking, it must not pass the fixed work of an order that is still to be placed."""
        machines = self.line.machines
        passes = (machines[each.machine].before(each.start) != self.behind.get(each.machine) for each in route)
        return self.case.allows_overtaking or not any(passes)

    def _route(self, order: int) -> list[Booking] | None:
        line, pins = self.line, self.line.pins_of(order)
        steps = steps_of(line, Trip(order, pins))
        if all(pins.get(step[0]) is not None for step in steps):
            route = self.trials.pinned_route(order)
            return None if isinstance(route, Stuck) else route
        trip = Trip(order, pins, self.behind, stages=self._bound_steps(order, pins, steps))
        known = {row.machine: row.start for row in self.case.orders[order].planned if not row.pinned} | pins
        self.trials.work += len(steps)
        if self.as_known and known != pins:
            route = route_of(line, line.machines, replace(trip, fixed=known))
            if not isinstance(route, Stuck) and self._is_next(route) and not self._overloads(route):
                return route
        full: list[int] = []  # the intervals that it overloads although its work fits, by a warm-up or idle power
        for _ in range(MOST_TRIES):
            if isinstance(route := route_of(line, line.machines, trip), Stuck):
                return None
            if not (self.demand and self._is_next(route) and (overloads := self._overloads(route))):
                return route
            full += overloads if trip.barred else []
            trip = replace(trip, barred=barred_starts(self.case, order, self.demand, full))
        return None

    def _bound_steps(self, order: int, pins: dict[int, int | None], steps: list[tuple[int, ...]]) -> int | None:
        """Up to its last pinned start, and on from there for as long as a longest wait applies."""
        if self.whole or not (self.case.allows_overtaking and self.case.orders[order].is_committed):
            return None
        count = max(place + 1 for place, step in enumerate(steps) if pins.get(step[0]) is not None)
        while count < len(steps) and any(self.case.machines[at].max_wait is not None for at in steps[count]):
            count += 1
        return count

    def _overloads(self, route: list[Booking]) -> list[int]:
        """The meter's intervals that it would take over the limit."""
        if self.demand is None:
            return []
        machines = [machine.copy() for machine in self.line.machines]
        for booking in self._new(route):
            machines[booking.machine].book(booking)
        self.trials.work += 100
        self._demand_with_route = demand_with(self.case, machines)
        added = is_over(self.case, self._demand_with_route) & ~is_over(self.case, self.demand)
        return [int(interval) for interval in np.flatnonzero(added)]
