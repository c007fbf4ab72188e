"""Shows a chart on a page."""

from __future__ import annotations

import plotly.graph_objects as go
import streamlit as st

from pfsoas.language import Text

TOOLS = [["zoom2d", "pan2d", "zoomOut2d", "resetScale2d", "toImage"]]


def show(figure: go.Figure, description: Text, key: str | None = None) -> None:
    config: dict[str, object] = {"displaylogo": False, "modeBarButtons": TOOLS, "doubleClick": "reset"}
    if figure.layout.xaxis.fixedrange:
        config["displayModeBar"] = False
    st.plotly_chart(figure, config=config, alt=str(description), key=key)
