"""The Schedule page's breakdowns of the net revenue and of the energy cost."""

from __future__ import annotations

import streamlit as st

from pfsoas.language import _, in_lower_case, sentences
from pfsoas.model.result import Result
from pfsoas.report import money_terms, words
from pfsoas.report.charts.energy_shares import shares_chart
from pfsoas.report.charts.gain_over_usual_chart import worth_chart
from pfsoas.report.charts.phase_gains_chart import gains_chart
from pfsoas.report.charts.power_curve import load_chart
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.plan import breakdowns, gain_over_usual, ledger, listings, overview
from pfsoas.report.plan.power_profile import peak_kw, peak_sentences
from pfsoas.ui.widgets import chart, result_table


def net_revenue(result: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader(_("From revenue to net revenue"), anchor=False)
        chart.show(waterfall_chart(result), _("Waterfall from revenue to net revenue"), "waterfall")
    with right:
        hint = "\n".join(f"- **{term.part_label}:** {term.help}" for term in gain_over_usual.terms(result))
        st.subheader(_("Gain over the usual way"), anchor=False, help=hint)
        chart.show(worth_chart(result), _("The gain over the usual way, split into its parts"), "worth")
        st.caption(str(gain_over_usual.usual_way(result.case)))
    st.text(gain_over_usual.summary(result))
    if slide := ledger.slide_summary(result):
        is_gain = gain_over_usual.parts(result)[money_terms.BY_NAME[money_terms.SLIDE].part_name] > 0
        caveat = _("The gain from the slide is only real if the customers agree.") if is_gain else ""
        st.text(str(sentences(slide, caveat)))
    if len(result.phases) > 1:
        st.subheader(_("What each phase gained"), anchor=False)
        chart.show(gains_chart(result), _("Each phase's gain, split into the lines of the table below"), "phase gains")
    with st.expander(_("The figures as tables")):
        result_table.show(listings.beside_usual(result), _("The usual way beside this plan"))
        result_table.show(listings.money_by_phase(result), _("The money after each phase, and each phase's gain"))
        if len(result.phases) > 1:
            st.caption(str(ledger.HOW_TO_READ))
        result_table.show(listings.phases_without_money(result), _("What each phase does"))


def energy(result: Result) -> None:
    case = result.case
    st.text(gain_over_usual.timing(result))
    for place, (column, split) in enumerate(zip(st.columns(3, gap="large"), breakdowns.SPLITS, strict=True)):
        with column:
            st.subheader(str(split.title), anchor=False)
            chart.show(shares_chart(split.shares(result), case.currency), split.title, f"energy split {place}")
    st.subheader(_("Power against price"), anchor=False)
    if charges := peak_sentences(result):
        st.text("\n".join(charges), help=overview.peak_meaning(case))
    chart.show(load_chart(result), _("Power over time against price"), "power")
    peaks = (
        f"{in_lower_case(words.after_phase(each.name))} {peak_kw(case, each.plan):,.1f} kW" for each in result.phases
    )
    means = _("Means over {minutes} minutes. The peak: {peaks}.", minutes=case.demand_minutes, peaks=tuple(peaks))
    whole_site = _("The chart shows the whole site, as its meter counts.") if case.load or case.solar else ""
    st.caption(str(sentences(means, whole_site, overview.site_meaning(case))))
