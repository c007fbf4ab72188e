"""The list of a plan's pins, with a button to free each and one to free all."""

from __future__ import annotations

import streamlit as st

from pfsoas.draft.changes.pin_edits import Pin, is_confirmed, pins_of
from pfsoas.language import _
from pfsoas.model.case import Case
from pfsoas.ui.pins import pin_runs, wishes
from pfsoas.ui.session.workspace import Workspace

PINS_A_PAGE = 10


def show(work: Workspace, case: Case) -> None:
    if not (pins := pins_of(case)):
        return
    title = _("Pins ({count:,})", count=len(pins))
    box = st.expander(title, icon=":material/keep:", key="pin list", on_change="rerun")
    if box.open:
        with box:
            _rows(work, case, pins)


def _rows(work: Workspace, case: Case, pins: list[Pin]) -> None:
    why_not = pin_runs.why_not_now(work)

    def free(chosen: list[Pin]) -> None:
        if not pin_runs.why_not_now(work):
            pin_runs.start(work, wishes.to_free(work.draft, case, chosen))

    first = 0
    with st.container(horizontal=True, vertical_alignment="center"):
        confirmed = _("Frozen work is pinned too. A freed operation may move, at the cost of a move.")
        hint = confirmed if is_confirmed(case) else _("A freed operation may move, and its order may be rejected.")
        st.caption(str(why_not or hint), width="stretch")
        if len(pins) > PINS_A_PAGE:
            pages = {
                at: _("{first} to {last}", first=at + 1, last=min(len(pins), at + PINS_A_PAGE))
                for at in range(0, len(pins), PINS_A_PAGE)
            }
            first = st.selectbox(
                _("Pins shown"),
                pages,
                0,
                pages.__getitem__,
                f"pins shown {len(pages)}",
                label_visibility="collapsed",
                width=160,
            )
        st.button(_("Free all"), on_click=free, args=(pins,), disabled=bool(why_not))
    with st.container(gap="xxsmall"):
        for pin in pins[first : first + PINS_A_PAGE]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                key, icon = f"free {pin.order} {pin.machine}", ":material/keep_off:"
                st.button(_("Free"), key, on_click=free, args=([pin],), icon=icon, disabled=bool(why_not))
                st.text(str(wishes.label(case, pin)))
