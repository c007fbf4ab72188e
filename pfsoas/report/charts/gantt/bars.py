"""One phase's operations in a Gantt chart, with their pauses, changeovers, moves, pins and lateness."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.model.clock import Ints
from pfsoas.model.result import Phase
from pfsoas.report import words
from pfsoas.report.changes import Changes
from pfsoas.report.charts.gantt.bar_details import BarDetails
from pfsoas.report.charts.gantt.bar_labels import labelled
from pfsoas.report.charts.gantt.busy_blocks import busy_blocks
from pfsoas.report.charts.gantt.changeover_bars import changeover_bars
from pfsoas.report.charts.gantt.switching import switching_bars
from pfsoas.report.charts.style import GREEN, GREY, RED, short
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.breakdowns import sequence_changes
from pfsoas.report.plan.machine_spans import Span, closed_parts, open_parts

BAR_WIDTH = 0.76
TOP, BOTTOM = -BAR_WIDTH / 2, BAR_WIDTH / 2  # A mark on a bar's edge is clear of its label.
INK = "#1F2630"
QUICK_BAR_COUNT = 2000  # A chart with more is slow to draw.


class Work:
    """`moves` holds how many seconds later than `before` each operation starts, and `came_from` its machine then.

    `off_known_plan` lists the operations to mark as moved since the known plan.
    `rows` has each operation's row, if that is not its machine. `panels` is how many such charts are drawn together.
    """

    def __init__(
        self, case: Case, phase: Phase, before: Phase | None, axis: TimeAxis, rows: Ints | None = None, panels: int = 1
    ) -> None:
        self.case, self.phase, self.before, self.axis = case, phase, before, axis
        self.plan = plan = phase.plan
        self.by_machine, self.rows = rows is None, plan.machines if rows is None else rows
        self.off_known_plan: Ints = np.flatnonzero(phase.money.moved)
        former = np.zeros((2, len(case.orders), len(case.stages)), np.int64)
        for each in (plan, before.plan) if before else (plan,):  # A new operation counts as not moved.
            former[:, each.orders, case.stage_of[each.machines]] = each.starts, each.machines
        starts, self.came_from = former[:, plan.orders, case.stage_of[plan.machines]]
        self.moves, self.changed_machine = plan.starts - starts, self.came_from != plan.machines
        self.changes = sequence_changes(before.plan if before else plan, plan)
        self._shown = np.flatnonzero((plan.starts < axis.last) & (plan.ends > axis.first))
        self.is_crowded = len(self._shown) * panels > QUICK_BAR_COUNT
        self._about = BarDetails(case, phase)

    def compare_with_known(self, changes: Changes | None) -> None:
        if changes:
            self.off_known_plan = np.array([move.operation for move in changes.moves], np.int64)
            taken = [each.order for each in changes.orders if each.dates and each.order is not None]
            self.changes = self.changes._replace(added=taken)

    def by_order_name(self, values: Mapping[str, str]) -> list[str]:
        """The value of each operation's order."""
        return [values[self.case.orders[index].name] for index in self.plan.orders.tolist()]

    def traces(self, colours: Sequence[str], labels: Sequence[str]) -> list[go.Bar | go.Scatter]:
        """Each operation has a colour and a label."""
        case, plan = self.case, self.plan
        if self.is_crowded:
            operations, parts = self._parts(self._shown, open_parts)
            traces = [busy_blocks(self.rows[operations], np.array(parts), self.axis, BAR_WIDTH)]
        else:
            traces = [self._pauses(), self._operations(colours, labels)]
            if self.by_machine:
                traces[:0] = *switching_bars(case, plan, self.axis), changeover_bars(case, plan, self.axis)
            # In a new sequence nearly everything moves, and the trails would run into one line.
            traces += () if self.changes.resequenced else self._moved()
            traces += self._from_other_machines(), self._added(), *self._fixed_and_moved()
        return [trace for trace in (*traces, self._late(), *self._overdue()) if len(trace.y)]

    def _parts(
        self, operations: Ints, cut: Callable[[Calendar, list[Span]], list[list[Span]]]
    ) -> tuple[Ints, list[Span]]:
        """The open or the closed parts of some operations, and the operation of each."""
        plan, found = self.plan, dict[int, list[Span]]()
        for row, calendar in enumerate(self.case.calendars):
            own = operations[plan.machines[operations] == row]
            spans = list(zip(plan.starts[own].tolist(), plan.ends[own].tolist(), strict=True))
            found.update(zip(own.tolist(), cut(calendar, spans), strict=True))
        parts = [found[at] for at in operations.tolist()]
        return np.repeat(operations, np.fromiter(map(len, parts), int)), [span for each in parts for span in each]

    def _operations(self, colours: Sequence[str], labels: Sequence[str]) -> go.Bar:
        operations, parts = self._parts(self._shown, open_parts)
        outline = {"color": "rgba(255,255,255,0.7)", "width": 0.6}
        return go.Bar(
            **self.axis.bars(parts),
            y=self.rows[operations],
            width=BAR_WIDTH,
            name=_("Operations"),
            # Not numbers on a colour scale, for each of which the browser's Plotly logs a warning, slowly.
            marker={"color": [colours[at] for at in operations], "line": outline},
            **labelled([short(labels[at]) for at in operations]),
            showlegend=False,
            **self._pointable(operations),
        )

    def _details(self, at: int) -> str:
        lines, move = [], self.moves[at]
        if self.changed_machine[at]:
            machine = self.case.machines[self.came_from[at]].name
            lines.append(_("Moved here from {machine} in this phase", machine=machine))
        if move > 0:
            lines.append(_("Moved {time} later in this phase", time=words.span(move)))
        elif move < 0:
            lines.append(_("Moved {time} earlier in this phase", time=words.span(-move)))
        return self._about.text(at, lines)

    def _pointable(self, operations: Ints) -> dict[str, Any]:
        """A point's `customdata` holds the indices of its order and its machine."""
        return {
            "customdata": np.column_stack([self.plan.orders, self.plan.machines])[operations].tolist(),
            "hovertext": np.array([self._details(at) for at in operations], object),
            "hoverinfo": "text",
        }

    def _pauses(self) -> go.Bar:
        can_pause = np.array([machine.can_pause for machine in self.case.machines])
        can_pause = can_pause[self.plan.machines] | self._about.is_running
        operations, parts = self._parts(self._shown[can_pause[self._shown]], closed_parts)
        return go.Bar(
            **self.axis.bars(parts),
            y=self.rows[operations].tolist(),
            width=0.12,
            name=_("Paused"),
            marker={"color": "#6B7F99", "line_width": 0},
            **self._pointable(operations),
        )

    def _moved(self) -> tuple[go.Scatter, go.Scatter]:
        """A trail above the bar, from the former start to an arrowhead at the new one."""
        moved = self._shown[self.moves[self._shown] != 0]
        starts, moves = self.plan.starts[moved], self.moves[moved]
        rows = self.rows[moved] - BAR_WIDTH / 2 - 0.04
        shared = {"name": _("Moved in this phase"), "hoverinfo": "skip"}
        trails = go.Scatter(
            x=np.array(self.axis.at(np.column_stack([starts - moves, starts, starts]).ravel())),
            y=np.column_stack([rows, rows, np.full(len(rows), np.nan)]).ravel(),  # A gap ends each trail.
            mode="lines",
            line={"color": GREY, "width": 1},
            showlegend=False,
            **shared,
        )
        head = {"symbol": "triangle-right", "size": 8, "color": INK, "line": {"color": "white", "width": 1}}
        if (moves < 0).any():
            head["angle"] = np.where(moves < 0, 180, 0)
        return trails, go.Scatter(x=np.array(self.axis.at(starts)), y=rows, mode="markers", marker=head, **shared)

    def _from_other_machines(self) -> go.Scatter:
        changed, middles = np.flatnonzero(self.changed_machine), (self.plan.starts + self.plan.ends) // 2
        return self._marks(
            _("Moved from another machine"), changed, middles, BOTTOM, symbol="circle", size=7, color=INK
        )

    def _fixed_and_moved(self) -> list[go.Scatter]:
        running, pinned = np.flatnonzero(self._about.is_running), np.flatnonzero(self._about.is_pinned)
        middles, moved = (self.plan.starts + self.plan.ends) // 2, _("Moved since the last plan")
        return [
            self._marks(_("Already running"), running, middles, TOP, symbol="triangle-right", size=14, color=GREEN),
            self._marks(_("Pinned"), pinned, middles, TOP, symbol="square", size=9, color=INK),
            self._marks(moved, self.off_known_plan, middles, BOTTOM, symbol="bowtie", size=10, color=INK),
        ]

    def _overdue(self) -> list[go.Scatter]:
        """A cross where an order ends after its deadline, and where it starts after too long a wait."""
        plan, money, look = self.plan, self.phase.money, {"symbol": "x", "size": 15, "color": RED}
        return [
            self._marks(_("Overdue"), plan.lasts[money.past_deadlines > 0], plan.ends, 0, **look),
            self._marks(_("Overdue"), np.flatnonzero(money.excess_waits), plan.starts, 0, **look),
        ]

    def _added(self) -> go.Scatter:
        added = self.plan.firsts[np.isin(self.plan.sequence, self.changes.added)]
        return self._marks(_("Order added"), added, self.plan.starts, 0, symbol="star", size=14, color=GREEN)

    def _late(self) -> go.Scatter:
        is_late = np.array([times.seconds_late > 0 for times in self._about.dates], bool)
        late = self.plan.lasts[is_late & (self.phase.money.past_deadlines == 0)]  # The others get a cross there.
        return self._marks(_("Needs a later date"), late, self.plan.ends, TOP, symbol="diamond", size=11, color=RED)

    def _marks(self, name: str, operations: Ints, times: Ints, below: float, **marker: object) -> go.Scatter:
        operations = np.intersect1d(operations, self._shown)
        return go.Scatter(
            x=self.axis.at(times[operations].tolist()),
            y=(self.rows[operations] + below).tolist(),
            name=name,
            mode="markers",
            marker=marker | {"line": {"color": "white", "width": 1}},
            **self._pointable(operations),
        )
