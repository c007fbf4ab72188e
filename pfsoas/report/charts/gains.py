"""What each later phase gained, and from what."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.style import BLUE, GREEN, GREY, ORANGE, VIOLET, figure, literal
from pfsoas.report.plan import ledger

COLOURS = {
    ledger.REVENUE: BLUE,
    ledger.PENALTIES: VIOLET,
    ledger.FROM_DUE: VIOLET,
    ledger.AVOIDED: GREY,
    ledger.PROMISE_COST: ORANGE,
    ledger.ENERGY: GREEN,
}


def gains_chart(result: Result) -> go.Figure:
    """A bar for each line of the ledger that some phase changed, and always one for energy."""
    gains, currency = ledger.gains(ledger.ledgers(result.case, result.phases)), result.case.currency
    phases = [
        f"{words.phase_term(phase.name).title}<br>{literal(f'{gain[ledger.NET]:+,.2f} {currency}'.strip())} in all"
        for phase, gain in zip(result.phases[1:], gains, strict=True)
    ]
    bars = [
        go.Bar(
            x=phases,
            y=[gain[line] for gain in gains],
            name=line,
            marker_color=colour,
            text=[f"{gain[line]:+,.2f}" if gain[line] else "" for gain in gains],
            textposition="outside",
            constraintext="none",
            textfont_size=11,
            cliponaxis=False,
            hoverinfo="name+text",
            hoverlabel_namelength=-1,
        )
        for line, colour in COLOURS.items()
        if line == ledger.ENERGY or any(gain.get(line) for gain in gains)
    ]
    yaxis = {"title": literal(words.with_unit("Gain", currency)), "fixedrange": True, "tickformat": ",~f"}
    legend = {"orientation": "h", "x": 0, "y": 1.07, "yanchor": "bottom"}
    return figure(bars, 320, barmode="group", xaxis={"fixedrange": True}, yaxis=yaxis, legend=legend)
