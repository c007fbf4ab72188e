"""Choosing the stretch of time that a large Gantt chart draws."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import streamlit as st

from pfsoas.model.clock import DAY, HOUR, Ints
from pfsoas.report.charts.gantt.bars import LABELLED_BARS

BARS_AT_ONCE = 1000  # A page that draws many more is slow to answer.
LENGTHS = {HOUR: "1 hour", 8 * HOUR: "8 hours", DAY: "1 day", 3 * DAY: "3 days", 7 * DAY: "1 week", 28 * DAY: "4 weeks"}


def choose(panels: Sequence[Ints], end: int, label: Callable[[int], str]) -> tuple[int, int]:
    """`panels` have the times at which their bars start. A small chart is drawn whole, with no choice."""
    starts = np.sort(np.concatenate(panels))
    is_quick = len(starts) <= BARS_AT_ONCE
    if is_quick and max(map(len, panels)) <= LABELLED_BARS:
        st.caption("Point at a bar for details. Drag to zoom, and double-click to see everything again.")
        return 0, end
    titles = {length: title for length, title in LENGTHS.items() if length < end}
    titles[end] = "Whole plan" if is_quick else "Whole plan (slower)"
    lengths, bars = list(titles), min(BARS_AT_ONCE, LABELLED_BARS * len(panels))
    legible = end if is_quick else np.median(starts[bars:] - starts[:-bars])
    usual = max(place for place, length in enumerate(lengths) if length <= legible or place == 0)
    hint = "In a short stretch, bars carry their orders' names where there is room. Point at a bar, or drag to zoom."
    length = st.selectbox("Stretch shown", lengths, usual, titles.__getitem__, help=hint, width=190)
    if length == end:
        return 0, end
    step = max(HOUR, length // 2)
    begin = int(starts[0]) // step * step
    firsts = range(begin, max(begin + step, end - length) + step, step)
    first = st.select_slider("From", firsts, format_func=label)
    return first, first + length
