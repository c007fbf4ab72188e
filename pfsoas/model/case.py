"""One planning problem. All times are whole seconds from the plan's start."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pfsoas.language import Text
from pfsoas.model.calendar import Calendar, Downtime, Shift
from pfsoas.model.clock import DAY, HOUR, MINUTE, Clock, Ints, WallMinutes, minutes_up, to_seconds
from pfsoas.model.running_line import NOT_PLANNED, Begun, KnownPlan, Planned
from pfsoas.model.site import DEFAULT_DEMAND_MINUTES, DemandRow, Meter, SitePower
from pfsoas.model.tariff import FREE, Pattern, PriceCurve, Series

LONGEST_HORIZON = 400 * DAY


@dataclass(frozen=True)
class Order:
    """`durations` has an entry for each machine: 0 if the order cannot use it. It skips a stage that has only 0s.

    They hold only the work that remains, so they are 0 in the stages that it has finished.
    """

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
    cost: float = 0.0  # of its material
    promised: int | None = None
    begun: Begun | None = None
    planned: tuple[Planned, ...] = ()  # at most one for each stage
    # Text for people, as the user wrote it. No plan depends on it, so orders that differ only here are equal.
    product: str = field(default="", compare=False)
    quantity: str = field(default="", compare=False)
    customer: str = field(default="", compare=False)
    remarks: str = field(default="", compare=False)

    @property
    def is_committed(self) -> bool:
        """If so it is accepted, its promise does not slide, and it may run overdue."""
        return self.promised is not None or self.begun is not None

    @property
    def must_be_accepted(self) -> bool:
        return self.required or self.is_committed or any(each.pinned for each in self.planned)

    @property
    def penalty_per_second(self) -> float:
        """Without a stated rate, an order earns nothing at its deadline; or a day late, if it is due only then."""
        if self.penalty_per_hour is None:
            return self.revenue / max(1, self.deadline - self.due or DAY * self.is_committed)
        return self.penalty_per_hour / HOUR

    def promise(self, slide: int) -> int:
        if self.is_committed:
            return self.due if self.promised is None else self.promised
        return min(self.due + slide, self.deadline)


@dataclass(frozen=True)
class Machine:
    """The waits are seconds from the end of an order's previous operation to its start here."""

    name: str
    running_kw: float
    idle_kw: float = 0.0
    can_pause: bool = False
    stage: str = ""
    speed: float = 1.0
    min_wait: int = 0
    max_wait: int | None = None
    warmup: int | None = None  # seconds; None for a machine that needs none, and is never switched off between orders
    warmup_kw: float | None = None
    family: str = ""  # what it is set up for when the plan starts; if empty, its first order needs no changeover
    warm: bool = False  # whether it is on when the plan starts; see `Case.starts_warm`

    @property
    def warming_kw(self) -> float:
        return self.running_kw if self.warmup_kw is None else self.warmup_kw

    @property
    def stage_name(self) -> str:
        return self.stage or self.name

    def seconds_for(self, stage_hours: float) -> int:
        """How long it takes for work that is stated in hours for its stage."""
        return to_seconds(stage_hours / self.speed)


class Stage(NamedTuple):
    """A step of the route. An order uses one of its machines, which are given by index."""

    name: str
    machines: range


@dataclass(frozen=True)
class Case:
    """Orders, plant and tariff, as `read_case` gives them. Only `notes` is public: the assumptions made in reading."""

    clock: Clock
    orders: tuple[Order, ...]
    machines: tuple[Machine, ...]  # in the order of the route, so those of one stage stand together
    tariff: Pattern | Series
    currency: str = ""
    max_slide: int = 0
    slide_cost_per_hour: float = 0.0
    shifts: tuple[Shift, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    changeovers: Mapping[tuple[str, str, str], int] = field(default_factory=dict)  # (machine, from, to): seconds
    assumptions: tuple[Text, ...] = ()
    known_sequence: tuple[int, ...] = ()  # all orders, in the sequence from which default deadlines were set
    overtaking: bool = False  # as the user set it; see `allows_overtaking`
    load: SitePower | None = None  # of the rest of the site
    solar: SitePower | None = None
    demand: tuple[DemandRow, ...] = ()
    demand_minutes: int = DEFAULT_DEMAND_MINUTES
    feed_in_per_kwh: float = 0.0
    cost_per_move: float = 0.0
    finished: tuple[str, ...] = ()  # the names of the orders with nothing left, which are not among `orders`
    reach: int = 0  # a time by which the committed orders can be done, even if that is after all deadlines
    draft: object = field(default=None, compare=False)  # the tables it was built from, if the public API keeps them

    def __repr__(self) -> str:
        return f"<Case: {len(self.orders)} orders on {len(self.machines)} machines from {self.clock.label(0)}>"

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.assumptions))

    @cached_property
    def last_deadline(self) -> int:
        """Rounded up to a minute."""
        return minutes_up(max(order.deadline for order in self.orders)) * MINUTE

    @cached_property
    def horizon(self) -> int:
        """The time by which every plan ends: the last deadline or the `reach`, and at most LONGEST_HORIZON."""
        return min(max(MINUTE, self.last_deadline, minutes_up(self.reach) * MINUTE), LONGEST_HORIZON)

    @cached_property
    def durations(self) -> Ints:
        """(orders, machines)"""
        return np.array([order.durations for order in self.orders], np.int64)

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        groups = groupby(range(len(self.machines)), lambda index: self.machines[index].stage_name)
        members = ((name, list(indices)) for name, indices in groups)
        return tuple(Stage(name, range(indices[0], indices[-1] + 1)) for name, indices in members)

    @cached_property
    def stage_of(self) -> Ints:
        """(machines,)"""
        return np.repeat(np.arange(len(self.stages)), [len(stage.machines) for stage in self.stages])

    @property
    def has_parallel_machines(self) -> bool:
        return len(self.stages) < len(self.machines)

    @property
    def allows_overtaking(self) -> bool:
        """Whether each machine may have a sequence of its own."""
        return self.overtaking or self.has_parallel_machines

    @property
    def has_site_rules(self) -> bool:
        """Whether it has warm-ups, shift pay, demand rows or the site's own power."""
        extras = any(shift.extra_per_hour for shift in self.shifts), any(m.warmup is not None for m in self.machines)
        return any((*extras, self.demand, self.load, self.solar))

    @cached_property
    def is_running(self) -> bool:
        """Whether anything is known from before the plan: progress, promises, a known plan or a machine's state."""
        has_state = any(machine.family or (machine.warm and machine.warmup is not None) for machine in self.machines)
        return has_state or any(order.is_committed or order.planned for order in self.orders)

    @cached_property
    def running_on(self) -> Ints:
        """(orders,) the machine on which each is running when the plan starts, or NOT_PLANNED."""
        begun = (order.begun for order in self.orders)
        return np.array([each.machine if each and each.is_running else NOT_PLANNED for each in begun], np.int64)

    @cached_property
    def known_plan(self) -> KnownPlan:
        return KnownPlan.of([order.planned for order in self.orders], self.stage_of)

    def starts_warm(self, machine: int) -> bool:
        return self.machines[machine].warm or machine in self.running_on

    @cached_property
    def shortest_durations(self) -> Ints:
        """(orders, stages) on the quickest machine that the order can use; 0 where it skips the stage."""
        never = np.iinfo(np.int64).max
        firsts = [stage.machines[0] for stage in self.stages]
        return np.minimum.reduceat(np.where(self.durations > 0, self.durations, never), firsts, axis=1) % never

    @cached_property
    def wall(self) -> WallMinutes:
        return self.clock.wall_minutes(self.horizon // MINUTE)

    @cached_property
    def prices(self) -> PriceCurve:
        return self.tariff.curve(self.clock, self.wall)

    @cached_property
    def meter(self) -> Meter:
        ends = self.horizon, min(self.horizon, self.last_deadline)
        return Meter.of(self.clock, ends, self.demand_minutes, (self.load, self.solar), self.demand)

    def shifts_of(self, machine: Machine) -> tuple[Shift, ...]:
        own = tuple(shift for shift in self.shifts if shift.machine == machine.name)
        return own or tuple(shift for shift in self.shifts if not shift.machine)

    @cached_property
    def extra_pay(self) -> tuple[PriceCurve | None, ...]:
        """For each machine, what an hour of work costs extra, or None. Where shifts overlap, the dearest counts."""
        keys = [tuple(shift for shift in self.shifts_of(machine) if shift.extra_per_hour) for machine in self.machines]
        curves = {}
        for shifts in set(keys) - {()}:
            rates = np.zeros(len(self.wall.month))
            for shift in shifts:
                np.maximum(rates, shift.extra_per_hour * shift.hours.covers(self.wall), out=rates)
            curves[shifts] = PriceCurve.of_minutes(rates)
        return tuple(curves.get(key) for key in keys)

    @cached_property
    def calendars(self) -> tuple[Calendar, ...]:
        """One for each machine. Machines with the same shifts and downtime share one object."""
        keys = [
            (
                tuple(shift.hours for shift in self.shifts_of(machine)),
                tuple((stop.start, stop.end) for stop in self.downtime if stop.machine in ("", machine.name)),
            )
            for machine in self.machines
        ]
        distinct = {key: Calendar.of(*key, self.wall) for key in set(keys)}
        return tuple(distinct[key] for key in keys)

    def without_prices(self) -> Case:
        """The same rules, with power and shifts for free."""
        shifts = tuple(replace(shift, extra_per_hour=0.0) for shift in self.shifts)
        limits = tuple(replace(row, per_kw=0.0) for row in self.demand if row.limit_kw is not None)
        site = {} if limits else {"load": None, "solar": None}
        return replace(self, tariff=FREE, shifts=shifts, demand=limits, feed_in_per_kwh=0.0, **site)  # type: ignore[arg-type]

    def changeover(self, machine: int, before: int, after: int) -> int:
        """Open seconds that a machine needs between two orders, all given by index."""
        key = self.machines[machine].name, self.orders[before].family, self.orders[after].family
        return self.changeovers.get(key, 0)

    def first_changeover(self, machine: int, order: int) -> int:
        """Open seconds that a machine needs from the plan's start, if this order is its first."""
        name, family = self.machines[machine].name, self.machines[machine].family
        if not family or self.running_on[order] == machine:
            return 0
        return self.changeovers.get((name, family, self.orders[order].family), 0)
