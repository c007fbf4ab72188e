"""One line for a scenario or for unsaved work: its name, its figures, and room for buttons."""

from __future__ import annotations

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.draft import cell_parsers
from pfsoas.language import _, counted
from pfsoas.report import words
from pfsoas.scenarios.scenario import Summary
from pfsoas.ui.widgets import alerts


def row(name: str, summary: Summary, when: str, badge: str = "") -> DeltaGenerator:
    """Returns the container for the buttons. `badge` is shown as Markdown, so it must not hold a user's text."""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(f"**{alerts.inline(name)}**" + f" :blue-badge[{badge}]" * bool(badge))
            st.caption(alerts.inline(" · ".join([*_figures(summary), when])))
        return st.container(horizontal=True, width="content", vertical_alignment="center")


def _figures(summary: Summary) -> list[str]:
    orders = str(counted("{count} order", "{count:,} orders", summary.orders))
    if summary.net_revenue is None:
        return [orders, _("no plan")]
    return [
        _("Net revenue {amount}", amount=words.money(summary.net_revenue, summary.currency)),
        _("{accepted:,} of {orders} accepted", accepted=summary.accepted or 0, orders=orders),
        str(words.method_term(summary.method).title),
        *[_("inputs changed since the plan")] * summary.out_of_date,
    ]


def in_browser_zone(moment: datetime) -> datetime:
    name = st.context.timezone
    return moment.astimezone(ZoneInfo(name) if name and name in cell_parsers.zone_names().values() else UTC)
