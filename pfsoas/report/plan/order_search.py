"""What can be looked for in a plan: each order, and each product or customer that several orders share."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from pfsoas.language import _, counted
from pfsoas.model.result import Result
from pfsoas.report import words


class Entry(NamedTuple):
    """`orders` has the indices of the accepted orders that it stands for."""

    label: str
    orders: list[int]


def key(field: str, text: str) -> str:
    return f"{field}: {text}"


def entries(result: Result) -> dict[str, Entry]:
    """By `key`. Rejected orders are listed too, so that whoever looks for one learns why it has no bars."""
    accepted, found, shared = set(result.plan.sequence.tolist()), {}, {}
    groups = defaultdict[tuple[str, str], list[int]](list)
    for index, order in enumerate(result.case.orders):
        name = order.name if index in accepted else _("Rejected: {order}", order=order.name)
        label = " · ".join(filter(None, (name, order.product, order.customer)))
        found[key("name", order.name)] = Entry(label, [index] if index in accepted else [])
        for field, text in (("customer", order.customer), ("product", order.product)):
            if text and index in accepted:
                groups[field, text].append(index)
    for (field, text), orders in sorted(groups.items()):
        if len(orders) > 1:
            count = counted("{count} order", "{count:,} orders", len(orders))
            shared[key(field, text)] = Entry(words.with_unit(text, count), orders)
    return shared | found
