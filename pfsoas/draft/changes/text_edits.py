"""Edits that touch only the orders' products, quantities, customers and remarks, and so leave a plan valid."""

from __future__ import annotations

from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.draft.tables import Draft, Table


def same_but_for_texts(one: Draft, other: Draft) -> bool:
    """An editor adds the empty columns that it shows, so those do not count either."""

    def rest(draft: Draft) -> tuple[Draft, dict[str, list[str]]]:
        table = draft.table("orders")
        filled = {name: table.column(name) for name in table.columns if name not in ORDER_TEXTS and table.has(name)}
        return draft.with_table("orders", Table(tuple(filled))), filled

    return one == other or rest(one) == rest(other)


def with_texts_of(draft: Draft, edited: Draft) -> Draft:
    """Both have the same rows of orders. If no text differs, this gives `draft` itself."""
    table, new = draft.table("orders"), edited.table("orders")
    for name in ORDER_TEXTS:
        if table.column(name) != new.column(name):
            table = table.with_column(name, new.column(name))
            draft = draft.with_table("orders", table)
    return draft
