"""The buttons that choose which time a Gantt chart shows: a day, a week or the whole plan, and which one."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import pairwise

import numpy as np
import streamlit as st

from pfsoas.language import _, phrase
from pfsoas.language.dates import day_label
from pfsoas.model.clock import DAY, HOUR, Clock, Ints
from pfsoas.report.charts.gantt.bars import QUICK_BAR_COUNT
from pfsoas.ui.widgets.mirror import mirror

Window = tuple[int, int]
SHIFT, WEEK, WHOLE = 8 * HOUR, 7 * DAY, 0
TITLES = {
    HOUR: phrase("Hour"),
    SHIFT: phrase("8 hours"),
    DAY: phrase("Day"),
    WEEK: phrase("Week"),
    WHOLE: phrase("Whole plan"),
}
READABLE_BARS = 700  # A chart opens on the longest time that has no more than these.


@dataclass
class Choice:
    """`key` names its widgets. `length` is a key of `TITLES`, or None until one is chosen.

    `at` is a second in the time that is shown. With `seeks`, the chart has yet to move to the bars that are wanted.
    """

    key: str
    length: int | None = None
    at: int = 0
    seeks: bool = False


def choose(choice: Choice, spans: Ints, end: int, clock: Clock | None, wanted: Ints | None = None) -> Window:
    """Gives the first and last second to draw. `spans` has the bars' starts and ends, in two rows.

    `wanted` has those of the bars that were looked for. Without a clock, days count from the start.
    """
    offered = offers(spans, end, clock)
    readable = [length for length, windows in offered.items() if max(windows.values()) <= READABLE_BARS]
    length = choice.length if choice.length in offered else (readable or [next(iter(offered))])[-1]

    def set_length(chosen: int) -> None:
        choice.length, choice.seeks = chosen, True

    titles = {each: str(TITLES[WHOLE if each == WEEK and end < 2 * DAY else each]) for each in offered}
    st.segmented_control(
        _("Time shown"),
        list(titles),
        format_func=titles.__getitem__,
        required=True,
        label_visibility="collapsed",
        **mirror(f"{choice.key} length", length, set_length),
    )
    windows = list(offered[length])

    def place_of(second: int) -> int:
        return next((place for place, (_first, last) in enumerate(windows) if second < last), len(windows) - 1)

    if choice.seeks and wanted is not None and wanted.size and not _counts(wanted, [windows[place_of(choice.at)]])[0]:
        choice.at = int(wanted[0].min())
    choice.seeks = False
    place = place_of(choice.at)
    if len(windows) > 1:
        _stepper(choice, {first: _label(first, length, clock) for first, _last in windows}, place)
    return windows[place]


def offers(spans: Ints, end: int, clock: Clock | None) -> dict[int, dict[Window, int]]:
    """For each length, shortest first, the windows that have work, each with its number of bars."""

    def windows(edges: list[int]) -> dict[Window, int]:
        every = list(pairwise(sorted({0, end, *(edge for edge in edges if 0 < edge < end)})))
        return {each: count for each, count in zip(every, _counts(spans, every), strict=True) if count} or {(0, end): 0}

    days = _midnights(end, clock)
    offered = {DAY: windows(days), WEEK: windows(days[::7] if end > WEEK + DAY else [])}
    if end > WEEK + DAY:
        offered[WHOLE] = windows([])
    for length in (SHIFT, HOUR):  # Only where a longer time has too many bars to draw.
        if max(next(iter(offered.values())).values()) > QUICK_BAR_COUNT // 2:
            offered = {length: windows(list(range(days[0], end, length))), **offered}
    return offered


def _midnights(end: int, clock: Clock | None) -> list[int]:
    """From the last one before the plan's start."""
    if not clock:
        return list(range(0, end, DAY))
    first = datetime.combine(clock.local(0).date(), time())
    return [clock.seconds(first + timedelta(days)) for days in range(end // DAY + 2)]


def _counts(spans: Ints, windows: list[Window]) -> list[int]:
    (starts, ends), (firsts, lasts) = np.sort(spans), np.array(windows).T
    return list((starts.searchsorted(lasts) - ends.searchsorted(firsts, "right")).tolist())


def _label(first: int, length: int, clock: Clock | None) -> str:
    if length < DAY:
        return clock.label(first) if clock else _("hour {hour:,}", hour=first // HOUR)
    return day_label(clock.local(first).date()) if clock else _("day {day:,}", day=first // DAY + 1)


def _stepper(choice: Choice, labels: dict[int, str], place: int) -> None:
    firsts = list(labels)

    def go_to(second: int) -> None:
        choice.at = second

    def step(label: str, icon: str, by: int) -> None:
        to = min(max(0, place + by), len(firsts) - 1)
        look = {"icon": f":material/{icon}:", "type": "tertiary", "disabled": to == place}
        st.button(label, f"{choice.key} step {by}", on_click=go_to, args=(firsts[to],), **look)  # type: ignore[arg-type]

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content", wrap=False):
        step(_("Previous"), "chevron_left", -1)
        # The browser sends back a label. Under the same key, one of an earlier list would be taken for a new choice.
        shown = mirror(f"{choice.key} from {hash(tuple(labels.items()))}", firsts[place], go_to)
        st.selectbox(
            _("From"), firsts, format_func=labels.__getitem__, label_visibility="collapsed", width=175, **shown
        )
        step(_("Next"), "chevron_right", 1)
