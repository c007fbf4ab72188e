"""Groups a chart's machine rows by stage: a line between two stages, and each one's name left of its machines'."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from pfsoas.model.case import Case
from pfsoas.report.charts.style import GREY, label_width, short
from pfsoas.report.plan.line_features import has_stages

LETTER, PADDING = 7, 24  # pixels


class Margin(NamedTuple):
    """The pixels left of the rows that the machines' names need, and those further left that the stages' need."""

    machines: int
    stages: int

    @classmethod
    def of(cls, cases: Iterable[Case]) -> Margin:
        machines = [machine for case in cases for machine in case.machines]
        stages = [label_width(machine.stage_name) for machine in machines if machine.stage_name != machine.name]
        names = PADDING + LETTER * max(label_width(machine.name) for machine in machines)
        return cls(names, (LETTER + 1) * (max(stages) + 1) if stages else 0)  # Bold letters are wider.

    @classmethod
    def of_orders(cls, names: Iterable[str]) -> Margin:
        return cls(PADDING + LETTER * max(map(label_width, names)), 0)

    @property
    def width(self) -> int:
        return self.machines + self.stages


def stage_names(case: Case, margin: Margin, yaxis: str = "y") -> list[dict[str, Any]]:
    """Annotations. A machine that is a stage of its own name gets none."""
    where = {"x": 0, "xref": "paper", "xanchor": "left", "xshift": -margin.width, "yref": yaxis, "showarrow": False}
    return [
        {"text": f"<b>{short(name)}</b>", "y": (rows[0] + rows[-1]) / 2, "font_size": 12, **where}
        for name, rows in case.stages
        if any(case.machines[row].name != name for row in rows)
    ]


def stage_lines(case: Case, margin: Margin, yaxis: str = "y") -> list[dict[str, Any]]:
    """Two shapes: the lines across the chart, whose width is not known, and across the margin, in pixels."""
    if not has_stages(case) or len(case.stages) == 1:
        return []

    def lines(end: int, **sizing: object) -> dict[str, Any]:
        path = "".join(f"M0,{rows[0] - 0.5}L{end},{rows[0] - 0.5}" for _name, rows in case.stages[1:])
        look = {"color": GREY, "width": 1}
        return {"type": "path", "path": path, "xref": "paper", "yref": yaxis, "line": look, **sizing}

    return [lines(1), lines(-margin.width, xsizemode="pixel", xanchor=0)]
