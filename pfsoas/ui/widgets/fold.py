"""A folded section that opens by itself when it is needed."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.ui.widgets.mirror import mirror


def fold(title: str, key: str, is_needed: bool, icon: str) -> DeltaGenerator:
    """It opens when `is_needed` turns true. Only the user closes it, so it never shuts while it is typed in."""
    was_needed, is_open = st.session_state.get(key, (False, False))
    is_open |= is_needed and not was_needed
    st.session_state[key] = is_needed, is_open
    wiring = mirror(f"{key} fold", is_open, lambda opened: st.session_state.update({key: (is_needed, opened)}))
    return st.expander(title, is_open, icon=f":material/{icon}:", **wiring)
