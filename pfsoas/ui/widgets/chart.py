"""Shows a chart on a page."""

from __future__ import annotations

from pathlib import Path

import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v2 import component

from pfsoas.language import Text
from pfsoas.report.charts.gantt import bar_labels
from pfsoas.report.charts.plotly_language import language_config

TOOLS = [["zoom2d", "pan2d", "zoomOut2d", "resetScale2d", "toImage"]]
WATCHING = bar_labels.SCRIPT + Path(__file__).with_name("watch_chart.js").read_text("utf-8")
LABELLING = "export default ({ data }) => watchChart(data, labelBars);"


def selector(key: str) -> str:
    """Finds the chart with this key in the browser."""
    return f".st-key-{key.replace(' ', '-')} .js-plotly-plot"


def show(figure: go.Figure, description: Text, key: str | None = None) -> None:
    config: dict[str, object] = {"displaylogo": False, "modeBarButtons": TOOLS, "doubleClick": "reset"}
    config |= language_config()
    if figure.layout.xaxis.fixedrange:
        config["displayModeBar"] = False
    if key and bar_labels.has_labels(figure):
        with st.container(gap=None):
            st.plotly_chart(figure, config=config, alt=str(description), key=key)
            component("bar_labels", js=WATCHING + LABELLING)(key=f"labels of {key}", data=selector(key))
    else:
        st.plotly_chart(figure, config=config, alt=str(description), key=key)
