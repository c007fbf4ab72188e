"""Orders: the order book, the machines on the route, and the plan's start."""

import streamlit as st

from pfsoas.language import _, sentences
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.inputs import defaults_panel, editors, fields, tariff_tools
from pfsoas.ui.upload import reading_panel, upload_box
from pfsoas.ui.widgets import alerts, editable_table
from pfsoas.uploads.joined_files import has_times

work = page_frame.input_header(_("Orders"), _("What customers want, by when, and the hours on each machine."), "plant")
checked = work.checked

with st.container(horizontal=True):
    with upload_box.popover(_("Upload")):
        upload_box.uploader(work, _("Orders, processing times, prices or a whole case, in one file or several"))
    with st.popover(_("Set for all orders"), icon=":material/edit_note:", disabled=work.draft.table("orders").is_empty):
        defaults_panel.for_all(work, "orders", "orders", ["revenue", "due", "deadline", "penalty_per_hour"])
    upload_box.template_button()
    upload_box.case_button(work)

page_frame.upload_outcome(work, "orders")
notes = checked.case.assumptions if checked.case else work.draft.notes
with st.container():
    alerts.doubts(editable_table.held("doubts about orders", notes))
    if work.confirmed:
        navigation.link("replan", _("These orders have a confirmed plan. To say what is done by now, go to Re-plan"))
with st.container():
    lacks_times = "orders" in work.kept and not has_times(work.kept["orders"].reading) and bool(checked.faults)
    if editable_table.held("lacks times", lacks_times and not work.stuck):
        with st.container(border=True):
            upload_box.uploader(
                work, _("**These orders have no processing times yet.** Add the file that has them"), name="times"
            )
reading_panel.show(work, "orders")
fields.case_settings(work)

with st.container(gap="xsmall"):
    page_frame.pointer_to_messages(work, *page_frame.PARTS_OF_PAGE["orders"])
    editors.table(work, "orders")
    editing = _("Double-click a cell to edit it, or paste from Excel. Click the empty last row to add one.")
    st.caption(str(sentences(editing, _("To delete a row, tick its left edge and press Delete."))))

# The messages go beside the machines' table, so that they are near the orders and cannot push that table down.
machines, messages = st.columns(2, gap="medium")
with machines:
    st.subheader(_("Machines, in the order of the route"), anchor=False)
    editors.table(work, "machines", offers_more=False)
with messages, page_frame.below_tables():
    if work.is_empty:
        st.info(_("Upload your orders, or type the machines first: each gets a column above."), icon=":material/info:")
    page_frame.faults(work, *page_frame.PARTS_OF_PAGE["orders"])
    if checked.faults_in(*page_frame.PARTS_OF_PAGE["replan"]):
        navigation.link("replan", _("The progress or the known plan does not fit these orders. Mend it on Re-plan"))
    if checked.prices.miss:
        tariff_tools.missed_start(work, checked.prices.miss)
    defaults_panel.show(work)
    alerts.assumptions([note for note in notes if note not in checked.defaults.values()], with_doubts=False)
