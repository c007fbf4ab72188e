"""The final plan with a row for each order: its way through the machines, and its due time."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.clock import Ints
from pfsoas.model.plan import Plan
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes
from pfsoas.report.charts.gantt.backdrop import backdrop, price_colours
from pfsoas.report.charts.gantt.bars import Work
from pfsoas.report.charts.gantt.colours import colours_of
from pfsoas.report.charts.gantt.old_places import outlines
from pfsoas.report.charts.gantt.panels import Panel, panels_chart
from pfsoas.report.charts.gantt.plan_gantt import whole_span
from pfsoas.report.charts.style import ORDER_COLOURS, VIOLET, literal, short
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan import dates_to_confirm


def order_rows(plan: Plan, first: int, last: int) -> Ints:
    """Each operation's row. The orders under way between these seconds have one, by their start. Others get -1."""
    starts = plan.starts[plan.firsts]
    shown = np.flatnonzero((starts < last) & (plan.completions > first))
    rows = np.full(len(starts), -1)
    rows[shown[np.argsort(starts[shown], kind="stable")]] = np.arange(len(shown))
    return rows[plan.positions]


def order_chart(result: Result, first: int, last: int, height: int, changes: Changes | None = None) -> go.Figure:
    """Colours and labels name the machines."""
    case, plan = result.case, result.plan
    axis, rows = TimeAxis(case.clock, first, last), order_rows(plan, first, last)
    work = Work(case, result.phases[-1], None, axis, rows)
    work.compare_with_known(changes)
    on_machine = [case.machines[machine].name for machine in plan.machines]
    colours = colours_of([case.machines[machine].name for machine in np.unique(plan.machines)])
    key = [
        go.Bar(x=[None], y=[None], orientation="h", name=short(name), marker_color=colour)
        for name, colour in colours.items()
        if len(colours) <= len(ORDER_COLOURS) and not work.is_crowded
    ]
    own = zip(rows[plan.firsts].tolist(), dates_to_confirm.of_accepted(case, plan), strict=True)
    dates = [each for row, each in sorted(own) if row >= 0]
    traces = [
        *key,
        *backdrop(case, axis, len(dates)),
        *(outlines(changes, axis, rows) if changes and not work.is_crowded else ()),
        *work.traces([colours[name] for name in on_machine], on_machine),
        *_due_marks(result, dates, axis),
    ]
    panel = Panel("", case, traces, [each.name for each in dates])
    return panels_chart([panel], axis, height=height, coloraxis=price_colours(case, whole_span(result)))


def _due_marks(result: Result, dates: list[dates_to_confirm.OrderDates], axis: TimeAxis) -> list[go.Scatter]:
    marks, indices = [], {order.name: index for index, order in enumerate(result.case.orders)}
    in_view = [(row, each) for row, each in enumerate(dates) if axis.first <= each.expected <= axis.last]
    for name, is_promised, symbol in ((_("Due"), False, "triangle-down-open"), (_("Promised"), True, "triangle-down")):
        if own := {row: each for row, each in in_view if each.is_promised == is_promised}:
            marks.append(
                go.Scatter(
                    x=axis.at([each.expected for each in own.values()]),
                    y=list(own),
                    name=name,
                    mode="markers",
                    marker={"symbol": symbol, "size": 8, "color": VIOLET, "line": {"color": VIOLET, "width": 1.5}},
                    customdata=[[indices[each.name]] for each in own.values()],
                    hovertext=[literal(dates_to_confirm.expected_label(result.case, each)) for each in own.values()],
                    hoverinfo="text",
                )
            )
    return marks
