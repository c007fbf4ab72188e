"""One planning problem. All times are whole seconds from the plan's start."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pfsoas.language import Text
from pfsoas.model.calendar import Calendar, Downtime, Shift
from pfsoas.model.clock import DAY, HOUR, MINUTE, Clock, Ints, WallMinutes, minutes_up
from pfsoas.model.tariff import Pattern, PriceCurve, Series

LONGEST_HORIZON = 400 * DAY


@dataclass(frozen=True)
class Order:
    """`durations` has one entry for each machine of the route; 0 skips the machine."""

    name: str
    revenue: float
    due: int
    deadline: int
    durations: tuple[int, ...]
    release: int = 0
    penalty_per_hour: float | None = None
    energy_factor: float = 1.0
    family: str = ""
    required: bool = False

    @property
    def penalty_per_second(self) -> float:
        """Without a stated rate, an order finished at its deadline earns nothing."""
        if self.penalty_per_hour is None:
            return self.revenue / max(1, self.deadline - self.due)
        return self.penalty_per_hour / HOUR

    def promise(self, slide: int) -> int:
        return min(self.due + slide, self.deadline)


@dataclass(frozen=True)
class Machine:
    name: str
    running_kw: float
    idle_kw: float = 0.0
    can_pause: bool = False


@dataclass(frozen=True)
class Case:
    """Orders, plant and tariff, as `read_case` gives them. Only `notes` is public: the assumptions made in reading."""

    clock: Clock
    orders: tuple[Order, ...]
    machines: tuple[Machine, ...]
    tariff: Pattern | Series
    currency: str = ""
    max_slide: int = 0
    slide_cost_per_hour: float = 0.0
    shifts: tuple[Shift, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    changeovers: Mapping[tuple[str, str, str], int] = field(default_factory=dict)  # (machine, from, to): seconds
    assumptions: tuple[Text, ...] = ()
    known_sequence: tuple[int, ...] = ()  # all orders, in the sequence from which default deadlines were set

    def __repr__(self) -> str:
        return f"<Case: {len(self.orders)} orders on {len(self.machines)} machines from {self.clock.label(0)}>"

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.assumptions))

    @cached_property
    def horizon(self) -> int:
        """The time by which every plan ends: the last deadline, rounded up to a minute, and at most LONGEST_HORIZON."""
        last = max(order.deadline for order in self.orders)
        return min(max(1, minutes_up(last)) * MINUTE, LONGEST_HORIZON)

    @cached_property
    def durations(self) -> Ints:
        """(orders, machines)"""
        return np.array([order.durations for order in self.orders], np.int64)

    @cached_property
    def wall(self) -> WallMinutes:
        return self.clock.wall_minutes(self.horizon // MINUTE)

    @cached_property
    def prices(self) -> PriceCurve:
        return self.tariff.curve(self.clock, self.wall)

    @cached_property
    def calendars(self) -> tuple[Calendar, ...]:
        """One for each machine. Machines with the same shifts and downtime share one object."""
        shared = tuple(shift.hours for shift in self.shifts if not shift.machine)
        keys = [
            (
                tuple(shift.hours for shift in self.shifts if shift.machine == machine.name) or shared,
                tuple((stop.start, stop.end) for stop in self.downtime if stop.machine in ("", machine.name)),
            )
            for machine in self.machines
        ]
        distinct = {key: Calendar.of(*key, self.wall) for key in set(keys)}
        return tuple(distinct[key] for key in keys)

    def changeover(self, machine: int, before: int, after: int) -> int:
        """Open seconds that a machine needs between two orders, all given by index."""
        key = self.machines[machine].name, self.orders[before].family, self.orders[after].family
        return self.changeovers.get(key, 0)
