"""The site's other load and its solar power over the plan, before anything is planned."""

from __future__ import annotations

from collections.abc import Mapping

import plotly.graph_objects as go

from pfsoas.language import _
from pfsoas.model.clock import MINUTE, Clock
from pfsoas.model.site import SitePower
from pfsoas.model.tariff import PriceCurve, Series
from pfsoas.report.charts.price_curve import step_lines
from pfsoas.report.charts.style import BLUE, ORANGE, figure
from pfsoas.report.charts.time_axis import TimeAxis


def site_chart(clock: Clock, horizon: int, powers: Mapping[str, SitePower]) -> go.Figure:
    """`powers` may have `load_kw` and `solar_kw`. Values that are repeated after a series' end are dotted."""
    axis, wall, lines = TimeAxis(clock, 0, horizon), clock.wall_minutes(horizon // MINUTE), []
    looks = {
        "load_kw": ((_("Other load"), _("Other load, repeated")), BLUE),
        "solar_kw": ((_("Solar power"), _("Solar power, repeated")), ORANGE),
    }
    for column, power in powers.items():
        repeated_from = power.estimated_from(clock, horizon) if isinstance(power, Series) else None
        curve = PriceCurve.of_minutes(power.by_minute(clock, wall), 0, repeated_from)
        lines += step_lines(axis, curve, *looks[column], _("kW"))
    power_axis = {"title": _("Power (kW)"), "rangemode": "tozero", "fixedrange": True, "automargin": True}
    chart = figure(lines, 320, xaxis=axis.layout(), yaxis=power_axis, hovermode="x", showlegend=True)
    axis.mark_clock_changes(chart)
    return chart
