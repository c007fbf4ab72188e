"""Gantt panels, one below the other on one time axis."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple, TypeAlias

import plotly.graph_objects as go

from pfsoas.model.case import Case
from pfsoas.report.charts.gantt.power_panel import PowerPanel
from pfsoas.report.charts.gantt.stage_labels import Margin, stage_lines, stage_names
from pfsoas.report.charts.style import GREY, figure, name_axis
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.words import width

TITLE, TIMES, LEGEND_ROW, GAP, PRICE_SCALE, POWER_SCALE = 24, 42, 19, 8, 72, 72  # pixels
LOWEST_ROW, USUAL_ROW, ROOMY_ROW, HIGHEST_ROW = 12.5, 18, 26, 64
POWER, LOWEST_POWER, LOWEST_PLOT = 220, 100, 170
PACKED = {"traceorder": "grouped", "tracegroupgap": 0}  # Otherwise a long legend wraps into columns of equal width.
# The letters that fit into a row of the legend on a laptop and on paper, and those that a symbol takes.
SCREEN_LETTERS, PAPER_LETTERS, SYMBOL_LETTERS = 205, 140, 9
Trace: TypeAlias = go.Bar | go.Scatter


class Panel(NamedTuple):
    """`title` is Plotly's markup, or empty. The rows are the case's machines, unless `orders` names them."""

    title: str
    case: Case
    traces: Sequence[Trace]
    orders: Sequence[str] | None = None

    @property
    def rows(self) -> Sequence[str]:
        return [machine.name for machine in self.case.machines] if self.orders is None else self.orders or [""]


def panels_chart(
    panels: Sequence[Panel],
    axis: TimeAxis,
    roomy: bool = False,
    power: PowerPanel | None = None,
    height: int | None = None,
    **colour_axes: object,
) -> go.Figure:
    """The chart is `height` pixels high if its rows can then be read. `roomy` asks for rows that are easy to read."""
    letters = SCREEN_LETTERS if height else PAPER_LETTERS
    traces = [trace for panel in panels for trace in panel.traces]
    head = GAP + _legend_height(traces, letters)
    power_head = TITLE + GAP + _legend_height(power.traces, letters, "power ") if power else 0
    titles = [TITLE if panel.title else 0 for panel in panels]
    rows, power_height = sum(len(panel.rows) for panel in panels), POWER if power else 0
    if height:
        room = height - head - sum(titles) - power_head - TIMES
        power_height = max(LOWEST_POWER, 2 * room // 5) if power else 0
        fitted = (room - power_height) / rows
        row_height = min(HIGHEST_ROW, fitted) if fitted >= LOWEST_ROW else USUAL_ROW
    else:
        row_height = min(44, max(ROOMY_ROW if roomy or rows <= 30 else USUAL_ROW, 380 // rows))
    heights = [title + row_height * len(panel.rows) for title, panel in zip(titles, panels, strict=True)]
    inner = max(LOWEST_PLOT, round(sum(heights)) + power_head + power_height)
    lowest, layout = len(panels) + bool(power), dict[str, Any]()
    if not height or head + inner + TIMES > height:
        # The times are repeated on top, as the foot may be off the screen. Plotly draws no axis without a trace.
        on_top = {"overlaying": "x", "matches": "x", "side": "top", "anchor": "free", "position": 1}
        layout["xaxis2"] = axis.layout() | on_top | {"tickmode": "auto", "automargin": False}
        head += TIMES
    margin = Margin.of_orders(panels[0].orders) if panels[0].orders else Margin.of(panel.case for panel in panels)
    notes, stages, lines = [], [], []
    for place, panel in enumerate(panels):
        number, above = str(place + 1) if place else "", sum(heights[:place])
        for trace in panel.traces:
            trace.yaxis = f"y{number}"
        top, foot = 1 - (above + titles[place]) / inner, max(0, 1 - (above + heights[place]) / inner)
        # Hiding the names that overflow takes Plotly seconds for some hundred rows.
        quickly = {"automargin": False, "ticklabeloverflow": "allow"}
        layout[f"yaxis{number}"] = name_axis(panel.rows) | quickly | {"domain": [foot, top]}
        if row_height < USUAL_ROW:
            layout[f"yaxis{number}"]["tickfont_size"] = 11
        if panel.orders is None:
            stages += stage_names(panel.case, margin, f"y{number}")
            lines += stage_lines(panel.case, margin, f"y{number}")
        notes += [_title(panel.title, top)] if panel.title else []
    legend = {"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top", "font_size": 11} | PACKED
    legend["bgcolor"] = "rgba(0,0,0,0)"
    if power:
        top = (power_height + power_head - TITLE) / inner
        traces += [trace.update(yaxis=f"y{lowest}", legend="legend2") for trace in power.traces]
        notes.append(_title(power.title, top))
        scale = {"range": power.kw_range, "fixedrange": True, "tickformat": ",~f", "ticksuffix": " kW"}
        place_of_power = {"domain": [0, power_height / inner], "zerolinecolor": GREY, "automargin": False}
        layout |= {f"yaxis{lowest}": scale | place_of_power, "legend2": legend | {"y": top, "yref": "paper"}}
    if "xaxis2" in layout:
        traces.append(go.Scatter(x=[], y=[], xaxis="x2", showlegend=False))
    left = max(margin.width, POWER_SCALE if power else 0)
    chart = figure(
        traces,
        head + inner + TIMES,
        # Margins that fit themselves would have the browser draw every bar several times.
        margin={"l": left, "r": PRICE_SCALE, "t": head, "b": TIMES, "autoexpand": False},
        barmode="overlay",
        hovermode="closest",
        showlegend=True,
        xaxis=axis.layout() | {"anchor": f"y{lowest}" if lowest > 1 else "y"},
        legend=legend,
        annotations=notes + stages,
        shapes=lines,
        uniformtext={"minsize": 9, "mode": "hide"},
        **layout,
        **colour_axes,
    )
    axis.mark_clock_changes(chart)
    return chart


def _title(text: str, above: float) -> dict[str, object]:
    where = {"x": 0, "y": above, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
    return {"text": text, "showarrow": False, "font_size": 13, **where}


def _legend_height(traces: Sequence[Trace], letters_a_row: int, prefix: str = "") -> int:
    """Also lists each name only once."""
    listed = set()
    for trace in traces:
        trace.legendgroup = trace.name and prefix + trace.name
        trace.showlegend = trace.showlegend is not False and trace.name not in listed
        if trace.showlegend:
            listed.add(trace.name)
    return LEGEND_ROW * max(1, ceil(sum(width(name) + SYMBOL_LETTERS for name in listed) / letters_a_row))
