"""A new order that a customer asks about, checked against a case."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from numbers import Real

from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.limits import LARGEST_NUMBER
from pfsoas.model.case import LONGEST_HORIZON, Case, Order
from pfsoas.model.clock import HOUR, to_seconds

LARGEST_FACTOR = 1_000
NO_WORK = Fault(
    message("enquiry_without_work", "The order has no work."), phrase("Give its hours on at least one machine.")
)


@dataclass(frozen=True)
class Enquiry:
    """`hours` is keyed by stage, or by machine for a time of its own; other stages are skipped. A date without a
    time means the start of that day for the release, and its end for the delivery `dates`.
    """

    hours: Mapping[str, float]
    name: str = "New order"
    release: date | None = None
    energy_factor: float = 1.0
    family: str = ""
    dates: tuple[date, ...] = ()
    cost: float = 0.0  # of its material

    def order_in(self, case: Case) -> Order:
        """The enquiry as an order, without revenue, due time or deadline. Raises InputError."""
        if faults := list(self._faults(case)):
            raise InputError(faults)
        durations = tuple(
            to_seconds(self.hours[machine.name])
            if machine.name in self.hours and machine.name != machine.stage_name
            else machine.seconds_for(self.hours.get(machine.stage_name, 0))
            for machine in case.machines
        )
        if not any(durations):
            raise InputError(NO_WORK)
        release = max(0, _seconds(case, self.release, 0)) if self.release else 0
        return Order(
            self.name, 0.0, 0, 0, durations, release, 0.0, float(self.energy_factor), self.family, cost=float(self.cost)
        )

    def deliveries_in(self, case: Case) -> list[int]:
        return [_seconds(case, moment, 1) for moment in self.dates]

    def _faults(self, case: Case) -> Iterator[Fault]:
        machines = list(dict.fromkeys([*(stage.name for stage in case.stages), *(each.name for each in case.machines)]))
        if not self.name.strip() or self.name in (*case.finished, *(order.name for order in case.orders)):
            problem = message("bad_enquiry_name", "{cell:quoted} cannot be the new order's name.", cell=self.name)
            yield Fault(problem, phrase("Give it one that no other order has."))
        for machine, hours in self.hours.items():
            if machine not in machines:
                problem = message("enquiry_unknown_machine", "{cell:quoted} is not a machine.", cell=str(machine))
                yield Fault(problem, phrase("Use one of: {names}.", names=name_some(machines, 50)))
            elif not _is_within(hours, LONGEST_HORIZON / HOUR):
                problem = message(
                    "bad_enquiry_hours", "The hours on {machine} cannot be {hours}.", machine=machine, hours=str(hours)
                )
                yield Fault(problem, phrase("Use 0 or more, and less than a year."))
        if all(_is_within(hours, math.inf) and hours * HOUR < 1 for hours in self.hours.values()):
            yield NO_WORK
        if not _is_within(factor := self.energy_factor, LARGEST_FACTOR):
            problem = message("bad_enquiry_factor", "The energy factor cannot be {factor}.", factor=str(factor))
            yield Fault(problem, phrase("Use 1 for an ordinary order."))
        if not _is_within(self.cost, LARGEST_NUMBER):
            problem = message("bad_enquiry_cost", "The material cost cannot be {cost}.", cost=str(self.cost))
            yield Fault(problem, phrase("Use 0 or more."))
        yield from _date_faults(case, [*self.dates, *([] if self.release is None else [self.release])])


def _date_faults(case: Case, moments: Iterable[object]) -> Iterator[Fault]:
    last = case.clock.local(LONGEST_HORIZON).date() - timedelta(2)
    for moment in moments:
        if not isinstance(moment, date):
            problem = message("bad_enquiry_date", "{value} is not a date.", value=repr(moment))
            yield Fault(problem, phrase("Give a date or a datetime."))
        elif not date(1970, 1, 1) <= (moment.date() if isinstance(moment, datetime) else moment) <= last:
            problem = message("enquiry_date_too_far", "{value} is too far from the plan.", value=str(moment))
            yield Fault(problem, phrase("Use a date from its start up to {last}.", last=last.isoformat()))


def _is_within(value: object, most: float) -> bool:
    return isinstance(value, Real) and 0 <= float(value) <= most


def _seconds(case: Case, moment: date, days_on: int) -> int:
    exact = moment if isinstance(moment, datetime) else datetime.combine(moment + timedelta(days_on), time())
    return case.clock.seconds(exact)
