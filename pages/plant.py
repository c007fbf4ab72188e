"""Plant: machines, shifts, holidays and maintenance, and changeovers."""

import streamlit as st

from pfsoas.draft import route
from pfsoas.language import _
from pfsoas.report.charts.gantt.opening_hours import opening_hours_chart
from pfsoas.ui import page_frame
from pfsoas.ui.inputs import defaults_panel, editors, fields, plant_tools
from pfsoas.ui.widgets import chart

purpose = _("What the machines draw, when they are open, and their changeovers.")
work = page_frame.input_header(_("Plant"), purpose, "tariff")

parts = ("machines", *page_frame.PARTS_OF_PAGE["plant"])
titles = [str(editors.TITLES[name]) for name in parts]
machines, shifts, downtime, changeovers = st.tabs(titles, key="plant tab", on_change="rerun")
if machines.open:
    with machines:
        editors.table(work, "machines")
        if any(names != [stage] for stage, names in route.stages(work.draft).items()):
            st.caption(
                _(
                    "Orders visit the stages from top to bottom, and use one machine of each. To keep an order off a "
                    "machine, choose that machine under **More columns** on the Orders page, and write no."
                )
            )
        else:
            st.caption(
                _("Orders visit the machines from top to bottom. Deleting one deletes its hours in the orders too.")
            )
        plant_tools.twins(work)
        fields.overtaking(work)
if shifts.open:
    with shifts:
        plant_tools.shift_patterns(work)
        editors.table(work, "shifts")
        st.caption(
            _("A row with no machine serves all that have no rows of their own. With no rows, all are always open.")
        )
if downtime.open:
    with downtime:
        plant_tools.closed_days(work)
        editors.table(work, "downtime")
        st.caption(_("A row with no machine closes the whole plant. For part of a day, type a time: 2026-03-02 14:30."))
if changeovers.open:
    with changeovers:
        plant_tools.changeovers(work)
        st.caption(_("Hours of open time between an order of one family and the next. Empty means none."))

with page_frame.below_tables():
    page_frame.faults(work, *parts)
    with st.container():
        page_frame.obstacles(work)
    defaults_panel.show(work, "power", "pausing")

    if work.checked.case:
        st.subheader(_("When the machines are open"), anchor=False)
        chart.show(
            opening_hours_chart(work.checked.case), _("Each machine's open hours against the price"), "open hours"
        )
    elif work.is_empty:
        page_frame.where_to_start()
    else:
        st.caption(
            _("A chart of the open hours appears here once the orders, the plant and the tariff have no faults.")
        )
