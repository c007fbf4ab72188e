"""What a page says about the plan itself: that it is missing or out of date, the last decision, and its notes."""

from __future__ import annotations

import streamlit as st

from pfsoas.language import Message, Text, _, sentences
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan import machine_load, overview
from pfsoas.ui import page_frame
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

LAST_DECISION = "last decision"
ROUTINE_NOTES = ("phases_cut_short", "fitted_as_quoted")


def result_or_stop(work: Workspace, lacking: Text) -> Result:
    """If there is no plan, shows how to get one and stops the page."""
    if not (planned := work.planned):
        if work.is_empty:
            page_frame.where_to_start()
        elif not work.running:
            st.info(str(lacking), icon=":material/info:")
            page_frame.plan_button(work, _("Plan now"))
        st.stop()
    return planned.result


def out_of_date(work: Workspace, warning: Text) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(str(warning), icon=":material/history:")
        page_frame.plan_button(work, _("Plan again"))


def note_decision(work: Workspace, what: Text) -> None:
    """Records a change to the inputs. The Schedule page offers to undo it until they change again."""
    work.extras[LAST_DECISION] = work.draft, what


def undo_offer(work: Workspace) -> None:
    draft, what = work.extras.get(LAST_DECISION, (None, ""))
    if draft is work.draft and work.history:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
            st.markdown(":green[:material/check_circle:]", width="content")
            st.text(str(what))
            st.button(_("Undo"), icon=":material/undo:", on_click=work.undo, disabled=work.running, size="small")


def run_notes(result: Result) -> None:
    """Those that the planner should see before the figures, such as that the run was stopped."""
    if notes := [note for note in result.run_notes if not _is_routine(note)]:
        _line("blue", "info", sentences(*notes))


def footnotes(result: Result) -> None:
    """The warnings, then the routine notes in a fold, then how the plan was made and how good it is."""
    for warning in filter(None, (overview.peak_warning(result), machine_load.unused_warning(result))):
        _line("orange", "warning", warning)
    alerts.folded_notes([*result.case.assumptions, *filter(_is_routine, result.run_notes)])
    bound, hint = "", None
    if result.upper_bound is not None:
        bound = words.bound(result.tnr, result.upper_bound, result.case.currency)
        if result.upper_bound > result.tnr:
            hint = _("This ceiling is proven for your inputs. The best possible plan may lie well below it.")
    st.caption(alerts.inline(sentences(bound, overview.provenance(result))), help=hint)


def _is_routine(note: Text) -> bool:
    return isinstance(note, Message) and note.code in ROUTINE_NOTES


def _line(colour: str, icon: str, text: Text) -> None:
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        st.markdown(f":{colour}[:material/{icon}:]", width="content")
        st.text(str(text), width="stretch")
