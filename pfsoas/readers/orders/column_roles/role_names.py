"""What a table's columns and layout can be."""

from __future__ import annotations

from dataclasses import dataclass, field

from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.language import Text
from pfsoas.readers.orders.column_roles import header_meaning
from pfsoas.readers.orders.layout.order_grid import Column, Grid
from pfsoas.readers.questions import Question

ROLES = {
    "ignore": "Not used",
    "order": "Order name",
    "machine": "Time on this machine",
    "revenue": "Revenue",
    "unit_price": "Revenue per piece",
    "release": "Release (earliest)",
    "due": "Due",
    "deadline": "Deadline",
    "penalty_per_hour": "Penalty per hour late",
    "energy_factor": "Energy factor",
    "family": "Family",
    "required": "Required (yes or no)",
    "product": "Product",
    "quantity": "Quantity × the times",
    "pieces": "Quantity, not applied",
    "base_quantity": "Pieces per given time",
    "time_unit": "Unit of the row's times",
    "machine_name": "Operation's machine",
    "step": "Place in the route",
    "time": "Operation's time",
}
LAYOUTS = {
    "rows": "A row for each order",
    "columns": "A column for each order",
    "operations": "A row for each operation",
    "joined": "Orders in one table, times in another",
}
FIELDS = (*ORDER_FIELDS[1:], "unit_price")


@dataclass(eq=False)
class Use:
    """Until it is settled, `role` may be any meaning of a header, or empty."""

    column: Column
    name: str
    role: str
    told: bool = False
    detail: Text = ""

    def take(self, role: str, detail: Text = "") -> None:
        if not self.told:
            self.role, self.detail = role, detail


@dataclass(eq=False)
class Understood:
    """The `questions` are asked only if the table is used."""

    grid: Grid
    layout: str
    uses: list[Use]
    questions: list[Question] = field(default_factory=list)

    def having(self, *roles: str) -> list[Use]:
        return [use for use in self.uses if use.role in roles]

    def one(self, *roles: str) -> Use | None:
        """The first column of the first role that has any."""
        return next((use for role in roles for use in self.having(role)), None)

    @property
    def is_clean(self) -> bool:
        return self.layout == "rows" and header_meaning.is_clean(use.column.header for use in self.uses)

    def ask_role(self, use: Use, text: str, *roles: str) -> None:
        choices = {role: ROLES[role] for role in roles}
        self.questions.append(Question(text, "column", choices, self.grid.sheet.source, use.name))
