"""The menu of pages, and links from one page to another."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import streamlit as st

from pfsoas.access import shop_floor
from pfsoas.access.passwords import Role
from pfsoas.language import Message, Text, _, message, phrase
from pfsoas.locations import APP_FOLDER
from pfsoas.solver.run import compiler_thread
from pfsoas.ui.language import language_switch, tab_language
from pfsoas.ui.session import tab_address
from pfsoas.ui.team import visitor
from pfsoas.ui.widgets import polling

# A file of our own, because Streamlit would fetch a named icon from the internet.
FAVICON = Path(__file__).with_name("favicon.svg")
PAGES = {
    "start": (message("page", "Start"), ":material/home:"),
    "orders": (phrase("Orders"), ":material/list_alt:"),
    "plant": (phrase("Plant"), ":material/factory:"),
    "tariff": (phrase("Tariff"), ":material/bolt:"),
    "run": (phrase("Run"), ":material/play_circle:"),
    "schedule": (phrase("Schedule"), ":material/view_timeline:"),
    "replan": (phrase("Re-plan"), ":material/update:"),
    "quote": (phrase("Quote"), ":material/request_quote:"),
    "scenarios": (phrase("Scenarios"), ":material/folder_open:"),
    "compare": (phrase("Compare"), ":material/compare_arrows:"),
    shop_floor.PAGE: (phrase("Shop floor"), ":material/engineering:"),
}
SIGN_OUT = "sign_out"


def route() -> st.Page:
    """Draw the menu, and give the page that was asked for. The menu has only the pages that the visitor may open."""
    tab_language.enter()
    compiler_thread.start()
    st.set_page_config(layout="wide", page_icon=str(FAVICON))
    arriving = not st.session_state.get("routed")
    st.session_state["routed"] = True
    role = visitor.role()
    if role is None:
        return st.navigation([st.Page(visitor.locked_page, title=_("Locked"))], position="hidden")
    home, *others = PAGES if role is Role.PLANNER else [shop_floor.PAGE]
    pages = [_page(home, url_path="home"), *map(_page, others)]
    if visitor.has_password():
        pages.append(st.Page(visitor.sign_out_page, title=_("Sign out"), icon=":material/logout:", url_path=SIGN_OUT))
    # The first page is served at the root only, so a link by its name needs a page of its own.
    page = st.navigation([*pages, _page(home, visibility="hidden")], position="top")
    # Redirecting later would break the browser's Back button. Only a click signs out, never a link from elsewhere.
    if arriving and page.url_path in (home, SIGN_OUT):
        query = tab_address.address_query() if role is Role.PLANNER else st.query_params.to_dict()
        st.switch_page(pages[0], query_params=query)
    polling.enter(page.url_path)
    language_switch.show(page.url_path)
    visitor.notices()
    return page


def ensure_routed(is_for_all: bool = False) -> None:
    """Every page calls this first, since on a fresh server a direct link runs its page without dashboard.py.

    It draws the menu if that is missing, and ends a page that is not for this visitor.
    """
    if not st.session_state.get("routed"):
        route()
        st.rerun()
    if visitor.role() not in (list(Role) if is_for_all else [Role.PLANNER]):
        st.stop()


def go_to(name: str) -> None:
    st.switch_page(_file(name), query_params=tab_address.address_query())


def title(name: str) -> Message:
    return PAGES[name][0]


def link(name: str, label: Text = "") -> None:
    st.page_link(_file(name), label=str(label) or _("Go to {page}", page=title(name)), icon=PAGES[name][1])


def _page(name: str, **how: Any) -> st.Page:
    return st.Page(_file(name), title=str(title(name)), icon=PAGES[name][1], **how)


def _file(name: str) -> Path:
    return APP_FOLDER / "pages" / f"{name}.py"
