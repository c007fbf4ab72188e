"""The electricity price over the plan."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.clock import Clock
from pfsoas.model.tariff import PriceCurve
from pfsoas.report import words
from pfsoas.report.charts.style import ORANGE, figure, literal
from pfsoas.report.charts.time_axis import TimeAxis


def price_chart(clock: Clock, curve: PriceCurve, currency: str) -> go.Figure:
    axis = TimeAxis(clock, 0, int(curve.edges[-1]))
    lines = price_lines(axis, curve, currency)
    lines[0].update(fill="tozeroy", fillcolor="rgba(224,138,30,0.15)")
    chart = figure(lines, 380, xaxis=axis.layout(), yaxis=price_axis(currency), hovermode="x", showlegend=True)
    axis.mark_clock_changes(chart)
    return chart


def price_axis(currency: str) -> dict[str, object]:
    title = words.with_unit(_("Price"), literal(words.price_unit(currency)))
    return {"title": title, "rangemode": "tozero", "fixedrange": True, "automargin": True}


def price_lines(axis: TimeAxis, curve: PriceCurve, currency: str) -> list[go.Scatter]:
    return step_lines(axis, curve, (_("Price"), _("Estimated price")), ORANGE, literal(words.price_unit(currency)))


def step_lines(axis: TimeAxis, curve: PriceCurve, names: tuple[str, str], colour: str, unit: str) -> list[go.Scatter]:
    """A solid line for the known values and a dotted one for the estimated, each where there are any."""
    known_until = axis.last if curve.estimated_from is None else min(axis.last, curve.estimated_from)
    parts = ((names[0], "solid", axis.first, known_until), (names[1], "dot", known_until, axis.last))
    lines = []
    for name, dash, first, last in parts:
        if first < last:
            times = np.concatenate([[first], curve.edges[(curve.edges > first) & (curve.edges < last)], [last]])
            lines.append(
                go.Scatter(
                    x=axis.at(times),
                    y=curve.at(np.minimum(times, last - 1)),
                    name=name,
                    mode="lines",
                    line={"shape": "hv", "color": colour, "width": 2, "dash": dash},
                    hovertemplate=f"{name}: %{{y:.4~f}} {unit}<extra></extra>",
                )
            )
    return lines
