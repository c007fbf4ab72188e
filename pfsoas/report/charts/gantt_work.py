"""One stage's operations in a Gantt chart, with their pauses, changeovers, moves and lateness."""

from __future__ import annotations

from functools import cache

import numpy as np
import plotly.graph_objects as go

from pfsoas.model.case import Case
from pfsoas.model.clock import Ints
from pfsoas.model.plan import SKIPPED
from pfsoas.model.result import Stage
from pfsoas.report import dates, words
from pfsoas.report.breakdowns import order_changes
from pfsoas.report.charts.style import GREEN, GREY, RED, literal, short
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.stretches import Span, changeovers, closed_parts, open_parts

BAR_WIDTH = 0.68
LABELLED_BARS = 700  # Fitting text to bars is the slowest part of drawing them.


class Work:
    """`moves` is (positions, machines): how many seconds later than `before` each operation starts."""

    def __init__(self, case: Case, stage: Stage, before: Stage | None, axis: TimeAxis) -> None:
        self.case, self.stage, self.before, self.axis = case, stage, before, axis
        self.plan = plan = stage.plan
        self.orders = [case.orders[index] for index in plan.sequence]
        self.dates = dates.of_accepted(case, plan)
        former = np.full(case.durations.shape, SKIPPED)
        if before:
            former[before.plan.sequence] = before.plan.starts
        self.moves = np.where(former[plan.sequence] == SKIPPED, 0, plan.starts - former[plan.sequence])
        self.changes = order_changes(before.plan if before else plan, plan)
        on_axis = (plan.starts != SKIPPED) & (plan.starts < axis.last) & (plan.ends > axis.first)
        self._shown: list[tuple[int, int]] = [(position, row) for position, row in np.argwhere(on_axis).tolist()]
        self._label, self._end_label = cache(case.clock.label), cache(case.clock.end_label)

    def traces(self, colours: dict[int, str]) -> list[go.Bar | go.Scatter]:
        # In a new sequence nearly everything moves, and the trails would run into one line.
        moved = () if self.changes.resequenced else self._moved()
        traces = (self._changeovers(), self._pauses(), self._operations(colours), *moved, self._added(), self._late())
        return [trace for trace in traces if len(trace.y)]

    def _span(self, position: int, row: int) -> Span:
        return int(self.plan.starts[position, row]), int(self.plan.ends[position, row])

    def _operations(self, colours: dict[int, str]) -> go.Bar:
        parts = [(*at, part) for at in self._shown for part in open_parts(self.case.calendars[at[1]], *self._span(*at))]
        positions = np.array([position for position, _, _ in parts], np.int64)
        # Numbers on a stepped scale, because Plotly checks a list of colour names one by one.
        palette = list(dict.fromkeys(colours.values())) or [GREY]
        scale = [[(step + side) / len(palette), colour] for step, colour in enumerate(palette) for side in (0, 1)]
        steps = np.array([palette.index(colours[index]) for index in self.plan.sequence.tolist()])
        labels = self._bar_labels()
        outline = {"color": "rgba(255,255,255,0.55)", "width": 0.5}
        return go.Bar(
            **self.axis.bars([part for _, _, part in parts]),
            y=np.array([row for _, row, _ in parts]),
            width=BAR_WIDTH,
            name="Operations",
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
            hovertext=np.array([self._details(position, row) for position, row, _ in parts], object),
            hoverinfo="text",
            showlegend=False,
        )

    def _bar_labels(self) -> list[str]:
        """Bars are narrow, so a name's first word stands for it where that tells all orders apart."""
        is_telling = len({order.name.split()[0] for order in self.case.orders}) == len(self.case.orders)
        return [short(order.name.split()[0] if is_telling else order.name) for order in self.orders]

    def _details(self, position: int, row: int) -> str:
        order, money, currency = self.orders[position], self.stage.money, self.case.currency
        start, end = self._span(position, row)
        pause, move, times = end - start - order.durations[row], self.moves[position, row], self.dates[position]
        kwh, cost = money.running_kwh[position, row], money.running_cost[position, row]
        lines = [
            f"{self._label(start)} to {self._end_label(end)}",
            f"{words.span(order.durations[row])} of work" + (f", paused for {words.span(pause)}" if pause else ""),
            f"{kwh:,.1f} kWh for {words.money(cost, currency)}",
            f"Due {self._end_label(times.due)}" + ("" if times.seconds_late else ", and on time"),
        ]
        if times.seconds_late:
            penalty = words.money(money.penalties[position], currency)
            lines.append(f"Late by {words.span(times.seconds_late)}: penalty {penalty}")
            lines.append(f"Date to confirm: {self._end_label(times.to_confirm)}")
        if move:
            lines.append(f"Moved {words.span(abs(move))} {'later' if move > 0 else 'earlier'} in this stage")
        family = f" ({order.family})" if order.family else ""
        head = f"<b>{literal(order.name)}</b>{literal(f'{family} on {self.case.machines[row].name}')}"
        return "<br>".join([head, *map(literal, lines)])

    def _pauses(self) -> go.Bar:
        paused = [at for at in self._shown if self.case.machines[at[1]].can_pause]
        parts = [(*at, part) for at in paused for part in closed_parts(self.case.calendars[at[1]], *self._span(*at))]
        return go.Bar(
            **self.axis.bars([part for _, _, part in parts]),
            y=[row for _, row, _ in parts],
            width=0.18,
            name="Paused",
            marker={"color": "#4A5260", "line": {"color": "white", "width": 0.5}},
            hovertext=[self._details(position, row) for position, row, _ in parts],
            hoverinfo="text",
        )

    def _changeovers(self) -> go.Bar:
        rows, spans, texts = [], [], []
        for row, calendar in enumerate(self.case.calendars):
            for before, after, start, end in changeovers(self.case, self.plan, row):
                pair = " to ".join(self.case.orders[index].family or "no family" for index in (before, after))
                for part in open_parts(calendar, start, end):
                    if part[0] < self.axis.last and part[1] > self.axis.first:
                        rows.append(row)
                        spans.append(part)
                        texts.append(
                            f"Changeover, {literal(pair)}: {words.span(self.case.changeover(row, before, after))}"
                        )
        pattern = {"shape": "x", "bgcolor": "#F2C94C", "fgcolor": "#3A3F47", "size": 5, "solidity": 0.35}
        return go.Bar(
            **self.axis.bars(spans),
            y=rows,
            width=0.45,
            name="Changeover",
            marker={"color": "#F2C94C", "pattern": pattern, "line_width": 0},
            hovertext=texts,
            hoverinfo="text",
        )

    def _moved(self) -> tuple[go.Scatter, go.Scatter]:
        """A trail above the bar, from the former start to an arrowhead at the new one."""
        moved = [at for at in self._shown if self.moves[at]]
        starts = np.array([self.plan.starts[at] for at in moved])
        moves = np.array([self.moves[at] for at in moved])
        rows = np.array([row for _, row in moved]) - BAR_WIDTH / 2 - 0.04
        shared = {"name": "Moved in this stage", "hoverinfo": "skip"}
        trails = go.Scatter(
            x=np.array(self.axis.at(np.column_stack([starts - moves, starts, starts]).ravel())),
            y=np.column_stack([rows, rows, np.full(len(rows), np.nan)]).ravel(),  # A gap ends each trail.
            mode="lines",
            line={"color": GREY, "width": 1},
            showlegend=False,
            **shared,
        )
        head = {"symbol": "triangle-right", "size": 8, "color": "#1F2630", "line": {"color": "white", "width": 1}}
        if (moves < 0).any():
            head["angle"] = np.where(moves < 0, 180, 0)
        return trails, go.Scatter(x=np.array(self.axis.at(starts)), y=rows, mode="markers", marker=head, **shared)

    def _added(self) -> go.Scatter:
        is_added = np.isin(self.plan.sequence, self.changes.added)
        first_rows = (self.plan.starts != SKIPPED).argmax(axis=1)
        added = [(position, row) for position, row in self._shown if is_added[position] and row == first_rows[position]]
        return self._marks("Order added", added, self.plan.starts, symbol="star", size=14, color=GREEN)

    def _late(self) -> go.Scatter:
        last_rows = self.plan.ends.argmax(axis=1)
        late = [(position, row) for position, row in self._shown if self.dates[position].seconds_late]
        late = [(position, row) for position, row in late if row == last_rows[position]]
        return self._marks("Needs a later date", late, self.plan.ends, symbol="diamond", size=11, color=RED)

    def _marks(self, name: str, operations: list[tuple[int, int]], times: Ints, **marker: object) -> go.Scatter:
        return go.Scatter(
            x=self.axis.at([times[at] for at in operations]),
            y=[row for _, row in operations],
            name=name,
            mode="markers",
            marker=marker | {"line": {"color": "white", "width": 1}},
            hovertext=[self._details(*at) for at in operations],
            hoverinfo="text",
        )
