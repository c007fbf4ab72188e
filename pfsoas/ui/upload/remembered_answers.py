"""Shows which remembered answers an upload used, and lists all that are remembered."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.language import Message, Text, _, name_some, phrase, sentences
from pfsoas.scenarios import remembered_layouts
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import answer_inputs, remembering, upload_actions
from pfsoas.ui.widgets import alerts
from pfsoas.uploads.memory.answers import Answer, Recall
from pfsoas.uploads.requests import PART_NAMES

TROUBLE = phrase("Answers cannot be remembered or forgotten until this is put right. Uploads work as usual")


def lines(work: Workspace, parts: Collection[str]) -> None:
    """For the files behind these tables, and those of the latest upload."""
    alerts.warning(TROUBLE, work.extras.get(remembering.TROUBLE, ()))
    shown = {*parts, *work.extras.get(upload_actions.LATEST, ())}
    sources = {part: kept.source for part, kept in work.kept.items() if part in shown}
    recalls = {each.layout_id: (part, each) for part, source in sources.items() for each in source.remembered}
    if "progress" in shown:
        recalls |= {each.layout_id: ("progress", each) for each in work.extras.get(upload_actions.OF_PROGRESS, ())}
    for part, recall in recalls.values():
        _line(work, part, recall)


def _line(work: Workspace, part: str, recall: Recall) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap="xxsmall"):
            file = alerts.inline(recall.file)
            if recall.used:
                used = alerts.inline(_named(recall.used, part))
                text = _("**Your remembered answers were used** for {file}. {answers}", file=file, answers=used)
                st.markdown(f":blue[:material/history:] {text}")
            if recall.unfit:
                unfit = alerts.inline(_named(recall.unfit, part))
                text = _("**Not used, as they do not fit** {file}. {answers}", file=file, answers=unfit)
                st.markdown(f":orange[:material/warning:] {text}")
        if recall.used:
            st.button(
                _("Forget these answers"),
                f"forget {recall.layout_id}",
                type="tertiary",
                icon=":material/delete:",
                on_click=upload_actions.forget,
                args=(work, part, recall),
            )


def listing(work: Workspace) -> None:
    """Nothing is shown while nothing is remembered."""
    try:
        layouts = remembered_layouts.load()
    except InputError as error:
        alerts.warning(TROUBLE, error.faults)
        return
    alerts.warning(TROUBLE, work.extras.get(remembering.TROUBLE, ()))
    if not layouts:
        return
    with st.expander(_("Remembered answers ({count})", count=len(layouts)), key="remembered"):
        st.caption(_("They are used when you upload a file with the same headers. Forgetting changes no open case."))
        for layout in layouts:
            with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
                with st.container(gap="xxsmall"):
                    part = PART_NAMES.get(layout.part, layout.part)
                    st.markdown(_("**Files like {file}** ({part})", file=alerts.inline(layout.file), part=part))
                    st.text(str(_named(layout.answers, layout.part)))
                    headers = name_some(cell for header in layout.headers for cell in header.cells if cell)
                    st.caption(alerts.inline(_("Headers: {names}", names=headers)))
                key, args = f"forget listed {layout.id}", (work, layout.id)
                st.button(_("Forget"), key, icon=":material/delete:", on_click=remembering.forget, args=args)


def _named(answers: Iterable[Answer], part: str) -> Message:
    offers, roles = answer_inputs.general(), answer_inputs.ROLES.get(part, {})
    named: list[Text] = []
    for answer in answers:
        if answer.subject:
            role = roles.get(answer.value, answer.value)
            named.append(phrase("Column {name:quoted}: {role}.", name=answer.subject, role=role))
        elif offer := offers.get(answer.hint):
            label = offer.choices.get(answer.value, answer.value)
            named.append(phrase("{topic}: {answer}.", topic=offer.text, answer=label))
        else:
            topic = phrase("Chosen") if answer.is_selection else answer.hint.replace("_", " ").capitalize()
            named.append(phrase("{topic}: {answer}.", topic=topic, answer=answer.value))
    return sentences(*named)
