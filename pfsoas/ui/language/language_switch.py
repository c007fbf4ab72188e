"""The button at the end of the menu that changes the language."""

from __future__ import annotations

import json
from pathlib import Path

import streamlit as st

from pfsoas.language.catalogues import LANGUAGE, NAMES
from pfsoas.ui.language import selections, tab_language
from pfsoas.ui.language.streamlit_words import streamlit_words
from pfsoas.ui.widgets import mirror

STYLE = Path(__file__).with_name("language_switch.css")
SCRIPT = Path(__file__).with_name("page_language.js").read_text("utf-8")


def show(page: str) -> None:
    """It names the other language, in that language. Call it before any other widget is drawn."""
    st.session_state.update(selections.misread())
    other = next(language for language in NAMES if language != LANGUAGE.get())
    # The script runs again whenever its text changes. It must on each page, as the menu clears the address.
    facts = {
        "page": page,
        "language": LANGUAGE.get(),
        "address": tab_language.address_query(),
        "words": streamlit_words(),
    }
    st.html(STYLE)
    with st.container(key="language-switch", width="content", gap=None):
        st.button(NAMES[other], "language", on_click=_switch, args=(other,), type="tertiary")
        st.html(f"<script>({SCRIPT})({json.dumps(facts)})</script>", unsafe_allow_javascript=True)


def _switch(language: str) -> None:
    values = selections.to_send_again()  # First, as it reads the labels in the old language.
    tab_language.choose(language)
    mirror.keep(values)
