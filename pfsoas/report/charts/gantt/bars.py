"""One phase's operations in a Gantt chart, with their pauses, changeovers, moves, pins and lateness."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.model.clock import Ints
from pfsoas.model.result import Phase
from pfsoas.report import words
from pfsoas.report.charts.gantt.bar_details import BarDetails
from pfsoas.report.charts.gantt.switching import switching_bars
from pfsoas.report.charts.style import GREEN, GREY, RED, literal, short
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan.breakdowns import sequence_changes
from pfsoas.report.plan.machine_spans import Span, changeovers, closed_parts, open_parts

BAR_WIDTH = 0.68
TOP, BOTTOM = -BAR_WIDTH / 2, BAR_WIDTH / 2  # A mark on a bar's edge is clear of its label.
INK = "#1F2630"
LABELLED_BARS = 700  # Fitting text to bars is the slowest part of drawing them.


class Work:
    """`moves` holds how many seconds later than `before` each operation starts, and `came_from` its machine then.

    `off_known_plan` lists the operations to mark as moved since the known plan.
    """

    def __init__(self, case: Case, phase: Phase, before: Phase | None, axis: TimeAxis) -> None:
        self.case, self.phase, self.before, self.axis = case, phase, before, axis
        self.plan = plan = phase.plan
        self.orders = [case.orders[index] for index in plan.sequence]
        self.off_known_plan: Ints = np.flatnonzero(phase.money.moved)
        former = np.zeros((2, len(case.orders), len(case.stages)), np.int64)
        for each in (plan, before.plan) if before else (plan,):  # A new operation counts as not moved.
            former[:, each.orders, case.stage_of[each.machines]] = each.starts, each.machines
        starts, self.came_from = former[:, plan.orders, case.stage_of[plan.machines]]
        self.moves, self.changed_machine = plan.starts - starts, self.came_from != plan.machines
        self.changes = sequence_changes(before.plan if before else plan, plan)
        self._shown = np.flatnonzero((plan.starts < axis.last) & (plan.ends > axis.first))
        self._about = BarDetails(case, phase)

    def traces(self, colours: dict[int, str]) -> list[go.Bar | go.Scatter]:
        # In a new sequence nearly everything moves, and the trails would run into one line.
        moved = () if self.changes.resequenced else self._moved()
        marks = self._from_other_machines(), self._added(), *self._fixed_and_moved(), self._late(), *self._overdue()
        switched = switching_bars(self.case, self.plan, self.axis)
        traces = (*switched, self._changeovers(), self._pauses(), self._operations(colours), *moved, *marks)
        return [trace for trace in traces if len(trace.y)]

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

    def _operations(self, colours: dict[int, str]) -> go.Bar:
        operations, parts = self._parts(self._shown, open_parts)
        positions = self.plan.positions[operations]
        # Numbers on a stepped scale, because Plotly checks a list of colour names one by one.
        palette = list(dict.fromkeys(colours.values())) or [GREY]
        scale = [[(step + side) / len(palette), colour] for step, colour in enumerate(palette) for side in (0, 1)]
        steps = np.array([palette.index(colours[index]) for index in self.plan.sequence.tolist()])
        labels = self._bar_labels()
        outline = {"color": "rgba(255,255,255,0.55)", "width": 0.5}
        return go.Bar(
            **self.axis.bars(parts),
            y=self.plan.machines[operations],
            width=BAR_WIDTH,
            name=_("Operations"),
            marker={
                "color": steps[positions],
                "colorscale": scale,
                "cmin": -0.5,
                "cmax": len(palette) - 0.5,
                "line": outline,
            },
            text=[labels[position] for position in positions] if len(parts) <= LABELLED_BARS else None,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": "white", "size": 10},
            showlegend=False,
            **self._pointable(operations),
        )

    def _bar_labels(self) -> list[str]:
        """Bars are narrow, so a name's first word stands for it if no two orders share it."""
        is_telling = len({order.name.split()[0] for order in self.case.orders}) == len(self.case.orders)
        return [short(order.name.split()[0] if is_telling else order.name) for order in self.orders]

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
            y=self.plan.machines[operations].tolist(),
            width=0.18,
            name=_("Paused"),
            marker={"color": "#4A5260", "line": {"color": "white", "width": 0.5}},
            **self._pointable(operations),
        )

    def _changeovers(self) -> go.Bar:
        rows, spans, texts = [], [], []
        for row, calendar in enumerate(self.case.calendars):
            changes = list(changeovers(self.case, self.plan, row))
            opens = open_parts(calendar, [(change.start, change.end) for change in changes])
            for change, parts in zip(changes, opens, strict=True):
                families = change.from_family, self.case.orders[change.order].family
                old, new = (literal(family or _("no family")) for family in families)
                time = words.span(change.seconds)
                for part in parts:
                    if part[0] < self.axis.last and part[1] > self.axis.first:
                        rows.append(row)
                        spans.append(part)
                        texts.append(_("Changeover, {old} to {new}: {time}", old=old, new=new, time=time))
        pattern = {"shape": "x", "bgcolor": "#F2C94C", "fgcolor": "#3A3F47", "size": 5, "solidity": 0.35}
        return go.Bar(
            **self.axis.bars(spans),
            y=rows,
            width=0.45,
            name=_("Changeover"),
            marker={"color": "#F2C94C", "pattern": pattern, "line_width": 0},
            hovertext=texts,
            hoverinfo="text",
        )

    def _moved(self) -> tuple[go.Scatter, go.Scatter]:
        """A trail above the bar, from the former start to an arrowhead at the new one."""
        moved = self._shown[self.moves[self._shown] != 0]
        starts, moves = self.plan.starts[moved], self.moves[moved]
        rows = self.plan.machines[moved] - BAR_WIDTH / 2 - 0.04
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
        middles, moved = (self.plan.starts + self.plan.ends) // 2, _("Moved since the known plan")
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
        return self._marks(_("Needs a later date"), late, self.plan.ends, 0, symbol="diamond", size=11, color=RED)

    def _marks(self, name: str, operations: Ints, times: Ints, below: float, **marker: object) -> go.Scatter:
        operations = np.intersect1d(operations, self._shown)
        return go.Scatter(
            x=self.axis.at(times[operations].tolist()),
            y=(self.plan.machines[operations] + below).tolist(),
            name=name,
            mode="markers",
            marker=marker | {"line": {"color": "white", "width": 1}},
            **self._pointable(operations),
        )
