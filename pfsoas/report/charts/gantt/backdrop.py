"""What lies behind a machine's row: bands coloured by price, estimated hours and closed time."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.report import words
from pfsoas.report.charts.style import GREY, literal
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.machine_spans import closed_parts

PRICE_SCALE = [[0, "rgba(40,150,230,0.26)"], [0.5, "rgba(235,205,110,0.14)"], [1, "rgba(245,105,30,0.30)"]]
INK = {".": 0.04, "/": 0.14}  # the share of its area that each pattern covers


def backdrop(case: Case, axis: TimeAxis) -> list[go.Bar]:
    """Needs `price_colours` as the layout's colour axis."""
    curve, rows = case.prices, len(case.machines)
    held = np.flatnonzero((curve.edges[1:] > axis.first) & (curve.edges[:-1] < axis.last))
    bands = go.Bar(
        **axis.bars(list(zip(curve.edges[held], curve.edges[held + 1], strict=True))),
        y=np.full(len(held), (rows - 1) / 2),
        width=rows,
        name=_("Price"),
        marker={"color": curve.prices[held], "coloraxis": "coloraxis", "line_width": 0},
        hoverinfo="skip",
        showlegend=False,
    )
    traces = [bands]
    if curve.estimated_from is not None and curve.estimated_from < axis.last:
        spans = [(curve.estimated_from, axis.last)]
        traces.append(_hatched(_("Estimated prices"), axis, spans, [(rows - 1) / 2], rows, ".", "rgba(0,0,0,0)"))
    closed = [
        (row, span)
        for row, calendar in enumerate(case.calendars)
        for span in closed_parts(calendar, [(axis.first, min(axis.last, case.horizon))])[0]
    ]
    if closed:
        spans = [span for _row, span in closed]
        traces.append(
            _hatched(_("Closed"), axis, spans, [row for row, _span in closed], 1, "/", "rgba(134,142,153,0.28)")
        )
    return traces


def price_colours(case: Case, until: int) -> dict[str, object]:
    """One scale for all prices up to a time, so that a price has the same colour in every part that is drawn."""
    prices = case.prices.prices[: max(1, int(case.prices.edges.searchsorted(until)))]
    title = words.with_unit(_("Price"), literal(words.price_unit(case.currency)))
    bar = {
        "title": {"text": title, "side": "right", "font_size": 12},
        "thickness": 12,
        "lenmode": "pixels",
        "len": 170,
        "x": 1,
        "y": 1,
        "yanchor": "top",
        "outlinewidth": 0,
    }
    return {"colorscale": PRICE_SCALE, "colorbar": bar, "cmin": float(prices.min()), "cmax": float(prices.max())}


def _hatched(
    name: str, axis: TimeAxis, spans: list[tuple[int, int]], rows: list[float], width: int, shape: str, fill: str
) -> go.Bar:
    pattern = {"shape": shape, "fgcolor": GREY, "bgcolor": fill, "fgopacity": 0.7, "size": 7, "solidity": INK[shape]}
    marker = {"color": fill, "pattern": pattern, "line_width": 0}
    return go.Bar(**axis.bars(spans), y=rows, width=width, name=name, marker=marker, hoverinfo="skip")
