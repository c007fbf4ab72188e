"""Orders in one table and their times in another, matched by order or by product."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.cell_parsers import quoted
from pfsoas.errors import name_some
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_values import Parser, as_text
from pfsoas.readers.orders.order_entries import CARRIED, Entry, key_of


class Link(NamedTuple):
    """`by` is 'order'; 'product' if each of the table's orders takes its product's times; or 'lookup' if the table
    describes the orders' products. `share` of the names in `column` find a partner."""

    share: float
    by: str
    column: Use


def loosely(name: str) -> str:
    """One sheet's 007 is another's 7, once Excel has had it."""
    return " ".join(name.casefold().split()).lstrip("0") or name[:1]


def link_of(table: Understood, times: Understood, products: Iterable[str]) -> Link | None:
    """How a table without times best fits the one with them, whose orders have these `products`."""
    key = key_of(times)
    names = key.column.filled if key else map(str, range(1, len(times.grid.lines) + 1))
    known = {"order": set(map(loosely, names)), "lookup": set(map(loosely, products))}
    known["product"] = known["order"]
    order, product = table.one("order"), table.one("product", "family")
    lists_orders = order or table.one("quantity", "pieces") or (product and not product.column.is_unique)
    ways = [("order", order), ("product" if lists_orders else "order", product)]
    if key and key.role == "product":
        ways.reverse()
    if not lists_orders:
        ways.append(("lookup", product))
    links = [
        Link(sum(loosely(cell) in known[by] for cell in use.column.filled) / len(use.column.filled), by, use)
        for by, use in ways
        if use and use.column.filled
    ]
    return max(links, key=lambda link: link.share, default=None) if table.having(*CARRIED) else None


def join(entries: list[Entry], others: list[Entry], link: Link, parser: Parser) -> list[Entry]:
    """`entries` have the times, and `others` are the rows of the linked table."""
    there, here = entries[0].table.grid.sheet.source, others[0].table.grid.sheet.source
    by = quoted(others[0].table.grid.name_of(link.column.column))
    parser.findings.notes.append(f"{here} is joined to the times in {there} by {by}.")
    keys = link.column.column.cells
    if link.by == "lookup":
        index = _Index(others, keys)
        lacking = [e.name for e in entries if not _add(e, index.find(as_text(e.fields.get("product"))), parser)]
        if lacking:
            parser.findings.notes.append(f"{here} has nothing on the product of {name_some(lacking)}.")
        return entries
    index, joined, used = _Index(entries, [entry.name for entry in entries]), [], set()
    for other, key in zip(others, keys, strict=True):
        if partner := index.find(key):
            used.add(id(partner))
            other = replace(other, times=partner.times)
            _add(other, partner, parser)
        else:
            what = f"{quoted(other.name)}" + (f", of product {quoted(key)}," if link.by == "product" else "")
            remedy = "Add its times there, correct the name, or delete the order."
            parser.findings.faults.append(other.fault(link.column.role, f"{what} has no times in {there}.", remedy))
        joined.append(other)
    left = [entry for entry in entries if id(entry) not in used]
    if link.by == "product":
        if left:
            parser.findings.notes.append(f"No order in {here} is for {name_some(entry.name for entry in left)}.")
        return joined
    remedy = "Add it there, correct the name, or delete its times."
    parser.findings.faults += [
        e.fault("order", f"{quoted(e.name)} has times, but is not in {here}.", remedy) for e in left
    ]
    return joined + left


def _add(entry: Entry, source: Entry | None, parser: Parser) -> bool:
    """The entry's own values win."""
    for role, value in source.fields.items() if source else ():
        own = entry.fields.get(role)
        if own is None:
            entry.fields[role] = value
        elif source and value is not None and value != own and role != "product":
            parser.note(entry.table, f"its '{role}' is used where {source.table.grid.sheet.source} gives another.")
    return source is not None


class _Index:
    """Finds an entry by its exact name, or else by a loose one that no other entry shares."""

    def __init__(self, entries: Sequence[Entry], names: Sequence[str]) -> None:
        self.exact = dict(zip(names, entries, strict=True))
        self.loose: dict[str, Entry | None] = {}
        for name, entry in self.exact.items():
            self.loose[loosely(name)] = None if loosely(name) in self.loose else entry

    def find(self, name: str) -> Entry | None:
        return (self.exact.get(name) or self.loose.get(loosely(name))) if name else None
