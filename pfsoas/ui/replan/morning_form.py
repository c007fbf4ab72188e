"""The Re-plan page for a confirmed plan: the time, the checklist, what else is new, and the button that plans."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, timedelta

import streamlit as st

from pfsoas.draft.columns import CASE_SETTINGS
from pfsoas.language import _
from pfsoas.model.case import LONGEST_HORIZON
from pfsoas.ui import page_frame, run_status
from pfsoas.ui.inputs import fields
from pfsoas.ui.replan import checklist_table, findings, morning_state, news_forms, progress_upload
from pfsoas.ui.replan.morning_state import Morning
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_box
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror

REFUSED = "re-plan refused"
MOST_FROZEN_HOURS = 1000.0


def plan_button(work: Workspace) -> None:
    """It is not disabled by faults, since the click that ends their correction would then be lost."""

    def plan() -> None:
        if morning_state.apply(work):
            run_status.start(work)
        else:
            st.session_state[REFUSED] = True

    st.button(_("Re-plan now"), type="primary", icon=":material/play_arrow:", on_click=plan, disabled=work.running)
    if st.session_state.pop(REFUSED, False):
        st.toast(_("Please first mend what is marked in red."), icon=":material/error:")


def show(work: Workspace) -> None:
    morning = morning_state.of(work)
    _settings(work, morning)
    with st.container(horizontal=True):
        if case := morning.today.edited:
            news_forms.show(work, morning, case)
        uploads(work)
    page_frame.upload_outcome(work, "replan")
    table, messages = st.columns([7, 3])
    with table, st.container(gap="xsmall"):
        if morning.today.operations:
            checklist_table.show(work, morning)
    with messages, st.container(gap="xsmall"):
        findings.show(work, morning)


def uploads(work: Workspace) -> None:
    with upload_box.popover(_("Upload today's orders")):
        label = _("Orders are matched by name. Progress, promises and pins are kept")
        upload_box.uploader(work, label)
    with upload_box.popover(_("Upload progress"), "checklist"):
        label = _("The workbook with its dispatch lists filled in, or a table of order, machine, end and hours left")
        upload_box.uploader(work, label, part=progress_upload.PART)


def _settings(work: Workspace, morning: Morning) -> None:
    clock = morning.clock

    def set_time(entered: datetime | None) -> None:
        morning_state.set_time(work, entered and entered.replace(tzinfo=clock.zone))

    def set_hours(hours: float) -> None:
        morning_state.enter(work, replace(work.morning, frozen_hours=hours))

    first, shown = (clock.local(seconds).replace(tzinfo=None) for seconds in (0, morning.at))
    time, frozen, moves = st.columns([4, 3, 3])
    with time.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            last, wiring = (
                max(shown, first + timedelta(seconds=LONGEST_HORIZON)),
                mirror("re-plan from", shown, set_time),
            )
            st.datetime_input(_("Re-plan from"), None, min(first, shown), last, format="YYYY-MM-DD", **wiring)
            st.button(_("Now"), on_click=set_time, args=(None,))
        st.caption(str(morning.why or _("The confirmed plan began on {start}.", start=clock.local(0))))
    with frozen.container(gap="xxsmall"):
        wiring = mirror("frozen hours", min(MOST_FROZEN_HOURS, max(0.0, work.morning.frozen_hours)), set_hours)
        st.number_input(_("Frozen hours"), 0.0, MOST_FROZEN_HOURS, step=1.0, format="%g", **wiring)
        st.caption(_("Work that starts this soon stays as it is."))
    with moves.container(gap="xxsmall"):
        currency = work.confirmed.result.case.currency if work.confirmed else ""
        fields.setting_input(work, replace(CASE_SETTINGS.columns["cost_per_move"], unit=alerts.inline(currency)))
        st.caption(_("An operation is moved only if that gains more than this."))
