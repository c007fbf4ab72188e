"""Collects the orders' products, quantities, customers and remarks, as they are written in the file.

It takes only columns that have no other use, and runs once the tables are chosen. So it cannot change a number.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.draft.text_matching import fold
from pfsoas.language import phrase
from pfsoas.readers.orders.column_roles.role_names import Understood, Use
from pfsoas.readers.orders.headers import header_meaning, vocabulary
from pfsoas.readers.orders.order_entries import Entry
from pfsoas.readers.values import is_blank

# The roles of the columns that make up each text.
PARTS = {
    "product": ("product",),
    "description": ("description",),
    "quantity": ("quantity", "pieces"),
    "customer": ("customer",),
}


def add_texts(table: Understood, entries: Sequence[Entry]) -> None:
    """Fills `texts` for the entries of one table, and gives the columns that it takes their roles."""
    for use in table.having("ignore"):
        if use.column.filled and (role := _role(use)):
            if role == "remarks" or not _varies(use, entries):
                use.take(role)
            else:
                use.take("ignore", phrase("it differs between an order's operations"))
    parts = {name: [use for role in roles for use in table.having(role)] for name, roles in PARTS.items()}
    parts["quantity"], remarks = parts["quantity"][:1], table.having("remarks")
    for entry in entries:
        found = {name: [cell for use in uses for cell in _cells(use, entry)[:1]] for name, uses in parts.items()}
        # A product that names the order, alone or as in 100/Hub, need not be said twice.
        found["product"] = [cell for cell in found["product"] if not f"/{entry.name}".endswith(f"/{cell}")]
        entry.texts = {name: _joined(" ", cells) for name, cells in found.items() if cells}
        if said := _joined("; ", (remark for use in remarks for remark in _remarks(use, entry))):
            entry.texts["remarks"] = said


def texts_of(entries: Sequence[Entry]) -> dict[str, list[str]]:
    """The clean form's columns of text, but for empty ones. A product is its code followed by its description."""
    columns = {name: [entry.texts.get(name, "") for entry in entries] for name in ORDER_TEXTS}
    columns["product"] = [
        _joined(" ", (entry.texts.get(part, "") for part in ("product", "description"))) for entry in entries
    ]
    return {name: cells for name, cells in columns.items() if any(cells)}


def _role(use: Use) -> str:
    header = use.column.header
    for name, terms in (("customer", vocabulary.CUSTOMERS), ("remarks", vocabulary.REMARKS)):
        if header_meaning.is_among(header, terms):
            return name
    if use.column.is_dates or all(cell.replace(".", "").replace(",", "").isdigit() for cell in use.column.sample):
        return ""
    if header_meaning.is_among(header, vocabulary.DESCRIPTIONS) or header_meaning.exact_meaning(header) == "product":
        return "description"
    return "remarks" if set(fold(header).split()) & set(vocabulary.REMARK_WORDS.split()) else ""


def _cells(use: Use, entry: Entry) -> list[str]:
    """The different texts in an order's rows."""
    cells = (use.column.cells[row] for row in entry.rows.values() or [entry.index])
    return list(dict.fromkeys(str(cell) for cell in cells if not is_blank(cell)))


def _varies(use: Use, entries: Sequence[Entry]) -> bool:
    """Whether it describes the operations, and not their order."""
    counts = [len(_cells(use, entry)) for entry in entries if len(entry.rows) > 1]
    return 2 * sum(count > 1 for count in counts) > sum(map(bool, counts))


def _remarks(use: Use, entry: Entry) -> list[str]:
    """Unless an order has just one, in its first row, each remark is about an operation and gets its machine's name."""
    said = _cells(use, entry)
    if not said or said == [use.column.cells[entry.index]]:
        return said
    cells = {machine: use.column.cells[row] for machine, row in entry.rows.items()}
    return [f"{machine}: {cell}" for machine, cell in cells.items() if not is_blank(cell)]


def _joined(mark: str, texts: Iterable[str]) -> str:
    return mark.join(dict.fromkeys(filter(None, texts)))
