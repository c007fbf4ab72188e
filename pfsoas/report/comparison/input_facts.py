"""Lists a scenario's inputs as single facts, so that two scenarios can be compared fact by fact."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from pfsoas.draft.column_kinds import MONEY_KINDS, TIMES, Column, Kind
from pfsoas.draft.columns import CASE_SETTINGS, MACHINES, ORDER_TEXTS, ORDERS, SHIFTS, TARIFF
from pfsoas.draft.weekly_hours import opening_hours, shifts_of
from pfsoas.language import Text, counted, phrase
from pfsoas.model.case import Case, Order
from pfsoas.model.clock import HOUR, Clock, DailyHours
from pfsoas.model.tariff import Pattern, Series
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared

KINDS = WHOLE_CASE, MACHINE, ORDER = "", "machine", "order"
FORMS = {WHOLE_CASE: CASE_SETTINGS, MACHINE: MACHINES, ORDER: ORDERS}
NOT_THERE = "–"
# The topics that are not columns, by key.
TOPICS: dict[str, Text] = {
    "method": phrase("Method"),
    "seed": phrase("Seed"),
    "effort": phrase("Search effort"),
    "neighbours": phrase("Neighbours"),
    "tabu_length": phrase("Tabu length"),
    "slide_step": phrase("Slide step"),
    "tariff": TARIFF.title,
    "site_load": phrase("Load of the rest of the site"),
    "solar": phrase("Solar power"),
    "demand_charge": phrase("Demand charge"),
    "paid_peak": phrase("Peak paid for anyway"),
    "power_limit": phrase("Power limit"),
    "extra_pay": phrase("Extra shift pay"),
    "route": phrase("Route"),
    "machines": MACHINES.title,
    "shifts": SHIFTS.title,
    "downtime": phrase("Downtime"),
    "changeover": phrase("Changeover"),
    "orders": ORDERS.title,
    "work": phrase("Hours of work"),
    "progress": phrase("Progress"),
    "pin": phrase("Pin"),
    "known_plan": phrase("Known plan"),
}

# Here it is a difference if only one scenario states a fact.
MAY_BE_LACKING = ("tariff", "site_load", "solar", "demand_charge", "paid_peak", "power_limit")


class Fact(NamedTuple):
    """Two facts are the same if their `value` is. One whose value is None never counts as a difference.

    A moment also has its `elapsed` seconds from the plan's start, and a time of work its machine's `speed`.
    """

    value: Hashable
    text: Text
    elapsed: int | None = None
    speed: float | None = None


class Subject(NamedTuple):
    """What a fact is about. `key` is a column's name or a key of TOPICS.

    `owner` is the name of an order or machine, as `kind` says. `detail` tells facts of one topic apart.
    """

    key: str
    kind: str = WHOLE_CASE
    owner: str = ""
    detail: Text = ""

    @property
    def topic(self) -> Text:
        return TOPICS.get(self.key) or FORMS[self.kind].columns[self.key].label


Facts = Iterator[tuple[Subject, Fact]]
THERE = Fact(True, phrase("there"))


def facts_of(scenario: Compared, zone: ZoneInfo) -> dict[Subject, Fact]:
    """Times are written for `zone`."""
    case = scenario.case
    return dict(
        (*_run(scenario), *_general(case, zone), *_plant(case, zone), *_orders(case, zone), *_running(case, zone))
    )


def unstated(subject: Subject, sheet: dict[Subject, Fact]) -> Fact:
    """What holds in a scenario that has no such fact."""
    if subject.key in ("orders", "machines"):
        return Fact(False, phrase("not there"))
    if subject.key in ("changeover", "downtime") and Subject("machines", MACHINE, subject.owner) in sheet:
        return _hours(0) if subject.key == "changeover" else Fact(False, phrase("no stop"))
    if subject.key == "pin" and Subject("progress", ORDER, subject.owner) in sheet:
        return Fact(False, phrase("not pinned"))
    if subject.key == "extra_pay" and Subject("machines", MACHINE, subject.owner) in sheet:
        return Fact("", NOT_THERE)
    return Fact("" if subject.key in MAY_BE_LACKING else None, NOT_THERE)


def _run(scenario: Compared) -> Facts:
    options = scenario.options
    yield Subject("method"), _said(words.method_term(scenario.result.method).title)
    yield Subject("seed"), _said(str(scenario.result.seed))
    yield Subject("effort"), _said(scenario.effort)
    for key, value in (("neighbours", options.neighbours), ("tabu_length", options.tabu_length)):
        yield Subject(key), _said(phrase("default") if value is None else f"{value:,}")
    yield Subject("slide_step"), _number(options.slide_step_hours, phrase("h"))


def _general(case: Case, zone: ZoneInfo) -> Facts:
    yield Subject("start"), _moment(case, 0, zone)
    yield Subject("timezone"), _said(case.clock.zone.key)
    yield from _declared(replace(case, overtaking=case.allows_overtaking), case, zone, WHOLE_CASE, "")
    yield from _over_time("tariff", case.tariff, words.price_unit(case.currency), case, zone)
    for key, power in (("site_load", case.load), ("solar", case.solar)):
        yield from _over_time(key, power, "kW", case, zone) if power else ()
    per_kw = phrase("{currency} a kW", currency=case.currency) if case.currency else phrase("a kW")
    yield from _by_hours(Subject("demand_charge"), [(row.hours, row.per_kw or None) for row in case.demand], per_kw)
    yield from _by_hours(Subject("paid_peak"), [(row.hours, row.paid_kw or None) for row in case.demand], "kW")
    yield from _by_hours(Subject("power_limit"), [(row.hours, row.limit_kw) for row in case.demand], "kW")


def _over_time(key: str, stated: Pattern | Series, unit: Text, case: Case, zone: ZoneInfo) -> Facts:
    """Prices, or power."""
    if isinstance(stated, Pattern):
        for period in stated.periods:
            yield Subject(key, detail=words.daily_hours(period.hours)), _number(period.price, unit)
        return
    starts, values = np.array(stated.starts) + int(case.clock.origin.timestamp()), stated.prices
    if key == "tariff":
        count, detail = counted("{count} price", "{count:,} prices", len(starts)), phrase("as a price series")
    else:
        mean, detail = float(np.mean(values)), phrase("as a series")
        count = counted("{count} value", "{count:,} values with a mean of {mean:,.1f}", len(starts), mean=mean)
    text = phrase(
        "{values} from {since}, {low:g} to {high:g} {unit}",
        values=count,
        since=_moment(case, stated.starts[0], zone).text,
        low=min(values),
        high=max(values),
        unit=unit,
    )
    yield Subject(key, detail=detail), Fact((starts.tobytes(), values), text)


def _by_hours(subject: Subject, rows: Sequence[tuple[DailyHours, float | None]], unit: Text) -> Facts:
    """One fact for all the amounts that are given for the same hours."""
    for hours in dict.fromkeys(hours for hours, amount in rows if amount is not None):
        facts = [_number(amount, unit) for own, amount in rows if own == hours and amount is not None]
        text = phrase("{amounts}", amounts=tuple(fact.text for fact in facts))
        yield subject._replace(detail=words.daily_hours(hours)), Fact(tuple(fact.value for fact in facts), text)


def first_other_price(cases: Sequence[Case], zone: ZoneInfo) -> Facts:
    """One fact for each case, or none. Two series may differ although their descriptions do not."""
    offsets = [cases[0].clock.seconds(case.clock.origin) for case in cases]
    edges = [case.prices.edges + offset for case, offset in zip(cases, offsets, strict=True)]
    times = np.unique(np.concatenate(edges))
    times = times[(times >= max(offsets)) & (times < min(own[-1] for own in edges))]
    prices = np.array([case.prices.at(times - offset) for case, offset in zip(cases, offsets, strict=True)])
    if len(other := np.flatnonzero(np.ptp(prices, axis=0))) and not all(isinstance(c.tariff, Pattern) for c in cases):
        when = _moment(cases[0], times[other[0]], zone).text
        subject = Subject("tariff", detail=phrase("first differs on {when}", when=when))
        for case, price in zip(cases, prices[:, other[0]].tolist(), strict=True):
            yield subject, _number(price, words.price_unit(case.currency))


def _plant(case: Case, zone: ZoneInfo) -> Facts:
    yield Subject("route"), _said(" → ".join(stage.name for stage in case.stages))
    an_hour = phrase("{currency} an hour", currency=case.currency) if case.currency else phrase("an hour")
    for machine in case.machines:
        yield Subject("machines", MACHINE, machine.name), THERE
        yield from _declared(replace(machine, stage=machine.stage_name), case, zone, MACHINE, machine.name)
        yield Subject("shifts", MACHINE, machine.name), _said(opening_hours(shifts_of(case, machine.name)))
        pay = [(shift.hours, shift.extra_per_hour or None) for shift in case.shifts_of(machine)]
        yield from _by_hours(Subject("extra_pay", MACHINE, machine.name), pay, an_hour)
        for stop in case.downtime:
            if stop.machine in ("", machine.name):
                first, last = _moment(case, stop.start, zone), _moment(case, stop.end, zone, Clock.end_label)
                when = phrase("{first} to {last}", first=first.text, last=last.text)
                yield Subject("downtime", MACHINE, machine.name, when), Fact(True, phrase("stopped"))
    for (name, *pair), seconds in case.changeovers.items():
        before, after = (family or phrase("no family") for family in pair)
        detail = phrase("from {before} to {after}", before=before, after=after)
        yield Subject("changeover", MACHINE, name, detail), _hours(seconds)


def _orders(case: Case, zone: ZoneInfo) -> Facts:
    places = [phrase("on {machine}", machine=machine.name) for machine in case.machines]
    for order, visits in zip(case.orders, case.shortest_durations[:, case.stage_of].tolist(), strict=True):
        yield Subject("orders", ORDER, order.name), THERE
        yield from _declared(order, case, zone, ORDER, order.name)
        for place, machine, seconds, visit in zip(places, case.machines, order.durations, visits, strict=True):
            text = phrase("cannot use it") if visit and not seconds else _hours(seconds).text
            yield Subject("work", ORDER, order.name, place), Fact(seconds, text, speed=machine.speed)


def _running(case: Case, zone: ZoneInfo) -> Facts:
    for name in case.finished:
        yield Subject("orders", ORDER, name), THERE
        yield Subject("progress", ORDER, name), _said(phrase("finished"))
    known = set()
    for order in case.orders:
        yield Subject("progress", ORDER, order.name), _progress(case, order, zone)
        for each in order.planned:
            machine, start = (
                case.machines[each.machine],
                None if each.start is None else _moment(case, each.start, zone),
            )
            known.add((order.name, machine.name, start and start.value))
            if each.pinned:
                place = (
                    phrase("{machine} from {start}", machine=machine.name, start=start.text) if start else machine.name
                )
                stage = phrase("in {stage}", stage=machine.stage_name)
                yield Subject("pin", ORDER, order.name, stage), Fact((machine.name, start and start.value), place)
    text = counted("{count} operation", "{count:,} operations", len(known)) if known else NOT_THERE
    yield Subject("known_plan"), Fact(frozenset(known), text)


def _progress(case: Case, order: Order, zone: ZoneInfo) -> Fact:
    if not (begun := order.begun):
        return _said(phrase("not begun"))
    machine = case.machines[begun.machine].name
    if begun.is_running:
        return _said(phrase("running on {machine}", machine=machine))
    end = _moment(case, begun.end, zone, Clock.end_label).text
    return _said(phrase("done on {machine}, {end}", machine=machine, end=end))


def _declared(holder: object, case: Case, zone: ZoneInfo, kind: str, owner: str) -> Facts:
    """A fact for each column that the order, machine or case `holder` has a field for, but for names and texts."""
    for name, column in FORMS[kind].columns.items():
        if column.model_field not in ("name", *ORDER_TEXTS) and hasattr(holder, column.model_field):
            value = getattr(holder, column.model_field)
            yield Subject(name, kind, owner), _of_column(column, value, case, zone)


def _of_column(column: Column, value: Any, case: Case, zone: ZoneInfo) -> Fact:
    if value is None or value == "":
        return Fact("", phrase("none") if column.name == "family" else phrase("not given"))
    if column.kind is Kind.TIME and not value:
        return _said(phrase("at the start"))
    if column.kind in TIMES:
        return _moment(case, value, zone, Clock.end_label if column.kind is Kind.END else Clock.label)
    if column.kind is Kind.HOURS:
        return _hours(value)
    if column.kind in (Kind.AMOUNT, *MONEY_KINDS):
        return _number(value, case.currency if column.kind in MONEY_KINDS else column.unit)
    return Fact(value, words.cell(value))


def _said(text: Text) -> Fact:
    return Fact(text, text)


def _number(value: float, unit: Text) -> Fact:
    number = f"{value:z,.12g}"
    return Fact(round(value, 10), phrase("{number} {unit}", number=number, unit=unit) if unit else number)


def _hours(seconds: int) -> Fact:
    return Fact(seconds, words.span(seconds) if seconds % 60 == 0 else f"{seconds / HOUR:.4f} h")


def _moment(case: Case, seconds: int, zone: ZoneInfo, label: Callable[[Clock, int], str] = Clock.label) -> Fact:
    text = label(Clock(case.clock.origin, zone), seconds) + (f":{seconds % 60:02}" if seconds % 60 else "")
    return Fact(case.clock.origin.timestamp() + seconds, text, seconds)
