"""The difference from the usual way, part by part."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.model.result import Result
from pfsoas.report.charts.waterfall import steps_chart
from pfsoas.report.plan import against_usual


def worth_chart(result: Result) -> go.Figure:
    steps = {against_usual.PARTS[name].title: part for name, part in against_usual.parts(result).items()}
    steps["In all"] = against_usual.difference(result)
    return steps_chart(steps, [f"{amount:+z,.2f}" for amount in steps.values()], "relative", result.case.currency)
