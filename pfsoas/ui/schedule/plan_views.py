"""The parts of the Schedule page."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import streamlit as st

from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.energy_shares import shares_chart
from pfsoas.report.charts.gains import gains_chart
from pfsoas.report.charts.gantt import plan_gantt
from pfsoas.report.charts.power_curve import load_chart
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.plan import against_usual, breakdowns, dates_to_confirm, ledger, listings, overview
from pfsoas.report.plan.power_profile import peak_kw
from pfsoas.ui import page_frame
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, result_table, time_window
from pfsoas.ui.widgets import chart as charts

ALL_PHASES = "All phases"
FINAL_PLAN = "Final plan"


def result_or_stop(work: Workspace, lacking: str) -> Result:
    """Without a plan the page ends here, with the way to one."""
    if not (planned := work.planned):
        if work.is_empty:
            page_frame.where_to_start()
        elif not work.running:
            st.info(lacking, icon=":material/info:")
            page_frame.plan_button(work, "Plan now")
        st.stop()
    return planned.result


def out_of_date(work: Workspace, warning: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(warning, icon=":material/history:")
        page_frame.plan_button(work, "Plan again")


def headline(result: Result) -> None:
    case, money = result.case, result.money
    currency = alerts.inline(case.currency)
    peak, first_peak = peak_kw(case, result.plan), peak_kw(case, overview.peak_baseline(result).plan)

    def figure(label: str, value: str, change: str | None, remark: str, hint: str, more_is_good: bool = False) -> None:
        st.metric(
            label,
            value,
            change or remark,
            delta_color="off" if not change else "normal" if more_is_good else "inverse",
            delta_arrow="auto" if change else "off",
            delta_description=remark if change else None,
            help=hint,
            border=True,
            height="stretch",
        )

    def compared(difference: float, against: str, unit: str = "") -> tuple[str | None, str]:
        if abs(difference) < 0.005:
            return None, f"no change {against}"
        return f"{difference:+,.1f} {unit}" if unit else words.money(difference, "", signed=True), against

    late = dates_to_confirm.needing_later(result)
    with st.container(horizontal=True):
        hint = "Revenue of the accepted orders, less penalties, energy and the cost of a later promise."
        figure(
            "Net revenue (TNR)",
            words.money(money.tnr, currency),
            *compared(against_usual.difference(result), "vs. the usual way"),
            hint,
            True,
        )
        hint = f"Running and idle power, at the price of each hour. {alerts.inline(against_usual.timing(result))}"
        figure(
            "Energy cost (TEC)",
            words.money(money.tec, currency),
            *compared(-against_usual.energy_saved_by_timing(result), "by timing alone"),
            hint,
        )
        hint = "Every accepted order is complete by its deadline."
        accepted = f"{len(result.accepted):,} of {len(case.orders):,}"
        figure("Orders accepted", accepted, None, f"{len(result.rejected):,} rejected", hint)
        hint = f"{dates_to_confirm.MEANING} The due-date window is {words.span(case.max_slide)}."
        longest = max((order.to_confirm - order.due for order in late), default=0)
        remark = f"up to {words.span(longest)} later" if late else "all on time"
        figure("Need a later date", f"{len(late):,} of {len(result.accepted):,}", None, remark, hint)
        since = "since the search" if len(result.phases) > 1 else "by timing alone"
        figure(
            "Peak power", f"{peak:,.1f} kW", *compared(peak - first_peak, since, "kW"), "The highest 15-minute mean."
        )
    _remarks(result)


def _remarks(result: Result) -> None:
    """A line each, so that the charts stay in view."""

    def line(colour: str, icon: str, text: str, hint: str | None = None) -> None:
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            st.markdown(f":{colour}[:material/{icon}:]", width="content")
            st.text(text, help=hint)

    with st.container(gap="xxsmall"):
        line("blue", "balance", against_usual.against_usual(result), against_usual.USUAL_WAY)
        if dates_to_confirm.needing_later(result):
            line(
                "orange",
                "event",
                dates_to_confirm.summary(result),
                "The tab **Accepted orders** has the dates to confirm.",
            )
        if (bound := result.upper_bound) is not None:
            hint = "This ceiling is proven for your inputs. The best possible plan may lie well below it."
            line(
                "green",
                "verified",
                words.bound(result.tnr, bound, result.case.currency),
                hint if bound > result.tnr else None,
            )
        if warning := overview.peak_warning(result):
            line("orange", "warning", warning)
        for note in map(str, result.run_notes):
            line("blue", "info", note)


def gantt_charts(result: Result) -> None:
    shown = result
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if len(result.phases) > 1 and _view(result) == FINAL_PLAN:
            shown = replace(result, phases=result.phases[-1:])  # Alone, it needs no marks of what its phase changed.
        starts = [phase.plan.starts for phase in shown.phases]
        first, last = time_window.choose(starts, plan_gantt.whole_span(shown), result.case.clock.label)
    chart = plan_gantt.gantt_chart(shown, range(len(starts)), first, last, roomy=len(starts) == 1)
    charts.show(chart, "Gantt charts of the machines")
    for before, after in pairwise(shown.phases):
        changes = breakdowns.order_changes(before.plan, after.plan)
        lines = [
            f"{verb}: {', '.join(result.case.orders[index].name for index in orders)}"
            for verb, orders in (("Added", changes.added), ("Dropped", changes.dropped))
            if orders
        ]
        alerts.info(f"The {words.phase_term(after.name).title.lower()} changed which orders are accepted", lines)


def _view(result: Result) -> str:
    is_small = sum(len(phase.plan.starts) for phase in result.phases) <= time_window.BARS_AT_ONCE
    views, usual = (ALL_PHASES, FINAL_PLAN), ALL_PHASES if is_small else FINAL_PLAN
    return st.segmented_control("Show", views, default=usual, required=True, label_visibility="collapsed")


def money_charts(result: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("From revenue to net revenue", anchor=False)
        charts.show(waterfall_chart(result), "Waterfall from revenue to net revenue")
    with right:
        st.subheader("What each phase gained", anchor=False)
        if len(result.phases) > 1:
            charts.show(gains_chart(result), "Each phase's gain, split into the lines of the table below")
        else:
            st.caption("This plan had a single phase, so there is no later gain to split. See **Worth**.")
    if promise := ledger.later_promise(result):
        st.text(promise)
    result_table.show(listings.money_by_phase(result), "The money after each phase, and each phase's gain")
    if len(result.phases) > 1:
        st.caption(f"{ledger.HOW_TO_READ} The left chart draws the last column, and the right chart the gains.")
    result_table.show(listings.phases_without_money(result), "What each phase does")


def energy_charts(result: Result) -> None:
    st.subheader("Power against price", anchor=False)
    peaks = (f"{words.after_phase(s.name).lower()} {peak_kw(result.case, s.plan):,.1f} kW" for s in result.phases)
    st.caption(f"Means over 15 minutes. The peak: {', '.join(peaks)}.")
    charts.show(load_chart(result), "Power over time against price")
    for column, (title, split) in zip(st.columns(3, gap="large"), breakdowns.SPLITS.items(), strict=True):
        with column:
            st.subheader(title, anchor=False)
            charts.show(shares_chart(split(result), result.case.currency), title)


def accepted_table(result: Result) -> None:
    st.caption(dates_to_confirm.MEANING)
    result_table.show(listings.accepted(result), "Accepted orders")


def operation_table(result: Result) -> None:
    result_table.show(listings.operations(result).without(*listings.ELAPSED_HOURS), "Every operation")
