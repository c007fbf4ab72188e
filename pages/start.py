"""Start: upload a case, begin an empty one, or open a sample."""

import streamlit as st

from pfsoas.language import _, phrase, sentences
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.clean_form import read_draft
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.replan import confirming
from pfsoas.ui.scenarios import unsaved_work
from pfsoas.ui.session import workspace
from pfsoas.ui.upload import upload_box

SAMPLES = {
    "heat_treatment": (phrase("A heat-treatment shop"), phrase("Shifts, a maintenance stop and changeovers.")),
    "forge": (phrase("A forge"), phrase("Two saws, two furnaces, and hot steel that cannot wait.")),
    "enamel_works": (phrase("An enamelling works"), phrase("Solar power, a demand charge and night pay.")),
    "gear_works_zh": (phrase("A gear works in China"), phrase("Zhejiang's time-of-use tariff. Its names are Chinese.")),
    "paper_setting": (phrase("The research paper's setting"), phrase("One due date for all, and work day and night.")),
}

work, _buttons = page_frame.header(
    _("Plan production around the price of electricity"),
    _("Which orders to take, when to run them, and what date to promise."),
)
upload_box.outcome(work)
with st.container():
    if (confirmed := confirming.latest()) and not work.stuck:
        confirming.offer(work, confirmed)
    recent = unsaved_work.left_behind()[:1] if work.is_empty and not work.stuck else []
    if recent and not (confirmed and recent[0].confirmed_at == confirmed.summary.confirmed_at):
        unsaved_work.offer(recent[0], _("Unsaved work"))
own, samples = st.columns(2, gap="large")
with own:
    st.header(_("Plan your own orders"), anchor=False)
    with st.container(border=True):
        advice = _("Upload the spreadsheet you already have. The hours on each machine are enough for a first plan.")
        st.markdown(str(sentences(advice, _("Nothing is sent to the internet."))))
        upload_box.uploader(work, _("Excel, ODS or CSV files, or a saved case"), afresh=True)
        with st.container(horizontal=True):
            upload_box.template_button()
            if st.button(_("Type in a new case"), icon=":material/edit:"):
                work.open(workspace.blank_draft())
                navigation.go_to("orders")
    navigation.link("scenarios", _("Open a saved scenario, or import one"))
with samples:
    st.header(_("Try a sample"), anchor=False)
    # A folder whose name ends in the language's code comes first.
    folders = sorted(SAMPLES, key=lambda folder: not folder.endswith(f"_{LANGUAGE.get()}"))
    with st.container(border=True):
        for folder in folders:
            title, about = SAMPLES[folder]
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f"**{title}**  \n:gray[:small[{about}]]", width="stretch")
                if st.button(_("Open this sample"), folder, type="primary" if folder == folders[0] else "secondary"):
                    work.open(read_draft(SAMPLE_FOLDER / folder))
                    navigation.go_to("orders")
    st.caption(_("The samples' orders and machines are made up."))
if not work.is_empty:
    st.caption(_("Opening another case replaces the current one. Undo, on the Orders page, brings it back."))
