"""Reads planners' own tables of orders and processing times into the clean form.

`layout` finds the tables in the sheets, `column_roles` works out their columns, and `table_choice` picks those to use.
`order_entries` reads their orders, `table_join` matches them up, `stages` finds the machines that share a step, and
`orders_reader` writes the clean table.
"""

from pfsoas.readers.orders.column_roles.role_names import LAYOUTS, MACHINE_ANSWERS, ROLES
from pfsoas.readers.orders.orders_reader import read_orders

__all__ = ["LAYOUTS", "MACHINE_ANSWERS", "ROLES", "read_orders"]
