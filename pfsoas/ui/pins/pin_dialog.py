"""The dialog that pins one operation, gives it another machine or start, or frees it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, timedelta

import numpy as np
import streamlit as st

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes.pin_edits import Pin, pins_of
from pfsoas.language import _, sentences
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import Clock
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.ui.pins import pin_runs, wishes
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

OPEN, TIMES_OPENED = "pin dialog", "pin dialogs opened"


@dataclass(frozen=True)
class Opened:
    """`operation` is an index into the result's plan. `dragged` is where its bar was dropped, if it was."""

    result: Result
    operation: int
    dragged: Pin | None


def open_for(result: Result, operation: int, dragged: Pin | None = None) -> None:
    st.session_state[OPEN] = Opened(result, operation, dragged)
    st.session_state[TIMES_OPENED] = st.session_state.get(TIMES_OPENED, 0) + 1


def show_if_open(work: Workspace, result: Result) -> None:

    opened = st.session_state.get(OPEN)
    if opened and opened.result is result:
        st.dialog(_("Pin an operation"), width="medium", on_dismiss=_close)(_dialog)(work, opened)


def _close() -> None:
    st.session_state.pop(OPEN, None)


def _dialog(work: Workspace, opened: Opened) -> None:
    case, plan, key = opened.result.case, opened.result.plan, f"pin {st.session_state[TIMES_OPENED]}"
    operation = _operation_input(opened, key)
    now = Pin(int(plan.orders[operation]), int(plan.machines[operation]), int(plan.starts[operation]))
    pinned = next((pin for pin in pins_of(case) if (pin.order, pin.machine) == (now.order, now.machine)), None)
    where = _(
        "Now on {machine}, from {start} to {end:end}.",
        machine=case.machines[now.machine].name,
        start=case.clock.local(plan.starts[operation]),
        end=case.clock.local(plan.ends[operation]),
    )
    st.text(_("{where} It is pinned.", where=where) if pinned else where)
    is_running = case.running_on[now.order] == now.machine
    if why := wishes.why_running_is_fixed(case, now.order) if is_running else pin_runs.why_not_now(work):
        alerts.info(_("It cannot be pinned"), [why])
        return
    preset = (opened.dragged if operation == opened.operation else None) or pinned or now
    try:
        pin = _pin_inputs(case, preset, int(plan.starts[operation]), f"{key} {operation}")
        wish = wishes.to_pin(work.draft, case, pin)
    except cell_parsers.BadCell as bad:
        pin, wish = preset, wishes.Refusal((sentences(bad.problem, bad.remedy),))
    label = _("Pin it where it is") if pin == now and not pinned else _("Pin it and plan the rest")
    if isinstance(wish, wishes.Refusal):
        alerts.error(_("It cannot go there"), wish.reasons)
    elif wish.in_the_way:
        alerts.warning(_("Other pins or frozen work are in the way"), wish.clashes)
        alerts.info(_("To be freed"), [wishes.label(case, each) for each in wish.in_the_way])
        label = str(wishes.offer_to_free(wish))
    with st.container(horizontal=True):
        is_idle = isinstance(wish, wishes.Refusal) or pin == pinned
        # By its key, a press counts even if it also ends the typing of a start, unless that brings up pins to free.
        button = f"{key} button {wish.in_the_way if isinstance(wish, wishes.Wish) else ()}"
        is_pressed = st.button(label, button, type="primary", icon=":material/keep:", disabled=is_idle)
        if is_pressed and isinstance(wish, wishes.Wish):
            _start(work, wish)
        if pinned and st.button(_("Free it"), icon=":material/keep_off:"):
            _start(work, wishes.to_free(work.draft, case, [pinned]))


def _start(work: Workspace, wish: wishes.Wish) -> None:
    pin_runs.start(work, wish)
    _close()
    st.rerun()


def _operation_input(opened: Opened, key: str) -> int:
    case, plan = opened.result.case, opened.result.plan
    left, right = st.columns(2)
    names = opened.result.accepted
    name = left.selectbox(_("Order"), names, int(plan.positions[opened.operation]), key=f"{key} order")
    own = np.flatnonzero(plan.positions == names.index(name)).tolist()
    stages = {case.machines[plan.machines[at]].stage_name: at for at in own}
    first = own.index(opened.operation) if opened.operation in own else 0
    return stages[right.selectbox(_("Stage"), list(stages), first, key=f"{key} stage {name}")]


def _pin_inputs(case: Case, preset: Pin, start_now: int, key: str) -> Pin:
    """Raises BadCell for a time that the clocks skip."""
    stage, durations = case.stages[case.stage_of[preset.machine]], case.orders[preset.order].durations
    machines = [each for each in stage.machines if durations[each] or each == preset.machine]
    titles = {each: words.with_unit(case.machines[each].name, words.span(durations[each])) for each in machines}
    left, right = st.columns(2)
    with left:
        first = machines.index(preset.machine)
        machine = st.selectbox(_("Machine"), machines, first, titles.__getitem__, f"{key} machine")
        hint = _("The search chooses the start. The order is still sure to be accepted.")
        any_start = st.checkbox(_("Pin only the machine"), preset.start is None, f"{key} any start", hint)
    with right:
        start = _start_input(case.clock, start_now if preset.start is None else preset.start, any_start, key)
    return Pin(preset.order, machine, start)


def _start_input(clock: Clock, preset: int, disabled: bool, key: str) -> int | None:
    """The field shows whole minutes. While it is left alone, the start keeps its seconds."""
    moment = clock.local(preset)
    shown, origin = moment.replace(tzinfo=None, second=0, fold=0), clock.local(0).replace(tzinfo=None)
    limits = min(shown, origin - timedelta(days=1)), max(shown, origin + timedelta(seconds=LONGEST_HORIZON))
    hint = _("Local time in {zone}.", zone=alerts.inline(clock.zone.key))
    entered = st.datetime_input(
        _("Start"), shown, *limits, key=f"{key} start", help=hint, format="YYYY-MM-DD", disabled=disabled
    )
    if disabled:
        return None
    text = f"{entered:%Y-%m-%d %H:%M}"
    instant = cell_parsers.moment(text, clock.zone)
    if cell_parsers.is_repeated_hour(text, clock.zone):
        folds = [_("Before the clocks go back"), _("After the clocks go back")]
        fold = st.radio(_("This time happens twice"), (0, 1), moment.fold, folds.__getitem__, f"{key} fold")
        instant = entered.replace(tzinfo=clock.zone, fold=fold).astimezone(UTC)
    seconds = clock.seconds(instant)
    return preset if seconds == preset - moment.second else seconds
