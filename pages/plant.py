"""Plant: machines, shifts, holidays and maintenance, and changeovers."""

import streamlit as st

from pfsoas.draft import route
from pfsoas.language import _
from pfsoas.report.charts.gantt.opening_hours import opening_hours_chart
from pfsoas.ui import page_frame
from pfsoas.ui.inputs import editors, fields, plant_tools
from pfsoas.ui.widgets import alerts, chart
from pfsoas.ui.widgets.fold import fold

purpose = _("What the machines draw, when they are open, and their changeovers.")
work = page_frame.input_header(_("Plant"), purpose, "tariff")

parts = ("machines", *page_frame.PARTS_OF_PAGE["plant"])
titles = [editors.TITLES[name] for name in parts]
machines, shifts, downtime, changeovers = page_frame.tab_bar("plant tab", titles)
if machines.open:
    with machines:
        editors.table(work, "machines", offers_more=False)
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
        overtakes = bool(work.draft.settings.get("overtaking"))
        with fold(_("Speed, waiting, warm-up, and orders changing places"), "more of machines", overtakes, "tune"):
            editors.more_columns(work, "machines")
            fields.overtaking(work)
if shifts.open:
    with shifts:
        plant_tools.shift_patterns(work)
        editors.table(work, "shifts", offers_more=False)
        st.caption(_("Leave Machine empty for the whole plant. A machine with rows of its own follows only those."))
        with fold(_("Extra pay for nights or weekends"), "more of shifts", False, "tune"):
            editors.more_columns(work, "shifts")
if downtime.open:
    with downtime:
        plant_tools.closed_days(work)
        editors.table(work, "downtime")
        st.caption(_("A row with no machine closes the whole plant. For part of a day, type a time: 2026-03-02 14:30."))
if changeovers.open:
    with changeovers:
        plant_tools.changeovers(work)
        st.caption(_("Hours to change from the family on the left to the one on top. Empty means none."))

with page_frame.below_tables():
    page_frame.faults(work, *parts)
    with st.container():
        page_frame.obstacles(work)
        if machines.open:
            stand_ins = [note for kind, note in work.checked.defaults.items() if kind in ("power", "pausing")]
            alerts.info(_("Still made up"), stand_ins)
    if work.is_empty:
        page_frame.where_to_start()
    elif work.checked.case and (shifts.open or downtime.open):
        st.subheader(_("When the machines are open"), anchor=False)
        chart.show(
            opening_hours_chart(work.checked.case), _("Each machine's open hours against the price"), "open hours"
        )
