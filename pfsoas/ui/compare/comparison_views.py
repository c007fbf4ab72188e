"""Draws the Compare page's cards and tabs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime

import pandas as pd
import streamlit as st

from pfsoas.language import Text, _, in_lower_case, phrase, sentences
from pfsoas.report import money_terms, words
from pfsoas.report.charts.comparison_bars import comparing_bars
from pfsoas.report.charts.gantt.comparison_gantt import Timeline, comparing_gantt
from pfsoas.report.comparison import input_differences, order_changes
from pfsoas.report.comparison.compared_scenario import Compared, in_one_currency
from pfsoas.report.comparison.side_by_side import Comparison, Figure
from pfsoas.report.comparison.verdicts import RULE, Verdict
from pfsoas.report.plan import overdue, overview
from pfsoas.report.plan.listings import Listing
from pfsoas.ui.widgets import alerts, chart, result_table, time_window

WRAPPED_ROWS = 40
NAMES_IN_A_CELL = 10
EMPTIEST_AXIS = 2.5


def cards(comparison: Comparison) -> None:
    columns = st.columns(len(comparison.names), border=True)
    for index, (column, name, each) in enumerate(zip(columns, comparison.names, comparison.scenarios, strict=True)):
        with column.container(gap="xxsmall"):
            st.markdown(f"**{alerts.inline(name)}**")
            if index:
                found = comparison.verdicts[index - 1]
                _net_revenue(each, found)
                st.caption(alerts.inline(sentences(found.reason, comparison.same_plan[index - 1])))
            else:
                _net_revenue(each, Verdict(phrase("The base"), "", None))
                method = words.method_term(each.result.method).title
                st.caption(alerts.inline(_("{method}, {effort}.", method=method, effort=each.effort)))
            if too_late := overdue.headline(each.result):
                st.markdown(f":red[{too_late}.]")


def _net_revenue(scenario: Compared, found: Verdict) -> None:
    """Only a finding gets a colour and an arrow."""
    value = words.money(scenario.result.tnr, alerts.inline(scenario.case.currency))
    amount = words.money(found.difference or 0, "", signed=True)
    if found.more_overdue:
        st.metric(
            str(money_terms.LABELS[money_terms.NET]),
            value,
            amount if found.difference else None,
            "off",
            delta_arrow="off",
        )
        colour, icon = ("red", "error") if found.more_overdue > 0 else ("green", "check_circle")
        st.markdown(f":{colour}[:material/{icon}: **{found.title}**]")
        return
    st.metric(
        str(money_terms.LABELS[money_terms.NET]),
        value,
        amount if found.is_finding else str(found.title),
        delta_color="normal" if found.is_finding else "off",
        delta_arrow="auto" if found.is_finding else "off",
        delta_description=in_lower_case(found.title) if found.is_finding else amount if found.difference else None,
    )


def figures(comparison: Comparison) -> None:
    def text(figure: Figure, index: int) -> str:
        value, difference = figure.values[index], figure.differences[index]
        said = words.cell(value)
        if figure.is_money and isinstance(value, float):
            said = words.money(value, comparison.scenarios[index].case.currency)
        if not difference or abs(difference) < 0.005:
            return said
        change = f"{difference:+,}" if isinstance(difference, int) else words.money(difference, "", signed=True)
        return words.with_unit(said, _("{hours} h", hours=change) if isinstance(value, datetime) else change)

    rows = [[str(each.title), *(text(each, i) for i in range(len(comparison.names)))] for each in comparison.figures]
    _wrapped(Listing([_("Figure"), *comparison.names], rows))
    st.caption(_("In brackets: the difference from A. {doubt}", doubt=_doubt(comparison)))
    alerts.info(_("Bear in mind"), comparison.caveats())


def inputs(comparison: Comparison) -> None:
    _by_scenario(
        comparison, lambda index: input_differences.in_brief(comparison.differences, index), _("As in the base.")
    )
    if len(comparison.differences) > WRAPPED_ROWS:
        result_table.show(comparison.inputs(NAMES_IN_A_CELL), _("The inputs that differ"))
    elif comparison.differences:
        shown = comparison.inputs(NAMES_IN_A_CELL)
        _wrapped(shown, [(False, False, *row.changed) for row in comparison.differences])


def orders(comparison: Comparison) -> None:
    none = _("Every order has the same fate and date to confirm as in the base.")
    _by_scenario(comparison, lambda index: order_changes.in_sentences(comparison.changes[index - 1]), none)
    if (changed := comparison.orders()).rows:
        st.caption(
            _("Another search may choose other orders for nearly the same money. {doubt}", doubt=_doubt(comparison))
        )
        result_table.show(
            changed if len(comparison.others) > 1 else changed.without("scenario"), _("The orders that changed")
        )


def breakdowns(comparison: Comparison) -> None:
    if not in_one_currency(comparison.scenarios):
        st.caption(_("The currencies differ, so energy is split in kWh."))
    if doubt := _doubt(comparison):
        st.caption(doubt)
    short_first = sorted(comparison.splits, key=lambda split: (not split.signed, len(split.rows)))
    for first in range(0, len(short_first), 3):
        for place, (column, split) in enumerate(zip(st.columns(3, gap="large"), short_first[first:], strict=False)):
            with column:
                st.markdown(f"**{alerts.inline(split.title)}**")
                chart.show(comparing_bars(split, comparison.names), split.topic, f"compared split {first + place}")


def gantt_charts(comparison: Comparison) -> None:
    timeline = Timeline(comparison.scenarios)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if any(timeline.offsets):
            is_sparse = timeline.emptiness > EMPTIEST_AXIS
            lined_up = st.toggle(_("Line up the starts"), is_sparse, f"line up {is_sparse}")
            timeline = Timeline(comparison.scenarios, lined_up)
        choice = st.session_state.setdefault("compared time window", time_window.Choice("compared time"))
        clock = None if timeline.lined_up else timeline.clock
        first, last = time_window.choose(choice, timeline.bar_spans(), max(timeline.ends), clock)
    local = _("Times are local to {zone}.", zone=comparison.zone.key)
    times = _("Times count from each plan's start.") if timeline.lined_up else local
    st.caption(alerts.inline(sentences(times, _("A star marks an order that the base does not take."))))
    chart.show(comparing_gantt(timeline, first, last), _("Gantt charts of the scenarios"), "compared gantt")


def assumptions(comparison: Comparison) -> None:
    for name, each in zip(comparison.names, comparison.scenarios, strict=True):
        result = each.result
        said = overview.provenance(result), overdue.in_brief(result), *overview.remarks(result), *result.notes
        alerts.info(alerts.inline(name), list(filter(None, said)))


def rule() -> None:
    st.caption(_("**When is a difference a finding?** {rule}", rule=RULE))


def _doubt(comparison: Comparison) -> str:
    verdicts = zip(comparison.names[1:], comparison.verdicts, strict=True)
    unsure = [name[0] for name, found in verdicts if found.difference and not (found.is_finding or found.more_overdue)]
    if not unsure:
        return ""
    return _("Read nothing into small differences of {letters}: they may be chance.", letters=words.some(unsure))


def _by_scenario(comparison: Comparison, lines: Callable[[int], Sequence[Text]], otherwise: str) -> None:
    for index, column in enumerate(st.columns(len(comparison.others)), 1):
        with column.container(gap="xxsmall"):
            st.markdown(f"**{alerts.inline(comparison.names[index])}**")
            st.text("\n".join(f"•  {line}" for line in lines(index)) or otherwise)


def _wrapped(texts: Listing, stressed: Sequence[Sequence[bool]] = ()) -> None:
    """Shows a table that wraps long cells, without its empty columns. Cells are escaped, since it reads Markdown."""
    rows = [[alerts.inline(str(cell)) for cell in row] for row in texts.rows]
    for row, flags in zip(rows, stressed, strict=False):
        row[:] = [f"**{cell}**" if flag else cell for cell, flag in zip(row, flags, strict=True)]
    table = pd.DataFrame(rows, columns=[alerts.inline(title) for title in texts.header])
    st.table(table.loc[:, table.ne("").any()], hide_index=True, border="horizontal")
