"""The machines' work after each phase, one panel a phase, on one time axis. A site's power is drawn below."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import Text, _, counted, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, MINUTE
from pfsoas.model.plan import Plan
from pfsoas.model.result import Phase, Result
from pfsoas.report import words
from pfsoas.report.changes import Changes
from pfsoas.report.charts.gantt.backdrop import backdrop, price_colours
from pfsoas.report.charts.gantt.bars import QUICK_BAR_COUNT, Work
from pfsoas.report.charts.gantt.colours import order_colours
from pfsoas.report.charts.gantt.old_places import outlines
from pfsoas.report.charts.gantt.panels import Panel, panels_chart
from pfsoas.report.charts.gantt.power_panel import power_panel
from pfsoas.report.charts.gantt.short_names import short_names
from pfsoas.report.charts.style import GREEN, RED, VIOLET, literal
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.money_terms import DEMAND, is_used
from pfsoas.report.plan import line_features
from pfsoas.report.plan.machine_spans import Span

MOST_DATE_LINES = 6
NAMED_BARS_A_ROW = 18
PART_HOURS = (1, 2, 4, 8, 12, 24, 48, 96, 168, 336, 672)
DATE_LINES = {
    "due": (phrase("Due"), {"color": VIOLET, "dash": "dash"}),
    "promised": (phrase("Promised"), {"color": VIOLET, "dash": "dashdot"}),
    "promise": (phrase("Later promise"), {"color": GREEN, "dash": "dot"}),
    "deadline": (phrase("Shared deadline"), {"color": RED, "dash": "solid"}),
}


def whole_span(result: Result, changes: Changes | None = None) -> int:
    """Where the time axis ends: after the last work, or after a date that orders share if it follows soon."""
    old_ends = (min(move.old.end or 0, result.case.horizon) for move in (changes.moves if changes else ()))
    work = max(HOUR, *(phase.plan.makespan for phase in result.phases), *old_ends)
    dates = [time for times in _common_dates(result.case, result.plan).values() for time in times]
    return round(1.015 * max([work, *(time for time in dates if time <= 1.5 * work)]))


def quick_span(result: Result, phases: Sequence[int], changes: Changes | None = None) -> int:
    """How far from the start these phases can be drawn with few enough bars to be legible and quick."""
    starts = np.sort(np.concatenate([result.phases[phase].plan.starts for phase in phases]))
    return whole_span(result, changes) if len(starts) <= QUICK_BAR_COUNT else max(HOUR, int(starts[QUICK_BAR_COUNT]))


def legible_parts(result: Result) -> list[Span]:
    """The final plan's work, cut into parts so short that a usual bar has room for its name."""
    plan, clock = result.plan, result.case.clock
    starts, ends = plan.starts, plan.ends
    longest = NAMED_BARS_A_ROW * np.median(ends - starts)
    length = HOUR * max(hours for hours in PART_HOURS if hours * HOUR <= max(longest, HOUR))
    first = int(starts.min()) - clock.local(starts.min()).minute * MINUTE
    parts = ((max(0, at), at + length) for at in range(first, plan.makespan, length))
    return [(start, end) for start, end in parts if ((starts < end) & (ends > start)).any()]


def shared_dates(case: Case, plan: Plan) -> dict[str, dict[int, int]]:
    """For each kind of date, the times that orders share and how many do. Too many lines would only hide the work."""

    def shared(times: list[int]) -> dict[int, int]:
        counts = {time: count for time, count in Counter(times).items() if count >= min(2, len(case.orders))}
        return counts if len(counts) <= MOST_DATE_LINES else {}

    promises = shared([o.promise(plan.slide) for o in case.orders if o.promise(plan.slide) > o.promise(0)])
    accepted = zip((case.orders[index] for index in plan.sequence), plan.completions.tolist(), strict=True)
    needed = Counter(order.promise(plan.slide) for order, end in accepted if end > order.promise(0))
    return {
        "due": shared([order.due for order in case.orders if order.promised is None]),
        "promised": shared([order.promised for order in case.orders if order.promised is not None]),
        "promise": {time: needed[time] for time in promises if needed[time]},
        "deadline": shared([order.deadline for order in case.orders]),
    }


def _common_dates(case: Case, plan: Plan) -> dict[str, dict[int, int]]:
    """The dates that at least half the orders share. A line for a few orders would be read as everyone's."""
    dates, promises = shared_dates(case, plan), Counter(order.promise(plan.slide) for order in case.orders)
    return {
        kind: {at: n for at, n in times.items() if 2 * (promises[at] if kind == "promise" else n) >= len(case.orders)}
        for kind, times in dates.items()
    }


def gantt_chart(
    result: Result,
    phases: Sequence[int],
    first: int,
    last: int,
    roomy: bool = False,
    changes: Changes | None = None,
    height: int | None = None,
) -> go.Figure:
    """The phases with these indices, from plan second `first` to `last`. For `roomy` and `height`, see `panels_chart`.

    With `changes`, the final plan is drawn over the known one. A single phase with a `height` has no title.
    """
    case, axis = result.case, TimeAxis(result.case.clock, first, last)
    colours = order_colours([(case, phase.plan) for phase in reversed(result.phases)])
    labels = short_names(order.name for order in case.orders)
    panels = []
    for index in phases:
        phase, before = result.phases[index], result.phases[index - 1] if index else None
        work = Work(case, phase, before, axis, panels=len(phases))
        old, title = [], _title(result, phase, work)
        if changes and phase is result.phases[-1]:
            work.compare_with_known(changes)
            old = [] if work.is_crowded else outlines(changes, axis)
            title = panel_title(_("The new plan"), case, phase, [])
        bars = work.traces(work.by_order_name(colours), work.by_order_name(labels))
        traces = (*backdrop(case, axis), *date_lines(case, phase, axis), *old, *bars)
        panels.append(Panel("" if height and len(phases) == 1 else title, case, traces))
    power = power_panel(case, result.plan, axis) if line_features.shows_power(case) else None
    return panels_chart(panels, axis, roomy, power, height, coloraxis=price_colours(case, whole_span(result)))


def _title(result: Result, phase: Phase, work: Work) -> str:
    changes, facts = work.changes, []
    if changes.added:
        facts.append(counted("{count} order added", "{count:,} orders added", len(changes.added)))
    if changes.dropped:
        facts.append(counted("{count} order dropped", "{count:,} orders dropped", len(changes.dropped)))
    if changes.resequenced:
        facts.append(phrase("new sequences") if result.case.allows_overtaking else phrase("new sequence"))
    elif work.before:
        moved = int(np.count_nonzero((work.moves != 0) | work.changed_machine))
        facts.append(counted("{count} operation moved", "{count:,} operations moved", moved))
    if elsewhere := int(work.changed_machine.sum()):
        facts.append(
            counted("{count} operation on another machine", "{count:,} operations on other machines", elsewhere)
        )
    name = words.with_unit(words.after_phase(phase.name), _("final plan") if phase is result.phases[-1] else "")
    return panel_title(name, result.case, phase, facts)


def panel_title(name: str, case: Case, phase: Phase, more_facts: Sequence[Text]) -> str:
    facts = [
        _("net revenue {amount}", amount=words.money(phase.money.tnr, case.currency)),
        _("energy {amount}", amount=words.money(phase.money.tec, case.currency)),
    ]
    if phase.money.overdue:
        facts.insert(0, _("{time} overdue", time=words.span(phase.money.overdue)))
    if is_used(DEMAND, case):
        facts.append(_("demand charge {amount}", amount=words.money(phase.money.demand_cost, case.currency)))
    facts += map(str, more_facts)
    if phase.plan.slide:
        facts.append(_("slide of {time}", time=words.span(phase.plan.slide)))
    return f"<b>{literal(name)}</b>   {literal(' · '.join(facts))}"


def date_lines(case: Case, phase: Phase, axis: TimeAxis) -> list[go.Scatter]:
    def line(label: Text, look: dict[str, str], time: int, count: int) -> go.Scatter:
        orders = counted("{count} order", "{count:,} orders", count)
        hint = _("{label} for {orders}: {time:end}", label=label, orders=orders, time=case.clock.local(time))
        x, y = axis.at([time, time]), [-0.5, len(case.machines) - 0.5]
        return go.Scatter(
            x=x, y=y, name=str(label), mode="lines", line=look | {"width": 1.5}, hovertext=hint, hoverinfo="text"
        )

    return [
        line(*DATE_LINES[kind], time, count)
        for kind, times in _common_dates(case, phase.plan).items()
        for time, count in times.items()
        if axis.first <= time <= axis.last
    ]
