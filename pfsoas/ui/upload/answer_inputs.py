"""Answers about a file that can be changed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from pfsoas.draft import cell_parsers
from pfsoas.readers.orders import LAYOUTS
from pfsoas.readers.questions import CHOICES, Question
from pfsoas.readers.sheets.encodings import LEGACY
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror
from pfsoas.uploads.stored_upload import Source

Store = Callable[[Source], None]
WIDTH = 220
SHORT_LABEL = 30


def offer(text: str, hint: str, choices: Mapping[str, str], unsaid: str = "As found in the file") -> Question:
    """A question that may be left to the file."""
    return Question(text, hint, {"": unsaid, **choices}, "")


def general() -> dict[str, Question]:
    """What can be said of a file without being asked, by hint."""
    questions = (
        offer("Layout", "layout", LAYOUTS),
        offer("Unit of the times", "time_unit", {unit: unit.capitalize() for unit in CHOICES["time_unit"]}),
        offer("Unit of the prices", "unit", {"/kWh": "Per kWh", "cent/kWh": "Cents per kWh", "/MWh": "Per MWh"}),
        offer("Time zone of the file", "file_timezone", {name: name for name in cell_parsers.zone_names().values()}),
        offer("Dates", "dates", {"day-first": "Day first: 31/12", "month-first": "Month first: 12/31"}),
        offer("Decimal mark", "decimal", {"point": "Point: 1.5", "comma": "Comma: 1,5"}),
        offer("Characters", "encoding", LEGACY),
    )
    return {question.hint: question for question in questions}


def row(name: str, source: Source, questions: Sequence[Question], store: Store) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for place, question in enumerate(questions):
            box(f"{name} {place}", source, question, source.answer_to(question), store)


def box(name: str, source: Source, question: Question, now: str, store: Store) -> None:
    """A question that is only its column's name needs no label."""
    offered = {**question.choices, now: question.choices.get(now, now)}
    is_role = question.text == question.subject
    st.selectbox(
        alerts.inline(question.text),
        offered,
        format_func=offered.__getitem__,
        width="stretch" if is_role else WIDTH if len(question.text) < SHORT_LABEL else 2 * WIDTH + 15,
        label_visibility="collapsed" if is_role else "visible",
        **mirror(f"{name} {question.text}", now, lambda answer: store(source.answering(question, answer))),
    )
