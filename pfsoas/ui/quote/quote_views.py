"""Shows a quote, and adds its order to the plan."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import accumulate

import streamlit as st

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes import order_decisions
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError, NoPlanError
from pfsoas.language import _, message, sentences
from pfsoas.language.dates import end_label
from pfsoas.model.enquiry import Enquiry
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Result
from pfsoas.report import offer_listing, quote_answer, words
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.monitor import COMPILING
from pfsoas.ui import navigation
from pfsoas.ui.inputs import made_up
from pfsoas.ui.quote import quote_form
from pfsoas.ui.quote.quote_form import Form
from pfsoas.ui.schedule import plan_status
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import alerts, result_table
from pfsoas.ui.widgets.mirror import mirror

SIGNS = {
    "yes": ":green[:material/check_circle:]",
    "rush": ":orange[:material/warning:]",
    "no": ":red[:material/cancel:]",
}


def ask(form: Form, result: Result) -> None:
    enquiry, form.answer, form.delivery = form.enquiry(result.case), None, None
    doing = _("Fitting the order into the plan") if compiler_thread.is_ready() else words.phase_term(COMPILING).title
    try:
        with st.spinner(str(doing)):
            form.answer = result, enquiry, _with_usual_dates(result, enquiry)
    except InputError as error:
        alerts.error(_("There is no quote"), error.faults)
    except NoPlanError as error:
        alerts.error(_("There is no quote"), [error])


def show(work: Workspace, form: Form, result: Result) -> None:
    if not form.answer:
        return
    plan, enquiry, quote = form.answer
    if plan is not result or enquiry != form.enquiry(result.case):
        new_order = _("The order has changed since the last quote. Click **Get a quote** again.")
        new_plan = _("The plan has changed since the last quote. Click **Get a quote** again.")
        st.info(new_order if plan is result else new_plan, icon=":material/history:")
        return
    asked = next(map(result.case.clock.local, enquiry.deliveries_in(result.case)), None)
    answer = quote_answer.answer(quote, asked)
    with st.container(border=True, gap="xsmall"):
        st.header(f"{SIGNS[answer.kind]} {alerts.inline(answer.headline)}", anchor=False)
        if details := [*offer_listing.broken_promises(answer.offer), *answer.details, *quote.messages]:
            st.text("\n".join(map(str, details)))
        st.caption(offer_listing.price_covers(result.case, enquiry.cost))
        made_up.reminder(work)
    with st.container(border=True, gap="xsmall"):
        _agreement(work, form, result, quote, answer.offer)
    release = result.case.clock.local(quote.case.orders[-1].release)
    st.text(_("All dates for {order}, with work from {release}", order=enquiry.name, release=release))
    result_table.show(offer_listing.listing(result, quote), _("Delivery dates with their lowest prices"))


def _with_usual_dates(result: Result, enquiry: Enquiry) -> Quote:
    """Quotes the usual dates as well as the one asked for, so that the user can compare them."""
    from pfsoas.solver.quotes.offers import quote  # Importing numba must not hold up the page.

    usual = quote(result, replace(enquiry, dates=()))
    if not enquiry.dates:
        return usual
    wished = quote(result, enquiry)
    dated = {offer.delivery.timestamp(): offer for offer in (*wished.offers, *usual.offers)}
    notes = tuple(dict.fromkeys((*wished.messages, *usual.messages)))
    return replace(usual, offers=tuple(accumulate((dated[time] for time in sorted(dated)), _cheaper)), messages=notes)


def _cheaper(earlier: Offer, later: Offer) -> Offer:
    """A plan that meets one date also meets a later one, so waiting longer never raises the price."""
    is_better = earlier.keeps_promises and earlier.price < later.price
    return replace(earlier, delivery=later.delivery) if is_better else later


def _agreement(work: Workspace, form: Form, result: Result, quote: Quote, suggested: Offer) -> None:
    currency = result.case.currency
    dated = {offer.delivery.timestamp(): offer for offer in quote.offers}
    time = form.delivery if form.delivery in dated else suggested.delivery.timestamp()
    labels = {
        time: end_label(offer.delivery) + (" ⚠" if offer_listing.broken_promises(offer) else "")
        for time, offer in dated.items()
    }
    offer = dated[time]
    date, price, button = st.columns([5, 4, 4], vertical_alignment="bottom")
    wiring = mirror("quote delivery", time, partial(setattr, form, "delivery"))
    date.selectbox(_("Agreed delivery"), list(labels), format_func=labels.__getitem__, **wiring)
    label = words.with_unit(_("Agreed price"), alerts.inline(currency))
    price.number_input(str(label), 0.0, cell_parsers.LARGEST_NUMBER, None, 10.0, "%.2f", **form.wiring("price"))
    # It is not disabled while the price is empty, since the click that ends the typing would then be lost.
    clicked = button.button(
        _("Add to the plan"), type="primary", icon=":material/add:", disabled=work.running, width="stretch"
    )
    if offer is not suggested:
        alerts.warning(_("This date breaks promises"), offer_listing.broken_promises(offer))
    if form.price is not None and form.price < offer.price:
        lowest = _("The lowest for that date is {price}.", price=words.price(offer.price, currency))
        alerts.warning(_("This price does not pay"), [lowest])
    written = [_("The other orders get {what}.", what=what) for what in order_decisions.written_defaults(work.draft)]
    st.caption(
        str(sentences(_("Every later plan must then take the order, with this date as its deadline."), *written))
    )
    if clicked and form.price is None:
        st.error(_("Enter the agreed price first."), icon=":material/error:")
    elif clicked and form.price is not None:
        _add(work, result, quote, offer, form.price)


def _add(work: Workspace, result: Result, quote: Quote, offer: Offer, price: float) -> None:
    from pfsoas.solver.quotes.offers import with_offer

    order = replace(quote.case.orders[-1], revenue=price, deadline=result.case.clock.seconds(offer.delivery))
    draft = order_decisions.with_order(work.draft, result.case, order)
    try:
        with st.spinner(_("Adding the order")):
            added = with_offer(result, quote, offer, build_case(draft))
    except InputError as error:
        alerts.error(_("The order was not added"), error.faults)
        return
    work.adopt(draft, added)
    terms = {"order": order.name, "date": offer.delivery, "price": words.cents(price, result.case.currency)}
    plan_status.note_decision(work, message("order_added", "{order} is added, for {date:end} at {price}.", **terms))
    form = quote_form.form_of(work)
    form.name, form.answer, form.delivery, form.price = "", None, None, None
    navigation.go_to("schedule")
