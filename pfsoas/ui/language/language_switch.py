"""The button at the end of the menu that changes the language."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pfsoas.language.catalogues import LANGUAGE, NAMES
from pfsoas.ui.language import tab_language
from pfsoas.ui.language.streamlit_words import streamlit_words
from pfsoas.ui.widgets import mirror

STYLE = Path(__file__).with_name("language_switch.css")
SCRIPT = Path(__file__).with_name("page_language.js").read_text("utf-8")


def show(page: str) -> None:
    """It names the other language, in that language."""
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
    """The browser knows a selected option only by its label. Setting it again sends the label in the new language."""
    tab_language.choose(language)
    mirror.keep({key: value for key, value in st.session_state.to_dict().items() if _may_be_a_selection(value)})


def _may_be_a_selection(value: object) -> bool:
    """Streamlit refuses a value for a button, an editor, a chart or an uploader."""
    if isinstance(value, list):
        return bool(value) and all(map(_may_be_a_selection, value))
    return not isinstance(value, bool | Mapping | UploadedFile | None)
