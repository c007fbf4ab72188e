"""Stands in for the bars where there are too many to draw: blocks of the time in which a row is busy."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.clock import Ints
from pfsoas.report.charts.gantt.colours import SHADES
from pfsoas.report.charts.time_axis import TimeAxis

MOST_BLOCKS = 600


def busy_blocks(rows: Ints, parts: Ints, axis: TimeAxis, width: float) -> go.Bar:
    """`parts` has a start and an end for each of `rows`. Only the longest gaps are left open."""
    by_row = np.lexsort((parts[:, 0], rows))
    rows, (starts, ends) = rows[by_row], parts[by_row].T
    gaps = np.where(np.diff(rows) == 0, starts[1:] - ends[:-1], np.inf)
    closed = np.sort(gaps)[-MOST_BLOCKS] if len(gaps) >= MOST_BLOCKS else 0
    firsts = np.flatnonzero([True, *((gaps > closed) | np.isinf(gaps))])
    spans = list(zip(starts[firsts], np.maximum.reduceat(ends, firsts), strict=True))
    name = _("Busy. Choose a shorter time to see each operation.")
    look = {"width": width, "marker": {"color": SHADES[2], "line_width": 0}, "meta": "blocks"}
    return go.Bar(**axis.bars(spans), y=rows[firsts], name=name, hoverinfo="skip", **look)
