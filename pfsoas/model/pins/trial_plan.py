"""Looks for a way to keep some pins, by placing the other operations that they bind.

All other work can wait until later, as committed orders may run overdue and the rest may be rejected. The search is
greedy, so it can miss a way that exists.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, runs
from pfsoas.model.pins.machine_time import Booking, MachineTime
from pfsoas.model.pins.pinned_line import PinnedLine, Pins
from pfsoas.model.pins.power_checks import has_limits, is_over, plan_of
from pfsoas.model.pins.routes import Stuck, Trip, route_of, steps_of
from pfsoas.model.power import Demand, demand_of, draws_of

MOST_TRIES = 4  # of sequences, and of times for one order under a power limit


def idling_may_pass_a_limit(case: Case) -> bool:
    """If so, other work cannot always wait: a machine without a warm-up stays on until its last operation."""
    idle_kw = sum(machine.idle_kw for machine in case.machines if machine.warmup is None)
    return bool(idle_kw and has_limits(case) and (case.meter.own_demand + idle_kw > case.meter.limits).any())


def can_keep(case: Case, pins: Pins, whole: bool = False) -> bool:
    """The pins must each suit their machine's calendar. With `whole`, all committed work is placed too."""
    for as_known in (True, False):
        first: list[int] = []
        for _ in range(MOST_TRIES):
            trial = _Trial(case, pins, as_known, whole)
            if (stuck := trial.place_all(first)) is None:
                if not trial.overloads(trial.line.machines).any():
                    return True
                break
            if first[:1] == [stuck]:
                break
            first.insert(0, stuck)
    return False


class _Trial:
    def __init__(self, case: Case, pins: Pins, as_known: bool, whole: bool) -> None:
        """With `as_known`, an order keeps its times from the known plan if it can. Otherwise it goes early."""
        self.case, self.as_known, self.whole = case, as_known, whole
        self.line = PinnedLine(case, pins, shortcuts=False)
        self.behind: dict[int, Booking] = {}  # without overtaking: the last placed work on each machine
        for booking in filter(None, map(self.line.booking_for, pins)):
            self.line.book(booking)

    def place_all(self, first: list[int]) -> int | None:
        """Returns an order that finds no place."""
        line, orders = self.line, self.case.orders
        bound = [
            order for (order, _), start in line.pins.items() if start is not None or not orders[order].is_committed
        ]
        running = [] if self.case.allows_overtaking else sorted(line.running, key=lambda at: -line.running[at].machine)
        bound += [index for index, order in enumerate(orders) if self.whole and order.is_committed]
        waiting, unplaced = list(dict.fromkeys([*first, *running, *bound])), set(bound)
        while unplaced:
            for order in waiting:
                if (route := self._route(order)) is None:
                    return order
                if self._is_next(order, route):
                    break
            else:
                return waiting[-1]
            waiting.remove(order)
            unplaced.discard(order)
            for booking in route:
                if (order, booking.machine) not in line.booked:
                    line.book(booking)
            if not self.case.allows_overtaking:
                self.behind |= {each.machine: each for each in filter(None, [line.running.get(order), *route])}
        return None

    def _is_next(self, order: int, route: list[Booking]) -> bool:
        """Without overtaking, it must not pass the fixed work of an order that is still to be placed."""
        machines = self.line.machines
        passes = (machines[each.machine].before(each.start) != self.behind.get(each.machine) for each in route)
        return self.case.allows_overtaking or not any(passes)

    def _route(self, order: int) -> list[Booking] | None:
        pins = self.line.pins_of(order)
        trip = Trip(order, pins, self.behind, stages=self._bound_steps(Trip(order, pins)))
        known = {row.machine: row.start for row in self.case.orders[order].planned if not row.pinned} | pins
        if self.as_known and known != pins:
            route = route_of(self.line, self.line.machines, replace(trip, fixed=known))
            if not isinstance(route, Stuck) and self._is_next(order, route) and not self._added_overloads(route).any():
                return route
        is_full = np.zeros(0, bool)  # the intervals that it overloads even so, by a warm-up or idle power
        for _ in range(MOST_TRIES):
            if isinstance(route := route_of(self.line, self.line.machines, trip), Stuck):
                return None
            if not (added := self._added_overloads(route)).any():
                return route
            is_full = is_full | added if trip.barred else np.zeros_like(added)
            trip = replace(trip, barred={at: self._barred(order, at, is_full) for at in range(len(self.case.machines))})
        return None

    def _bound_steps(self, trip: Trip) -> int | None:
        """Up to its last pinned start, and on from there for as long as a longest wait applies."""
        if self.whole or not (self.case.allows_overtaking and self.case.orders[trip.order].is_committed):
            return None
        steps = steps_of(self.line, trip)
        count = max(place + 1 for place, step in enumerate(steps) if trip.fixed.get(step[0]) is not None)
        while count < len(steps) and any(self.case.machines[at].max_wait is not None for at in steps[count]):
            count += 1
        return count

    def _barred(self, order: int, at: int, is_full: Flags) -> list[tuple[int, int]]:
        """The starts with which it would work, or warm up, in an interval that has no room for that."""
        case, machine, meter = self.case, self.case.machines[at], self.case.meter
        kw, demand = machine.running_kw * case.orders[order].energy_factor, self._demand(self.line.machines)
        spare_kw = (meter.solar_kw - meter.load_kw).reshape(len(demand.kw), -1).min(axis=1).clip(0) * ~demand.is_drawing
        firsts, ends = (
            meter.edges[edge].tolist() for edge in runs(is_full | (demand.kw + kw - spare_kw > meter.limits))
        )
        seconds, warmup = case.orders[order].durations[at], (machine.warmup or 0) * is_full.any()
        return [(first - seconds + 1, end + int(warmup) - 1) for first, end in zip(firsts, ends, strict=True)]

    def _added_overloads(self, route: list[Booking]) -> Flags:
        new = [booking for booking in route if (booking.order, booking.machine) not in self.line.booked]
        if not (new and has_limits(self.case)):
            return np.zeros(0, bool)
        machines = [machine.copy() for machine in self.line.machines]
        for booking in new:
            machines[booking.machine].book(booking)
        over = self.overloads(machines)
        return over & ~self.overloads(self.line.machines) if over.any() else over

    def overloads(self, machines: list[MachineTime]) -> Flags:
        return is_over(self.case, self._demand(machines)) if has_limits(self.case) else np.zeros(0, bool)

    def _demand(self, machines: list[MachineTime]) -> Demand:
        """With the warm-ups that pass the limits least often: the known ones, all that fit, or only those needed."""
        case, plan = self.case, plan_of(machines)
        is_cold = np.array([not case.starts_warm(at) for at in range(len(machines))])[plan.machines]
        needed = is_cold & (np.diff(plan.machines, prepend=-1) > 0)
        known = case.known_plan.warm_ups[plan.orders, case.stage_of[plan.machines]]
        demands = []
        for wanted in (needed | known, True, needed):
            demands.append(demand_of(case, draws_of(case, replace(plan, warm_ups=plan.warm_ups & wanted))))
            if not (plan.warm_ups.any() and is_over(case, demands[-1]).any()):
                break
        return min(demands, key=lambda demand: is_over(case, demand).sum())
