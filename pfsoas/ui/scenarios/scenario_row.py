"""One line for a scenario or for unsaved work: its name, its figures, and room for buttons."""

from __future__ import annotations

from datetime import UTC, datetime, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.draft import cell_parsers
from pfsoas.report import words
from pfsoas.scenarios.scenario import Summary
from pfsoas.ui.widgets import alerts


def row(name: str, summary: Summary, verb: str, moment: datetime, badge: str = "") -> DeltaGenerator:
    """`verb` is what happened at that moment. `badge` is our own text."""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(f"**{alerts.inline(name)}**" + f" :blue-badge[{badge}]" * bool(badge))
            when = f"{verb} {words.cell(moment.astimezone(_browser_zone()))}"
            st.caption(alerts.inline(" · ".join([*_figures(summary), when])))
        return st.container(horizontal=True, width="content", vertical_alignment="center")


def _figures(summary: Summary) -> list[str]:
    orders = words.count(summary.orders, "order")
    if summary.net_revenue is None:
        return [orders, "no plan"]
    return [
        f"Net revenue {words.money(summary.net_revenue, summary.currency)}",
        f"{summary.accepted or 0:,} of {orders} accepted",
        str(words.method_term(summary.method).title),
        *["inputs changed since the plan"] * summary.out_of_date,
    ]


def _browser_zone() -> tzinfo:
    name = st.context.timezone
    return ZoneInfo(name) if name and name in cell_parsers.zone_names().values() else UTC
