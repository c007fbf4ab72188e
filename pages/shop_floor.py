"""Shop floor: the latest confirmed plan and its dispatch lists. This is all that the read-only password shows."""

import streamlit as st

from pfsoas.access.passwords import Role
from pfsoas.access.shop_floor import DOWNLOAD_NAME
from pfsoas.export.plan_workbook import dispatch_workbook
from pfsoas.language import _
from pfsoas.ui import navigation, page_frame
from pfsoas.ui.session import tab_address
from pfsoas.ui.team import shop_floor_view, visitor
from pfsoas.ui.widgets import downloads

navigation.ensure_routed(is_for_all=True)
if visitor.role() is Role.PLANNER:  # So that a refresh here does not cost a planner the tab's work.
    tab_address.mark_address()
st.set_page_config(page_title=f"{navigation.title('shop_floor')} · pfsoas")
st.html(page_frame.STYLE)
head = st.container(horizontal=True, vertical_alignment="center", key="title-row")
head.title(str(navigation.title("shop_floor")), anchor=False, width="content")
plan = shop_floor_view.latest_or_stop()
result = plan.planned.result
with head:
    st.caption(_("This plan was confirmed on {when}, plant time.", when=plan.at.astimezone(result.case.clock.zone)))
    downloads.button(_("Download dispatch lists"), lambda: dispatch_workbook(result), DOWNLOAD_NAME)
shop_floor_view.show(result)
