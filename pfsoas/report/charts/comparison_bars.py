"""Grouped bars that compare scenarios: a group for each row, and a bar for each scenario."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from pfsoas.language import currency_label
from pfsoas.report import words
from pfsoas.report.charts.style import BLUE, GREY, ORANGE, VIOLET, figure, literal, name_axis
from pfsoas.report.comparison.compared_scenario import LETTERS
from pfsoas.report.comparison.cost_splits import Split

COLOURS = (GREY, BLUE, ORANGE, VIOLET)


def comparing_bars(split: Split, names: Sequence[str]) -> go.Figure:
    """Each bar ends in its scenario's letter, so that colour is not the only signal."""
    values = [value for row in split.rows.values() for value in row if value is not None]
    least, most = min([0, *values]), max([0, *values])
    room = 0.35 * (most - least) or 1  # for the amounts at the bars' ends
    traces = []
    for letter, name, colour, column in zip(
        LETTERS, names, COLOURS, zip(*split.rows.values(), strict=True), strict=False
    ):
        shown = [
            (row, title, v) for row, (title, v) in enumerate(zip(split.rows, column, strict=True)) if v is not None
        ]
        if shown:
            amounts = [words.money(value, "", split.signed) for _, _, value in shown]
            details = zip(shown, amounts, strict=True)
            bars = go.Bar(
                x=[value for _, _, value in shown],
                y=[row for row, _, _ in shown],
                orientation="h",
                offsetgroup=letter,
                marker_color=colour,
                text=[f"{letter}  {amount}" for amount in amounts],
                textposition="outside",
                constraintext="none",
                cliponaxis=False,
                hovertext=[
                    literal(f"{name}, {title}: {amount} {currency_label(split.unit)}")
                    for (_, title, _), amount in details
                ],
                hoverinfo="text",
            )
            traces.append(bars)
    return figure(
        traces,
        16 + len(split.rows) * (12 + 18 * len(traces)),
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        barmode="group",
        bargap=0.22,
        showlegend=False,
        xaxis={"visible": False, "fixedrange": True, "range": [least - room * (least < 0), most + room]},
        yaxis=name_axis(list(split.rows)),
    )
