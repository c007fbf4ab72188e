"""The upload box, the questions and refusals that follow an upload, and the buttons that download a workbook."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.errors import Fault
from pfsoas.export.case_workbook import case_workbook, template
from pfsoas.language import Message, Text, _, name_some, sentences
from pfsoas.language.nested_messages import arguments_named, parts_of
from pfsoas.readers.questions import Hints, Question
from pfsoas.scenarios.formats.scenario_format import is_scenario_file
from pfsoas.scenarios.store import Store
from pfsoas.ui.replan import progress_upload
from pfsoas.ui.replan.progress_upload import is_surely_progress
from pfsoas.ui.scenarios import scenario_list
from pfsoas.ui.session.workspace import Workspace, blank_draft
from pfsoas.ui.upload import answer_inputs, remembered_answers, upload_actions
from pfsoas.ui.widgets import alerts, downloads
from pfsoas.ui.widgets.mirror import entered, keep
from pfsoas.uploads.requests import PendingUpload, Request
from pfsoas.uploads.stored_upload import Source, sources_of

COUNT = "uploads"
MOST_BUTTONS = 9


def uploader(
    work: Workspace, label: Text, afresh: bool = False, adding: bool = False, name: str = "", part: str = ""
) -> None:
    """Files are merged into the current case. With `afresh` they start a new one; with `adding` they join its orders.

    Any file extension is accepted, since the content decides what a file is. `name` tells apart two boxes on a page.
    With the `part` 'site', a series whose labels do not say what it holds is taken for a meter or solar file.
    With 'progress', the files are read as progress and nothing else.
    """
    # A new key empties the box, so that the same file can be uploaded again and is never applied twice.
    key = f"upload {name}{part} {afresh} {adding} {st.session_state.setdefault(COUNT, 0)}"

    def take() -> None:
        files, count = tuple((file.name, file.getvalue()) for file in entered(key)), entered(COUNT)
        after: dict[str, object] = {COUNT: count + 1}
        blank = blank_draft() if afresh else None
        try:
            if any(is_scenario_file(content) for name, content in files):
                after[upload_actions.NEXT_PAGE] = "scenarios"
                scenario_list.import_files(Store(), files)
            elif files and (part == progress_upload.PART or (work.confirmed and all(map(is_surely_progress, files)))):
                source = Source(files, Hints(expected=progress_upload.PART), is_new=True)
                upload_actions.attempt(work, Request((source,), blank))
            elif files and adding:
                upload_actions.attempt(work, Request((work.kept["orders"].source.adding(Source(files, is_new=True)),)))
            elif files:
                upload_actions.attempt(work, Request(sources_of(files, part), blank))
        finally:
            keep(after)

    st.file_uploader(str(label), accept_multiple_files=True, key=key, on_change=take)


def popover(label: Text, icon: str = "upload") -> DeltaGenerator:
    """A popover for an uploader. It closes after an upload, so that it does not hide the result."""
    return st.popover(str(label), icon=f":material/{icon}:", key=f"popover {icon} {st.session_state.get(COUNT, 0)}")


def outcome(work: Workspace, parts: Collection[str] = ()) -> None:
    """Shows a pending upload's question or faults, or the result of the latest upload. `parts` are the page's."""
    with st.container():
        upload_actions.outcome()
        if pending := work.stuck:
            with st.container(border=True, horizontal=True, wrap=False):
                with st.container():
                    if pending.question:
                        _ask(work, pending, pending.question)
                    else:
                        faults = [_without_flags(fault) for fault in pending.faults]
                        alerts.lines("red", "error", _("Nothing was changed, as this could not be read"), faults)
                    _other_answers(work, pending)
                label = _("Cancel") if pending.question else _("Close")
                st.button(label, icon=":material/close:", type="tertiary", on_click=setattr, args=(work, "stuck", None))
        elif parts:
            remembered_answers.lines(work, parts)


def _without_flags(fault: Fault) -> Fault:
    """Leaves out a remedy's sentences about command-line flags, unless they are all that it says."""
    parts = [part for part in parts_of(fault.remedy) if not (isinstance(part, Message) and part.code == "use_flag")]
    return replace(fault, remedy=sentences(*parts)) if parts else fault


def _ask(work: Workspace, pending: PendingUpload, question: Question) -> None:
    def answer(chosen: str) -> None:
        upload_actions.attempt(work, pending.answered(chosen))

    about = alerts.inline(question.file or str(name_some(pending.source.names)))
    alerts.lines("blue", "help", _("A question about {file}", file=about), [question.text])
    key = f"answer {st.session_state.get(COUNT, 0)} {pending.at} {len(pending.source.asked)} {question.hint}"
    if len(question.choices) > MOST_BUTTONS:
        st.selectbox(
            _("Your answer"),
            question.choices,
            None,
            format_func=lambda choice: str(question.choices[choice]),
            key=key,
            on_change=lambda: answer(entered(key)),
            placeholder=_("Choose one of {count}", count=len(question.choices)),
            label_visibility="collapsed",
            width=480,
        )
        return
    with st.container(horizontal=True):
        for choice, text in question.choices.items():
            st.button(alerts.inline(str(text)), f"{key} {choice}", on_click=answer, args=(choice,))


def _other_answers(work: Workspace, pending: PendingUpload) -> None:
    """Boxes to change earlier answers, which may have caused the fault, and a box for each flag that a remedy names."""
    questions = [question for question in pending.source.asked if not pending.source.part]
    flags = {flag for fault in pending.faults for flag in arguments_named("flag", fault.remedy)}
    questions += [each for hint, each in answer_inputs.general().items() if f"--{hint.replace('_', '-')}" in flags]
    if questions:
        answer_inputs.row(
            "earlier", pending.source, questions, lambda new: upload_actions.attempt(work, pending.with_source(new))
        )


def template_button() -> None:
    settings = blank_draft().settings
    draft = template(settings["start"], settings["timezone"])
    downloads.button(_("Download template"), lambda: case_workbook(draft), "template.xlsx")


def case_button(work: Workspace) -> None:
    draft = work.draft
    downloads.button(_("Download this case"), lambda: case_workbook(draft), "case.xlsx")
