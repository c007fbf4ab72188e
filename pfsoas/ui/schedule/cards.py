"""The cards with a plan's main figures. Each compares with the usual way of planning."""

from __future__ import annotations

from typing import Literal

import streamlit as st

from pfsoas.language import Text, _, sentences
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.money_terms import COSTS, ENERGY, LABELS, NET, used_by
from pfsoas.report.plan import gain_over_usual, overview
from pfsoas.report.plan.power_profile import peak_kw
from pfsoas.ui.widgets import alerts

STYLE = """<style>
.st-key-cards [data-testid=stMetric] > div {padding: 0.4rem 0.8rem}
.st-key-cards [data-testid=stMetricValue] {line-height: 1.25; padding: 0}
</style>"""


def show(result: Result, power_is_made_up: bool) -> None:
    case, money, usual = result.case, result.money, result.usual
    currency, yardstick = alerts.inline(case.currency), gain_over_usual.usual_way(case)
    doubt = f" :orange-badge[{_('kW not entered yet')}]" if power_is_made_up else ""
    remaining = f" :gray-badge[{_('open orders only')}]" if case.finished else ""

    def card(label: Text, value: str, change: str, colour: Literal["normal", "inverse", "off"], *hints: Text) -> None:
        st.metric(
            str(label),
            value,
            change or _("same as earliest due first"),
            delta_color=colour if change else "off",
            delta_arrow="auto" if change else "off",
            delta_description=_("vs. earliest due first") if change else None,
            help="\n\n".join(str(hint) for hint in (sentences(*hints), yardstick)),
            border=True,
            height="stretch",
        )

    st.html(STYLE)
    with st.container(horizontal=True, gap="xsmall", key="cards"):
        costs = tuple(term.label for term in used_by(case) if term.sign == COSTS)
        card(
            f"{LABELS[NET]}{remaining}{doubt}",
            words.money(money.tnr, currency),
            _signed(gain_over_usual.difference(result)),
            "off" if gain_over_usual.more_overdue(result) else "normal",  # Overdue hours count before money.
            _("Revenue of the accepted orders, less these: {costs}.", costs=costs),
            overview.remaining_work(case),
        )
        card(
            f"{LABELS[ENERGY]}{doubt}",
            words.money(money.tec, currency),
            _signed(money.tec - usual.money.tec),
            "inverse",
            overview.energy_meaning(case),
            _("A plan that takes more orders also uses more energy."),
        )
        more_orders = len(result.accepted) - len(usual.plan.sequence)
        card(
            _("Open orders accepted") if case.finished else _("Orders accepted"),
            _("{part:,} of {whole:,}", part=len(result.accepted), whole=len(case.orders)),
            f"{more_orders:+,}" if more_orders else "",
            "off",
            _("The plan rejects an order that does not fit, or that would lower the net revenue."),
        )
        peak = peak_kw(case, result.plan)
        more_kw = round(peak - peak_kw(case, usual.plan), 1)
        change = f"{more_kw:+,.1f} kW" if more_kw else ""
        card(f"{_('Peak power')}{doubt}", f"{peak:,.1f} kW", change, "inverse", overview.peak_meaning(case))


def _signed(amount: float) -> str:
    return words.money(amount, "", signed=True) if round(amount, 2) else ""
