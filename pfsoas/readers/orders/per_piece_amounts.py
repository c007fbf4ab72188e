"""Multiplies times and prices that are given per piece by the order's quantity."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.errors import Fault
from pfsoas.language import message, phrase
from pfsoas.readers.orders.column_roles import units
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.column_values import Parser, Value
from pfsoas.readers.orders.order_entries import Entry


def per_piece(times: Understood, tables: Sequence[Understood], by_product: bool, parser: Parser) -> set[Use]:
    """The columns of times that an order's quantity multiplies."""
    uses = times.having("machine", "time")
    usual = "piece" if times.one("base_quantity") else ""
    bases = {use: units.basis(use.column.title) or usual for use in uses}
    stated = {use for use in uses if bases[use] in ("piece", "rate")}
    around = [times.grid.sheet.name, *(text for line in times.grid.remarks for text in line)]
    titled = any(units.basis(text) == "piece" for text in around)
    quantity = next((use for table in tables for use in table.having("quantity", "pieces")), None)
    if not quantity:
        if "rate" in bases.values():
            problem = message("rate_without_quantity", "The table gives pieces per unit of time, but no quantities.")
            remedy = phrase("Add the orders' quantities.")
            parser.findings.faults.append(Fault(problem, remedy, times.grid.sheet.source))
        elif stated or titled:
            note = message(
                "one_piece_assumed",
                "the times are per piece, but no quantity is given. Each order is taken as one piece.",
            )
            parser.note(times, note)
        return set()
    found = stated
    if quantity.role == "pieces":
        found = set()
    elif not stated and (titled or by_product or quantity.told):
        found = {use for use in uses if bases[use] != "batch"}
    if not found:
        quantity.take("pieces", phrase("the times are not multiplied by it"))
        note = message(
            "times_per_order",
            "the times are taken as for whole orders, and not multiplied by {name:quoted}.",
            name=quantity.name,
        )
        parser.note(times, note)
        return found
    which = phrase("the times") if len(found) == len(uses) else tuple(in_quotes(u.name) for u in uses if u in found)
    note = message(
        "times_per_piece",
        "{which} are taken as per piece, and multiplied by {name:quoted}.",
        which=which,
        name=quantity.name,
    )
    parser.note(times, note)
    for use in found:
        use.detail = (
            phrase("{unit}, times the quantity", unit=use.detail) if use.detail else phrase("times the quantity")
        )
    return found


def quantity_of(entry: Entry, parser: Parser) -> float | None:
    """None if the quantity is faulty or missing. Either way a fault is recorded."""
    quantity = entry.fields.get("quantity", entry.fields.get("pieces"))
    if quantity is None:
        problem = message("quantity_missing", "The quantity is missing.")
        parser.findings.faults.append(entry.fault("quantity", problem, phrase("Fill it in.")))
    return quantity if isinstance(quantity, float) else None


def multiplied(value: Value, quantity: float | None) -> Value:
    """Without a quantity this gives faulty text, so that one piece's value is not taken for the whole order's."""
    if not isinstance(value, float) or not value:
        return value
    return f"{value:.6g} x ?" if quantity is None else value * quantity


def total(parts: Sequence[Value]) -> Value:
    """An operation's time from its parts, such as set-up and run."""
    given = [part for part in parts if part is not None]
    if len(given) <= 1:
        return given[0] if given else None
    faulty = [part for part in given if isinstance(part, str)]
    return faulty[0] if faulty else sum(part for part in given if isinstance(part, float))
