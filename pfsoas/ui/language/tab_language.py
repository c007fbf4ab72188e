"""Which language a browser tab shows: the one in its address, or else the browser's own.

Streamlit starts a new thread for a click, and runs callbacks, fragments and dialogs there without the main script. So
the language cannot be set at the top of a page. It is looked up by the thread's session whenever text is made.
"""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pfsoas.language.catalogues import ENGLISH, LANGUAGE, known_language

PARAMETER, KEY = "lang", "language of this tab"


@dataclass
class TabLanguage:
    """`chosen` is empty until the address or the switch names a language."""

    of_browser: str
    chosen: str


# The session state owns each entry. It is not read directly, because reading it can end a run in mid-callback.
_by_session: WeakValueDictionary[str, TabLanguage] = WeakValueDictionary()


def enter() -> None:
    """Call before a session's first text is made."""
    if KEY not in st.session_state:
        asked_for = known_language(st.query_params.get(PARAMETER))
        st.session_state[KEY] = TabLanguage(known_language(st.context.locale) or ENGLISH, asked_for)
    _by_session[_session_id()] = st.session_state[KEY]
    LANGUAGE.default = _of_this_thread


def choose(language: str) -> None:
    _by_session[_session_id()].chosen = language


def address_query() -> dict[str, str]:
    """What the address must hold for the choice to survive a refresh."""
    tab = _by_session.get(_session_id())
    return {PARAMETER: tab.chosen} if tab and tab.chosen else {}


def _of_this_thread() -> str:
    tab = _by_session.get(_session_id())
    return tab.chosen or tab.of_browser if tab else ENGLISH


def _session_id() -> str:
    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else ""
