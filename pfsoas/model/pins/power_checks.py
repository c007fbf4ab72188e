"""Fixed work that passes a power limit, whatever else is planned."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import Flags
from pfsoas.model.pins.machine_time import Booking, MachineTime
from pfsoas.model.pins.pinned_line import Clash, Pin, PinnedLine
from pfsoas.model.plan import Plan
from pfsoas.model.power import IDLE, WARM_UP, WORK, Demand, Draws, demand_of, draws_of
from pfsoas.model.rules import HALF_A_WATT

MOVE_OR_RAISE = phrase("Move one of these pins, free it, or raise the limit.")
RAISE_OR_STOP = phrase("Raise the limit, or enter downtime for a machine that has to stop.")


def has_limits(case: Case) -> bool:
    return any(row.limit_kw is not None for row in case.demand)


def is_over(case: Case, demand: Demand) -> Flags:
    """For each of the meter's intervals."""
    return demand.is_drawing & (demand.kw > case.meter.limits + HALF_A_WATT)


def plan_of(machines: Sequence[MachineTime]) -> Plan:
    """The bookings, machine by machine, with a warm-up in every gap that has room for one."""
    rows = []
    for machine in machines:
        free, warmup = 0, machine.machine.warmup
        for booking in machine.bookings:
            rows.append((*booking, warmup is not None and booking.start - warmup >= free))
            free = booking.end
    orders, used, starts, ends, warm_ups = np.array(rows, np.int64).reshape(-1, 5).T
    return Plan(orders, used, starts, ends, 0, warm_ups.astype(bool))


def over_the_limit(line: PinnedLine) -> Iterator[Clash]:
    case = line.case
    if not has_limits(case):
        return
    plan, draws, demand = _least_power(case, line.bare)
    is_lost = is_over(case, demand)  # No pin can help in these intervals.
    if is_lost.any():
        yield _clash(line, plan, draws, demand, int(is_lost.argmax()))
    while True:
        plan, draws, demand = _least_power(case, line.machines)
        over = np.flatnonzero(is_over(case, demand) & ~is_lost)
        if not len(over) or not (clash := _clash(line, plan, draws, demand, int(over[0]))).pins:
            return
        yield clash


def _least_power(case: Case, machines: Sequence[MachineTime]) -> tuple[Plan, Draws, Demand]:
    """Outside the booked work, a machine may instead run another order, or stay on in place of a warm-up."""
    plan = plan_of(machines)
    draws, factor = draws_of(case, plan), min(order.energy_factor for order in case.orders)
    least_kw = np.array([min(machine.idle_kw, machine.running_kw * factor) for machine in case.machines])
    capped = np.minimum(draws.kw, least_kw[plan.machines[draws.operations]])
    draws = draws._replace(kw=np.where(draws.kinds == WORK, draws.kw, capped))
    return plan, draws, demand_of(case, draws)


def _clash(line: PinnedLine, plan: Plan, draws: Draws, demand: Demand, interval: int) -> Clash:
    case, (start, end) = line.case, line.case.meter.edges[interval : interval + 2]
    parts: dict[Booking, Message] = {}
    pins: list[Pin] = []
    for kinds in ([WORK], [IDLE, WARM_UP]):
        inside = np.isin(draws.kinds, kinds) & (draws.starts < end) & (draws.ends > start) & (draws.kw > 0)
        bookings = []
        for at, kw in zip(draws.operations[inside], draws.kw[inside].tolist(), strict=True):
            booking = Booking(*(int(column[at]) for column in (plan.orders, plan.machines, plan.starts, plan.ends)))
            names = line.names(booking.order, booking.machine)
            working = phrase("{order} on {machine} with {kw:,.1f} kW", kw=kw, **names)
            waiting = phrase("{machine} waiting for {order} with {kw:,.1f} kW", kw=kw, **names)
            parts.setdefault(booking, working if WORK in kinds else waiting)
            bookings.append(booking)
        pins += line.pins_among(bookings)
    reason = message(
        "pin_power",
        "Demand reaches at least {kw:,.1f} kW on {when}, above the limit of {limit:,.1f} kW: {work}.",
        kw=float(demand.kw[interval]),
        when=case.clock.local(max(0, start)),
        limit=float(case.meter.limits[interval]),
        work=name_some(parts.values(), most=4),
    )
    return Clash(tuple(dict.fromkeys(pins)), reason, MOVE_OR_RAISE if pins else RAISE_OR_STOP)
