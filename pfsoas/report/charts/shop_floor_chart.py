"""The Gantt chart for the shop floor. It is built apart from the planners' one, so that no price can slip into it."""

from __future__ import annotations

import textwrap

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.case import Order
from pfsoas.model.result import Result
from pfsoas.report.charts.gantt.bar_labels import labelled
from pfsoas.report.charts.gantt.short_names import short_names
from pfsoas.report.charts.style import BLUE, GREY, ORANGE, figure, literal, name_axis
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan import order_texts
from pfsoas.report.plan.machine_spans import Span, changeovers, closed_parts, open_parts

ROW_PIXELS, MARGIN_PIXELS = 38, 80
OTHER_MACHINES, CLOSED = "#66727F", "rgba(134,142,153,0.2)"
Bar = tuple[int, Span]  # the machine, and when


def shop_floor_chart(result: Result, span: Span, chosen: int) -> go.Figure:
    """The work of the `chosen` machine stands out."""
    case, plan, clock = result.case, result.plan, result.case.clock
    axis, short = TimeAxis(clock, *span), short_names(order.name for order in case.orders)
    closed: list[Bar] = []
    changes: list[Bar] = []
    work: list[Bar] = []
    labels, details = [], []
    for machine, calendar in enumerate(case.calendars):
        closed += [(machine, part) for part in closed_parts(calendar, [(span[0], min(span[1], case.horizon))])[0]]
        spans = [(each.start, each.end) for each in changeovers(case, plan, machine)]
        changes += [(machine, part) for parts in open_parts(calendar, spans) for part in _within(parts, span)]
        queue = plan.queue(machine)
        spans = list(zip(plan.starts[queue].tolist(), plan.ends[queue].tolist(), strict=True))
        for order, (start, end), parts in zip(plan.orders[queue], spans, open_parts(calendar, spans), strict=True):
            for part in _within(parts, span):
                when = _("{start} to {end}", start=clock.label(start), end=clock.end_label(end))
                work.append((machine, part))
                labels.append(literal(short[case.orders[order].name]))
                details.append(_details(case.orders[order], when))

    def trace(bars: list[Bar], **look: object) -> go.Bar:
        return go.Bar(**axis.bars([part for _row, part in bars]), y=[row for row, _part in bars], **look)

    colours = [BLUE if machine == chosen else OTHER_MACHINES for machine, _part in work]
    traces = [
        trace(closed, name=_("Closed"), width=1, marker={"color": CLOSED, "line_width": 0}, hoverinfo="skip"),
        trace(changes, name=_("Changeover"), width=0.4, marker_color=ORANGE, hoverinfo="name"),
        trace(
            work,
            width=0.8,
            marker={"color": colours, "line": {"color": "white", "width": 0.5}},
            **labelled(labels),
            hovertext=details,
            hoverinfo="text",
            showlegend=False,
        ),
    ]
    chart = figure(
        [each for each in traces if len(each.y)],
        MARGIN_PIXELS + ROW_PIXELS * len(case.machines),
        barmode="overlay",
        showlegend=True,
        xaxis=axis.layout() | {"linecolor": GREY},
        yaxis=name_axis([machine.name for machine in case.machines]),
        margin={"l": 8, "r": 8, "t": 28, "b": 8},
    )
    axis.mark_clock_changes(chart)
    return chart


def _within(parts: list[Span], span: Span) -> list[Span]:
    return [(start, end) for start, end in parts if start < span[1] and end > span[0]]


def _details(order: Order, when: str) -> str:
    texts = (textwrap.shorten(text, 100, placeholder=" …") for text in order_texts.labelled(order))
    return "<br>".join([f"<b>{literal(order.name)}</b>", *map(literal, (when, *texts))])
