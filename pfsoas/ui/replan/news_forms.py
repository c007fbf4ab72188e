"""Forms for what else is new this morning: a machine that is down, a new order, and a cancelled one."""

from __future__ import annotations

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.draft.morning import order_list
from pfsoas.draft.morning.entries import Breakdown
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, _, message, phrase
from pfsoas.limits import LARGEST_NUMBER
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import DAY, HOUR
from pfsoas.report import words
from pfsoas.report.plan import order_texts
from pfsoas.ui.quote import quote_form
from pfsoas.ui.replan import morning_state
from pfsoas.ui.replan.morning_state import Morning
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

SENT, NEW_ORDER = "forms sent", "new order"
USUAL_STOP, USUAL_LEAD_TIME = 4 * HOUR, 2 * DAY


def show(work: Workspace, morning: Morning, case: Case) -> None:
    """`case` has the present orders and machines."""
    with _popover(_("A machine is down"), "build"), st.container(width=340):
        _breakdown(work, morning, case)
    with _popover(_("New order"), "add"), st.container(width=560, gap="xsmall"):
        _new_order(work, morning, case)
    with _popover(_("Cancel an order"), "cancel"), st.container(width=340):
        _cancellation(work, case)


def _popover(label: Text, icon: str) -> DeltaGenerator:
    """It closes once its form is sent."""
    return st.popover(str(label), icon=f":material/{icon}:", key=_key(icon))


def _key(name: str) -> str:
    """It changes when a form is sent."""
    return f"news {name} {st.session_state.get(SENT, 0)}"


def _sent() -> None:
    st.session_state[SENT] = st.session_state.get(SENT, 0) + 1
    st.rerun()


def _moment(name: str, label: str, morning: Morning, ahead: int | None, hint: str | None = None) -> int | None:
    """Seconds on the morning's clock. It suggests the whole hour that lies `ahead` of the time of re-planning."""
    now = morning.clock.local(morning.at).replace(tzinfo=None)
    usual = None if ahead is None else now.replace(minute=0) + timedelta(seconds=ahead)
    first, last = datetime.combine(now.date(), datetime.min.time()), now + timedelta(seconds=LONGEST_HORIZON)
    entered = st.datetime_input(label, usual, first, last, key=_key(f"{name} {now}"), format="YYYY-MM-DD", help=hint)
    return morning.clock.seconds(entered) if entered else None


def _breakdown(work: Workspace, morning: Morning, case: Case) -> None:
    with st.form("breakdown", border=False):
        names = [*(machine.name for machine in case.machines), ""]
        machine = st.selectbox(
            _("Machine"), names, format_func=lambda name: name or _("The whole plant"), key=_key("machine")
        )
        until = _moment("until", _("Down until"), morning, USUAL_STOP)
        st.caption(_("Work that is running on it goes on afterwards. Later stops go on the Plant page."))
        if not st.form_submit_button(_("Add the stop"), type="primary"):
            return
        if until is None or until <= morning.at:
            st.error(_("Choose a time after the one that you re-plan from."), icon=":material/error:")
            return
    others = (each for each in work.morning.breakdowns if each.machine != machine)
    stop = Breakdown(machine, morning.clock.local(until).astimezone(UTC))
    morning_state.enter(work, replace(work.morning, breakdowns=(*others, stop)))
    _sent()


def _new_order(work: Workspace, morning: Morning, case: Case) -> None:
    form = work.extras.setdefault(NEW_ORDER, quote_form.Form())
    quote_form.name_and_hours(form, case, work.checked.whole_orders)
    left, middle, right = st.columns([3, 4, 4])
    label = words.with_unit(_("Revenue"), alerts.inline(case.currency))
    has_revenues = work.draft.table("orders").has("revenue")
    left.number_input(label, 0.0, LARGEST_NUMBER, None, 10.0, "%.2f", disabled=not has_revenues, **form.wiring("price"))
    with middle:
        due = _moment("due", _("Due"), morning, USUAL_LEAD_TIME)
    with right:
        hint = _("Empty: the due time. A promised order's deadline is met even if that makes other orders late.")
        deadline = _moment("deadline", _("Deadline (optional)"), morning, None, hint)
    texts = _texts(case)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        quote_form.family(form, case)
        hint = _("It is then made in any case, if need be late. Otherwise the plan takes it only if it fits and pays.")
        is_promised = st.checkbox(_("Already promised"), True, _key("promised"), help=hint)
        if not st.button(_("Add the order"), type="primary"):
            return
    try:
        order = form.enquiry(case).order_in(case)
        if order.name in case.finished:
            problem = message("name_of_finished", "{cell:quoted} is the name of a finished order.", cell=order.name)
            raise InputError(Fault(problem, phrase("Give it one that no other order has.")))
        if has_revenues and form.price is None:
            raise InputError(Fault(message("revenue_needed", "The revenue is empty."), phrase("Fill it in.")))
        if due is None or (deadline is not None and deadline < due):
            problem = message("due_needed", "The order needs a due time, at or before its deadline.")
            raise InputError(Fault(problem, phrase("Check both.")))
    except InputError as error:
        alerts.lines("red", "error", _("The order was not added"), error.faults)
        return
    order = replace(order, revenue=form.price or 0.0, due=due, deadline=deadline or due, **texts)
    work.change(order_list.with_new_order(work.draft, case, replace(order, promised=due if is_promised else None)))
    del work.extras[NEW_ORDER]
    _sent()


def _texts(case: Case) -> dict[str, Any]:
    """Asks for the product, customer and so on, if the other orders have them."""
    names = order_texts.used(case)
    boxes = zip(names, order_texts.titles(names), st.columns(len(names)) if names else (), strict=True)
    return {name: place.text_input(title, key=_key(name)).strip() for name, title, place in boxes}


def _cancellation(work: Workspace, case: Case) -> None:
    with st.form("cancellation", border=False):
        names = [order.name for order in case.orders]
        name = st.selectbox(_("Order"), names, None, key=_key("cancelled"), placeholder=_("Choose an order"))
        st.caption(_("It is removed with its promise, also if it has begun. Undo brings it back."))
        if st.form_submit_button(_("Remove the order"), type="primary") and name:
            work.change(order_list.without_orders(work.draft, {name}))
            _sent()
