"""A bar chart of what each phase after the first gained, split into the ledger's lines."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.language import _, currency_label
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.style import BLUE, GREEN, GREY, ORANGE, ORDER_COLOURS, VIOLET, figure, literal
from pfsoas.report.money_terms import DEMAND, ENERGY, MATERIAL, MOVES, NET, PENALTY, REVENUE, SHIFT_PAY, SLIDE
from pfsoas.report.plan import ledger

COLOURS = {REVENUE: BLUE, PENALTY: VIOLET, ledger.FROM_DUE: VIOLET, ledger.AVOIDED: GREY, SLIDE: ORANGE, ENERGY: GREEN}
COLOURS |= {MATERIAL: "#96603C", DEMAND: "#B5487F", SHIFT_PAY: "#0E8A9B", MOVES: "#77801A"}


def gains_chart(result: Result) -> go.Figure:
    """A bar for each line of the ledger that some phase changed, and always one for energy."""
    gains, currency = ledger.gains(ledger.ledgers(result.case, result.phases)), result.case.currency
    totals = [
        _("{gain} in all", gain=literal(f"{gain[NET]:+,.2f} {currency_label(currency)}".strip())) for gain in gains
    ]
    phases = [
        f"{words.phase_term(phase.name).title}<br>{total}"
        for phase, total in zip(result.phases[1:], totals, strict=True)
    ]
    bars = [
        go.Bar(
            x=phases,
            y=[gain[line] for gain in gains],
            name=str(ledger.LABELS[line]),
            marker_color=COLOURS.get(line, ORDER_COLOURS[-1 - place % len(ORDER_COLOURS)]),
            text=[f"{gain[line]:+,.2f}" if gain[line] else "" for gain in gains],
            textposition="outside",
            constraintext="none",
            textfont_size=11,
            cliponaxis=False,
            hoverinfo="name+text",
            hoverlabel_namelength=-1,
        )
        for place, line in enumerate(gains[0] if gains else ())
        if line == ENERGY or (line != NET and any(gain[line] for gain in gains))
    ]
    yaxis = {"title": literal(words.with_unit(_("Gain"), currency)), "fixedrange": True, "tickformat": ",~f"}
    legend = {"orientation": "h", "x": 0, "y": 1.07, "yanchor": "bottom"}
    return figure(bars, 320, barmode="group", xaxis={"fixedrange": True}, yaxis=yaxis, legend=legend)
