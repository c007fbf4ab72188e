"""Ties a widget to a value in the workspace, so that the value survives a page switch."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from pfsoas.ui.language import selections


def mirror(key: str, value: object, store: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and call `store` with what the user enters."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def take() -> None:
        if key not in selections.misread():
            store(entered(key))

    return {"key": key, "on_change": take}


def entered(key: str) -> Any:
    """A widget's value, for its callback.

    Reading `st.session_state[key]` ends the run if the user has meanwhile done something else. The callback would
    not be called again, so the entry would be lost.
    """
    return st.session_state.to_dict()[key]


def keep(values: Mapping[str, Any]) -> None:
    """Writes to the session state, as the last thing that a callback does.

    Writing can end the run just as reading can. That uses up the request to rerun, so a second attempt succeeds.
    """
    try:
        st.session_state.update(values)
    except BaseException:  # Streamlit's exceptions for ending a run are not Exceptions.
        st.session_state.update(values)
        raise
