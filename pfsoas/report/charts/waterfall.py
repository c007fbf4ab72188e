"""A waterfall chart from the revenue to the net revenue."""

from __future__ import annotations

import textwrap

import plotly.graph_objects as go

from pfsoas.language import currency_label
from pfsoas.model.result import Result
from pfsoas.report.charts.style import BLUE, GREEN, GREY, ORANGE, figure, literal
from pfsoas.report.plan import ledger

LABEL_LETTERS = 9


def waterfall_chart(result: Result) -> go.Figure:
    steps = ledger.labelled(ledger.ledgers(result.case, result.phases)[-1])
    return steps_chart(steps, [f"{amount:,.2f}" for amount in steps.values()], "absolute", result.case.currency)


def steps_chart(steps: dict[str, float], labels: list[str], first: str, currency: str) -> go.Figure:
    """The last step is the total. The `first` is an 'absolute' amount or a 'relative' change."""
    bars = go.Waterfall(
        x=["<br>".join(textwrap.wrap(title, LABEL_LETTERS)) for title in steps],
        y=list(steps.values()),
        measure=[first, *["relative"] * (len(steps) - 2), "total"],
        text=labels,
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
        increasing={"marker_color": GREEN},
        decreasing={"marker_color": ORANGE},
        totals={"marker_color": BLUE},
        connector={"line": {"color": GREY, "width": 1}},
    )
    yaxis = {"title": literal(currency_label(currency)), "fixedrange": True, "tickformat": ",~f"}
    return figure([bars], 320, xaxis={"fixedrange": True, "tickangle": 0}, yaxis=yaxis, showlegend=False)
