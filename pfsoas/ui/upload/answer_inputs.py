"""Select boxes for changing the answers about an uploaded file."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from pfsoas.draft import cell_parsers
from pfsoas.language import Text, phrase
from pfsoas.readers import orders, prices, site
from pfsoas.readers.orders import LAYOUTS, MACHINE_ANSWERS
from pfsoas.readers.questions import Question
from pfsoas.readers.sheets.encodings import LEGACY
from pfsoas.readers.site.power_columns import UNIT_NAMES
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror
from pfsoas.uploads.stored_upload import Source

Store = Callable[[Source], None]
WIDTH = 220
SHORT_LABEL = 30
ROLES: dict[str, Mapping[str, Text]] = {
    "orders": orders.ROLES,
    "tariff": prices.ROLES,
    "site": site.ROLES,
    "solar": site.ROLES,
}


def offer(text: Text, hint: str, choices: Mapping[str, Text], default: Text = "") -> Question:
    """An optional question. Its first choice leaves the answer to the reader."""
    return Question(text, hint, {"": default or phrase("As found in the file"), **choices}, "")


def general() -> dict[str, Question]:
    """The optional questions that apply to any file, keyed by hint."""
    time_units = {"hours": phrase("Hours"), "minutes": phrase("Minutes"), "seconds": phrase("Seconds")}
    price_units = {"/kWh": phrase("Per kWh"), "cent/kWh": phrase("Cents per kWh"), "/MWh": phrase("Per MWh")}
    dates = {"day-first": phrase("Day first: 31/12"), "month-first": phrase("Month first: 12/31")}
    zones = {name: name for name in cell_parsers.zone_names().values()}
    take, leave_out = phrase("Plan them"), phrase("Leave them out")
    questions = (
        offer(phrase("Layout"), "layout", LAYOUTS),
        offer(phrase("Similar machines"), "machines", MACHINE_ANSWERS),
        offer(phrase("Cancelled or finished orders"), "closed_orders", {"take": take}, leave_out),
        offer(phrase("Hidden rows"), "hidden_rows", {"leave-out": leave_out}, take),
        offer(phrase("Struck-through rows"), "struck_rows", {"take": take}, leave_out),
        offer(phrase("Unit of the times"), "time_unit", time_units),
        offer(phrase("Unit of the prices"), "unit", price_units),
        offer(phrase("Unit of the readings"), "power_unit", UNIT_NAMES),
        offer(phrase("Running total"), "counter", {"yes": phrase("Yes"), "no": phrase("No")}),
        offer(phrase("Time zone of the file"), "file_timezone", zones),
        offer(phrase("Dates"), "dates", dates),
        offer(phrase("Decimal mark"), "decimal", {"point": phrase("Point: 1.5"), "comma": phrase("Comma: 1,5")}),
        offer(phrase("Characters"), "encoding", LEGACY),
    )
    return {question.hint: question for question in questions}


def row(name: str, source: Source, questions: Sequence[Question], store: Store) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for place, question in enumerate(questions):
            box(f"{name} {place}", source, question, source.answer_to(question), store)


def box(name: str, source: Source, question: Question, now: str, store: Store) -> None:
    """The label is hidden if it would only repeat the column's name."""
    offered = {answer: str(text) for answer, text in {**question.choices, now: question.choices.get(now, now)}.items()}
    label, is_role = str(question.text), question.text == question.subject
    is_short = len(label) < SHORT_LABEL and question.hint != "machines"
    st.selectbox(
        alerts.inline(label),
        offered,
        format_func=offered.__getitem__,
        width="stretch" if is_role else WIDTH if is_short else 2 * WIDTH + 15,
        label_visibility="collapsed" if is_role else "visible",
        **mirror(f"{name} {question.hint} {question.subject}", now, lambda new: store(source.answering(question, new))),
    )
