"""Notes on what each column of a table was read as, and on those that were not used."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.orders.column_roles.role_names import HIDDEN, MACHINE_FACTS, Understood, Use
from pfsoas.readers.orders.headers import header_meaning


def column_notes(table: Understood) -> list[Message]:
    notes = []

    def named(use: Use) -> Message:
        return in_quotes(table.grid.name_of(use.column))

    if unused := [use for use in table.having("ignore") if use.column.filled and not use.told]:
        listed = (phrase("{name} ({why})", name=named(u), why=u.detail) if u.detail else named(u) for u in unused)
        notes.append(message("columns_unused", "not used: {names}.", names=name_some(listed, 30)))
    if hidden := [named(use) for use in table.uses if use.detail == HIDDEN and use.column.filled]:
        text = message(
            "hidden_columns",
            "hidden in the sheet, and not used: {names}. To use one, give it a role.",
            names=name_some(hidden, 30),
        )
        notes.append(text)
    if not table.is_clean:
        if renamed := [
            use
            for use in table.having(*ORDER_FIELDS, "description", *MACHINE_FACTS)
            if use.column.header.lower() != use.role
        ]:
            roles = tuple(phrase("{name} as {role}", name=named(use), role=use.role) for use in renamed)
            notes.append(message("columns_read", "read {roles}.", roles=roles))
        if machines := [table.grid.name_of(use.column) for use in table.having("machine")]:
            names = name_some(machines, 30)
            notes.append(message("machines_read", "the machines, in route order, are {names}.", names=names))
    if table.layout == "columns":
        notes.append(message("orders_in_columns", "each column is read as an order."))
    return list(map(table.grid.sheet.note, notes))


def unused_dates(tables: Sequence[Understood]) -> Iterator[Message]:
    """Warns if the orders get no due dates although a column with an unknown header holds dates."""
    for table in () if any(table.one("due", "deadline") for table in tables) else tables:
        for use in table.having("ignore"):
            if use.column.is_dates and not use.told and not header_meaning.meaning(use.column.header):
                text = message(
                    "doubtful_unused_dates",
                    "the orders have no due dates, but {name:quoted} holds dates. If they are the due dates, give it "
                    "the role 'due'.",
                    name=use.name,
                )
                yield table.grid.sheet.note(text)
