"""A form that gives every order the same revenue, dates or penalty."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.draft.column_kinds import TIMES, Column
from pfsoas.draft.columns import ORDERS
from pfsoas.errors import InputError
from pfsoas.language import _
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts

BOX_WIDTH = 200


def form(work: Workspace, name: str, columns: Sequence[str], in_a_row: bool = False) -> None:
    key = f"for all {name} {work.changes}"  # The boxes empty once the draft changes, and not on a refusal.
    with st.form(key, border=False, width="content"):
        with st.container(horizontal=in_a_row, vertical_alignment="bottom"):
            texts = {column: _input(key, ORDERS.columns[column]) for column in columns}
            is_sent = st.form_submit_button(_("Apply to all orders"), key=f"apply {name}")
        if is_sent:
            try:
                work.change(edits.set_for_all(work.draft, "orders", texts))
                st.rerun()
            except InputError as error:
                alerts.error(_("Nothing was changed"), error.faults)


def _input(key: str, column: Column) -> str:
    example = "2026-03-02 14:30" if column.kind in TIMES else None
    hint = str(column.full_help) or None
    return st.text_input(
        str(column.header), key=f"{key} {column.name}", placeholder=example, help=hint, width=BOX_WIDTH
    )
