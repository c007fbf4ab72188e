"""The script that labels bars in the browser, and how a trace asks for it."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import numpy as np
import plotly.graph_objects as go

SCRIPT = files("pfsoas.report.charts.gantt").joinpath("bar_labels.js").read_text("utf-8")
MARK = "labelled"


def labelled(texts: Sequence[str]) -> dict[str, Any]:
    """The arguments for a bar trace. The texts have been escaped by `literal`."""
    return {"text": np.array(texts, object), "textposition": "none", "meta": MARK}


def has_labels(figure: go.Figure) -> bool:
    return any(trace.meta == MARK for trace in figure.data)
