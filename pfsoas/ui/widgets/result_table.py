"""Shows a table of results on a page."""

from __future__ import annotations

from datetime import datetime
from typing import Any, Literal

import pandas as pd
import streamlit as st

from pfsoas.language import Text, message
from pfsoas.language.catalogues import ENGLISH, LANGUAGE
from pfsoas.language.dates import day_ended_by
from pfsoas.model.clock import End
from pfsoas.report import words
from pfsoas.report.plan.listings import Listing

ROWS_WITHOUT_SCROLLING = 30
# In the pattern language of Moment.js. Streamlit has only its English names of days and months.
TIME_FORMAT = message("moment_js_pattern", "ddd D MMM YYYY HH:mm")
STRESSED = "background-color: rgba(229, 56, 59, 0.16)"
MOST_STYLED_CELLS = 20_000  # Styling takes time for every cell, and pandas refuses a very large table.


def show(listing: Listing, description: Text) -> None:
    """Times are shown as the plant's wall clock, whatever the browser's zone.

    Only real datetimes sort correctly. So the end of a day is held as 23:59:59, and a style makes
    that read 24:00. The style also names the days in other languages. A table too large to style shows 23:59.
    """
    columns: dict[str, list[Any]] = {}
    formats: dict[str, Any] = {}
    labels: dict[str, dict[datetime | None, str]] = {}
    can_style = len(listing.rows) * len(listing.header) <= MOST_STYLED_CELLS
    for title, *cells in zip(listing.header, *listing.rows, strict=True):
        while title in columns:  # Two titles may have one translation.
            title += " "
        columns[title], kinds = cells, set(map(type, cells))
        if any(issubclass(kind, datetime) for kind in kinds):
            columns[title] = [_wall_clock(cell) for cell in cells]
            if can_style and (LANGUAGE.get() != ENGLISH or any(isinstance(c, End) and day_ended_by(c) for c in cells)):
                labels[title] = dict(zip(columns[title], map(words.cell, cells), strict=True))
            time_format = None if title in labels else str(TIME_FORMAT)
            formats[title] = st.column_config.DatetimeColumn(format=time_format)
        elif {int, float} <= kinds:  # A column has one number format, which would give a count decimals.
            columns[title] = [words.cell(cell) for cell in cells]
            formats[title] = st.column_config.TextColumn(alignment="right")
        elif any(issubclass(kind, float) for kind in kinds):
            formats[title] = st.column_config.NumberColumn(format="%,.2f")
        elif bool in kinds:
            columns[title] = [words.cell(cell) for cell in cells]
    height: Literal["content", "auto"] = "content" if len(listing.rows) <= ROWS_WITHOUT_SCROLLING else "auto"
    frame = pd.DataFrame(columns)
    formatters: dict[Any, Any] = {title: texts.get for title, texts in labels.items()}
    looks = [STRESSED * is_stressed for is_stressed in listing.stressed_rows()]
    is_styled = labels or (can_style and any(looks))
    table = frame.style.format(formatters, na_rep="").apply(lambda _column: looks) if is_styled else frame
    st.dataframe(table, height=height, hide_index=True, column_config=formats, placeholder="", alt=str(description))


def _wall_clock(cell: object) -> datetime | None:
    if isinstance(cell, End):
        return cell.within_its_day()
    return cell.replace(tzinfo=None) if isinstance(cell, datetime) else None
