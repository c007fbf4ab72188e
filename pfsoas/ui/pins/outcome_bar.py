"""The bar at the foot of the Schedule page: a wish's run, then its price with Undo, or why it was not met."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.language import _, name_some, sentences
from pfsoas.report import words
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.monitor import COMPILING
from pfsoas.ui.pins import pin_runs, wishes
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.polling import polled


def show(work: Workspace) -> None:
    """Call before the plan is read. At the foot of the window the bar is always in view, and never moves the chart."""
    pin_runs.settle(work)
    runs = pin_runs.of(work)
    if runs.pending:
        with _foot():
            _progress(work, runs.pending)
    elif runs.failed and runs.failed.planned is work.planned:
        with _foot(), _row():
            _failure(work, runs.failed)
            st.button(_("Close"), "close pin failure", on_click=setattr, args=(runs, "failed", None), type="tertiary")
    elif not runs.is_closed and (granted := pin_runs.last_granted(work)):
        with _foot(), _row():
            _price(granted)
            undo_button(work)
            st.button(_("Close"), "close pin price", on_click=setattr, args=(runs, "is_closed", True), type="tertiary")


def undo_button(work: Workspace) -> None:
    hint = _("Brings back the pins and the plan as they were before your last change.")
    is_busy = bool(pin_runs.why_not_now(work))
    st.button(_("Undo"), icon=":material/undo:", on_click=work.undo, disabled=is_busy, help=hint)


def _foot() -> DeltaGenerator:
    """Without Streamlit's wide margins, which would hide more of the chart."""
    st.html("<style>[data-testid=stBottomBlockContainer] {padding-block: 0.5rem}</style>")
    return st.bottom.container()


def _row() -> DeltaGenerator:
    return st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False)


def _failure(work: Workspace, failed: pin_runs.Failed) -> None:
    said, instead = [failed.why], None if pin_runs.why_not_now(work) else failed.instead
    if instead:
        pins = name_some((wishes.operation(instead.case, pin) for pin in instead.in_the_way), 3)
        said.append(_("Other pins may be in the way: {pins}.", pins=pins))
    alerts.lines("red", "error", _("That could not be planned, so nothing was changed"), said)
    if instead:
        st.button(str(wishes.offer_to_free(instead)), on_click=pin_runs.start, args=(work, instead))


def _price(granted: pin_runs.Granted) -> None:
    price = granted.price
    icon = ":orange[:material/trending_down:]" if price.is_worse else ":green[:material/check_circle:]"
    with st.container(gap="xxsmall"):
        st.markdown(f"{icon} **{alerts.inline(price.figures)}**")
        st.text(str(sentences(granted.what, price.effects)))
        if caveats := str(price.caveats):
            st.caption(alerts.inline(caveats))


@polled
def _progress(work: Workspace, pending: pin_runs.Pending) -> None:
    run = pending.run
    run.keep_alive()
    if run.finished.is_set():
        st.rerun()
    is_compiling = run.progress.phase == COMPILING and not compiler_thread.is_ready()
    doing = words.phase_term(COMPILING).title if is_compiling else _("Planning the rest")
    with _row():
        st.progress(run.progress.fraction, f"**{doing}** · {alerts.inline(pending.wish.what)}")
        if st.button(_("Cancel"), "cancel pin run"):
            pin_runs.cancel(work)
            st.rerun()
