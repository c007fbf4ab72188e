"""A scenario's inputs as single facts in a planner's words, so that two scenarios can be compared fact by fact."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from pfsoas.draft.weekly_hours import day_names, opening_hours, shifts_of
from pfsoas.model.case import Case, Order
from pfsoas.model.clock import HOUR, Clock, time_of_day
from pfsoas.model.tariff import Pattern
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared

KINDS = WHOLE_CASE, MACHINE, ORDER = "", "machine", "order"
NOT_THERE = "–"


class Fact(NamedTuple):
    """Two facts are the same if their `value` is. One whose value is None says nothing, and differs from none.

    A moment also has its `elapsed` seconds from the plan's start.
    """

    value: Hashable
    text: str
    elapsed: int | None = None


class Subject(NamedTuple):
    """`owner` is the name of an order or machine, as `kind` says. `detail` tells facts of one topic apart."""

    topic: str
    kind: str = WHOLE_CASE
    owner: str = ""
    detail: str = ""


Facts = Iterator[tuple[Subject, Fact]]


def facts_of(scenario: Compared, zone: ZoneInfo) -> dict[Subject, Fact]:
    """Times are written for `zone`."""
    case = scenario.case
    return dict((*_run(scenario), *_general(case, zone), *_plant(case, zone), *_orders(case, zone)))


def unstated(subject: Subject, sheet: dict[Subject, Fact]) -> Fact:
    """What holds in a scenario that has no such fact."""
    if subject.topic in ("Orders", "Machines"):
        return Fact(False, "not there")
    if subject.topic == "Changeover" and Subject("Machines", MACHINE, subject.owner) in sheet:
        return _hours(0)
    if subject.topic == "Downtime" and Subject("Machines", MACHINE, subject.owner) in sheet:
        return Fact(False, "no stop")
    return Fact("", NOT_THERE) if subject.topic == "Tariff" else Fact(None, NOT_THERE)


def _run(scenario: Compared) -> Facts:
    options = scenario.options
    yield Subject("Method"), _said(words.method_term(scenario.result.method).title)
    yield Subject("Seed"), _said(str(scenario.result.seed))
    yield Subject("Search effort"), _said(scenario.effort)
    for topic, value in (("Neighbours", options.neighbours), ("Tabu length", options.tabu_length)):
        yield Subject(topic), _said("default" if value is None else f"{value:,}")
    yield Subject("Slide step"), _number(options.slide_step_hours, "h")


def _general(case: Case, zone: ZoneInfo) -> Facts:
    yield Subject("Start"), _moment(case, 0, zone)
    yield Subject("Time zone"), _said(case.clock.zone.key)
    yield Subject("Currency"), _said(case.currency or "not given")
    yield Subject("Due-date window"), _hours(case.max_slide)
    yield Subject("Cost of a later promise"), _number(case.slide_cost_per_hour, f"{case.currency} an hour")
    unit, tariff = words.price_unit(case.currency), case.tariff
    if isinstance(tariff, Pattern):
        for period in tariff.periods:
            hours = period.hours
            months = f"in months {' '.join(map(str, sorted(hours.months)))}" if hours.months else ""
            span = f"{time_of_day(hours.first_minute)} to {time_of_day(hours.last_minute)}"
            when = " ".join(filter(None, (day_names(hours.days) or "daily", span, months)))
            yield Subject("Tariff", detail=when), _number(period.price, unit)
    else:
        starts = np.array(tariff.starts) + int(case.clock.origin.timestamp())
        since = _moment(case, tariff.starts[0], zone).text
        text = (
            f"{words.count(len(starts), 'price')} from {since}, {min(tariff.prices):g} to {max(tariff.prices):g} {unit}"
        )
        yield Subject("Tariff", detail="as a price series"), Fact((starts.tobytes(), tariff.prices), text)


def first_other_price(cases: Sequence[Case], zone: ZoneInfo) -> Facts:
    """One fact for each case, or none. Two series may differ although their descriptions do not."""
    offsets = [cases[0].clock.seconds(case.clock.origin) for case in cases]
    edges = [case.prices.edges + offset for case, offset in zip(cases, offsets, strict=True)]
    times = np.unique(np.concatenate(edges))
    times = times[(times >= max(offsets)) & (times < min(own[-1] for own in edges))]
    prices = np.array([case.prices.at(times - offset) for case, offset in zip(cases, offsets, strict=True)])
    if len(other := np.flatnonzero(np.ptp(prices, axis=0))) and not all(isinstance(c.tariff, Pattern) for c in cases):
        subject = Subject("Tariff", detail=f"first differs on {_moment(cases[0], times[other[0]], zone).text}")
        for case, price in zip(cases, prices[:, other[0]].tolist(), strict=True):
            yield subject, _number(price, words.price_unit(case.currency))


def _plant(case: Case, zone: ZoneInfo) -> Facts:
    yield Subject("Route"), _said(" → ".join(machine.name for machine in case.machines))
    for machine in case.machines:
        facts = {
            "Machines": Fact(True, "there"),
            "Running power": _number(machine.running_kw, "kW"),
            "Idle power": _number(machine.idle_kw, "kW"),
            "Can pause": _said(words.cell(machine.can_pause)),
            "Shifts": _said(str(opening_hours(shifts_of(case, machine.name)))),
        }
        yield from ((Subject(topic, MACHINE, machine.name), fact) for topic, fact in facts.items())
        for stop in case.downtime:
            if stop.machine in ("", machine.name):
                when = (
                    f"{_moment(case, stop.start, zone).text} to {_moment(case, stop.end, zone, Clock.end_label).text}"
                )
                yield Subject("Downtime", MACHINE, machine.name, when), Fact(True, "stopped")
    for (name, *pair), seconds in case.changeovers.items():
        detail = "from " + " to ".join(family or "no family" for family in pair)
        yield Subject("Changeover", MACHINE, name, detail), _hours(seconds)


def _orders(case: Case, zone: ZoneInfo) -> Facts:
    for order in case.orders:
        yield from ((Subject(topic, ORDER, order.name), fact) for topic, fact in _order(case, order, zone).items())
        for machine, seconds in zip(case.machines, order.durations, strict=True):
            yield Subject("Hours of work", ORDER, order.name, f"on {machine.name}"), _hours(seconds)


def _order(case: Case, order: Order, zone: ZoneInfo) -> dict[str, Fact]:
    rate = order.penalty_per_hour
    return {
        "Orders": Fact(True, "there"),
        "Revenue": _number(order.revenue, case.currency),
        "Release": _moment(case, order.release, zone) if order.release else _said("at the start"),
        "Due": _moment(case, order.due, zone, Clock.end_label),
        "Deadline": _moment(case, order.deadline, zone, Clock.end_label),
        "Penalty": _said("not given") if rate is None else _number(rate, f"{case.currency} an hour"),
        "Energy factor": _number(order.energy_factor, ""),
        "Family": Fact(order.family, order.family or "none"),
        "Required": _said(words.cell(order.required)),
    }


def _said(text: str) -> Fact:
    return Fact(text, text)


def _number(value: float, unit: str) -> Fact:
    return Fact(round(value, 10), f"{value:z,.12g} {str(unit).strip()}".strip())


def _hours(seconds: int) -> Fact:
    return Fact(seconds, words.span(seconds) if seconds % 60 == 0 else f"{seconds / HOUR:.4f} h")


def _moment(case: Case, seconds: int, zone: ZoneInfo, label: Callable[[Clock, int], str] = Clock.label) -> Fact:
    text = label(Clock(case.clock.origin, zone), seconds) + (f":{seconds % 60:02}" if seconds % 60 else "")
    return Fact(case.clock.origin.timestamp() + seconds, text, seconds)
