"""The Confirm button, and finding the confirmed plan again in a new tab."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.language import _, counted, phrase, sentences
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Scenario
from pfsoas.scenarios.store import Store
from pfsoas.ui import navigation
from pfsoas.ui.scenarios import scenario_row, unsaved_work
from pfsoas.ui.schedule import plan_status
from pfsoas.ui.session import confirmed, tab_address
from pfsoas.ui.session.confirmed import Confirmed
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

REFUSAL = "confirm refusal"


def can_confirm(work: Workspace) -> bool:
    planned = work.planned
    is_new = planned is not None and not work.is_confirmed and not work.running
    return bool(is_new and planned and planned.result.accepted and work.is_current(planned.result))


def button(work: Workspace) -> None:
    """Once the plan is confirmed, it leads to the Re-plan page instead."""
    if work.is_confirmed:
        st.badge(_("Confirmed"), icon=":material/verified:", color="green")
        if st.button(_("Re-plan"), icon=":material/update:"):
            navigation.go_to("replan")
        return
    hint = _(
        "Its dates become promises, and it becomes the plan that the shop floor knows. Re-planning starts from it."
    )
    st.button(
        _("Confirm"),
        icon=":material/verified:",
        help=hint,
        on_click=confirm,
        args=(work,),
        disabled=not can_confirm(work),
    )


def refusal() -> None:
    alerts.error(_("The plan is not confirmed, as it could not be saved"), st.session_state.pop(REFUSAL, ()))


def confirm(work: Workspace) -> None:
    if not (can_confirm(work) and work.planned):
        return
    plan, result = Confirmed(work.planned, datetime.now(UTC)), work.planned.result
    name = _("Confirmed plan from {start}", start=result.case.clock.local(0))
    try:
        count = len(plan.result.accepted)
        entry = Store().add(replace(Scenario.of(name, work.planned), confirmed_at=plan.at), numbered=True)
    except InputError as error:
        st.session_state[REFUSAL] = error.faults
        return
    work.confirm(plan, partial(_withdraw, entry))
    promised = counted("Confirmed: {count} date is promised.", "Confirmed: {count:,} dates are promised.", count)
    kept = phrase("The plan is kept among the scenarios. When things change, go to Re-plan.")
    plan_status.note_decision(work, sentences(promised, kept))


def _withdraw(entry: Entry) -> None:
    with suppress(InputError):  # It has been deleted or replaced already.
        Store().delete(entry)


def latest() -> Entry | None:
    try:
        return next(iter(confirmed.entries(Store())), None)
    except InputError:  # The Scenarios page says what is wrong.
        return None


def is_at_hand(work: Workspace, entry: Entry) -> bool:
    return work.confirmed is not None and work.confirmed.at == entry.summary.confirmed_at


def offer(work: Workspace, entry: Entry) -> None:
    """Opens a confirmed plan on the Re-plan page, with whatever was entered for it in another tab."""
    at = entry.summary.confirmed_at or entry.saved_at
    when = _("confirmed {when}", when=scenario_row.in_browser_zone(at))
    buttons = scenario_row.row(entry.name, entry.summary, when)
    if buttons.button(_("Re-plan from it"), type="primary", icon=":material/update:"):
        try:
            if not is_at_hand(work, entry):
                _open(entry)
            navigation.go_to("replan")
        except InputError as error:
            alerts.error(_("The confirmed plan could not be opened"), error.faults)


def _open(entry: Entry) -> None:
    tab = tab_address.this_tab()
    since = (each for each in unsaved_work.left_behind() if each.confirmed_at == entry.summary.confirmed_at)
    if not ((recent := next(since, None)) and tab.recover(recent.tab)):
        opened = Store().open(entry.id)
        tab.set_aside()
        tab.work.open_scenario(*opened)
