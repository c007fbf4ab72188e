"""The lists of orders: those that need action, each with a button that leads to it, and all that are accepted."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

import streamlit as st

from pfsoas.language import Text, _, counted, sentences
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes, tables
from pfsoas.report.changes.sentences import calls as calls_to_make
from pfsoas.report.plan import dates_to_confirm, line_features, listings, overdue
from pfsoas.ui.schedule import rejected_orders
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import result_table
from pfsoas.ui.widgets.mirror import mirror

CHOSEN = "order list"


class OrderList(NamedTuple):
    """A list needs action if it has a `sign`, which is an icon in Markdown."""

    title: Text
    show: Callable[[], None]
    sign: str = ""


def of_plan(work: Workspace, result: Result, changes: Changes | None) -> dict[str, OrderList]:
    """The lists that are not empty, the most urgent first."""
    found = {}
    calls = {call.dates.name for call in changes.calls} if changes else set()
    if changes and calls:
        show = partial(_calls, changes)
        found["calls"] = OrderList(calls_to_make(changes), show, ":red[:material/call:]")
    if too_late := {result.case.orders[at].name for at in overdue.by_order(result.case, result.phases[-1])}:
        title = counted("{count} order overdue", "{count:,} orders overdue", len(too_late))
        found["overdue"] = OrderList(title, partial(_overdue, result, too_late), ":red[:material/error:]")
    if (late := {order.name for order in dates_to_confirm.needing_later(result)}) - calls:
        title = counted("{count} order late", "{count:,} orders late", len(late))
        found["late"] = OrderList(title, partial(_late, result, late), ":orange[:material/schedule:]")
    if result.rejections:
        title = counted("{count} order rejected", "{count:,} orders rejected", len(result.rejections))
        found["rejected"] = OrderList(title, partial(rejected_orders.show, work, result), ":orange[:material/block:]")
    title = counted("{count} order accepted", "{count:,} orders accepted", len(result.accepted))
    return found | {"accepted": OrderList(title, partial(_accepted, result))}


def action_buttons(work: Workspace, lists: dict[str, OrderList], open_view: Callable[[], None]) -> None:
    def lead_to(name: str) -> None:
        work.extras[CHOSEN] = name
        open_view()

    if not (urgent := {name: each for name, each in lists.items() if each.sign}):
        st.markdown(f":green[:material/check_circle:] {_('Every order is accepted and on time.')}", width="content")
        return
    st.markdown(f"**{_('Needs action')}**", width="content")
    for name, each in urgent.items():
        st.button(f"{each.sign} {each.title}", f"action {name}", on_click=lead_to, args=(name,), size="small")


def show(work: Workspace, lists: dict[str, OrderList]) -> None:
    chosen = work.extras[CHOSEN] if work.extras.get(CHOSEN) in lists else next(iter(lists))
    if len(lists) > 1:
        titles = {name: str(each.title) for name, each in lists.items()}
        wiring = mirror(CHOSEN, chosen, partial(work.extras.__setitem__, CHOSEN))
        st.segmented_control(
            _("Show"),
            list(lists),
            format_func=titles.__getitem__,
            required=True,
            label_visibility="collapsed",
            **wiring,
        )
    lists[chosen].show()


def _calls(changes: Changes) -> None:
    st.caption(_("These orders will now be complete later than promised. Tell each customer the date to confirm."))
    result_table.show(tables.calls(changes), _("Customers to call"))


def _overdue(result: Result, names: Collection[str]) -> None:
    st.text(overdue.in_brief(result), help=str(overdue.MEANING))
    listing = _rows(result, names, "overdue_hours", "overdue", "promised", "completion", "date_to_confirm")
    result_table.show(listing, _("Overdue orders"))


def _late(result: Result, names: Collection[str]) -> None:
    text = _("These orders will be complete later than the customer expects. Agree the date to confirm with each.")
    st.caption(text, help=str(dates_to_confirm.meaning(result.case)))
    listing = _rows(result, names, "due", "promised", "completion", "hours_after_due", "date_to_confirm", "penalty")
    result_table.show(listing, _("Late orders"))


def _accepted(result: Result) -> None:
    result_table.show(with_texts(listings.accepted(result), result), _("Accepted orders"))
    st.caption(str(sentences(dates_to_confirm.meaning(result.case), line_features.position_meaning(result.case))))


def _rows(result: Result, names: Collection[str], *keys: str) -> listings.Listing:
    """These accepted orders, with those of the columns that the case has."""
    every = listings.accepted(result)
    listing = every.only("order", *(key for key in keys if key in every.keys))
    listing = listing._replace(rows=[row for row in listing.rows if row[0] in names])
    return listing.with_texts(result.case, ("customer", "product"), after="order")


def with_texts(listing: listings.Listing, result: Result) -> listings.Listing:
    """Remarks may be long, so they stand last."""
    beside_name = listing.with_texts(result.case, ("product", "quantity", "customer"), after="order")
    return beside_name.with_texts(result.case, ("remarks",))
