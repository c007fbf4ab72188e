"""Draws the Schedule page's cards, and its tabs of charts and tables."""

from __future__ import annotations

import streamlit as st

from pfsoas.language import Text, _, counted, sentences
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.energy_shares import shares_chart
from pfsoas.report.charts.phase_gains_chart import gains_chart
from pfsoas.report.charts.power_curve import load_chart
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.money_terms import COSTS, DEMAND, ENERGY, LABELS, NET, is_used, used_by
from pfsoas.report.plan import (
    breakdowns,
    dates_to_confirm,
    gain_over_usual,
    ledger,
    line_features,
    listings,
    machine_load,
    overdue,
    overview,
)
from pfsoas.report.plan.power_profile import peak_kw, peak_sentences
from pfsoas.ui import page_frame
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, result_table
from pfsoas.ui.widgets import chart as charts


def result_or_stop(work: Workspace, lacking: Text) -> Result:
    """If there is no plan, shows how to get one and stops the page."""
    if not (planned := work.planned):
        if work.is_empty:
            page_frame.where_to_start()
        elif not work.running:
            st.info(str(lacking), icon=":material/info:")
            page_frame.plan_button(work, _("Plan now"))
        st.stop()
    return planned.result


def out_of_date(work: Workspace, warning: Text) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(str(warning), icon=":material/history:")
        page_frame.plan_button(work, _("Plan again"))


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
            return None, _("no change {against}", against=against)
        return f"{difference:+,.1f} {unit}" if unit else words.money(difference, "", signed=True), against

    late = dates_to_confirm.needing_later(result)
    with st.container(horizontal=True):
        if money.overdue:
            orders = counted("{count} order", "{count:,} orders", len(overdue.by_order(case, result.phases[-1])))
            label, hours = f":red[:material/error: **{_('Overdue')}**]", _("{hours:,.1f} h", hours=money.overdue / HOUR)
            figure(
                label,
                hours if money.overdue >= HOUR else str(words.span(money.overdue)),
                None,
                str(orders),
                str(overdue.MEANING),
            )
        costs = tuple(term.label for term in used_by(case) if term.sign == COSTS)
        hint = _("Revenue of the accepted orders, less these: {costs}.", costs=costs)
        hint = str(sentences(hint, overview.remaining_work(case)))
        change, remark = compared(gain_over_usual.difference(result), _("vs. the usual way"))
        if change and gain_over_usual.more_overdue(result):  # Money does not decide, so it gets no colour.
            change, remark = None, f"{change} {remark}"
        figure(str(LABELS[NET]), words.money(money.tnr, currency), change, remark, hint, True)
        timing = alerts.inline(gain_over_usual.timing(result))
        hint = str(sentences(overview.energy_meaning(case), timing))
        figure(
            str(LABELS[ENERGY]),
            words.money(money.tec, currency),
            *compared(-gain_over_usual.energy_saved_by_timing(result), _("by timing alone")),
            hint,
        )
        hint = _("Every accepted order is complete by its deadline.")
        hint = str(overdue.MEANING) if money.past_deadlines.any() else hint
        accepted = _("{part:,} of {whole:,}", part=len(result.accepted), whole=len(case.orders))
        figure(_("Orders accepted"), accepted, None, _("{count:,} rejected", count=len(result.rejected)), hint)
        hint = f"{dates_to_confirm.meaning(case)} " + _("The longest slide is {time}.", time=words.span(case.max_slide))
        longest = max((order.to_confirm - order.expected for order in late), default=0)
        remark = _("up to {time} later", time=words.span(longest)) if late else _("all on time")
        share = _("{part:,} of {whole:,}", part=len(late), whole=len(result.accepted))
        figure(_("Need a later date"), share, None, remark, hint)
        since = _("since the search") if len(result.phases) > 1 else _("by timing alone")
        change, remark = compared(peak - first_peak, since, "kW")
        if is_used(DEMAND, case):
            change, remark = None, _("demand charge {amount}", amount=words.money(money.demand_cost, currency))
        figure(_("Peak power"), f"{peak:,.1f} kW", change, remark, overview.peak_meaning(case))
    _remarks(result)


def _remarks(result: Result) -> None:
    """A line each, so that the charts stay in view."""

    def line(colour: str, icon: str, text: str, hint: str | None = None) -> None:
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            st.markdown(f":{colour}[:material/{icon}:]", width="content")
            st.text(text, help=hint, width="stretch")

    with st.container(gap="xxsmall"):
        if too_late := overdue.in_brief(result):
            line("red", "error", too_late, _("The tab **Accepted orders** has every order's overdue hours."))
        line("blue", "balance", gain_over_usual.summary(result), str(gain_over_usual.usual_way(result.case)))
        if peaks := peak_sentences(result):
            line("blue", "electric_meter", "\n".join(peaks), overview.peak_meaning(result.case))
        if dates_to_confirm.needing_later(result):
            hint = _("The tab **Accepted orders** has the dates to confirm.")
            line("orange", "event", dates_to_confirm.summary(result), hint)
        if (bound := result.upper_bound) is not None:
            hint = _("This ceiling is proven for your inputs. The best possible plan may lie well below it.")
            said = words.bound(result.tnr, bound, result.case.currency)
            line("green", "verified", said, hint if bound > result.tnr else None)
        for warning in filter(None, (overview.peak_warning(result), machine_load.unused_warning(result))):
            line("orange", "warning", warning)
        for note in map(str, result.run_notes):
            line("blue", "info", note)


def money_charts(result: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader(_("From revenue to net revenue"), anchor=False)
        charts.show(waterfall_chart(result), _("Waterfall from revenue to net revenue"), "waterfall")
    with right:
        st.subheader(_("What each phase gained"), anchor=False)
        if len(result.phases) > 1:
            charts.show(
                gains_chart(result), _("Each phase's gain, split into the lines of the table below"), "phase gains"
            )
        else:
            st.caption(_("This plan had a single phase, so there is no later gain to split. See **Worth**."))
    if promise := ledger.slide_summary(result):
        st.text(promise)
    result_table.show(listings.money_by_phase(result), _("The money after each phase, and each phase's gain"))
    if len(result.phases) > 1:
        st.caption(f"{ledger.HOW_TO_READ} " + _("The left chart draws the last column, and the right chart the gains."))
    result_table.show(listings.phases_without_money(result), _("What each phase does"))


def energy_charts(result: Result) -> None:
    case = result.case
    st.subheader(_("Power against price"), anchor=False)
    peaks = (f"{words.after_phase(s.name).lower()} {peak_kw(result.case, s.plan):,.1f} kW" for s in result.phases)
    means = _("Means over {minutes} minutes. The peak: {peaks}.", minutes=case.demand_minutes, peaks=tuple(peaks))
    whole_site = _("The chart shows the whole site, as its meter counts.") if case.load or case.solar else ""
    st.caption(str(sentences(means, whole_site, overview.site_meaning(case))))
    charts.show(load_chart(result), _("Power over time against price"), "power")
    for place, (column, split) in enumerate(zip(st.columns(3, gap="large"), breakdowns.SPLITS, strict=True)):
        with column:
            st.subheader(str(split.title), anchor=False)
            charts.show(shares_chart(split.shares(result), result.case.currency), split.title, f"energy split {place}")


def accepted_table(result: Result) -> None:
    st.caption(str(sentences(dates_to_confirm.meaning(result.case), line_features.position_meaning(result.case))))
    result_table.show(_with_texts(listings.accepted(result), result), _("Accepted orders"))


def operation_table(result: Result) -> None:
    if meaning := line_features.position_meaning(result.case):
        st.caption(meaning)
    operations = listings.operations(result).without("start_hour", "end_hour")
    result_table.show(_with_texts(operations, result), _("Every operation"))


def _with_texts(listing: listings.Listing, result: Result) -> listings.Listing:
    """Remarks may be long, so they stand last."""
    beside_name = listing.with_texts(result.case, ("product", "quantity", "customer"), after="order")
    return beside_name.with_texts(result.case, ("remarks",))
