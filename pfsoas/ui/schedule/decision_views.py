"""The parts of the Schedule page that defend the plan: its worth, its reasons and its bottleneck."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.changes import order_decisions
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.load_bars import machine_load_chart
from pfsoas.report.charts.worth import worth_chart
from pfsoas.report.plan import against_usual, ledger, listings, machine_load, reason_sentences
from pfsoas.ui import navigation, run_status
from pfsoas.ui.session.workspace import OF_THE_PLAN, Workspace
from pfsoas.ui.widgets import alerts, chart, result_table
from pfsoas.uploads.stored_upload import Inputs

LAST_DECISION = "last decision"
ORDERS_A_PAGE = 10
ICONS = {CANNOT_FIT: "event_busy", UNPROFITABLE: "money_off", DISPLACED: "swap_horiz"}


def worth_of(result: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        hint = "\n".join(f"- **{part.title}:** {part.help}" for part in against_usual.PARTS.values())
        st.subheader("Gain over the usual way", anchor=False, help=hint)
        st.caption(against_usual.USUAL_WAY)
        chart.show(worth_chart(result), "The gain over the usual way, split into its parts")
        if promise := ledger.later_promise(result):
            st.text(promise)
        if against_usual.parts(result)["later_promise"] > 0:
            st.caption("The gain from the later promise is only real if the customers agree.")
    with right:
        st.subheader("What the timing saves", anchor=False)
        st.text(against_usual.timing(result))
        result_table.show(listings.beside_usual(result), "The usual way beside this plan")


def load_of(result: Result) -> None:
    loads = machine_load.loads(result)
    st.markdown(f"**{alerts.inline(machine_load.bottleneck(loads))}**")
    st.caption(machine_load.MEANING)
    left, right = st.columns(2, gap="large")
    with left:
        chart.show(machine_load_chart(loads), "Each machine's load")
    with right:
        result_table.show(listings.machine_loads(result), "Each machine's hours")


def rejected_orders(work: Workspace, result: Result) -> None:
    if not result.rejections:
        st.caption("Every order is accepted.")
        return
    current = work.checked.case == result.case
    with st.container(gap="xsmall"):
        for rejection in _chosen(result) if len(result.rejections) > ORDERS_A_PAGE else result.rejections:
            _rejection(work, result, rejection, current)
    hint = "Each price pays for the cheapest way found to take that one order, so a lower one may do."
    st.caption(hint if current else f"{hint} Plan again before you require an order.")


def note_decision(work: Workspace, what: str) -> None:
    """`what` was just done to the inputs. The Schedule page offers to undo it until they change again."""
    work.extras[LAST_DECISION] = work.draft, what


def undo_offer(work: Workspace) -> None:
    draft, what = work.extras.get(LAST_DECISION, (None, ""))
    if draft is work.draft and work.history:
        with st.container(horizontal=True, vertical_alignment="center", border=True, wrap=False):
            st.text(what, width="stretch")
            st.button("Undo", icon=":material/undo:", on_click=work.undo, disabled=work.running)


def _chosen(result: Result) -> list[Rejection]:
    """One page of a long list, the largest revenues first."""
    orders = result.case.orders
    with st.container(horizontal=True, vertical_alignment="center"):
        sought = st.text_input("Find an order", placeholder="Find an order", label_visibility="collapsed", width=240)
        titles = {
            reason: reason_sentences.TITLES[reason] for reason in sorted({each.reason for each in result.rejections})
        }
        reason = st.pills("Reason", list(titles), format_func=titles.__getitem__, label_visibility="collapsed")
        found = [
            each
            for each in sorted(result.rejections, key=lambda each: -orders[each.order].revenue)
            if sought.strip().casefold() in orders[each.order].name.casefold() and reason in (None, each.reason)
        ]
        st.caption(f"{words.count(len(found), 'order')}, the largest revenue first", width="stretch")
        pages = {
            first: f"{first + 1} to {min(len(found), first + ORDERS_A_PAGE)}"
            for first in range(0, len(found), ORDERS_A_PAGE)
        }
        first = st.selectbox(
            "Show", list(pages), format_func=pages.__getitem__, label_visibility="collapsed", width=160
        )
    return found[first or 0 :][:ORDERS_A_PAGE]


def _rejection(work: Workspace, result: Result, rejection: Rejection, current: bool) -> None:
    name = result.case.orders[rejection.order].name
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap="xxsmall"):
            badge = f":gray-badge[:material/{ICONS[rejection.reason]}: {reason_sentences.TITLES[rejection.reason]}]"
            due = result.case.clock.end_label(result.case.orders[rejection.order].due)
            st.markdown(f"**{alerts.inline(name)}** &nbsp; {badge} &nbsp; Due {alerts.inline(due)}")
            st.text(reason_sentences.explanation(result, rejection))
        if rejection.reason != CANNOT_FIT and st.button(
            "Require and plan again", key=f"require {name}", disabled=work.running or not current
        ):
            work.replace_inputs(Inputs(order_decisions.with_required(work.draft, name), work.kept), *OF_THE_PLAN)
            note_decision(
                work,
                f"{name} is now required. The net revenue was {words.money(result.tnr, result.case.currency)} before.",
            )
            run_status.start(work, from_plan=True)
            navigation.go_to("run")
