"""An order's product, quantity, customer and remarks, which are only shown. A case without them shows none."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.columns import ORDER_TEXTS, ORDERS
from pfsoas.language import _
from pfsoas.model.case import Case, Order


def used(case: Case, names: Sequence[str] = ORDER_TEXTS) -> list[str]:
    """Those of the names for which some order has a text."""
    return [name for name in names if any(getattr(order, name) for order in case.orders)]


def titles(names: Sequence[str]) -> list[str]:
    return [str(ORDERS.columns[name].label) for name in names]


def cells(case: Case, orders: Sequence[object], names: Sequence[str]) -> list[list[str]]:
    """A row for each of these order names. It is empty for one that is not in the case."""
    known: dict[object, list[str]] = {order.name: [getattr(order, name) for name in names] for order in case.orders}
    return [known.get(order, [""] * len(names)) for order in orders]


def labelled(order: Order) -> list[str]:
    """Such as 'Quantity: 200', for each text that the order has."""
    texts = ((ORDERS.columns[name].label, getattr(order, name)) for name in ORDER_TEXTS)
    return [_("{label}: {text}", label=label, text=text) for label, text in texts if text]


def in_a_line(order: Order) -> str:
    return " · ".join(labelled(order))


def for_operators(order: Order) -> str:
    """In up to three short lines: '200 × Hub', the customer, and the remarks."""
    what = order.product
    if order.quantity:
        what = f"{order.quantity} × {what}" if what else _("Quantity: {quantity}", quantity=order.quantity)
    return "\n".join(filter(None, (what, order.customer, order.remarks)))
