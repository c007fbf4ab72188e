"""Keeps a token in the tab's address, so that the tab finds its work again after a refresh."""

from __future__ import annotations

from urllib.parse import urlencode

import streamlit as st

from pfsoas.model.clock import DAY
from pfsoas.ui.language import tab_language
from pfsoas.ui.session import open_tabs
from pfsoas.ui.session.workspace import blank_draft

TOKEN, DROPS = "tab", "times the token was dropped"


def this_tab() -> open_tabs.Tab:
    if "this tab" not in st.session_state:
        st.session_state["this tab"] = open_tabs.open_tab(st.query_params.get(TOKEN, ""), blank_draft())
    return st.session_state["this tab"]


def address_query() -> dict[str, str]:
    return {TOKEN: this_tab().token, **tab_language.address_query()}


def mark_address() -> None:
    """Puts back the token that the menu removes. A script does it, as Streamlit would add to the browser's history."""
    tab, is_first_page = this_tab(), DROPS not in st.session_state
    tab.keep()
    if is_first_page or st.query_params.get(TOKEN, tab.token) != tab.token:
        st.query_params[TOKEN] = tab.token
    # The script runs again whenever its text changes.
    drops = st.session_state[DROPS] = st.session_state.get(DROPS, 0) + (TOKEN not in st.query_params)
    script = f"history.replaceState(history.state, '', '?{urlencode(address_query())}' + location.hash)  // {drops}"
    st.html("<style>.stElementContainer:has(#tab-token) {display: none}</style>")
    st.html(f"<span id='tab-token'></span><script>{script}</script>", unsafe_allow_javascript=True)
    _rerun_on_reconnecting()


@st.fragment(run_every=DAY)
def _rerun_on_reconnecting() -> None:
    """Makes the page rerun by itself when it reconnects after a restart or a long sleep, which needs a timer.

    Otherwise the new session might begin with a click on the menu, which sends no token.
    """
