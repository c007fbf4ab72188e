"""Single inputs that mirror the workspace: the case's settings."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import Any, Literal

import streamlit as st

from pfsoas.draft import cell_parsers, route
from pfsoas.draft.changes import edits
from pfsoas.draft.column_kinds import Column, Kind
from pfsoas.draft.columns import CASE_SETTINGS, PLANT_SETTINGS, SITE_SETTINGS, TARIFF_SETTINGS
from pfsoas.language import _
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import upload_actions
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets.mirror import mirror

SETTINGS_OPEN = "case settings"
START_FORMAT = "%Y-%m-%d %H:%M"


def setting(work: Workspace, name: str, value: object = None, spell: Callable[[Any], str] = str) -> dict[str, Any]:
    """The arguments that tie a widget to a setting. It shows `value` if that is given, and else the setting's text."""

    def store(entered: object) -> None:
        work.change(edits.with_setting(work.draft, name, "" if entered is None else spell(entered)))
        upload_actions.follow_zone(work)

    shown = work.draft.settings.get(name, "") if value is None else value
    return mirror(f"setting {name} {type(shown).__name__}", shown, store)


def case_settings(work: Workspace) -> None:
    """The plan's start, for a row of buttons. The other settings are behind one more."""
    # The settings' faults are listed on this page, so a faulty flag of the plant can be mended here.
    sound = (name for name in PLANT_SETTINGS if (work.draft.settings.get(name) or "no").lower() in cell_parsers.FLAGS)
    elsewhere = {*TARIFF_SETTINGS, *SITE_SETTINGS, *sound, "confirmed_defaults"}
    if not work.draft.settings.get("cost_per_move") and work.draft.table("planned").is_empty:
        elsewhere.add("cost_per_move")
    start, *others = (column for name, column in CASE_SETTINGS.columns.items() if name not in elsewhere)
    st.markdown(str(start.header), width="content", help=str(start.full_help))
    with st.container(width=200):
        setting_input(work, start, "collapsed")
    zone = alerts.inline(work.draft.settings.get("timezone", ""))
    popover = st.popover(f"{_('Settings')} :gray[{zone}]", icon=":material/tune:", key=SETTINGS_OPEN, on_change="rerun")
    if popover.open:  # A widget in a closed popover would miss the value that `mirror` sends, and show its default.
        with popover:
            for column in others:
                setting_input(work, column)


def overtaking(work: Workspace) -> None:
    column = CASE_SETTINGS.columns["overtaking"]
    if any(len(machines) > 1 for machines in route.stages(work.draft).values()):
        st.checkbox(str(column.header), True, help=str(column.help), disabled=True)
    else:
        setting_input(work, column)


def setting_input(work: Workspace, column: Column, labelled: Literal["visible", "collapsed"] = "visible") -> None:
    name, label, hint = column.name, str(column.header), str(column.full_help) or None
    text = work.draft.settings.get(name, "")
    if column.kind is Kind.MOMENT and (moment := _plain_moment(text)):
        wiring = setting(work, name, moment, lambda entered: f"{entered:{START_FORMAT}}")
        limits = datetime(cell_parsers.FIRST_YEAR, 1, 1), datetime(cell_parsers.LAST_YEAR, 12, 31)
        st.datetime_input(label, "now", *limits, format="YYYY-MM-DD", help=hint, label_visibility=labelled, **wiring)
    elif column.kind is Kind.ZONE:
        st.selectbox(label, dict.fromkeys([*cell_parsers.zone_names().values(), text]), **setting(work, name))
    elif column.kind is Kind.FLAG and (not text or text.lower() in cell_parsers.FLAGS):
        off = "no" if column.parse("") else ""
        st.checkbox(label, help=hint, **setting(work, name, column.parse(text), lambda on: "yes" if on else off))
    else:
        example = "2026-03-02 06:00" if column.kind is Kind.MOMENT else column.default or _("none")
        if name == "currency":
            example = work.draft.settings.get("price_currency") or example
        st.text_input(label, placeholder=example, help=hint, label_visibility=labelled, **setting(work, name))


def _plain_moment(text: str) -> datetime | None:
    """A start that the date picker can hold. Any other, right or wrong, is shown as it was typed."""
    try:
        moment = datetime.strptime(text.replace("T", " "), START_FORMAT)
    except ValueError:
        return None
    return moment if cell_parsers.FIRST_YEAR <= moment.year < cell_parsers.LAST_YEAR else None
