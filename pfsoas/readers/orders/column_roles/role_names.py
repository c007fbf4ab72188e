"""The roles that a column of the planner's own orders can have, and the layouts that their table can have."""

from __future__ import annotations

from dataclasses import dataclass, field

from pfsoas.draft.columns import MACHINE_STATE, MACHINES, ORDER_TEXTS, ORDERS
from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.language import Message, Text, phrase
from pfsoas.readers.orders.headers import header_meaning
from pfsoas.readers.orders.headers.header_parts import Parts, parts_of
from pfsoas.readers.orders.layout.order_grid import Column, Grid
from pfsoas.readers.questions import Question

MACHINE_COLUMNS = {name: column for name, column in MACHINES.columns.items() if name not in ("machine", *MACHINE_STATE)}
ROLES: dict[str, Text] = {
    "ignore": phrase("Not used"),
    "order": ORDERS.columns["order"].header,
    "machine": phrase("Time on this machine"),
    **{name: column.header for name, column in ORDERS.columns.items()},
    "unit_price": phrase("Revenue per piece"),
    "description": phrase("Product's description"),
    "unit_cost": phrase("Material cost per piece"),
    "setup": phrase("Set-up time, added once"),
    "quantity": phrase("Quantity × the times"),
    "pieces": phrase("Quantity, not applied"),
    "status": phrase("Status"),
    "base_quantity": phrase("Pieces per given time"),
    "time_unit": phrase("Unit of the row's times"),
    "amount": phrase("Amount of the whole order"),
    "piece_amount": phrase("Amount in one piece or pack"),
    "quantity_unit": phrase("Unit of the row's quantity"),
    "price_unit": phrase("Amount that the price is for"),
    "machine_name": phrase("Machine's name"),
    "step": phrase("Place in the route"),
    "time": phrase("Operation's time"),
    "operation": phrase("Operation's name"),
    "alternative": phrase("Alternative machine"),
    "machine_count": phrase("Number of machines"),
    **{name: column.header for name, column in MACHINE_COLUMNS.items()},
}
# What a list of machines may say about each.
MACHINE_FACTS = ("machine_count", *MACHINE_COLUMNS)
MACHINE_ANSWERS = {
    "alternatives": phrase("Alternatives: one of those with a time"),
    "interchangeable": phrase("Alternatives: any one of them"),
    "successive": phrase("Separate steps"),
}
LAYOUTS: dict[str, Message] = {
    "rows": phrase("A row for each order"),
    "columns": phrase("A column for each order"),
    "operations": phrase("A row for each operation"),
    "joined": phrase("Orders in one table, times in another"),
}
HIDDEN = phrase("hidden in the sheet")
FIELDS = (*(name for name in ORDER_FIELDS[1:] if name not in ORDER_TEXTS), "unit_price", "unit_cost")


@dataclass(eq=False)
class Use:
    """How a column is used. While roles are being assigned, `role` may be any meaning of a header, or empty."""

    column: Column
    name: str
    role: str
    told: bool = False
    detail: Text = ""
    part_of: Use | None = None  # for a set-up time: the column of times to which it is added
    doubt: str = ""  # a role that a column which is not used might have after all
    may_count: bool = False  # whether such a column might be the quantity, if there is no other

    @property
    def parts(self) -> Parts:
        return parts_of(self.column.group, self.column.header)

    def take(self, role: str, detail: Text = "") -> None:
        if not self.told:
            self.role, self.detail = role, detail


@dataclass(eq=False)
class Understood:
    """A table with its layout and its columns' roles. The `questions` are asked only if the table is used."""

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

    def ask_role(self, use: Use, text: Message, *roles: str) -> None:
        choices = {role: ROLES[role] for role in roles}
        self.questions.append(Question(text, "column", choices, self.grid.sheet.source, use.name))
