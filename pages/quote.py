"""Quote: dates and lowest prices for a new order, against the plan."""

import streamlit as st

from pfsoas.language import _
from pfsoas.ui import page_frame
from pfsoas.ui.quote import quote_form, quote_views
from pfsoas.ui.schedule import plan_status

work, buttons = page_frame.header(_("Quote"), _("Can we meet the customer's date, and from what price?"))
result = plan_status.result_or_stop(work, _("There is no plan yet, and a quote needs one to fit the order into."))
result = work.as_promised(result)
if stale := work.checked.case != result.case:
    plan_status.out_of_date(work, _("The inputs have changed since the plan was made, so a quote would not hold."))

asked = buttons.button(_("Get a quote"), type="primary", icon=":material/request_quote:", disabled=stale)
form = quote_form.form_of(work)
left, right = st.columns([5, 6], gap="medium")
with left, st.container(border=True, gap="xsmall"):
    quote_form.show(form, result.case, result.case.orders if stale else work.checked.whole_orders)
with right:
    if asked:
        quote_views.ask(form, result)
    elif not form.answer:
        st.caption(_("Enter the customer's date and the order's hours, then click **Get a quote**."))
    if not stale:
        quote_views.show(work, form, result)
