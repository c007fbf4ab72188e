"""Power over time against the price, after the first phase and in the final plan."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.result import Phase, Result
from pfsoas.report import words
from pfsoas.report.charts.price_curve import price_axis, price_lines
from pfsoas.report.charts.style import BLUE, GREY, figure, literal
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.power_profile import metered


def load_chart(result: Result) -> go.Figure:
    case, first, final = result.case, result.phases[0], result.phases[-1]
    axis = TimeAxis(case.clock, 0, max(1, first.plan.makespan, final.plan.makespan))

    def line(phase: Phase, name: str, colour: str, width: float) -> go.Scatter:
        edges, kw = metered(case, phase.plan)
        return go.Scatter(
            x=axis.at(edges),
            y=np.append(kw, 0),
            name=name,
            mode="lines",
            line={"shape": "hv", "color": colour, "width": width},
            hovertemplate=f"{name}: %{{y:,.1f}} kW<extra></extra>",
        )

    lines = [line(final, _("Final plan"), BLUE, 2).update(fill="tozeroy", fillcolor="rgba(59,130,196,0.22)")]
    if first is not final:
        lines.insert(0, line(first, words.after_phase(first.name), GREY, 1))
    chart = figure(
        [*lines, *(price.update(yaxis="y2") for price in price_lines(axis, case.prices, case.currency))],
        350,
        hovermode="x unified",
        xaxis=axis.layout() | {"anchor": "y"},
        yaxis={"title": _("Power (kW)"), "domain": [0, 0.66], "rangemode": "tozero", "fixedrange": True},
        yaxis2=price_axis(case.currency)
        | {"title": literal(words.price_unit(case.currency)), "domain": [0.73, 1], "nticks": 4},
        hoversubplots="axis",
    )
    axis.mark_clock_changes(chart)
    return chart
