"""Start: open a sample, upload a case, or begin an empty one."""

import streamlit as st

from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.clean_form import read_draft
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.scenarios import unsaved_work
from pfsoas.ui.session import workspace
from pfsoas.ui.upload import upload_box

SAMPLES = {
    "heat_treatment": (
        "A heat-treatment shop",
        "A week of orders with their own dates, in a plant with shifts, a maintenance stop and changeovers.",
    ),
    "paper_setting": (
        "The research paper's setting",
        "One due time and deadline for all orders, work around the clock, and the Shaanxi time-of-use tariff.",
    ),
}

work, _ = page_frame.header(
    "Plan production around the price of electricity",
    "Which orders to take, when to run each operation and what date to promise, for the most net revenue.",
)
upload_box.outcome(work)
with st.container():
    if work.is_empty and not work.stuck and (recent := unsaved_work.left_behind()):
        unsaved_work.offer(recent[0], "Unsaved work")
samples, own = st.columns(2, gap="large")
with samples:
    st.header("Try a sample", anchor=False)
    for folder, (title, about) in SAMPLES.items():
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{title}**")
            st.caption(f"{about} The orders and machines are made up.")
            first = folder == next(iter(SAMPLES))
            if st.button("Open this sample", key=folder, type="primary" if first else "secondary"):
                work.open(read_draft(SAMPLE_FOLDER / folder))
                navigation.go_to("orders")
with own:
    st.header("Plan your own orders", anchor=False)
    with st.container(border=True):
        st.markdown(
            "Upload the spreadsheet you already have. A table of processing times is enough for a first plan. "
            "Your data stays on this computer."
        )
        upload_box.uploader(work, "Excel, ODS or CSV files of orders, times and prices, or a saved case", afresh=True)
        with st.container(horizontal=True):
            upload_box.template_button()
            if st.button("Type in a new case", icon=":material/edit:"):
                work.open(workspace.blank_draft())
                navigation.go_to("orders")
    navigation.link("scenarios", "Open a saved scenario, or import one")
if not work.is_empty:
    st.caption("Opening another case replaces the one at hand. Undo, on the Orders page, brings it back.")

STEPS = {
    "orders": "What customers want, by when, and the hours on each machine.",
    "plant": "Power, shifts, holidays and changeovers.",
    "tariff": "What electricity costs in each hour.",
    "run": "Let the solver search. The defaults suit most cases.",
    "schedule": "See the plan and what it earns, and download it.",
}
st.header("From orders to a schedule", anchor=False)
for number, (column, (page, about)) in enumerate(zip(st.columns(len(STEPS)), STEPS.items(), strict=True), 1):
    with column.container(gap="xxsmall"):
        navigation.link(page, f"**{number}. {page.capitalize()}**")
        st.caption(about)
