"""The panel that shows how an uploaded file was read, and lets the planner correct it."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.columns import POWER_TABLES
from pfsoas.language import _, counted, name_some, phrase, warnings_and_rest
from pfsoas.readers import orders
from pfsoas.readers.questions import ColumnUse, Question
from pfsoas.readers.sheets import is_workbook
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import answer_inputs, upload_actions, upload_box
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.fold import fold
from pfsoas.uploads.stored_upload import Source, StoredUpload

COLUMNS_AT_A_TIME = 20
LONGEST_EXAMPLE = 24
HINTS: dict[str, tuple[str, ...]] = {"orders": ("layout", "time_unit"), "tariff": ("unit", "file_timezone")}
HINTS |= dict.fromkeys(POWER_TABLES, ("power_unit", "counter", "file_timezone"))


def show(work: Workspace, part: str) -> None:
    """`part` is 'orders', 'tariff' or 'site', which has a panel for each file behind the load and the solar power."""
    parts = [each for each in (POWER_TABLES if part == "site" else [part]) if each in work.kept]
    for each in {work.kept[each].source.files: each for each in parts}.values():
        _panel(work, each)


def _panel(work: Workspace, part: str) -> None:
    kept = work.kept[part]
    if not (questions := _questions(part, kept)):
        return

    def read_again(source: Source) -> None:
        upload_actions.correct(work, source)

    title = _("How {files} was read: check or correct it", files=alerts.inline(str(name_some(kept.source.names, 3))))
    if unused := [use.name.strip() for use in kept.reading.columns if use.role == "ignore" and any(use.examples)]:
        title += f" &nbsp; :gray[{alerts.inline(_('Columns not used: {names}', names=name_some(unused, 4)))}]"
    # It opens by itself only if the file's reading is in question.
    is_in_question = bool(kept.reading.faults or warnings_and_rest(kept.reading.notes)[0])
    with fold(title, f"reading {part} {st.session_state.get(upload_box.COUNT, 0)}", is_in_question, "table_view"):
        answer_inputs.row(part, kept.source, questions, read_again)
        _columns(part, kept, read_again)
        with st.container(horizontal=True, vertical_alignment="center"):
            if part == "orders":
                _files(work, kept.source, read_again)
            if receipt := st.session_state.pop(upload_actions.CORRECTED, ""):
                st.markdown(f":green[:material/check_circle: {receipt}]")
            else:
                st.caption(_("A change here reads the file again. Your edits in the table are kept, or else listed."))


def _questions(part: str, kept: StoredUpload) -> list[Question]:
    """The questions already asked about sheets and price areas, and the optional ones for any file."""
    questions = [question for question in kept.source.asked if question.hint == "select"]
    if not kept.reading.columns:
        return questions
    if len(kept.sheets) > 1 and not any(set(kept.sheets) & set(question.choices) for question in questions):
        questions.append(answer_inputs.offer(phrase("Sheet"), "select", {name: name for name in kept.sheets}))
    hints = [*HINTS[part], "dates", "decimal", *kept.reading.row_hints]
    if any(not is_workbook(content) and not _is_unicode(content) for name, content in kept.source.files):
        hints.append("encoding")
    if part == "orders" and (kept.source.hints.machines or kept.reading.assumes_stages):
        hints.append("machines")
    offers = answer_inputs.general()
    if part == "orders" and not kept.source.hints.layout:
        others = dict(orders.LAYOUTS)
        offers["layout"] = answer_inputs.offer(phrase("Layout"), "layout", others, others.pop(kept.reading.layout))
    return questions + [offers[hint] for hint in hints]


def _is_unicode(content: bytes) -> bool:
    return b"\0" in content[:100] or "\ufffd" not in content.decode(errors="replace")


def _columns(part: str, kept: StoredUpload, store: answer_inputs.Store) -> None:
    uses = kept.reading.columns
    first = 0
    if len(uses) > COLUMNS_AT_A_TIME:
        first = st.selectbox(
            str(counted("Its {count} column", "Its {count:,} columns", len(uses))),
            range(0, len(uses), COLUMNS_AT_A_TIME),
            format_func=lambda at: _("{first} to {last}", first=at + 1, last=min(len(uses), at + COLUMNS_AT_A_TIME)),
            key=f"columns of {part} {len(uses)}",
            width=answer_inputs.WIDTH,
        )
    with st.container(horizontal=True):
        for use in uses[first : first + COLUMNS_AT_A_TIME]:
            with st.container(border=True, width=answer_inputs.WIDTH, height="stretch", gap="xxsmall"):
                st.markdown(f"**{alerts.inline(use.name.strip())}**")
                st.caption(alerts.inline(_examples(use)))
                question = Question(use.name, "column", answer_inputs.ROLES[part], "", use.name)
                answer_inputs.box(f"{part} role", kept.source, question, use.role, store)
                if use.detail:
                    st.caption(alerts.inline(str(use.detail)))


def _examples(use: ColumnUse) -> str:
    shown = [text if len(text) <= LONGEST_EXAMPLE else f"{text[:LONGEST_EXAMPLE]}…" for text in use.examples if text]
    return " · ".join(shown if sum(map(len, shown)) <= LONGEST_EXAMPLE else shown[:1]) or _("(empty)")


def _files(work: Workspace, source: Source, store: answer_inputs.Store) -> None:
    with upload_box.popover(phrase("Add a file"), "add"):
        upload_box.uploader(work, phrase("Times, dates or revenues for these orders"), adding=True)
    for name in source.names if len(source.files) > 1 else ():
        label = _("Leave out {file}", file=alerts.inline(name))
        st.button(label, icon=":material/close:", type="tertiary", on_click=store, args=(source.without(name),))
