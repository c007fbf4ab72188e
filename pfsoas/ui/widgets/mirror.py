"""Widgets hold no state of their own: they show the workspace's, and hand back what is entered."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st


def mirror(key: str, value: object, store: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and hand whatever is entered to `store`."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}
