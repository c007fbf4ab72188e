"""The bars for machines with a warm-up: when each is off, warms up, and is kept warm between orders."""

from __future__ import annotations

from typing import Any

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.report import words
from pfsoas.report.charts.style import GREY, literal
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.machine_spans import Span, gaps, on_times

HEAT = "#F0662E"


def switching_bars(case: Case, plan: Plan, axis: TimeAxis) -> list[go.Bar]:
    """Empty if no machine has a warm-up."""
    rows = {row: on_times(case, plan, row) for row, machine in enumerate(case.machines) if machine.warmup is not None}
    if not rows:
        return []

    def bars(name: str, spans: dict[int, list[Span]], **look: Any) -> go.Bar:
        shown = [(row, a, b) for row in spans for a, b in spans[row] if max(a, axis.first) < min(b, axis.last)]
        return go.Bar(
            **axis.bars([(start, end) for _row, start, end in shown]),
            y=[row for row, _start, _end in shown],
            name=name,
            hovertext=[hint(name, *each) for each in shown],
            hoverinfo="text",
            **look,
        )

    def hint(name: str, row: int, start: int, end: int) -> str:
        first, last = case.clock.label(start), case.clock.end_label(end)
        if end == never:
            when = _("from {start}", start=first)
        else:
            when = words.with_unit(_("{start} to {end}", start=first, end=last), words.span(end - start))
        return f"<b>{literal(case.machines[row].name)}: {literal(name)}</b><br>{literal(when)}"

    def idle(operations: list[int], span: Span) -> list[Span]:
        return gaps(span, list(zip(plan.starts[operations].tolist(), plan.ends[operations].tolist(), strict=True)))

    never = max(axis.last, plan.makespan) + 1
    off = {row: gaps((0, never), [(on.start, on.end) for on in times]) for row, times in rows.items()}
    warming = {row: [(on.start, on.ready) for on in times] for row, times in rows.items()}
    warm = {row: [gap for on in rows[row] for gap in idle(on.operations, (on.ready, on.end))] for row in rows}
    outline = {"color": "rgba(0,0,0,0)", "line": {"color": GREY, "width": 1}}
    label = {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0, "textfont": {"size": 10}}
    stripes = {"shape": "\\", "bgcolor": HEAT, "fgcolor": "white", "size": 5, "solidity": 0.3}
    return [
        bars(_("Switched off"), off, width=0.5, marker=outline, text=_("off"), textfont_color=GREY, **label),
        bars(_("Kept warm"), warm, width=0.14, marker={"color": HEAT, "line_width": 0}),
        bars(_("Warm-up"), warming, width=0.62, marker={"color": HEAT, "pattern": stripes, "line_width": 0}),
    ]
