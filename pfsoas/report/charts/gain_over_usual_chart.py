"""A waterfall chart of the gain over the usual way, part by part."""

from __future__ import annotations

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.result import Result
from pfsoas.report.charts.waterfall import steps_chart
from pfsoas.report.plan import gain_over_usual


def worth_chart(result: Result) -> go.Figure:
    steps = dict(gain_over_usual.labelled_parts(result))
    steps[_("In all")] = gain_over_usual.difference(result)
    return steps_chart(steps, [f"{amount:+z,.2f}" for amount in steps.values()], "relative", result.case.currency)
