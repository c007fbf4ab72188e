"""The known plan under the new one: an outline where each operation was before it moved."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.clock import Ints
from pfsoas.report.changes import Changes
from pfsoas.report.charts.gantt.bar_labels import labelled
from pfsoas.report.charts.gantt.short_names import short_names
from pfsoas.report.charts.style import GREY, literal, short
from pfsoas.report.charts.time_axis import TimeAxis

OUTLINE_WIDTH = 0.92  # Taller than a bar, so that an outline shows behind other work.


def outlines(changes: Changes, axis: TimeAxis, order_rows: Ints | None = None) -> list[go.Bar]:
    """Each has its order's name unless other work covers it. `order_rows` has each operation's row, if by order."""
    case, plan = changes.result.case, changes.result.plan
    names = short_names(order.name for order in case.orders)
    rows, spans, orders, labels, hints = [], [], [], [], []
    for at, (row, start, end), _is_pinned in changes.moves:
        row = row if order_rows is None else int(order_rows[at])
        if row >= 0 and start is not None and end is not None and start < axis.last and end > axis.first:
            order, machine = int(plan.orders[at]), case.machines[plan.machines[at]].name
            head = _("{order} was here", order=case.orders[order].name)
            was = _("{start} to {end}", start=case.clock.label(start), end=case.clock.end_label(end))
            now = _("Now on {machine} from {start}", machine=machine, start=case.clock.local(plan.starts[at]))
            rows.append(row)
            spans.append((start, end))
            orders.append([order])
            is_covered = ((plan.machines == row) & (plan.starts < end) & (plan.ends > start)).any()
            labels.append("" if is_covered or order_rows is not None else short(names[case.orders[order].name]))
            hints.append(f"<b>{literal(head)}</b><br>{literal(was)}<br>{literal(now)}")
    if not rows:
        return []
    line = {"color": GREY, "width": 1.5}
    look = {"width": OUTLINE_WIDTH, "marker": {"color": "rgba(0,0,0,0)", "line": line}}
    look |= labelled(labels) | {"customdata": orders, "hovertext": hints, "hoverinfo": "text"}
    return [go.Bar(**axis.bars(spans), y=rows, name=_("Old place"), **look)]
