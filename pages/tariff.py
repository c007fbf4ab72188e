"""Tariff: the prices beside their chart, the demand charge and power limits, and the rest of the site."""

import streamlit as st

from pfsoas.draft.columns import POWER_TABLES
from pfsoas.language import Message, _, phrase
from pfsoas.report.charts.price_curve import price_chart
from pfsoas.ui import page_frame
from pfsoas.ui.inputs import demand_form, editors, site_tools, tariff_tools
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.upload import reading_panel, upload_actions
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets import chart as charts

PARTS = (*page_frame.PARTS_OF_PAGE["tariff"], "settings")


def prices(work: Workspace) -> None:
    draft, preview = work.draft, work.checked.prices

    with st.container(horizontal=True, vertical_alignment="bottom"):
        tariff_tools.sources(work)

    page_frame.upload_outcome(work, "tariff")
    of_file = work.kept["tariff"].reading.notes if "tariff" in work.kept else ()
    with st.container():  # It is always there, so that the table below keeps its place.
        alerts.doubts(of_file)
    reading_panel.show(work, "tariff")

    table, chart = st.columns(2, gap="medium")
    with table:
        series = draft.table("tariff").is_series
        st.subheader(_("Price series") if series else _("Periods"), anchor=False)
        editors.table(work, "tariff")
        if series:
            st.caption(_("Each price holds until the next one starts. An empty price opens a gap."))
        else:
            st.caption(_("Every hour needs a price. A row for certain days or months overrules a general one."))
        with page_frame.below_tables():
            page_frame.faults(work, *PARTS)
            if preview.miss:
                tariff_tools.missed_start(work, preview.miss)
            with st.container():
                warned = tariff_tools.currency(work)
                if stand_in := work.checked.defaults.get("tariff"):
                    alerts.info(_("Still made up"), [stand_in])
            of_preset = [note for note in draft.notes if isinstance(note, Message) and note.code == "preset_source"]
            with st.container():
                alerts.doubts(preview.notes)
            tariff_tools.settings(work)
            notes = [note for note in (*of_preset, *of_file, *preview.notes) if note != warned]
            alerts.folded_notes(notes)
    with chart:
        st.subheader(_("Price over the plan") if work.checked.case else _("Price in the first week"), anchor=False)
        if preview.curve:
            currency = draft.settings.get("price_currency") or draft.settings.get("currency", "")
            figure = price_chart(preview.clock, preview.curve, currency)
            charts.show(figure, _("The price of electricity over the plan"), "prices")
        else:
            st.info(
                _("The chart appears once the plan has a start and every hour has one price."), icon=":material/info:"
            )


def demand(work: Workspace) -> None:
    demand_form.show(work)
    with page_frame.below_tables():
        page_frame.faults(work, *PARTS)
        page_frame.obstacles(work)


def site(work: Workspace) -> None:
    site_tools.buttons(work)
    page_frame.upload_outcome(work, "site")
    reading_panel.show(work, "site")
    table, chart = st.columns(2, gap="medium")
    with table:
        site_tools.tables(work)
        with page_frame.below_tables():
            page_frame.faults(work, *PARTS)
    with chart:
        site_tools.preview(work)


work = page_frame.input_header(_("Tariff"), _("What a kWh costs in each hour of the plan."), following="run")
views = {phrase("Prices"): prices, phrase("Demand charge and limits"): demand, phrase("Rest of the site"): site}
filled = st.session_state.pop(upload_actions.FILLED, None)
if filled and filled <= POWER_TABLES.keys():
    st.session_state["tariff tab"] = _("Rest of the site")
page_frame.tabs("tariff tab", views, work)
