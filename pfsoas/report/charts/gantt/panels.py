"""Gantt panels, one below the other on one time axis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from pfsoas.model.case import Case
from pfsoas.report.charts.gantt.power_panel import PowerPanel
from pfsoas.report.charts.gantt.stage_labels import Margin, stage_lines, stage_names
from pfsoas.report.charts.style import GREY, figure, name_axis
from pfsoas.report.charts.time_axis import TimeAxis

TOP, TITLE, BOTTOM, LEGEND_ROW = 66, 28, 48, 20  # pixels
POWER_LEGEND, POWER, POWER_MARGIN = 46, 250, 72  # the heights of the power panel's parts, and the width of its scale
PACKED = {"traceorder": "grouped", "tracegroupgap": 0}  # Otherwise a long legend wraps into columns of equal width.
LEGEND_LETTERS, LEGEND_SYMBOL = 120, 7  # the letters that fit into one row of the legend, and those that a symbol takes
NAMED_ROW = 29  # The least row height for labels. Below it Plotly is slow to fit them, and then hides them all.


class Panel(NamedTuple):
    """`title` is Plotly's markup. The case's machines are the rows."""

    title: str
    case: Case
    traces: Sequence[go.Bar | go.Scatter]


def panels_chart(
    panels: Sequence[Panel], axis: TimeAxis, roomy: bool = False, power: PowerPanel | None = None, **colour_axes: object
) -> go.Figure:
    """With `roomy`, rows stay tall enough for labels however many machines there are."""
    rows = max(len(panel.case.machines) for panel in panels)
    row_height = min(44, max(NAMED_ROW if roomy or rows <= 10 else 17, (380 if len(panels) == 1 else 135) // rows))
    heights = [TITLE + row_height * len(panel.case.machines) for panel in panels]
    inner = max(190, sum(heights) + (TITLE + POWER_LEGEND + POWER if power else 0))
    margin = Margin.of(panel.case for panel in panels)
    traces, titles, stages, lines, axes = [], [], [], [], {}
    for place, panel in enumerate(panels):
        number, above = str(place + 1) if place else "", sum(heights[:place])
        for trace in panel.traces:
            trace.yaxis = f"y{number}"
            if row_height < NAMED_ROW:
                trace.text = None
            traces.append(trace)
        top, foot = 1 - (above + TITLE) / inner, max(0, 1 - (above + heights[place]) / inner)
        axes[f"yaxis{number}"] = name_axis([machine.name for machine in panel.case.machines]) | {"domain": [foot, top]}
        stages += stage_names(panel.case, margin, f"y{number}")
        lines += stage_lines(panel.case, margin, f"y{number}")
        titles.append(_title(panel.title, top))
    _list_each_name_once(traces)
    lowest, head = len(panels) + bool(power), TOP
    legend = {"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top", "traceorder": "normal"}
    if power or sum(len(trace.name) + LEGEND_SYMBOL for trace in traces if trace.showlegend) > LEGEND_LETTERS:
        head = TOP + LEGEND_ROW
    if power:
        top = (POWER + POWER_LEGEND) / inner
        _list_each_name_once(power.traces, "power ")
        traces += [trace.update(yaxis=f"y{lowest}", legend="legend2") for trace in power.traces]
        titles.append(_title(power.title, top))
        scale = {"range": power.kw_range, "fixedrange": True, "tickformat": ",~f", "ticksuffix": " kW"}
        axes[f"yaxis{lowest}"] = scale | {"domain": [0, POWER / inner], "zerolinecolor": GREY, "automargin": False}
        axes["legend2"] = legend | PACKED | {"y": top, "yref": "paper"}
    # The times are repeated on top, as the foot is often off the screen. Plotly draws no axis without a trace.
    traces.append(go.Scatter(x=[], y=[], xaxis="x2", showlegend=False))
    on_top = {"overlaying": "x", "matches": "x", "side": "top", "anchor": "free", "position": 1, "automargin": False}
    chart = figure(
        traces,
        head + inner + BOTTOM,
        # Margins that fit themselves would have the browser draw every bar several times.
        margin={
            "l": max(margin.width, POWER_MARGIN if power else 0),
            "r": 84,
            "t": head,
            "b": BOTTOM,
            "autoexpand": False,
        },
        barmode="overlay",
        hovermode="closest",
        showlegend=True,
        xaxis=axis.layout() | {"anchor": f"y{lowest}" if lowest > 1 else "y"},
        xaxis2=axis.layout() | on_top | {"tickmode": "auto"},
        legend=legend | (PACKED if head > TOP else {}),
        annotations=titles + stages,
        shapes=lines,
        uniformtext={"minsize": 9, "mode": "hide"},
        **axes,
        **colour_axes,
    )
    axis.mark_clock_changes(chart)
    return chart


def _title(text: str, above: float) -> dict[str, object]:
    where = {"x": 0, "y": above, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
    return {"text": text, "showarrow": False, "font_size": 13, **where}


def _list_each_name_once(traces: Sequence[go.Bar | go.Scatter], prefix: str = "") -> None:
    listed = set()
    for trace in traces:
        trace.legendgroup = trace.name and prefix + trace.name
        trace.showlegend = trace.showlegend is not False and trace.name not in listed
        if trace.showlegend:
            listed.add(trace.name)
