"""Lets the user choose which stretch of time a large Gantt chart shows."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import streamlit as st

from pfsoas.language import _, counted
from pfsoas.model.clock import DAY, HOUR, Ints
from pfsoas.report.charts.gantt.bars import LABELLED_BARS

BARS_AT_ONCE = 1000  # A page that draws many more is slow to answer.
LENGTHS = {
    **{hours * HOUR: counted("{count} hour", "{count} hours", hours) for hours in (1, 8)},
    **{days * DAY: counted("{count} day", "{count} days", days) for days in (1, 3)},
    **{weeks * 7 * DAY: counted("{count} week", "{count} weeks", weeks) for weeks in (1, 4)},
}


def choose(panels: Sequence[Ints], end: int, label: Callable[[int], str]) -> tuple[int, int]:
    """Gives the first and last second to draw; a small chart is drawn whole. `panels` holds the bars' starts."""
    starts = np.sort(np.concatenate(panels))
    is_quick = len(starts) <= BARS_AT_ONCE
    if is_quick and max(map(len, panels)) <= LABELLED_BARS:
        st.caption(_("Point at a bar for details. Drag to zoom, and double-click to see everything again."))
        return 0, end
    titles = {length: str(title) for length, title in LENGTHS.items() if length < end}
    titles[end] = _("Whole plan") if is_quick else _("Whole plan (slower)")
    lengths, bars = list(titles), min(BARS_AT_ONCE, LABELLED_BARS * len(panels))
    legible = end if is_quick else np.median(starts[bars:] - starts[:-bars])
    usual = max(place for place, length in enumerate(lengths) if length <= legible or place == 0)
    hint = _("In a short stretch, bars carry their orders' names where there is room. Point at a bar, or drag to zoom.")
    length = st.selectbox(
        _("Stretch shown"), lengths, usual, titles.__getitem__, f"stretch {end} {usual}", hint, width=190
    )
    if length == end:
        return 0, end
    step = max(HOUR, length // 2)
    begin = int(starts[0]) // step * step
    firsts = range(begin, max(begin + step, end - length) + step, step)
    first = st.select_slider(_("From"), firsts, format_func=label, key=f"stretch from {firsts}")
    return first, first + length
