"""The list of saved scenarios, with the buttons to open, rename, duplicate, delete, export and import them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pfsoas.errors import InputError
from pfsoas.language import Message, _, message, phrase
from pfsoas.readers.files_on_disk import File
from pfsoas.scenarios.formats.scenario_format import FILE_ENDING, file_name_for
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import LONGEST_NAME
from pfsoas.scenarios.store import DELETED, Store
from pfsoas.ui.scenarios import scenario_row, unsaved_work
from pfsoas.ui.session import tab_address
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import entered, keep

NOTICES, ACTIONS = "scenario notices", "scenario actions"
ROWS_A_PAGE = 10


class Notice(NamedTuple):
    """`title` is our own text. `deleted` is the entry that Undo restores."""

    colour: str
    title: Message
    texts: Sequence[object]
    deleted: Entry | None = None


def notices(store: Store) -> None:
    """Shows the result of the last action."""
    icons = {"green": "check_circle", "orange": "warning", "red": "error"}
    with st.container():
        for notice in st.session_state.pop(NOTICES, ()):
            with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
                alerts.lines(notice.colour, icons[notice.colour], str(notice.title), notice.texts)
                if notice.deleted:
                    st.button(_("Undo"), icon=":material/undo:", on_click=_restore, args=(store, notice.deleted))


def import_files(store: Store, files: Iterable[File]) -> None:
    """The session state is left alone until all are imported, since touching it can end the run."""
    state = st.session_state.to_dict()
    told = list(state.get(NOTICES, ()))
    for file in files:
        try:
            entry, warnings = store.import_file(*file)
        except InputError as error:
            told.append(Notice("red", phrase("Not imported"), error.faults, None))
        else:
            told.append(Notice("green", phrase("Imported"), [entry.name], None))
            if warnings:
                told.append(Notice("orange", phrase("Not everything is as it was exported"), warnings, None))
    keep({NOTICES: told, ACTIONS: state.get(ACTIONS, 0) + 1})


def import_button(store: Store) -> None:
    key = _fresh_key("scenario files")

    def take() -> None:
        import_files(store, [(file.name, file.getvalue()) for file in entered(key)])

    with st.popover(_("Import"), icon=":material/upload:", key=_fresh_key("import")):
        st.file_uploader(
            _("Scenario files ({ending})", ending=FILE_ENDING), accept_multiple_files=True, key=key, on_change=take
        )


def saved(work: Workspace, store: Store, entries: Sequence[Entry]) -> None:
    for entry in _page_of(entries, "saved"):
        is_open = work.saved is not None and work.saved.id == entry.id
        unchanged = work.saved and work.is_saved and work.saved.checksum == entry.checksum
        badge = "" if not is_open else _("Currently open") if unchanged else _("Currently open, with differences")
        with _row(entry, badge or (_("Confirmed") if entry.summary.confirmed_at else "")):
            if st.button(str(message("button", "Open")), f"open {entry.id}", icon=":material/folder_open:"):
                _open(store, entry)
            menu = st.popover(_("More"), key=_fresh_key(f"more {entry.id}"), on_change="rerun")
            if menu.open:
                with menu, st.container(width=340):
                    _menu(work, store, entry)


def removed(store: Store, entries: Sequence[Entry]) -> None:
    for entry in _page_of(entries, "removed"):
        with _row(entry, _("Deleted") if entry.removal == DELETED else _("Replaced")):
            st.button(
                _("Restore"), f"restore {entry.id}", icon=":material/undo:", on_click=_restore, args=(store, entry)
            )


def _row(entry: Entry, badge: str) -> DeltaGenerator:
    when = _("saved {when}", when=scenario_row.in_browser_zone(entry.saved_at))
    return scenario_row.row(entry.name, entry.summary, when, badge)


def _page_of(entries: Sequence[Entry], kind: str) -> Sequence[Entry]:
    if len(entries) <= ROWS_A_PAGE:
        return entries
    with st.container(horizontal=True, vertical_alignment="center"):
        wanted = st.text_input(
            _("Find"), key=f"find {kind}", placeholder=_("Find by name"), label_visibility="collapsed"
        )
        found = [entry for entry in entries if wanted.strip().casefold() in entry.name.casefold()]
        pages = max(1, -(-len(found) // ROWS_A_PAGE))
        page = st.pagination(pages, key=f"page {kind} {pages}")
    if not found:
        st.caption(_("No name contains that."))
    return found[(page - 1) * ROWS_A_PAGE : page * ROWS_A_PAGE]


def _menu(work: Workspace, store: Store, entry: Entry) -> None:
    name = _fresh_key(f"new name {entry.id}")

    def rename() -> None:
        with _action(phrase("Not renamed")):
            renamed = store.rename(entry, st.session_state[name])
            if work.saved and (work.saved.id, work.saved.checksum) == (renamed.id, renamed.checksum):
                work.saved = renamed
            _tell("green", phrase("Renamed"), [phrase("{old} is now {new}.", old=entry.name, new=renamed.name)])

    def duplicate() -> None:
        with _action(phrase("Not duplicated")):
            _tell(
                "green", phrase("Duplicated"), [phrase("The copy is called {name}.", name=store.duplicate(entry).name)]
            )

    def delete() -> None:
        with _action(phrase("Not deleted")):
            _tell("green", phrase("Deleted"), [entry.name], store.delete(entry))
            if work.saved and work.saved.id == entry.id:
                work.note_saved(None, None)

    with st.form(f"rename {entry.id}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(_("Name"), entry.name, LONGEST_NAME, name)
        st.form_submit_button(_("Rename"), on_click=rename)
    with st.container(horizontal=True):
        _export_button(store, entry)
        st.button(_("Duplicate"), f"duplicate {entry.id}", icon=":material/content_copy:", on_click=duplicate)
        st.button(_("Delete"), f"delete {entry.id}", icon=":material/delete:", on_click=delete)


def _export_button(store: Store, entry: Entry) -> None:
    """Reads the scenario before the click, since a failed download cannot show an error."""
    try:
        content = store.export(entry.id)
    except InputError as error:
        alerts.lines("red", "error", _("It cannot be exported"), error.faults)
    else:
        name, icon = file_name_for(entry.name), ":material/download:"
        st.download_button(
            _("Export"), lambda: content, name, "application/json", f"export {entry.id}", on_click="ignore", icon=icon
        )


def _open(store: Store, entry: Entry) -> None:
    tab = tab_address.this_tab()
    with _action(phrase("Not opened")):
        opened = store.open(entry.id)
        tab.set_aside()
        tab.work.open_scenario(*opened)
        unsaved_work.go_to_work(tab.work)
    st.rerun()


def _restore(store: Store, entry: Entry) -> None:
    with _action(phrase("Not restored")):
        _tell("green", phrase("Restored"), [store.restore(entry).name])


def _fresh_key(name: str) -> str:
    """A widget key that changes after every action, which closes the menus and empties their boxes."""
    return f"{name} {st.session_state.get(ACTIONS, 0)}"


@contextmanager
def _action(failure: Message) -> Iterator[None]:
    st.session_state[ACTIONS] = st.session_state.get(ACTIONS, 0) + 1
    try:
        yield
    except InputError as error:
        _tell("red", failure, error.faults)


def _tell(colour: str, title: Message, texts: Sequence[object], deleted: Entry | None = None) -> None:
    st.session_state.setdefault(NOTICES, []).append(Notice(colour, title, texts, deleted))
