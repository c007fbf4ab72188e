"""The stored form of one phase's plan: its operations, and the figures that it had when it was saved."""

from __future__ import annotations

import math
from typing import Annotated, Literal, Self

import numpy as np
from msgspec import Meta

from pfsoas.errors import BrokenPlanError
from pfsoas.language import Message, phrase
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import Ints
from pfsoas.model.money import HALF_A_CENT, Money
from pfsoas.model.plan import Plan
from pfsoas.model.result import Phase
from pfsoas.scenarios.formats.checked_json import Number, Stored, Whole, invalid

PHASES = ("search", "shift", "slide", "refine", "quote")
YARDSTICKS = ("usual", "at once")
# Each stored name, with its attribute of Money and its label. A figure of 0 is not stored, so adding one changes no
# document that does not use it.
FIGURES = {
    "net_revenue": ("tnr", phrase("net revenue")),
    "energy_cost": ("tec", phrase("energy cost")),
    "revenue": ("revenue", phrase("revenue")),
    "penalties": ("penalty", phrase("penalties")),
    "slide_cost": ("slide_cost", phrase("slide cost")),
    "material_cost": ("order_cost", phrase("material cost")),
    "demand_cost": ("demand_cost", phrase("demand charge")),
    "shift_cost": ("shift_cost", phrase("extra shift pay")),
    "move_cost": ("move_cost", phrase("cost of moves")),
}
Seconds = Annotated[int, Meta(ge=0, le=LONGEST_HORIZON)]


class Misfit(Exception):
    """A stored plan is well formed but does not fit its inputs. Its argument says why, to follow "because"."""


class Operations(Stored):
    """Each list has an entry for each operation. Orders and machines are indices into the result's lists of names."""

    orders: list[Whole]
    machines: list[Whole]
    starts: list[Seconds]
    ends: list[Seconds]

    def __post_init__(self) -> None:
        if not len(self.orders) == len(self.machines) == len(self.starts) == len(self.ends):
            raise invalid(phrase("Its lists differ in length."))


class StoredPhase(Stored):
    name: Literal[PHASES + YARDSTICKS]  # type: ignore[valid-type]
    figures: dict[Literal[tuple(FIGURES)], Number]  # type: ignore[valid-type]
    slide_seconds: Seconds
    operations: Operations
    warm_ups: tuple[Whole, ...] = ()  # the operations, by their place in the lists, before which the machine warms up

    def __post_init__(self) -> None:
        if max(self.warm_ups, default=-1) >= len(self.operations.starts):
            raise invalid(phrase("Its warm_ups name an operation that is not listed."))

    @classmethod
    def of(cls, phase: Phase) -> Self:
        plan, figures = phase.plan, {name: figure for name, figure in _figures(phase.money).items() if figure}
        operations = Operations(*(each.tolist() for each in (plan.orders, plan.machines, plan.starts, plan.ends)))
        return cls(phase.name, figures, int(plan.slide), operations, tuple(np.flatnonzero(plan.warm_ups).tolist()))

    def read(self, case: Case, orders: Ints, machines: Ints) -> Phase:
        """Checks the plan and prices it again. `orders` and `machines` give the case's index for each stored one."""
        each = self.operations
        order, machine, starts, ends = np.array([each.orders, each.machines, each.starts, each.ends], np.int64)
        if (order >= len(orders)).any() or (machine >= len(machines)).any():
            raise Misfit(phrase("an operation has an order or a machine that is not listed"))
        warm_ups = np.isin(np.arange(len(starts)), self.warm_ups)
        plan = Plan(orders[order], machines[machine], starts, ends, self.slide_seconds, warm_ups)
        if len(plan.sequence) > len(case.orders):
            raise Misfit(phrase("it has more orders than the inputs"))
        try:
            return Phase.checked(self.name, case, plan)
        except BrokenPlanError as error:
            raise Misfit(error.rule) from None

    def changed_figures(self, money: Money) -> list[Message]:
        """The last digits are ignored, since they can differ between computers."""
        return [
            phrase("{figure} was {old:,.2f} and is {new:,.2f}", figure=FIGURES[name][1], old=old, new=new)
            for name, new in _figures(money).items()
            if not math.isclose(old := self.figures.get(name, 0.0), new, rel_tol=1e-12, abs_tol=HALF_A_CENT)
        ]


def _figures(money: Money) -> dict[str, float]:
    return {name: float(getattr(money, attribute)) for name, (attribute, _label) in FIGURES.items()}
