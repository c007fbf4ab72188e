"""The best net revenue so far, while a run goes on."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.report import words
from pfsoas.report.charts.style import BLUE, figure, literal

EARLY_SHARE = 0.02


def progress_chart(curve: Sequence[tuple[float, float]], currency: str) -> go.Figure:
    """`curve` holds (seconds, net revenue)."""
    # Skip the steep rise at the very start, which would make the rest of the curve look flat.
    early = sum(seconds < EARLY_SHARE * curve[-1][0] for seconds, _tnr in curve)
    curve = curve[max(0, early - 1) :]
    line = go.Scatter(
        x=[seconds for seconds, _tnr in curve],
        y=[tnr for _seconds, tnr in curve],
        mode="lines+markers",
        line={"shape": "hv", "color": BLUE},
        marker_size=5,
        hovertemplate=_("{amount} after {seconds} s", amount="%{y:,.2f}", seconds="%{x:.2f}") + "<extra></extra>",
    )
    title = literal(words.with_unit(_("Best net revenue so far"), currency))
    return figure(
        [line],
        280,
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        xaxis={"title": _("Seconds"), "rangemode": "tozero", "fixedrange": True},
        yaxis={"title": title, "tickformat": ",~f", "fixedrange": True},
    )
