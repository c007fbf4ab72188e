"""The rejected orders, each with its reason and a button to take it after all."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.changes import order_decisions
from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.language import _, counted, phrase
from pfsoas.model.case import Order
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan import order_texts, reason_sentences
from pfsoas.ui import navigation, run_status
from pfsoas.ui.schedule import plan_status
from pfsoas.ui.session.workspace import OF_THE_PLAN, Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.uploads.stored_upload import Inputs

ORDERS_A_PAGE = 10
ICONS = {CANNOT_FIT: "event_busy", UNPROFITABLE: "money_off", DISPLACED: "swap_horiz"}


def show(work: Workspace, result: Result) -> None:
    current = work.is_current(result)
    with st.container(gap="xsmall"):
        for rejection in _chosen(result) if len(result.rejections) > ORDERS_A_PAGE else result.rejections:
            _rejection(work, result, rejection, current)
    hint = _("Each price is enough if only that order is added. A lower one might be enough too.")
    st.caption(hint if current else _("{hint} Plan again before you require an order.", hint=hint))


def _chosen(result: Result) -> list[Rejection]:
    """One page of a long list, the largest revenues first."""
    orders = result.case.orders
    with st.container(horizontal=True, vertical_alignment="center"):
        sought = st.text_input(
            _("Find an order"),
            key="find rejected",
            placeholder=_("Find an order"),
            label_visibility="collapsed",
            width=240,
        )
        reasons = sorted({each.reason for each in result.rejections})
        titles = {reason: str(reason_sentences.TITLES[reason]) for reason in reasons}
        reason = st.pills(
            _("Reason"), reasons, format_func=titles.__getitem__, key="rejected for", label_visibility="collapsed"
        )
        found = [
            each
            for each in sorted(result.rejections, key=lambda each: -orders[each.order].revenue)
            if _mentions(orders[each.order], sought) and reason in (None, each.reason)
        ]
        orders_found = counted("{count} order", "{count:,} orders", len(found))
        st.caption(_("{orders}, the largest revenue first", orders=orders_found), width="stretch")
        pages = {
            first: _("{first} to {last}", first=first + 1, last=min(len(found), first + ORDERS_A_PAGE))
            for first in range(0, len(found), ORDERS_A_PAGE)
        }
        first = st.selectbox(
            _("Show"),
            list(pages),
            format_func=pages.__getitem__,
            key=f"rejected shown {len(pages)}",
            label_visibility="collapsed",
            width=160,
        )
    return found[first or 0 :][:ORDERS_A_PAGE]


def _mentions(order: Order, sought: str) -> bool:
    return any(sought.strip().casefold() in getattr(order, name).casefold() for name in ("name", *ORDER_TEXTS))


def _rejection(work: Workspace, result: Result, rejection: Rejection, current: bool) -> None:
    name = result.case.orders[rejection.order].name
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap="xxsmall"):
            badge = f":gray-badge[:material/{ICONS[rejection.reason]}: {reason_sentences.TITLES[rejection.reason]}]"
            due = _("Due {due:end}", due=result.case.clock.local(result.case.orders[rejection.order].due))
            st.markdown(f"**{alerts.inline(name)}** &nbsp; {badge} &nbsp; {alerts.inline(due)}")
            if about := order_texts.in_a_line(result.case.orders[rejection.order]):
                st.text(about)
            st.text(reason_sentences.explanation(result, rejection))
        if rejection.reason != CANNOT_FIT and st.button(
            _("Require and plan again"), key=f"require {name}", disabled=work.running or not current
        ):
            work.replace_inputs(Inputs(order_decisions.with_required(work.draft, name), work.kept), *OF_THE_PLAN)
            before = words.money(work.as_promised(result).tnr, result.case.currency)
            what = phrase("{order} is now required. The net revenue was {amount} before.", order=name, amount=before)
            plan_status.note_decision(work, what)
            run_status.start(work, from_plan=True)
            navigation.go_to("run")
