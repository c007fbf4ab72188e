"""What pinning adds to the Gantt chart: a button above it, and the clicks and drags on the final plan's bars."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import streamlit as st
from streamlit.components.v2 import component

from pfsoas.draft.changes.pin_edits import Pin, pins_of
from pfsoas.language import _
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.model.result import Result
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.ui.pins import outcome_bar, pin_dialog, pin_list, pin_runs, wishes
from pfsoas.ui.session.workspace import Workspace

KEY, GESTURE, GESTURES_SEEN = "gantt bars", "gesture", "gantt gestures seen"
SCRIPT = Path(__file__).with_name("drag_bars.js").read_text("utf-8")


def buttons(work: Workspace, result: Result) -> None:
    hint = _("Or click a bar of the final plan, or drag it to another time or machine.")
    st.button(
        _("Pin an operation"),
        icon=":material/keep:",
        type="tertiary",
        help=hint,
        on_click=pin_dialog.open_for,
        args=(work.as_promised(result), 0),
    )
    if pin_runs.of(work).is_closed and pin_runs.last_granted(work):
        outcome_bar.undo_button(work)


def below_chart(work: Workspace, result: Result, chart_key: str, panel: int, window: tuple[int, int]) -> None:
    """`panel` is the final plan's place in the chart, from 1. `window` is the first and the last second drawn."""
    result = work.as_promised(result)
    with st.container(gap=None):
        st.caption(
            _(
                "Click a bar of the final plan to pin or free it, or drag it to another time or machine. "
                "To zoom, begin the drag beside the bars."
            )
        )
        data = _bars(result, window) | {
            "chart": f".st-key-{chart_key.replace(' ', '-')} .js-plotly-plot",
            "rows": f"yaxis{panel if panel > 1 else ''}",
            "busy": bool(pin_runs.of(work).pending),
            "handled": st.session_state.get(GESTURES_SEEN, 0),  # When this changes, the drop's outline is cleared.
        }
        mount = component("drag_bars", js=SCRIPT)
        mount(key=KEY, data=data, on_gesture_change=lambda: _on_gesture(work))
    pin_list.show(work, result.case)
    pin_dialog.show_if_open(work, result)


def _on_gesture(work: Workspace) -> None:
    """A click names a bar, and a drag also its new machine and start. A drag that needs no question is run at once."""
    st.session_state[GESTURES_SEEN] = st.session_state.get(GESTURES_SEEN, 0) + 1
    gesture = st.session_state[KEY].get(GESTURE)
    result = work.as_promised(work.planned.result) if work.planned else None
    if not gesture or not result or gesture["plan"] != id(result):
        return
    operation, pin = gesture["operation"], None
    if "start" in gesture:
        pin = Pin(int(result.plan.orders[operation]), gesture["machine"], gesture["start"])
    if pin and not pin_runs.why_not_now(work) and pin not in pins_of(result.case):
        wish = wishes.to_pin(work.draft, result.case, pin)
        if isinstance(wish, wishes.Wish) and not wish.in_the_way:
            pin_runs.start(work, wish)
            return
    pin_dialog.open_for(result, operation, pin)


def _bars(result: Result, window: tuple[int, int]) -> dict[str, object]:
    """All that the script knows. Times are plan seconds, and it gets no names, so it can show no user's text."""
    case, plan = result.case, result.plan
    shown = np.flatnonzero((plan.starts < window[1]) & (plan.ends > window[0]))
    orders = plan.orders[shown]
    seconds, milliseconds = TimeAxis(case.clock, *window).knots
    origin = case.clock.local(0)
    return {
        "plan": id(result),
        "bars": np.column_stack([shown, orders, plan.machines[shown], plan.starts[shown], plan.ends[shown]]).tolist(),
        "durations": {order: case.orders[order].durations for order in set(orders.tolist())},
        "stages": case.stage_of.tolist(),
        "window": [int(each) for each in window],
        "seconds": seconds.tolist(),
        "axis": milliseconds.tolist(),
        "origin": origin.timestamp(),
        "pastTheHour": origin.minute * 60,
        "zone": case.clock.zone.key,
        "language": LANGUAGE.get(),
    }
