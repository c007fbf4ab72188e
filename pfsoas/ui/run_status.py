"""Shows a run's progress, and the reason if it gives no plan."""

from __future__ import annotations

import streamlit as st

from pfsoas.errors import InputError, NoPlanError
from pfsoas.language import _
from pfsoas.report import words
from pfsoas.report.charts.progress_curve import progress_chart
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.monitor import COMPILING
from pfsoas.ui import navigation
from pfsoas.ui.session.background_run import BackgroundRun
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, chart
from pfsoas.ui.widgets.polling import polled

FOLLOWED = "followed run"


def start(work: Workspace, from_plan: bool = False) -> None:
    work.start_run(from_plan)
    st.session_state[FOLLOWED] = work.checked.case is not None


def follow(work: Workspace) -> bool:
    """Whether a run is under way. If it ends while the user is on the Run page, this opens the Schedule page."""
    followed = st.session_state.get(FOLLOWED, False)
    goes_on = st.session_state[FOLLOWED] = work.running
    if followed and not goes_on and work.run and work.run.result:
        navigation.go_to("schedule")
    return goes_on


@polled
def panel(run: BackgroundRun) -> None:
    _poll(run)
    with st.container(border=True):
        _bar(run)
        st.caption(str(words.phase_term(_phase(run)).help))
        curve(run)


@polled
def banner(run: BackgroundRun) -> None:
    st.session_state[FOLLOWED] = False
    _poll(run)
    with st.container(border=True):
        _bar(run)


@polled
def compiling_notice() -> None:
    if compiler_thread.is_ready():
        st.rerun()
    why = words.phase_term(COMPILING).help
    with st.container(border=True):
        st.progress(*_compiling())
        st.caption(_("The solver is compiling. {why} A run started now begins when it is done.", why=why))


def curve(run: BackgroundRun) -> None:
    if points := run.curve():
        chart.show(progress_chart(points, run.case.currency), _("The best net revenue so far, over time"), "curve")


def failure(run: BackgroundRun) -> None:
    if isinstance(run.error, NoPlanError) and run.error.certain:
        alerts.error(_("The required orders cannot all fit"), [run.error])
    elif isinstance(run.error, NoPlanError):
        alerts.error(_("No plan was found with all required orders"), [run.error])
    elif isinstance(run.error, InputError):
        alerts.error(_("The run was refused"), run.error.faults)
    elif run.error:
        remedy = _("Your inputs are unchanged. The window that runs the dashboard has the details.")
        alerts.error(_("The run failed through a fault in this program"), [run.error, remedy])


def _poll(run: BackgroundRun) -> None:
    run.keep_alive()
    if run.finished.is_set():
        st.rerun()


def _phase(run: BackgroundRun) -> str:
    return "search" if run.progress.phase == COMPILING and compiler_thread.is_ready() else run.progress.phase


def _compiling() -> tuple[float, str]:
    """The fraction and the text of a bar."""
    status, title = compiler_thread.status(), words.phase_term(COMPILING).title
    return status.fraction, " · ".join([f"**{title}**", f"{status.fraction:.0%}", *map(str, status.titles)])


def _bar(run: BackgroundRun) -> None:
    progress = run.progress
    doing = _("Stopping") if run.stopping else words.phase_term(_phase(run)).title
    text = f"**{doing}** · {progress.fraction:.0%}"
    if progress.best_tnr is not None:
        text += " · " + _(
            "best so far {amount}", amount=words.money(progress.best_tnr, alerts.inline(run.case.currency))
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(*(_compiling() if _phase(run) == COMPILING and not run.stopping else (progress.fraction, text)))
        hint = _("Ends the run and keeps the best plan so far.")
        st.button(_("Stop"), icon=":material/stop:", on_click=run.stop, disabled=run.stopping, help=hint)
