"""The box that takes files, the questions that they raise, and the workbooks to fill in."""

from __future__ import annotations

import re
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.errors import name_some
from pfsoas.export.case_workbook import case_workbook, template
from pfsoas.readers.questions import Question
from pfsoas.scenarios.formats.scenario_format import is_scenario_file
from pfsoas.scenarios.store import Store
from pfsoas.ui.scenarios import scenario_list
from pfsoas.ui.session.workspace import Workspace, blank_draft
from pfsoas.ui.upload import answer_inputs, upload_actions
from pfsoas.ui.widgets import alerts, downloads
from pfsoas.uploads.apply_upload import PendingUpload, Request
from pfsoas.uploads.stored_upload import Source, sources_of

COUNT = "uploads"
MOST_BUTTONS = 9
FLAG = re.compile(r" \(--[^)]*\)")


def uploader(work: Workspace, label: str, afresh: bool = False, adding: bool = False) -> None:
    """Files are laid over the case at hand, or with `afresh` begin a new one, or with `adding` join its orders' files.

    Any ending is let in, since the content decides what a file is.
    """
    # A new key empties the box, so that the same file can be uploaded again and is never applied twice.
    key = f"upload {label} {st.session_state.setdefault(COUNT, 0)}"

    def take() -> None:
        files = tuple((file.name, file.getvalue()) for file in st.session_state[key])
        st.session_state[COUNT] += 1
        if any(is_scenario_file(content) for _, content in files):
            scenario_list.import_files(Store(), files)
            st.session_state[upload_actions.NEXT_PAGE] = "scenarios"
        elif files:
            sources = (work.kept["orders"].source.adding(Source(files)),) if adding else sources_of(files)
            upload_actions.attempt(work, Request(sources, blank_draft() if afresh else None))

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take)


def popover(label: str, icon: str = "upload") -> DeltaGenerator:
    """For an uploader. It closes once it has been given files, so as not to hide what comes of them."""
    return st.popover(label, icon=f":material/{icon}:", key=f"popover {label} {st.session_state.get(COUNT, 0)}")


def outcome(work: Workspace) -> None:
    """The open question or the refusal of an upload, or else what came of it."""
    with st.container():
        upload_actions.outcome()
        if stuck := work.stuck:
            with st.container(border=True, horizontal=True, wrap=False):
                with st.container():
                    if stuck.question:
                        _ask(work, stuck, stuck.question)
                    else:
                        faults = [replace(fault, remedy=FLAG.sub("", str(fault.remedy))) for fault in stuck.faults]
                        alerts.lines("red", "error", "Nothing was changed, as this could not be read", faults)
                    _other_answers(work, stuck)
                label = "Cancel" if stuck.question else "Close"
                st.button(label, icon=":material/close:", type="tertiary", on_click=setattr, args=(work, "stuck", None))


def _ask(work: Workspace, stuck: PendingUpload, question: Question) -> None:
    def answer(chosen: str) -> None:
        upload_actions.attempt(work, stuck.answered(chosen))

    about = alerts.inline(question.file or name_some(stuck.source.names))
    alerts.lines("blue", "help", f"A question about {about}", [question.text])
    key = f"answer {st.session_state.get(COUNT, 0)} {question.text}"
    if len(question.choices) > MOST_BUTTONS:
        st.selectbox(
            "Your answer",
            question.choices,
            None,
            format_func=question.choices.__getitem__,
            key=key,
            on_change=lambda: answer(st.session_state[key]),
            placeholder=f"Choose one of {len(question.choices)}",
            label_visibility="collapsed",
            width=480,
        )
        return
    with st.container(horizontal=True):
        for choice, text in question.choices.items():
            st.button(alerts.inline(text), f"{key} {choice}", on_click=answer, args=(choice,))


def _other_answers(work: Workspace, stuck: PendingUpload) -> None:
    """A wrong answer may only show in what it leads to. Where a remedy names a flag, there is a box for it."""
    questions = [question for question in stuck.source.asked if not stuck.source.part]
    remedies = " ".join(str(fault.remedy) for fault in stuck.faults)
    questions += [each for hint, each in answer_inputs.general().items() if f"--{hint.replace('_', '-')}" in remedies]
    if questions:
        answer_inputs.row(
            "earlier", stuck.source, questions, lambda new: upload_actions.attempt(work, stuck.with_source(new))
        )


def template_button() -> None:
    settings = blank_draft().settings
    draft = template(settings["start"], settings["timezone"])
    downloads.button("Download template", lambda: case_workbook(draft), "template.xlsx")


def case_button(work: Workspace) -> None:
    draft = work.draft
    downloads.button("Download this case", lambda: case_workbook(draft), "case.xlsx")
