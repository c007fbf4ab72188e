"""What a planner does with the final plan's bars: light up an order, and pin or drag an operation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import streamlit as st
from streamlit.components.v2 import component

from pfsoas.draft.changes.pin_edits import Pin, pins_of
from pfsoas.language import _
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.model.clock import Ints
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.gantt.bars import QUICK_BAR_COUNT
from pfsoas.report.charts.gantt.short_names import short_names
from pfsoas.report.charts.time_axis import TimeAxis
from pfsoas.report.plan import dates_to_confirm
from pfsoas.ui.pins import outcome_bar, pin_dialog, pin_list, pin_runs, wishes
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import chart

KEY, GESTURE, GESTURES_SEEN = "gantt bars", "gesture", "gantt gestures seen"
SCRIPT = chart.WATCHING + "".join(
    Path(__file__).with_name(name).read_text("utf-8") for name in ("light_path.js", "drag_bars.js")
)


def buttons(work: Workspace, result: Result, lit: Sequence[int]) -> None:
    """`lit` has the indices of the orders that are lit up."""
    hint = _(
        "A pinned operation keeps its machine and start. Click a bar to light up its order, and again to pin it. "
        "Or drag it to another time or machine. To zoom, drag beside the bars, and double-click to zoom out."
    )
    first = int(np.isin(result.plan.orders, lit).argmax())
    st.button(
        _("Pin an operation"),
        icon=":material/keep:",
        type="tertiary",
        help=hint,
        on_click=pin_dialog.open_for,
        args=(work.as_promised(result), first),
    )
    if pin_runs.of(work).is_closed and pin_runs.last_granted(work):
        outcome_bar.undo_button(work)


def on_chart(
    work: Workspace,
    result: Result,
    chart_key: str,
    window: tuple[int, int],
    order_rows: Ints | None,
    lit: Sequence[int],
    light: Callable[[str | None], None],
) -> None:
    """`window` is the first and the last second drawn. `light` is told the name of the order that is clicked."""
    data = _bars(work.as_promised(result), window, order_rows, lit) | {
        "chart": chart.selector(chart_key),
        "busy": bool(pin_runs.of(work).pending),
        "handled": st.session_state.get(GESTURES_SEEN, 0),  # When this changes, the drop's outline is cleared.
    }
    data["dates"] = _dates(result, {*lit, *result.plan.orders[_shown(result, window, lit)].tolist()})
    component("drag_bars", js=SCRIPT)(key=KEY, data=data, on_gesture_change=lambda: _on_gesture(work, light))


def below_chart(work: Workspace, result: Result) -> None:
    result = work.as_promised(result)
    pin_list.show(work, result.case)
    pin_dialog.show_if_open(work, result)


def _on_gesture(work: Workspace, light: Callable[[str | None], None]) -> None:
    """A click names a bar, and a drag also its new machine and start. A drag that needs no question is run at once."""
    st.session_state[GESTURES_SEEN] = st.session_state.get(GESTURES_SEEN, 0) + 1
    gesture = st.session_state[KEY].get(GESTURE)
    result = work.as_promised(work.planned.result) if work.planned else None
    if not gesture or not result or gesture["plan"] != id(result):
        return
    operation, pin = gesture["operation"], None
    if "light" in gesture:
        light(None if operation is None else result.case.orders[result.plan.orders[operation]].name)
        return
    if "start" in gesture:
        pin = Pin(int(result.plan.orders[operation]), gesture["machine"], gesture["start"])
    if pin and not pin_runs.why_not_now(work) and pin not in pins_of(result.case):
        wish = wishes.to_pin(work.draft, result.case, pin)
        if isinstance(wish, wishes.Wish) and not wish.in_the_way:
            pin_runs.start(work, wish)
            return
    pin_dialog.open_for(result, operation, pin)


def _shown(result: Result, window: tuple[int, int], lit: Sequence[int]) -> Ints:
    """The operations in view. Where they are too many to be drawn singly, only those that are lit."""
    plan = result.plan
    shown = np.flatnonzero((plan.starts < window[1]) & (plan.ends > window[0]))
    return shown if len(shown) <= QUICK_BAR_COUNT else shown[np.isin(plan.orders[shown], lit)]


def _dates(result: Result, orders: set[int]) -> dict[int, dict[str, object]]:
    """What is written beside a lit order's due time."""
    case, found = result.case, dict[int, dict[str, object]]()
    labels = short_names(order.name for order in case.orders)
    for index, dates in zip(
        result.plan.sequence.tolist(), dates_to_confirm.of_accepted(case, result.plan), strict=True
    ):
        if index in orders:
            late = _("{time} late", time=words.span(dates.seconds_late)) if dates.seconds_late else _("on time")
            text = f"{labels[dates.name]} · {dates_to_confirm.expected_label(case, dates)} · {late}"
            found[index] = {"due": dates.expected, "isLate": dates.seconds_late > 0, "text": text}
    return found


def _bars(result: Result, window: tuple[int, int], order_rows: Ints | None, lit: Sequence[int]) -> dict[str, object]:
    """What the script knows of the plan. Times are plan seconds."""
    case, plan, shown = result.case, result.plan, _shown(result, window, lit)
    rows = plan.machines if order_rows is None else order_rows
    orders = plan.orders[shown]
    seconds, milliseconds = TimeAxis(case.clock, *window).knots
    origin = case.clock.local(0)
    return {
        "plan": id(result),
        "bars": np.column_stack(
            [shown, orders, plan.machines[shown], plan.starts[shown], plan.ends[shown], rows[shown]]
        ).tolist(),
        "byOrder": order_rows is not None,
        "lit": list(lit),
        "hints": {
            "plain": _("Click a bar to follow its order."),
            "lit": _("Click it again to pin it. Click beside the bars to see all orders."),
        },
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
