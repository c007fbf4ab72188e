"""Message boxes that show users' text as plain text. Streamlit's own would render it as Markdown, images included."""

from __future__ import annotations

import re
from collections.abc import Sequence

import streamlit as st

from pfsoas.errors import Fault, by_cause
from pfsoas.language import Text, _, warnings_and_rest

LINES_WITHOUT_SCROLLING = 16
MOST_LINES = 2000
WORD_JOINER = "\u2060"


def error(title: Text, texts: Sequence[object]) -> None:
    _box("red", "error", title, texts)


def warning(title: Text, texts: Sequence[object]) -> None:
    _box("orange", "warning", title, texts)


def info(title: Text, texts: Sequence[object]) -> None:
    _box("blue", "info", title, texts)


def doubts(notes: Sequence[Text]) -> None:
    """Only those notes that say an input looks wrong. They belong above what they are about."""
    warning(_("Please check: these inputs look wrong"), warnings_and_rest(notes)[0])


def folded_notes(notes: Sequence[Text]) -> None:
    """The routine notes, folded. The caller shows `doubts` further up."""
    if routine := warnings_and_rest(notes)[1]:
        with st.expander(_("Assumptions and notes"), icon=":material/info:"):
            st.text("\n".join(f"•  {note}" for note in routine))


def inline(text: Text) -> str:
    """Escape a short text for a Markdown label. The joiner breaks up links and icon codes, which ignore escapes."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda sign: f"\\{sign[0]}{WORD_JOINER}", str(text))


def lines(colour: str, icon: str, title: Text, texts: Sequence[object]) -> None:
    """`title` is our own Markdown; `texts` stay plain text. Many faults of one kind are shown as one."""
    if len(faults := [text for text in texts if isinstance(text, Fault)]) == len(texts):
        texts = by_cause(faults)
    shown = [f"•  {text}" if len(texts) > 1 else str(text) for text in texts[:MOST_LINES]]
    if len(texts) > MOST_LINES:
        shown.append(_("... and {count:,} more.", count=len(texts) - MOST_LINES))
    with st.container(gap="xsmall"):
        scrolls = len(texts) > LINES_WITHOUT_SCROLLING
        hint = _("({count:,} lines: scroll for more)", count=len(texts))
        st.markdown(f":{colour}[:material/{icon}: **{title}**]" + (f" :gray[{hint}]" if scrolls else ""))
        with st.container(height=240 if scrolls else "content", border=False):
            st.text("\n".join(shown))


def _box(colour: str, icon: str, title: Text, texts: Sequence[object]) -> None:
    """With no texts there is no box."""
    if texts:
        with st.container(border=True):
            lines(colour, icon, title, texts)
