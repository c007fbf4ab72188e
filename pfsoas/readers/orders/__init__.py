"""Planners' own tables of orders and processing times, read into the clean form.

`finding` cuts tables out of sheets, `understanding` says what their columns are, and `choosing` picks those to use.
`entries` reads their orders, `joining` puts them together, and `reader` writes the clean table.
"""

from pfsoas.readers.orders.column_roles.role_names import LAYOUTS, ROLES
from pfsoas.readers.orders.orders_reader import read_orders

__all__ = ["LAYOUTS", "ROLES", "read_orders"]
