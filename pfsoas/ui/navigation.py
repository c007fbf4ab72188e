"""The pages and the ways between them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import streamlit as st

from pfsoas.language import Text
from pfsoas.locations import APP_FOLDER
from pfsoas.solver.run import compiler_thread
from pfsoas.ui.session import tab_address
from pfsoas.ui.widgets import polling

# A named icon would be fetched from the internet.
FAVICON = Path(__file__).with_name("favicon.svg")
ICONS = {
    "start": ":material/home:",
    "orders": ":material/list_alt:",
    "plant": ":material/factory:",
    "tariff": ":material/bolt:",
    "run": ":material/play_circle:",
    "schedule": ":material/view_timeline:",
    "quote": ":material/request_quote:",
    "scenarios": ":material/folder_open:",
    "compare": ":material/compare_arrows:",
}


def route() -> st.Page:
    """Draw the menu, and give the page that was asked for."""
    compiler_thread.start()
    st.set_page_config(layout="wide", page_icon=str(FAVICON))
    arriving = not st.session_state.get("routed")
    st.session_state["routed"] = True
    home, *others = ICONS
    pages = [_page(home, url_path="home"), *map(_page, others)]
    # The first page is served at the root only, so a link by its name needs a page of its own.
    page = st.navigation([*pages, _page(home, visibility="hidden")], position="top")
    if arriving and page.url_path == home:  # Only then, or the browser's Back could never leave.
        st.switch_page(pages[0], query_params=tab_address.address_query())
    polling.enter(page.url_path)
    return page


def ensure_routed() -> None:
    """On a fresh server a direct link runs its page without dashboard.py, until the menu has been drawn once."""
    if not st.session_state.get("routed"):
        route()
        st.rerun()


def go_to(name: str) -> None:
    st.switch_page(_file(name), query_params=tab_address.address_query())


def link(name: str, label: Text) -> None:
    st.page_link(_file(name), label=str(label), icon=ICONS[name])


def _page(name: str, **how: Any) -> st.Page:
    return st.Page(_file(name), title=name.capitalize(), icon=ICONS[name], **how)


def _file(name: str) -> Path:
    return APP_FOLDER / "pages" / f"{name}.py"
