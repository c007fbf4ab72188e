"""When each machine is open, against the price."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.model.case import Case
from pfsoas.model.clock import DAY
from pfsoas.report.charts.gantt.backdrop import backdrop, price_colours
from pfsoas.report.charts.style import GREEN, figure, literal, name_axis
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.machine_spans import open_parts

LONGEST_SHOWN = 60 * DAY


def opening_hours_chart(case: Case) -> go.Figure:
    axis = TimeAxis(case.clock, 0, min(case.horizon, LONGEST_SHOWN))
    names, label = [machine.name for machine in case.machines], case.clock.label
    parts = [(row, span) for row, calendar in enumerate(case.calendars) for span in open_parts(calendar, 0, axis.last)]
    bars = go.Bar(
        **axis.bars([span for _, span in parts]),
        y=[row for row, _ in parts],
        width=0.45,
        name="Open",
        marker={"color": GREEN, "line_width": 0},
        hovertext=[f"{literal(names[row])} is open<br>{label(start)} to {label(end)}" for row, (start, end) in parts],
        hoverinfo="text",
    )
    chart = figure(
        [*backdrop(case, axis), bars],
        max(260, 100 + 24 * len(names)),
        barmode="overlay",
        showlegend=True,
        xaxis=axis.layout(),
        yaxis=name_axis(names),
        coloraxis=price_colours(case, axis.last),
    )
    axis.mark_clock_changes(chart)
    return chart
