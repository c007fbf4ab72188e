"""The changeovers on the machines' rows."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.report import words
from pfsoas.report.charts.style import literal
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.machine_spans import changeovers, open_parts


def changeover_bars(case: Case, plan: Plan, axis: TimeAxis) -> go.Bar:
    rows, spans, texts = [], [], []
    for row, calendar in enumerate(case.calendars):
        changes = [each for each in changeovers(case, plan, row) if each.start < axis.last and each.end > axis.first]
        opens = open_parts(calendar, [(change.start, change.end) for change in changes])
        for change, parts in zip(changes, opens, strict=True):
            families = change.from_family, case.orders[change.order].family
            old, new = (literal(family or _("no family")) for family in families)
            time = words.span(change.seconds)
            for part in parts:
                if part[0] < axis.last and part[1] > axis.first:
                    rows.append(row)
                    spans.append(part)
                    texts.append(_("Changeover, {old} to {new}: {time}", old=old, new=new, time=time))
    look = {"width": 0.3, "marker": {"color": "rgba(134,142,153,0.75)", "line_width": 0}}
    return go.Bar(**axis.bars(spans), y=rows, name=_("Changeover"), hovertext=texts, hoverinfo="text", **look)
