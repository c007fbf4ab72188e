"""An axis that reads as the plant's wall clock, also across clock changes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from pfsoas.language import _
from pfsoas.model.clock import DAY, MINUTE, Clock, Ints, minutes_up
from pfsoas.report.charts.style import GREY


class TimeAxis:
    """Shows plan seconds `first` to `last`.

    An hour that the clocks skip is left in, and one that they repeat is drawn at half width each time, so that every
    other moment stands at its wall-clock time and nothing runs backwards.
    """

    def __init__(self, clock: Clock, first: int, last: int) -> None:
        self.clock, self.first, self.last = clock, first, last
        minutes = np.arange(first // MINUTE - DAY // MINUTE, minutes_up(last) + DAY // MINUTE)
        wall = clock.local_minutes(int(minutes[0]), int(minutes[-1]) + 1)
        knots = [(minutes[0] * MINUTE, wall[0] * MINUTE)]
        self._changes: list[tuple[int, str]] = []
        for index in np.flatnonzero(np.diff(wall) != 1) + 1:
            at, shown, jump = (
                minutes[index] * MINUTE,
                wall[index] * MINUTE,
                (wall[index] - wall[index - 1] - 1) * MINUTE,
            )
            if jump > 0:
                knots += [(at - 1, shown - jump - 1), (at, shown)]
            else:
                knots += [(at + jump, shown), (at - jump, shown - jump)]
            self._changes.append((int(at), _("Clocks go forward") if jump > 0 else _("Clocks go back")))
        self._seconds, self._wall = np.array([*knots, (minutes[-1] * MINUTE, wall[-1] * MINUTE)]).T

    @property
    def knots(self) -> tuple[Ints, Ints]:
        """Plan seconds, and the milliseconds on the axis at which they stand. Between them the axis is linear."""
        return self._seconds, self._wall * 1000

    def _milliseconds(self, times: ArrayLike) -> Ints:
        return np.rint(np.interp(np.asarray(times, float), self._seconds, self._wall) * 1000).astype(np.int64)

    def at(self, times: ArrayLike) -> list[str]:
        """As text, because the browser would move numbers into its own time zone."""
        return list(np.datetime_as_string(self._milliseconds(times).astype("datetime64[ms]")).tolist())

    def bars(self, spans: Sequence[tuple[int, int]]) -> dict[str, Any]:
        """The arguments that make a bar trace cover these spans, cut to the axis."""
        starts, ends = np.clip(np.array(spans, np.int64).reshape(-1, 2), self.first, self.last).T
        lengths = self._milliseconds(ends) - self._milliseconds(starts)
        return {"orientation": "h", "base": np.array(self.at(starts)), "x": lengths}

    def layout(self) -> dict[str, Any]:
        return {
            "type": "date",
            "range": self.at([self.first, self.last]),
            "tickformatstops": [
                {"dtickrange": [None, DAY * 1000 - 1], "value": _("%H:%M\n%a %-d %b")},
                {"dtickrange": [DAY * 1000, None], "value": _("%a %-d %b\n%Y")},
            ],
            "hoverformat": _("%a %-d %b %H:%M"),
            "tickangle": 0,
            "ticks": "outside",
            "automargin": True,
        }

    def mark_clock_changes(self, figure: go.Figure) -> None:
        for seconds, text in self._changes:
            if self.first < seconds < self.last:
                (x,) = self.at([seconds])
                line = {"color": GREY, "width": 1, "dash": "dot"}
                figure.add_shape(type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line=line)
                figure.add_annotation(x=x, y=0, yref="paper", text=text, showarrow=False, xanchor="left", font_size=11)
