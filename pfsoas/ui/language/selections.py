"""Keeps what is selected in lists and radio buttons when their labels change language.

The browser knows a selection only by its label, so each is sent again after a switch. A widget in a closed popover
misses that, and goes on reporting its old label, which Streamlit takes for a new value. Those are put right here.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

OLD_LABELS = "labels before the language changed"  # The value that each stood for, by key and label.


def to_send_again() -> dict[str, Any]:
    """What a switch must write to the session state."""
    state = st.session_state.to_dict() | misread()
    context = get_script_run_ctx()
    reported = context.session_state.get_widget_states() if context else []
    labels = {each.id.split("-", 2)[-1]: each.string_value for each in reported if each.string_value}
    meanings = {(key, label): state[key] for key, label in labels.items() if state.get(key, label) != label}
    selections = {key: value for key, value in state.items() if _may_be_a_selection(value)}
    return selections | {OLD_LABELS: state.get(OLD_LABELS, {}) | meanings}


def misread() -> dict[str, Any]:
    """The true values of the widgets that have just reported an old label."""
    state = st.session_state.to_dict()
    return {key: value for (key, label), value in state.get(OLD_LABELS, {}).items() if state.get(key) == label}


def _may_be_a_selection(value: object) -> bool:
    """Streamlit refuses a value for a button, an editor, a chart or an uploader."""
    if isinstance(value, list):
        return bool(value) and all(map(_may_be_a_selection, value))
    return not isinstance(value, bool | Mapping | UploadedFile | None)
