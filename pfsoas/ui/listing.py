"""Putting a table of results on a page."""

from __future__ import annotations

from datetime import datetime
from typing import Any, Literal

import pandas as pd
import streamlit as st

from pfsoas.report import words
from pfsoas.report.listings import Listing

ROWS_WITHOUT_SCROLLING = 30


def show(listing: Listing, description: str) -> None:
    """Times are shown as the plant's wall clock, whatever the browser's zone."""
    columns: dict[str, list[Any]] = {}
    formats: dict[str, Any] = {}
    for title, *cells in zip(listing.header, *listing.rows, strict=True):
        columns[title], kinds = cells, set(map(type, cells))
        if datetime in kinds:
            columns[title] = [cell.replace(tzinfo=None) if isinstance(cell, datetime) else None for cell in cells]
            formats[title] = st.column_config.DatetimeColumn(format="ddd D MMM YYYY HH:mm")
        elif {int, float} <= kinds:  # A column has one number format, which would give a count decimals.
            columns[title] = [words.cell(cell) for cell in cells]
            formats[title] = st.column_config.TextColumn(alignment="right")
        elif any(issubclass(kind, float) for kind in kinds):
            formats[title] = st.column_config.NumberColumn(format="%,.2f")
    height: Literal["content", "auto"] = "content" if len(listing.rows) <= ROWS_WITHOUT_SCROLLING else "auto"
    frame = pd.DataFrame(columns)
    st.dataframe(frame, height=height, hide_index=True, column_config=formats, placeholder="", alt=description)
