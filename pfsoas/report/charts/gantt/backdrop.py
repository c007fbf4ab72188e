"""What lies behind a machine's row: bands coloured by price, estimated hours and closed time."""

from __future__ import annotations

from functools import reduce
from itertools import groupby

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.report import words
from pfsoas.report.charts.style import GREY, literal
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.machine_spans import Span, closed_parts

PRICE_SCALE = [[0, "rgba(240,150,40,0)"], [1, "rgba(240,150,40,0.19)"]]
INK = {".": 0.04, "/": 0.06}  # the share of its area that each pattern covers


def backdrop(case: Case, axis: TimeAxis, order_rows: int | None = None) -> list[go.Bar]:
    """Needs `price_colours` as the layout's colour axis. Rows of orders are closed when every machine is."""
    curve, rows = case.prices, len(case.machines) if order_rows is None else max(1, order_rows)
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
        traces.append(_hatched(_("Estimated prices"), axis, spans, [(rows - 1) / 2], [rows], ".", "rgba(0,0,0,0)"))
    whole = [(axis.first, min(axis.last, case.horizon))]
    if order_rows is None:
        closed = [closed_parts(calendar, whole)[0] for calendar in case.calendars]
    else:
        closed = [reduce(_closed_within, case.calendars, whole)] * rows
    spans, middles, widths, row = [], [], [], 0
    for own, alike in groupby(closed):  # Rows with the same hours share their bars, which is quicker to draw.
        count = len(list(alike))
        spans += own
        middles += [row + (count - 1) / 2] * len(own)
        widths += [count] * len(own)
        row += count
    if spans:
        traces.append(_hatched(_("Closed"), axis, spans, middles, widths, "/", "rgba(134,142,153,0.14)"))
    return traces


def _closed_within(spans: list[Span], calendar: Calendar) -> list[Span]:
    return [part for parts in closed_parts(calendar, spans) for part in parts]


def price_colours(case: Case, until: int) -> dict[str, object]:
    """One scale for all prices up to a time, so that a price has the same colour in every part that is drawn."""
    prices = case.prices.prices[: max(1, int(case.prices.edges.searchsorted(until)))]
    title = words.with_unit(_("Price"), literal(words.price_unit(case.currency)))
    bar = {
        "title": {"text": title, "side": "right", "font_size": 12},
        "thickness": 10,
        "xpad": 6,
        "tickfont_size": 11,
        "lenmode": "pixels",
        "len": 170,
        "x": 1,
        "y": 1,
        "yanchor": "top",
        "outlinewidth": 0,
    }
    return {"colorscale": PRICE_SCALE, "colorbar": bar, "cmin": float(prices.min()), "cmax": float(prices.max())}


def _hatched(
    name: str, axis: TimeAxis, spans: list[tuple[int, int]], rows: list[float], width: list[int], shape: str, fill: str
) -> go.Bar:
    pattern = {"shape": shape, "fgcolor": GREY, "bgcolor": fill, "fgopacity": 0.45, "size": 7, "solidity": INK[shape]}
    marker = {"color": fill, "pattern": pattern, "line_width": 0}
    return go.Bar(**axis.bars(spans), y=rows, width=width, name=name, marker=marker, hoverinfo="skip")
