"""What the meter counts while a plan runs, and what its peaks cost."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.language import _, capitalised, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, MINUTES_A_DAY, DailyHours, Flags, Floats, Ints
from pfsoas.model.plan import Plan
from pfsoas.model.power import Demand, Draws, demand_of, draws_of, readings_of
from pfsoas.model.result import Result
from pfsoas.report import words


class Profile(NamedTuple):
    """The demand is `kw[i]` from `edges[i]` to `edges[i + 1]`."""

    edges: Ints
    kw: Floats


class Peak(NamedTuple):
    kw: float
    start: int  # of its interval


def metered(case: Case, plan: Plan) -> Profile:
    """The demand in each of the meter's intervals, until the last completion."""
    count = int(case.meter.edges.searchsorted(max(1, plan.makespan)))
    return Profile(case.meter.edges[: count + 1], demand_of(case, draws_of(case, plan)).kw[:count])


def stage_means(case: Case, plan: Plan, edges: Ints) -> Floats:
    """(stages, intervals) each stage's mean power between `edges`."""
    draws = draws_of(case, plan)
    stages, means = case.stage_of[plan.machines[draws.operations]], []
    for stage in range(len(case.stages)):
        own = readings_of(case, Draws(*(column[stages == stage] for column in draws)))
        kwh = np.append(0, np.cumsum(own.line_kw * np.diff(own.edges))) / HOUR
        means.append(np.diff(np.interp(edges, own.edges, kwh)) * HOUR / np.diff(edges))
    return np.array(means)


def peak_of(case: Case, demand: Demand, covered: Flags | bool = True) -> Peak | None:
    """The first of the highest demands while the line draws power. None if it draws none in the covered intervals."""
    if not len(intervals := np.flatnonzero(demand.is_drawing & covered)):
        return None
    at = intervals[demand.kw[intervals].round(6).argmax()]
    return Peak(float(demand.kw[at]), int(case.meter.edges[at]))


def peak_kw(case: Case, plan: Plan) -> float:
    """Rounded to a tenth of a kW, so that floating-point noise is not reported as a higher peak."""
    peak = peak_of(case, demand_of(case, draws_of(case, plan)))
    return round(peak.kw, 1) if peak else 0.0


def peak_sentences(result: Result) -> list[str]:
    """For each demand charge or limit that falls into the plan's time: the peak, and what it costs."""
    case, said = result.case, []
    if not case.demand:
        return []
    meter, demand = case.meter, demand_of(case, draws_of(case, result.plan))
    rows = zip(case.demand, meter.covers, meter.paid_anyway.tolist(), result.money.demand_costs.tolist(), strict=True)
    for row, covered, paid, cost in rows:
        if not covered.any() or not (row.per_kw or row.limit_kw is not None):
            continue
        if peak := peak_of(case, demand, covered):
            when = case.clock.local(peak.start)
            text = sentences(
                _("The highest demand is {kw:,.1f} kW, on {when}.", kw=peak.kw, when=when),
                _charge(peak.kw, paid, cost, case.currency) if row.per_kw else "",
                "" if row.limit_kw is None else _("The limit is {kw:,.1f} kW.", kw=row.limit_kw),
            )
        else:
            text = sentences(_("The line draws no power."))
        is_always = row.hours == DailyHours(0, MINUTES_A_DAY)
        said.append(str(text) if is_always else _("{hours}: {text}", hours=words.daily_hours(row.hours), text=text))
    return [capitalised(text) for text in said]


def _charge(kw: float, paid: float, cost: float, currency: str) -> str:
    if not round(cost, 2):
        return _("You pay for {paid:,.1f} kW anyway, so it adds no demand charge.", paid=paid)
    return _(
        "You pay for {paid:,.1f} kW anyway, so the {added:,.1f} kW above that cost {cost}.",
        paid=paid,
        added=kw - paid,
        cost=words.cents(cost, currency),
    )
