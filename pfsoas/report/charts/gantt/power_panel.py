"""The panel under a Gantt chart: the site's load with each stage on top, against the limit and the peak paid for.

All values are means over the meter's intervals, since those are what limits and charges count. The stack starts
as far below zero as the sun provides, so that its top is what the meter reads.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.model.clock import Floats
from pfsoas.model.plan import Plan
from pfsoas.model.power import demand_of, draws_of
from pfsoas.model.tariff import Series
from pfsoas.report.charts.style import GREY, RED, literal, short
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.power_profile import peak_of, stage_means

# Dark and light by turns, so that neighbours differ in print too. No blue, which the bars above have.
# A longer route is drawn as one area.
STAGE_COLOURS = ("#7465BE", "#C6BCEE", "#23867D", "#9AD8CC", "#A8527F", "#E9B7D1", "#6B7A2A", "#C5D18A")
LOAD_COLOUR, SOLAR_COLOUR, SPARE_COLOUR, INK = "rgba(134,142,153,0.45)", "#E5B422", "rgba(242,201,76,0.6)", "#1F2630"
PAID_COLOUR = "#E8710A"
MOST_HINTS = 3000


class PowerPanel(NamedTuple):
    title: str
    traces: list[go.Scatter | go.Bar]
    kw_range: tuple[float, float]


def power_panel(case: Case, plan: Plan, axis: TimeAxis) -> PowerPanel:
    power = _Power(case, plan, axis)
    traces = [*power.areas(), *power.repeated(), *power.lines(), *power.peaks(), *power.hints()]
    about = _("means over {minutes} minutes, as the meter counts", minutes=case.demand_minutes)
    if case.solar:
        about = _("{means}. Power above zero is bought, and power below zero is solar.", means=about)
    return PowerPanel(f"<b>{literal(_('Power of the final plan'))}</b>   {literal(about)}", traces, power.kw_range)


class _Power:
    """Its arrays have an entry for each interval in view."""

    def __init__(self, case: Case, plan: Plan, axis: TimeAxis) -> None:
        self.case, self.axis, meter = case, axis, case.meter
        count = len(meter.edges) - 1
        first = min(count - 1, int(meter.edges.searchsorted(axis.first, side="right")) - 1)
        shown = slice(first, max(first + 1, min(count, int(meter.edges.searchsorted(axis.last)))))
        self.edges = meter.edges[shown.start : shown.stop + 1]
        self.demand = demand_of(case, draws_of(case, plan))
        self.at_meter = self.demand.kw[shown]
        load, self.solar = (kw.reshape(count, -1)[shown].mean(axis=1) for kw in (meter.load_kw, meter.solar_kw))
        stages = stage_means(case, plan, self.edges)
        self.layers = [(_("Rest of the site"), load, LOAD_COLOUR)] if case.load else []
        if len(stages) <= len(STAGE_COLOURS):
            self.layers += zip((stage.name for stage in case.stages), stages, cycle(STAGE_COLOURS))
        else:
            self.layers.append((_("The line"), stages.sum(axis=0), STAGE_COLOURS[0]))
        self.limit = np.where(np.isfinite(meter.limits), meter.limits, np.nan)[shown]
        self.charged = [index for index, row in enumerate(case.demand) if row.per_kw]
        self.paid = [np.where(meter.covers[row, shown], meter.paid_anyway[row], np.nan) for row in self.charged]
        highest = float(np.nanmax([self.at_meter, self.limit, *self.paid])) or 1.0
        lowest = -1.05 * float(self.solar.max())
        self.kw_range = lowest, highest + 0.16 * (highest - lowest)  # with room for the peak's label

    def _steps(self, name: str, kw: Floats, **look: Any) -> go.Scatter:
        """Both ends of each run of equal values. NaN leaves a gap."""
        kw = kw.round(3)
        firsts = np.flatnonzero(np.diff(np.nan_to_num(kw, nan=-1), prepend=np.inf))
        times = self.edges[np.column_stack([firsts, np.append(firsts[1:], len(kw))]).ravel()]
        x, y = np.array(self.axis.at(times)), np.repeat(kw[firsts], 2)
        return go.Scatter(x=x, y=y, name=name, mode="lines", hoverinfo="skip", **look)

    def areas(self) -> Iterator[go.Scatter]:
        yield self._steps("", -self.solar, line_width=0, showlegend=False)
        tops = np.cumsum([kw for _name, kw, _colour in self.layers], axis=0) - self.solar
        for (name, _kw, colour), top in zip(self.layers, tops, strict=True):
            yield self._steps(short(name), top, fill="tonexty", fillcolor=colour, line_width=0)
        if (spare := np.minimum(0, tops[-1])).any():
            yield self._steps(_("Spare solar power"), spare, fill="tozeroy", fillcolor=SPARE_COLOUR, line_width=0)
        if self.case.solar:
            yield self._steps(_("Solar power"), -self.solar, line={"color": SOLAR_COLOUR, "width": 2})

    def repeated(self) -> Iterator[go.Scatter]:
        """Dots the time after a series has ended: the load's above zero, and the solar power's below."""
        case, (lowest, highest), last = self.case, self.kw_range, int(self.edges[-1])
        pattern = {"shape": ".", "fgcolor": GREY, "bgcolor": "rgba(0,0,0,0)", "size": 7, "solidity": 0.06}
        for name, power, kw in ((_("Repeated load"), case.load, highest), (_("Repeated solar"), case.solar, lowest)):
            if isinstance(power, Series) and (since := power.estimated_from(case.clock, last)) is not None:
                area = {"fill": "tozeroy", "fillpattern": pattern, "line_width": 0, "hoverinfo": "skip"}
                yield go.Scatter(x=self.axis.at([since, last]), y=[kw, kw], name=name, mode="lines", **area)

    def lines(self) -> Iterator[go.Scatter]:
        levels = [(_("Paid for anyway"), kw, PAID_COLOUR, "dash") for kw in self.paid]
        for name, kw, colour, dash in (*levels, (_("Limit"), self.limit, RED, "solid")):
            if len(values := np.unique(kw[~np.isnan(kw)])):
                name = _("{name}: {kw:,.0f} kW", name=name, kw=values[0]) if len(values) == 1 else name
                yield self._steps(name, kw, line={"color": colour, "width": 2, "dash": dash})

    def peaks(self) -> Iterator[go.Scatter]:
        """The plan's peak for each demand charge, or else its one highest."""
        meter, axis = self.case.meter, self.axis
        found = [peak_of(self.case, self.demand, meter.covers[row]) for row in self.charged]
        every = dict.fromkeys(filter(None, found if any(found) else [peak_of(self.case, self.demand)]))
        if peaks := [peak for peak in every if self.edges[0] <= peak.start < self.edges[-1]]:
            times = np.clip([peak.start + meter.interval // 2 for peak in peaks], axis.first, axis.last)
            yield go.Scatter(
                x=axis.at(times),
                y=[peak.kw for peak in peaks],
                name=_("The plan's peak"),
                mode="markers+text",
                text=[f"<b>{literal(_('Peak {kw:,.1f} kW', kw=peak.kw))}</b>" for peak in peaks],
                textposition=["top right" if 2 * time < axis.first + axis.last else "top left" for time in times],
                marker={"symbol": "circle", "size": 10, "color": INK, "line": {"color": "white", "width": 2}},
                cliponaxis=False,
                hoverinfo="skip",
            )

    def hints(self) -> Iterator[go.Bar]:
        """Unseen bars of full height, so that pointing anywhere gives the figures of that time."""
        rows = [(_("At the meter"), self.at_meter), *((name, kw) for name, kw, _colour in reversed(self.layers))]
        rows += [(_("Solar power"), self.solar)] if self.case.solar else []
        rows += [*((_("Paid for anyway"), kw) for kw in self.paid), (_("Limit"), self.limit)]
        values = np.nan_to_num([kw for _name, kw in rows], nan=-1).round(1)
        firsts = np.flatnonzero(np.diff(values, prepend=np.inf).any(axis=0))
        if len(firsts) > MOST_HINTS:
            return
        spans = list(zip(self.edges[firsts], self.edges[np.append(firsts[1:], -1)], strict=True))
        clock, names, texts = self.case.clock, [literal(name) for name, _kw in rows], []
        for (start, end), column in zip(spans, values[:, firsts].T.tolist(), strict=True):
            when = _("{start} to {end}", start=clock.label(start), end=clock.end_label(end))
            lines = (f"{name}: {kw:z,.1f} kW" for name, kw in zip(names, column, strict=True) if kw >= 0)
            texts.append("<br>".join([f"<b>{when}</b>", *lines]))
        lowest, highest = self.kw_range
        yield go.Bar(
            **self.axis.bars(spans),
            y=np.full(len(spans), (lowest + highest) / 2),
            width=highest - lowest,
            marker={"color": "rgba(0,0,0,0)", "line_width": 0},
            hovertext=texts,
            hoverinfo="text",
            showlegend=False,
        )
