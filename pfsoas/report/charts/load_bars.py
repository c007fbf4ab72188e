"""Each machine's or stage's work and changeovers as a share of its open time."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.report.charts.style import BLUE, ORANGE, figure, name_axis
from pfsoas.report.plan.machine_load import Load


def machine_load_chart(loads: Sequence[Load]) -> go.Figure:
    def bars(name: str, hours: list[float], marker: dict[str, object]) -> go.Bar:
        shares = [load.percent_of(part) for load, part in zip(loads, hours, strict=True)]
        hints = [_("{name}: {hours:,.2f} h", name=name, hours=part) for part in hours]
        return go.Bar(x=shares, orientation="h", width=0.7, name=name, marker=marker, hovertext=hints, hoverinfo="text")

    traces = [bars(_("Work"), [load.work_hours for load in loads], {"color": BLUE})]
    if any(changeovers := [load.changeover_hours for load in loads]):
        traces.append(bars(_("Changeovers"), changeovers, {"color": ORANGE, "pattern_shape": "x"}))
    totals = [f"{load.percent:.1f}%" for load in loads]
    traces[-1].update(text=totals, textposition="outside", cliponaxis=False, constraintext="none")
    return figure(
        traces,
        70 + len(loads) * (34 if len(loads) <= 8 else 24),
        barmode="stack",
        xaxis={"range": [0, 112], "tickvals": list(range(0, 101, 25)), "ticksuffix": "%", "fixedrange": True},
        yaxis=name_axis([load.machine for load in loads]),
    )
