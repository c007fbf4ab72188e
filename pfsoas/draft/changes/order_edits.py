"""Changes to the table of orders, which their progress and the known plan follow."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from pfsoas.draft.columns import RUNNING_TABLES
from pfsoas.draft.tables import Draft, Table


def with_orders(draft: Draft, orders: Table) -> Draft:
    """Take an edited table of orders. A renamed or removed order is renamed or removed in the other tables too.

    While a name is blank or a duplicate its rows stay where they are, and go to the next name typed there.
    """
    edited = draft.with_table("orders", orders)
    named = {name for table in RUNNING_TABLES for name in draft.table(table).column("order")} - {""}
    new_names = _new_names(draft.table("orders"), orders, named) if named else {}
    for name in RUNNING_TABLES:
        table = draft.table(name)
        if not new_names.keys().isdisjoint(table.column("order")):
            cells = [new_names.get(order, order) for order in table.column("order")]
            rows = zip(table.with_column("order", cells).rows, table.column("order"), strict=True)
            kept = tuple(row for row, old in rows if new_names.get(old) != "")
            edited = edited.with_table(name, replace(table, rows=kept, row_numbers=()))
    return edited


def _new_names(before: Table, after: Table, named: set[str]) -> dict[str, str]:
    """By old name, for the orders in `named`. An order whose new name is empty is removed."""
    old, new = (
        dict(zip(map(t.row_number, range(len(t.rows))), t.column("order"), strict=True)) for t in (before, after)
    )
    had, has = Counter(before.column("order")), Counter(after.column("order"))
    typed = {number: name for number, name in new.items() if number in old and name not in had and has[name] == 1}
    new_names = {old[number]: name for number, name in typed.items() if name and old[number] not in has}
    retyped = [name for number, name in typed.items() if name and (not old[number] or had[old[number]] > 1)]
    if len(retyped) == len(strays := named - had.keys()) == 1:
        new_names[min(strays)] = retyped[0]
    if len(after.rows) < len(before.rows):
        new_names |= {name: "" for name in had if name not in has and name not in new_names}
    return {name: new_name for name, new_name in new_names.items() if name in named}
