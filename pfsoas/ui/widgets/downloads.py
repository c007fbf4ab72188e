"""The plan's downloads. A file is built only when its button is clicked."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Literal

import streamlit as st

from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import changes_csv, decisions_csv, schedule_csv
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.language import Text, _
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes

MEDIA_TYPES = {
    ".csv": "text/csv",
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def plan_menu(result: Result, changes: Changes | None) -> None:
    item = partial(button, width="stretch")
    with st.popover(_("Download"), icon=":material/download:", key="downloads"), st.container(gap="xsmall", width=320):
        item(_("Excel workbook"), lambda: plan_workbook(result, changes), "plan.xlsx", kind="primary")
        st.caption(_("Summary, schedule, reasons, and a dispatch list for each machine."))
        item(_("Report to mail or print"), lambda: html_report(result, changes), "report.html")
        files = st.container(gap="xsmall")
        semicolons = st.toggle(_("Semicolons and decimal commas"), key="semicolons", persist_state="session")
        st.caption(_("A CSV row reads: {row}", row="A-101;12,5" if semicolons else "A-101,12.5"))
        with files:
            item(_("Schedule (CSV)"), lambda: schedule_csv(result, semicolons), "schedule.csv")
            item(_("Accepted and rejected orders (CSV)"), lambda: decisions_csv(result, semicolons), "decisions.csv")
            if changes:
                item(_("What changed (CSV)"), lambda: changes_csv(changes, semicolons), "changes.csv")


def button(
    label: Text,
    build: Callable[[], bytes],
    file_name: str,
    hint: Text = "",
    kind: Literal["primary", "secondary"] = "secondary",
    width: Literal["content", "stretch"] = "content",
) -> None:
    media_type = MEDIA_TYPES[PurePath(file_name).suffix]
    key, icon, tip = f"download {file_name}", ":material/download:", str(hint) or None
    build = LANGUAGE.using(LANGUAGE.get())(build)  # Streamlit calls it in a thread that belongs to no tab.
    st.download_button(
        str(label), build, file_name, media_type, key, tip, on_click="ignore", type=kind, icon=icon, width=width
    )
