"""When each machine is open, against the price."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.model.clock import DAY
from pfsoas.report.charts.gantt.backdrop import backdrop, price_colours
from pfsoas.report.charts.gantt.stage_labels import Margin, stage_lines, stage_names
from pfsoas.report.charts.style import GREEN, figure, literal, name_axis
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.machine_spans import open_parts

LONGEST_SHOWN = 60 * DAY


def opening_hours_chart(case: Case) -> go.Figure:
    axis = TimeAxis(case.clock, 0, min(case.horizon, LONGEST_SHOWN))
    names, local = [machine.name for machine in case.machines], case.clock.local
    opens = (open_parts(calendar, [(0, axis.last)])[0] for calendar in case.calendars)
    parts = [(row, span) for row, spans in enumerate(opens) for span in spans]
    bars = go.Bar(
        **axis.bars([span for _row, span in parts]),
        y=[row for row, _span in parts],
        width=0.45,
        name=_("Open"),
        marker={"color": GREEN, "line_width": 0},
        hovertext=[
            _("{machine} is open<br>{start} to {end}", machine=literal(names[row]), start=local(start), end=local(end))
            for row, (start, end) in parts
        ],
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
    if (margin := Margin.of([case])).stages:
        chart.update_layout(
            margin_l=margin.width, annotations=stage_names(case, margin), shapes=stage_lines(case, margin)
        )
    axis.mark_clock_changes(chart)
    return chart
