"""Orders: the order book, then what is still made up. The file's reading and the notes are folded."""

import streamlit as st

from pfsoas.language import _, sentences
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.inputs import editors, fields, for_all_orders, made_up, made_up_list, tariff_tools
from pfsoas.ui.upload import reading_panel, upload_box
from pfsoas.ui.widgets import alerts, editable_table
from pfsoas.ui.widgets.fold import fold
from pfsoas.uploads.joined_files import has_times

ROWS_ABOVE_THE_LIST = 5

work = page_frame.input_header(_("Orders"), _("What customers want, by when, and the hours on each machine."), "plant")
checked = work.checked

with st.container(horizontal=True, vertical_alignment="center"):
    with upload_box.popover(_("Upload")):
        upload_box.uploader(work, _("Orders, processing times, prices or a whole case, in one file or several"))
        upload_box.template_button()
    with st.popover(_("Set for all orders"), icon=":material/edit_note:", disabled=work.draft.table("orders").is_empty):
        for_all_orders.form(work, "orders", ["revenue", "due", "deadline", "penalty_per_hour"])
        st.caption(_("An empty box changes nothing."))
    fields.case_settings(work)
    upload_box.case_button(work)

page_frame.upload_outcome(work, "orders")
notes = checked.case.assumptions if checked.case else work.draft.notes
with st.container():
    alerts.doubts(editable_table.held("doubts about orders", notes))
    if work.confirmed:
        navigation.link("replan", _("These orders have a confirmed plan. To say what is done by now, go to Re-plan"))
    lacks_times = "orders" in work.kept and not has_times(work.kept["orders"].reading) and bool(checked.faults)
    if editable_table.held("lacks times", lacks_times and not work.stuck):
        with st.container(border=True):
            upload_box.uploader(
                work, _("**These orders have no processing times yet.** Add the file that has them"), name="times"
            )

needs_machines = work.draft.table("orders").is_empty or bool(checked.faults_in("machines"))
needs_machines = editable_table.held("needs machines", needs_machines)
with st.container(gap="xsmall"):
    editors.table(work, "orders", offers_more=False, most_rows=ROWS_ABOVE_THE_LIST if made_up.kinds(work) else None)
    editing = _("Double-click a cell to edit it, or paste from Excel. Click the empty last row to add one.")
    st.caption(str(sentences(editing, _("To delete a row, tick its left edge and press Delete."))))
    if needs_machines:
        st.subheader(_("Machines, in the order of the route"), anchor=False)
        editors.table(work, "machines", offers_more=False)

# Whatever typing can make appear stands below the tables, so that they never move.
with page_frame.below_tables():
    with st.container():
        if work.is_empty:
            advice = _("Upload your orders, or type the machines first: each gets a column above.")
            st.info(advice, icon=":material/info:")
        page_frame.faults(work, *page_frame.PARTS_OF_PAGE["orders"])
        if not work.is_empty:
            page_frame.faults_by_page(work, but="orders")
        page_frame.obstacles(work)
        if checked.prices.miss:
            tariff_tools.missed_start(work, checked.prices.miss)
        warned = tariff_tools.currency(work)
    made_up_list.show(work)
    with st.container():
        reading_panel.show(work, "orders")
    with fold(_("More columns"), "more of orders", False, "view_column"):
        editors.more_columns(work, "orders")
    alerts.folded_notes([note for note in notes if note != warned])
