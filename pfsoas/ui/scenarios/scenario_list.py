"""The saved scenarios, and what can be done with each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import streamlit as st

from pfsoas.errors import InputError
from pfsoas.readers.files_on_disk import File
from pfsoas.scenarios.formats.scenario_format import FILE_ENDING, file_name_for
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import LONGEST_NAME
from pfsoas.scenarios.store import Store
from pfsoas.ui.scenarios import scenario_row, unsaved_work
from pfsoas.ui.session import tab_address
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

NOTICES, DEEDS = "scenario notices", "scenario deeds"
ROWS_A_PAGE = 10


class Notice(NamedTuple):
    """`title` is our own text. `deleted` is the entry to offer back."""

    colour: str
    title: str
    texts: Sequence[object]
    deleted: Entry | None = None


def notices(store: Store) -> None:
    """What came of the last click."""
    icons = {"green": "check_circle", "orange": "warning", "red": "error"}
    with st.container():
        for notice in st.session_state.pop(NOTICES, ()):
            with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
                alerts.lines(notice.colour, icons[notice.colour], notice.title, notice.texts)
                if notice.deleted:
                    st.button("Undo", icon=":material/undo:", on_click=_restore, args=(store, notice.deleted))


def import_files(store: Store, files: Iterable[File]) -> None:
    for file in files:
        with _deed("Not imported"):
            entry, warnings = store.import_file(*file)
            _tell("green", "Imported", [entry.name])
            if warnings:
                _tell("orange", "Not everything is as it was exported", warnings)


def import_button(store: Store) -> None:
    key = _fresh_key("scenario files")

    def take() -> None:
        import_files(store, [(file.name, file.getvalue()) for file in st.session_state[key]])

    with st.popover("Import", icon=":material/upload:", key=_fresh_key("import")):
        st.file_uploader(f"Scenario files ({FILE_ENDING})", accept_multiple_files=True, key=key, on_change=take)


def saved(work: Workspace, store: Store, entries: Sequence[Entry]) -> None:
    for entry in _page_of(entries, "saved"):
        at_hand = work.saved is not None and work.saved.id == entry.id
        unchanged = work.saved and work.is_saved and work.saved.checksum == entry.checksum
        badge = "" if not at_hand else "Currently open" if unchanged else "Currently open, with differences"
        with scenario_row.row(entry.name, entry.summary, "saved", entry.saved_at, badge):
            if st.button("Open", f"open {entry.id}", icon=":material/folder_open:"):
                _open(store, entry)
            menu = st.popover("More", key=_fresh_key(f"more {entry.id}"), on_change="rerun")
            if menu.open:
                with menu, st.container(width=340):
                    _menu(work, store, entry)


def removed(store: Store, entries: Sequence[Entry]) -> None:
    for entry in _page_of(entries, "removed"):
        with scenario_row.row(entry.name, entry.summary, "saved", entry.saved_at, entry.removal.capitalize()):
            st.button("Restore", f"restore {entry.id}", icon=":material/undo:", on_click=_restore, args=(store, entry))


def _page_of(entries: Sequence[Entry], kind: str) -> Sequence[Entry]:
    if len(entries) <= ROWS_A_PAGE:
        return entries
    with st.container(horizontal=True, vertical_alignment="center"):
        wanted = st.text_input("Find", key=f"find {kind}", placeholder="Find by name", label_visibility="collapsed")
        found = [entry for entry in entries if wanted.strip().casefold() in entry.name.casefold()]
        pages = max(1, -(-len(found) // ROWS_A_PAGE))
        page = st.pagination(pages, key=f"page {kind} {pages}")
    if not found:
        st.caption("No name contains that.")
    return found[(page - 1) * ROWS_A_PAGE : page * ROWS_A_PAGE]


def _menu(work: Workspace, store: Store, entry: Entry) -> None:
    name = _fresh_key(f"new name {entry.id}")

    def rename() -> None:
        with _deed("Not renamed"):
            renamed = store.rename(entry, st.session_state[name])
            if work.saved and (work.saved.id, work.saved.checksum) == (renamed.id, renamed.checksum):
                work.saved = renamed
            _tell("green", "Renamed", [f"{entry.name} is now {renamed.name}."])

    def duplicate() -> None:
        with _deed("Not duplicated"):
            _tell("green", "Duplicated", [f"The copy is called {store.duplicate(entry).name}."])

    def delete() -> None:
        with _deed("Not deleted"):
            _tell("green", "Deleted", [entry.name], store.delete(entry))
            if work.saved and work.saved.id == entry.id:
                work.note_saved(None, None)

    with st.form(f"rename {entry.id}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Name", entry.name, LONGEST_NAME, name)
        st.form_submit_button("Rename", on_click=rename)
    with st.container(horizontal=True):
        _export_button(store, entry)
        st.button("Duplicate", f"duplicate {entry.id}", icon=":material/content_copy:", on_click=duplicate)
        st.button("Delete", f"delete {entry.id}", icon=":material/delete:", on_click=delete)


def _export_button(store: Store, entry: Entry) -> None:
    """Read before the click, since a download that fails has no way to say why."""
    try:
        content = store.export(entry.id)
    except InputError as error:
        alerts.lines("red", "error", "It cannot be exported", error.faults)
    else:
        name, icon = file_name_for(entry.name), ":material/download:"
        st.download_button(
            "Export", lambda: content, name, "application/json", f"export {entry.id}", on_click="ignore", icon=icon
        )


def _open(store: Store, entry: Entry) -> None:
    tab = tab_address.this_tab()
    with _deed("Not opened"):
        opened = store.open(entry.id)
        tab.set_aside()
        tab.work.open_scenario(*opened)
        unsaved_work.go_to_work(tab.work)
    st.rerun()


def _restore(store: Store, entry: Entry) -> None:
    with _deed("Not restored"):
        _tell("green", "Restored", [store.restore(entry).name])


def _fresh_key(name: str) -> str:
    """It changes with every deed, which closes the menus and empties their boxes."""
    return f"{name} {st.session_state.get(DEEDS, 0)}"


@contextmanager
def _deed(failure: str) -> Iterator[None]:
    st.session_state[DEEDS] = st.session_state.get(DEEDS, 0) + 1
    try:
        yield
    except InputError as error:
        _tell("red", failure, error.faults)


def _tell(colour: str, title: str, texts: Sequence[object], deleted: Entry | None = None) -> None:
    st.session_state.setdefault(NOTICES, []).append(Notice(colour, title, texts, deleted))
