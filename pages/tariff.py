"""Tariff: periods or a series of prices, beside their chart."""

import streamlit as st

from pfsoas.draft.changes.merge import PRESET_NOTES
from pfsoas.report.charts.price_curve import price_chart
from pfsoas.ui import page_frame
from pfsoas.ui.inputs import defaults_panel, editors, tariff_tools
from pfsoas.ui.upload import reading_panel, upload_box
from pfsoas.ui.widgets import alerts
from pfsoas.ui.widgets import chart as charts

work = page_frame.input_header("Tariff", "What a kWh costs in each hour of the plan.", following="run")
draft, preview = work.draft, work.checked.prices

with st.container(horizontal=True, vertical_alignment="bottom"):
    with upload_box.popover("Upload prices"):
        upload_box.uploader(work, "A price file as you downloaded it, or any table of times and prices")
        st.caption("ENTSO-E, SMARD, Nord Pool, Energi Data Service, energy-charts, Octopus Agile, AEMO, PJM or OpenEI.")
    with st.popover("Published tariffs", icon=":material/menu_book:", key=f"presets {work.changes}"):
        tariff_tools.presets(work)
    with st.popover("Begin with one price", icon=":material/restart_alt:", key=f"flat {work.changes}"):
        tariff_tools.flat_price(work)
    st.space("stretch")
    tariff_tools.settings(work)

page_frame.upload_outcome(work, "tariff")
reading_panel.show(work, "tariff")

table, chart = st.columns(2, gap="medium")
with table:
    series = draft.table("tariff").is_series
    st.subheader("Price series" if series else "Periods", anchor=False)
    editors.table(work, "tariff")
    if series:
        st.caption("Each price holds until the next one starts. An empty price opens a gap.")
    else:
        st.caption("Every hour needs a price. Where rows overlap, the one that fills more of Days and Months wins.")
    with page_frame.below_tables():
        page_frame.faults(work, "tariff", "settings")
        if preview.miss:
            tariff_tools.missed_start(work, preview.miss)
        warned = tariff_tools.currency(work)
        defaults_panel.show(work, "tariff")
        of_file = work.kept["tariff"].reading.notes if "tariff" in work.kept else ()
        of_preset = [note for note in draft.notes if note in PRESET_NOTES.values()]
        alerts.assumptions([note for note in (*of_preset, *of_file, *preview.notes) if note != warned])
with chart:
    st.subheader("Price over the plan" if work.checked.case else "Price in the first week", anchor=False)
    if preview.curve:
        currency = draft.settings.get("price_currency") or draft.settings.get("currency", "")
        charts.show(price_chart(preview.clock, preview.curve, currency), "The price of electricity over the plan")
    else:
        st.info("The chart appears once the plan has a start and every hour has one price.", icon=":material/info:")
