"""Redraws part of a page every second, without letting a late poll blank the next page.

A poll names the page that it was sent from. If it is on its way while the page changes, Streamlit still runs it, as
that page, and the browser clears the new one. Streamlit only refuses a poll whose fragment it has forgotten.
"""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import cache, wraps
from typing import ParamSpec

import streamlit as st

P = ParamSpec("P")

PAGE = "polled page"
SECONDS = 1.0


def polled(draw: Callable[P, None], seconds: float = SECONDS) -> Callable[P, None]:
    """Use this in place of `st.fragment(run_every=...)`."""

    def on_this_page(*args: P.args, **kwargs: P.kwargs) -> None:
        @wraps(draw)
        def part() -> None:
            draw(*args, **kwargs)

        # Streamlit identifies a fragment by its name and place, so the name must differ between pages.
        part.__qualname__ += f" on {st.session_state[PAGE]}"
        st.fragment(part, run_every=seconds)()

    return on_this_page


def enter(page: str) -> None:
    """Call before a page is drawn. The polls of the page before it are refused from here on."""
    former = st.session_state.get(PAGE, page)
    st.session_state[PAGE] = page
    if former != page:
        _forget_fragments()
        st.rerun()  # A full run takes the place of any poll that is queued already.


def _forget_fragments() -> None:
    """Streamlit has no public way to do this. If a release changes the private one, pages go on without it."""
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        if context := get_script_run_ctx():
            context.fragment_storage.clear()
    except (ImportError, AttributeError, TypeError) as error:
        _warn_once(str(error))


@cache
def _warn_once(reason: str) -> None:
    logging.getLogger(__name__).warning(
        "Warning: with Streamlit %s, a page that is opened during a run may go blank until it is refreshed (%s). "
        "Install the version in constraints.txt.",
        st.__version__,
        reason,
    )
