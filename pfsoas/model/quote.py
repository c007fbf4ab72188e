"""What can be offered for a new order, given a plan."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime

from pfsoas.language import Text
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan


@dataclass(frozen=True)
class Offer:
    """One delivery date. `price` is the lowest at which the order adds to the net revenue.

    `dropped` and `delayed` name the orders whose promises it breaks. `plan` is internal.
    """

    delivery: datetime
    price: float
    extra_energy_cost: float
    dropped: tuple[str, ...]
    delayed: tuple[str, ...]
    plan: Plan = field(repr=False, compare=False)
    extra_demand_cost: float = 0.0
    extra_shift_cost: float = 0.0

    @property
    def keeps_promises(self) -> bool:
        return not (self.dropped or self.delayed)


@dataclass(frozen=True)
class Quote:
    """`earliest` is the first offer that keeps all promises. `case` is internal: the new order is its last."""

    earliest: Offer
    offers: tuple[Offer, ...]
    messages: tuple[Text, ...]
    case: Case = field(repr=False, compare=False)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.messages))
