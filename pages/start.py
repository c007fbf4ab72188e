"""Start: open a sample, upload a case, or begin an empty one."""

import streamlit as st

from pfsoas.language import _, phrase, sentences
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.clean_form import read_draft
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.replan import confirming
from pfsoas.ui.scenarios import unsaved_work
from pfsoas.ui.session import workspace
from pfsoas.ui.upload import upload_box

SAMPLES = {
    "heat_treatment": (
        phrase("A heat-treatment shop"),
        phrase("A week of orders with their own dates, in a plant with shifts, a maintenance stop and changeovers."),
    ),
    "forge": (
        phrase("A forge with machines side by side"),
        phrase("Two saws and two furnaces of different speed and power, and hot steel that cannot wait for the press."),
    ),
    "enamel_works": (
        phrase("An enamelling works with solar power"),
        phrase("A charge on the highest quarter hour, a furnace that must warm up, night pay and material cost."),
    ),
    "paper_setting": (
        phrase("The research paper's setting"),
        phrase("One due time and deadline for all orders, work around the clock, and the Shaanxi time-of-use tariff."),
    ),
}

work, _buttons = page_frame.header(
    _("Plan production around the price of electricity"),
    _("Which orders to take, when to run each operation and what date to promise, for the most net revenue."),
)
upload_box.outcome(work)
with st.container():
    if (confirmed := confirming.latest()) and not work.stuck:
        confirming.offer(work, confirmed)
    recent = unsaved_work.left_behind()[:1] if work.is_empty and not work.stuck else []
    if recent and not (confirmed and recent[0].confirmed_at == confirmed.summary.confirmed_at):
        unsaved_work.offer(recent[0], _("Unsaved work"))
samples, own = st.columns(2, gap="large")
with samples:
    st.header(_("Try a sample"), anchor=False)
    for folder, (title, about) in SAMPLES.items():
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{title}**")
            st.caption(str(sentences(about, _("The orders and machines are made up."))))
            first = folder == next(iter(SAMPLES))
            if st.button(_("Open this sample"), key=folder, type="primary" if first else "secondary"):
                work.open(read_draft(SAMPLE_FOLDER / folder))
                navigation.go_to("orders")
with own:
    st.header(_("Plan your own orders"), anchor=False)
    with st.container(border=True):
        advice = _("Upload the spreadsheet you already have. A table of processing times is enough for a first plan.")
        st.markdown(str(sentences(advice, _("Your data stays on this computer."))))
        label = _("Excel, ODS or CSV files of orders, times and prices, or a saved case")
        upload_box.uploader(work, label, afresh=True)
        with st.container(horizontal=True):
            upload_box.template_button()
            if st.button(_("Type in a new case"), icon=":material/edit:"):
                work.open(workspace.blank_draft())
                navigation.go_to("orders")
    navigation.link("scenarios", _("Open a saved scenario, or import one"))
if not work.is_empty:
    st.caption(_("Opening another case replaces the one at hand. Undo, on the Orders page, brings it back."))

STEPS = {
    "orders": phrase("What customers want, by when, and the hours on each machine."),
    "plant": phrase("Power, shifts, holidays and changeovers."),
    "tariff": phrase("What electricity costs in each hour."),
    "run": phrase("Let the solver search. The defaults suit most cases."),
    "schedule": phrase("See the plan and what it earns, and download it."),
}
st.header(_("From orders to a schedule"), anchor=False)
for number, (column, (page, about)) in enumerate(zip(st.columns(len(STEPS)), STEPS.items(), strict=True), 1):
    with column.container(gap="xxsmall"):
        navigation.link(page, f"**{number}. {navigation.title(page)}**")
        st.caption(str(about))
