"""Several scenarios' final plans on one time axis. They may differ in start, zone, machines, orders and currency."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from pfsoas.language import counted
from pfsoas.model.clock import HOUR, Clock, Ints
from pfsoas.report.charts.gantt.backdrop import backdrop, price_colours
from pfsoas.report.charts.gantt.bars import Work
from pfsoas.report.charts.gantt.colours import order_colours
from pfsoas.report.charts.gantt.panels import Panel, panels_chart
from pfsoas.report.charts.gantt.plan_gantt import date_lines, panel_title, whole_span
from pfsoas.report.charts.gantt.short_names import short_names
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.comparison.compared_scenario import Compared, in_one_currency, lettered
from pfsoas.report.plan.breakdowns import SequenceChanges


class ElapsedAxis(TimeAxis):
    """Reads as hours from a plan's own start."""

    def at(self, times: ArrayLike) -> list[Any]:
        return list((np.asarray(times, float) / HOUR).tolist())

    def bars(self, spans: Sequence[tuple[int, int]]) -> dict[str, Any]:
        starts, ends = np.clip(np.array(spans, np.int64).reshape(-1, 2), self.first, self.last).T
        return {"orientation": "h", "base": starts / HOUR, "x": (ends - starts) / HOUR}

    def layout(self) -> dict[str, Any]:
        return {"range": self.at([self.first, self.last]), "ticksuffix": " h", "ticks": "outside", "zeroline": False}

    def mark_clock_changes(self, figure: go.Figure) -> None:
        """Clock changes do not affect elapsed hours."""


@dataclass(frozen=True)
class Timeline:
    """The common axis, in seconds from the earliest start. If `lined_up`, every plan starts at 0."""

    scenarios: Sequence[Compared]
    lined_up: bool = False

    @property
    def clock(self) -> Clock:
        return Clock(min(each.case.clock.origin for each in self.scenarios), self.scenarios[0].case.clock.zone)

    @property
    def offsets(self) -> list[int]:
        return [0 if self.lined_up else self.clock.seconds(each.case.clock.origin) for each in self.scenarios]

    @property
    def ends(self) -> list[int]:
        return [offset + whole_span(each.result) for each, offset in zip(self.scenarios, self.offsets, strict=True)]

    @property
    def emptiness(self) -> float:
        """How many times as long as the longest plan the axis is."""
        return max(self.ends) / max(whole_span(each.result) for each in self.scenarios)

    def bar_spans(self) -> Ints:
        """Every operation's start and end, in two rows."""
        plans = zip((each.result.plan for each in self.scenarios), self.offsets, strict=True)
        return np.hstack([np.array([plan.starts, plan.ends]) + offset for plan, offset in plans])


def comparing_gantt(timeline: Timeline, first: int, last: int) -> go.Figure:
    """An order has one colour in all panels. Prices share one scale if they share a currency."""
    scenarios, kind = timeline.scenarios, ElapsedAxis if timeline.lined_up else TimeAxis
    colours = order_colours([(each.case, each.result.plan) for each in scenarios])
    labels = short_names(order.name for each in scenarios for order in each.case.orders)
    scales = _price_scales(scenarios)
    panels = []
    for place, (each, offset) in enumerate(zip(scenarios, timeline.offsets, strict=True)):
        case, phase, traces = each.case, each.result.phases[-1], []
        if last > offset:
            axis = kind(Clock(case.clock.origin, timeline.clock.zone), max(0, first - offset), last - offset)
            work, behind = Work(case, phase, None, axis, panels=len(scenarios)), backdrop(case, axis)
            work.changes = SequenceChanges(_not_in_base(each, scenarios[0]), [], resequenced=True)
            behind[0].marker.coloraxis = list(scales)[min(place, len(scales) - 1)]
            bars = work.traces(work.by_order_name(colours), work.by_order_name(labels))
            traces = [*behind, *date_lines(case, phase, axis), *bars]
        empty = go.Scatter(x=[], y=[], showlegend=False)  # Plotly draws no axis without a trace.
        panels.append(Panel(_title(lettered(scenarios)[place], each), case, traces or [empty]))
    return panels_chart(panels, kind(timeline.clock, first, last), False, None, None, **scales)


def _not_in_base(scenario: Compared, base: Compared) -> list[int]:
    """The orders that only this scenario accepts. Empty if it shares no order with the base."""
    taken, own = set(base.result.accepted), zip(scenario.result.accepted, scenario.result.plan.sequence, strict=True)
    return [] if taken.isdisjoint(scenario.result.accepted) else [int(i) for name, i in own if name not in taken]


def _price_scales(scenarios: Sequence[Compared]) -> dict[str, dict[str, Any]]:
    scales: list[dict[str, Any]] = [price_colours(each.case, whole_span(each.result)) for each in scenarios]
    if in_one_currency(scenarios):
        limits = {"cmin": min(scale["cmin"] for scale in scales), "cmax": max(scale["cmax"] for scale in scales)}
        return {"coloraxis": scales[0] | limits}
    return {f"coloraxis{place + 1 if place else ''}": s | {"showscale": False} for place, s in enumerate(scales)}


def _title(name: str, scenario: Compared) -> str:
    accepted, orders = len(scenario.result.accepted), len(scenario.case.orders)
    share = counted("{accepted:,} of {count} order", "{accepted:,} of {count:,} orders", orders, accepted=accepted)
    return panel_title(name, scenario.case, scenario.result.phases[-1], [share])
