"""Colours, layout defaults and text escaping for all charts."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from pfsoas.language import Text
from pfsoas.report.words import width

BLUE, GREEN, ORANGE, RED, GREY, VIOLET = "#3B82C4", "#2E9E6B", "#E08A1E", "#E5383B", "#868E99", "#9B6FD6"
# No red, which marks what is late. All carry white text.
ORDER_COLOURS = (
    "#2F6FB5", "#C26A12", "#23875A", "#8559C4", "#0E8A9B", "#B5487F",
    "#77801A", "#5560D0", "#96603C", "#3F8F2F", "#A445B2", "#54748C",
)  # fmt: skip
LONGEST_LABEL = 24


def literal(text: Text) -> str:
    """Escapes a text, because Plotly reads tags and entities in every label, and %{...} in some."""
    return html.escape(str(text), quote=False).replace("%", "&#37;").replace("$", "&#36;")


def short(text: str) -> str:
    return literal(text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…")


def label_width(text: str) -> int:
    """The width of the shortened text, in Latin letters."""
    return width(text[:LONGEST_LABEL])


def figure(traces: list[Any], height: int, **layout: Any) -> go.Figure:
    defaults = {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 36, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hoverlabel": {"align": "left"},
    }
    return go.Figure(traces, defaults | layout)


def name_axis(names: Sequence[Text]) -> dict[str, Any]:
    """Rows 0, 1, ... from the top. Numbered rows keep names such as 007 or 2026-03 from being read as values."""
    return {
        "tickvals": list(range(len(names))),
        "ticktext": [short(str(name)) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
    }
