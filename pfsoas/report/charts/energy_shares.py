"""Energy cost split one way: by machine, by period, or running against idle."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.report import words
from pfsoas.report.charts.style import BLUE, figure, literal, name_axis
from pfsoas.report.plan.breakdowns import Share


def shares_chart(shares: Sequence[Share], currency: str) -> go.Figure:
    amounts = [literal(words.money(share.cost, currency)) for share in shares]
    least, most = min(0, *(share.cost for share in shares)), max(0, *(share.cost for share in shares))
    room = 0.45 * (most - least) or 1  # for the amounts at the bars' ends
    bars = go.Bar(
        x=[share.cost for share in shares],
        y=list(range(len(shares))),
        orientation="h",
        width=0.7,
        marker_color=BLUE,
        text=amounts,
        textposition="outside",
        textangle=0,
        constraintext="none",
        cliponaxis=False,
        hovertext=[
            _("{name}: {kwh:,.0f} kWh for {amount}", name=literal(share.name), kwh=share.kwh, amount=amount)
            for share, amount in zip(shares, amounts, strict=True)
        ],
        hoverinfo="text",
    )
    return figure(
        [bars],
        16 + len(shares) * (34 if len(shares) <= 8 else 24),
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        xaxis={"visible": False, "fixedrange": True, "range": [least - room * (least < 0), most + room]},
        yaxis=name_axis([share.name for share in shares]),
    )
