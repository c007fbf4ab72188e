"""Joins a table of orders to the table of their times, by order or by product."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_values import Parser, as_text
from pfsoas.readers.orders.named_routes import keep_named_machines
from pfsoas.readers.orders.one_route import is_route
from pfsoas.readers.orders.order_entries import CARRIED, Entry, key_of


class Link(NamedTuple):
    """`by` is 'order'; 'product' if each of the table's orders takes its product's times; or 'lookup' if the table
    describes the orders' products. `share` of the names in `column` have a match. Without a `column`, all orders
    take the one route that the table of times gives."""

    share: float
    by: str
    column: Use | None


def loose_name(name: str) -> str:
    """Ignores case, spacing and zeros, since Excel turns 007 into 7, and exports turn 7 into 7.0."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", " ".join(name.casefold().split())).lstrip("0") or name[:1]


def link_of(table: Understood, times: Understood, products: Iterable[str]) -> Link | None:
    """How a table without times best fits the one with them, whose orders have these `products`."""
    if is_route(times) and table.one("order", "product", "quantity", "pieces"):
        return Link(1.0, "product", None)
    key = key_of(times)
    names = key.column.filled if key else map(str, range(1, len(times.grid.lines) + 1))
    known = {"order": set(map(loose_name, names)), "lookup": set(map(loose_name, products))}
    known["product"] = known["order"]
    order, product = table.one("order"), table.one("product", "family")
    lists_orders = order or table.one("quantity", "pieces") or (product and not product.column.is_unique)
    ways = [("order", order), ("product" if lists_orders else "order", product)]
    if key and key.role == "product":
        ways.reverse()
    if not lists_orders:
        ways.append(("lookup", product))
    links = [
        Link(sum(loose_name(cell) in known[by] for cell in use.column.filled) / len(use.column.filled), by, use)
        for by, use in ways
        if use and use.column.filled
    ]
    return max(links, key=lambda link: link.share, default=None) if table.having(*CARRIED) else None


def join(entries: list[Entry], others: list[Entry], link: Link, parser: Parser) -> list[Entry]:
    """`entries` have the times, and `others` are the rows of the linked table."""
    there, here = entries[0].table.grid.sheet.source, others[0].table.grid.sheet.source
    notes, faults = parser.findings.notes, parser.findings.faults
    if not link.column:
        notes.append(message("one_route", "Every order in {here} takes the route in {there}.", here=here, there=there))
        joined = [replace(other, times=entries[0].times) for other in others]
        for entry in joined:
            _fill_from(entry, entries[0], parser)
        keep_named_machines(joined, parser)
        return joined
    about = {"here": here, "there": there, "by": others[0].table.grid.name_of(link.column.column)}
    notes.append(message("tables_joined", "{here} is joined to the times in {there} by {by:quoted}.", **about))
    keys = link.column.column.cells
    if link.by == "lookup":
        index = _Index(others, keys)
        lacking = [e.name for e in entries if not _fill_from(e, index.find(as_text(e.fields.get("product"))), parser)]
        if lacking:
            names = name_some(lacking)
            notes.append(message("no_product", "{here} has nothing on the product of {names}.", here=here, names=names))
        return entries
    index, joined, used = _Index(entries, [entry.name for entry in entries]), [], set()
    if not any(map(index.find, keys)):
        raise InputError(_no_match(others[0], keys, entries))
    for other, key in zip(others, keys, strict=True):
        if partner := index.find(key):
            used.add(id(partner))
            other = replace(other, times=partner.times)
            _fill_from(other, partner, parser)
        else:
            faults.append(_without_times(other, key, link.by, link.column, there))
        joined.append(other)
    left = [entry for entry in entries if id(entry) not in used]
    if link.by == "product":
        if left:
            names = name_some(entry.name for entry in left)
            notes.append(message("products_not_ordered", "No order in {here} is for {names}.", here=here, names=names))
        return joined
    for entry in left:
        problem = message(
            "times_without_order", "{cell:quoted} has times, but is not in {here}.", cell=entry.name, here=here
        )
        faults.append(entry.fault("order", problem, phrase("Add it there, correct the name, or delete its times.")))
    return joined + left


def _no_match(order: Entry, keys: Sequence[str], entries: Sequence[Entry]) -> Fault:
    problem = message(
        "no_names_match",
        "None of its names is among the times in {there}. Here they are like {own}, and there like {other}.",
        there=entries[0].table.grid.sheet.source,
        own=tuple(map(in_quotes, keys[:2])),
        other=tuple(in_quotes(entry.name) for entry in entries[:2]),
    )
    remedy = phrase("Check that the tables belong together, or say which columns hold the order or the product.")
    return Fault(problem, remedy, order.table.grid.sheet.source)


def _without_times(order: Entry, key: str, by: str, column: Use, there: str) -> Fault:
    about = {"cell": order.name, "there": there, "product": key}
    problem = message("order_without_times", "{cell:quoted} has no times in {there}.", **about)
    if by == "product":
        problem = message(
            "product_without_times", "{cell:quoted}, of product {product:quoted}, has no times in {there}.", **about
        )
    return order.fault(column.role, problem, phrase("Add its times there, correct the name, or delete the order."))


def _fill_from(entry: Entry, source: Entry | None, parser: Parser) -> bool:
    """Fills the entry's empty fields from `source`. Returns whether there is a source."""
    if source:
        entry.joined = [*entry.joined, source, *source.joined]
        remarks = dict.fromkeys(each.texts["remarks"] for each in (entry, source) if each.texts.get("remarks"))
        entry.texts = source.texts | entry.texts | {"remarks": "; ".join(remarks)}
    for role, value in source.fields.items() if source else ():
        own = entry.fields.get(role)
        if own is None:
            entry.fields[role] = value
        elif source and value is not None and value != own and role != "product":
            other = source.table.grid.sheet.source
            note = message("tables_differ", "its '{role}' is used where {other} gives another.", role=role, other=other)
            parser.note(entry.table, note)
    return source is not None


class _Index:
    """Finds an entry by its exact name, or else by a loose one that no other entry shares."""

    def __init__(self, entries: Sequence[Entry], names: Sequence[str]) -> None:
        self.exact = dict(zip(names, entries, strict=True))
        self.loose: dict[str, Entry | None] = {}
        for name, entry in self.exact.items():
            self.loose[loose_name(name)] = None if loose_name(name) in self.loose else entry

    def find(self, name: str) -> Entry | None:
        return (self.exact.get(name) or self.loose.get(loose_name(name))) if name else None
