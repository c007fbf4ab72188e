"""Ties a widget to a value in the workspace, so that the value survives a page switch."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st


def mirror(key: str, value: object, store: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and call `store` with what the user enters."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(entered(key))}


def entered(key: str) -> Any:
    """A widget's value, for its callback.

    Reading `st.session_state[key]` ends the run if the user has meanwhile done something else. The callback would
    not be called again, so the entry would be lost.
    """
    return st.session_state.to_dict()[key]
