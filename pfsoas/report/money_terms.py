"""The terms that add up to the net revenue. Cards, ledgers, breakdowns, comparisons and exports all read this list.

To add a term, price it in `model/money.py` and declare it in `TERMS`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from pfsoas.language import Message, phrase
from pfsoas.model.case import Case
from pfsoas.model.money import Money

EARNS, COSTS = 1, -1
REVENUE, PENALTY, ENERGY, SLIDE, NET = "revenue", "penalty", "tec", "slide_cost", "tnr"
MATERIAL, DEMAND, SHIFT_PAY, MOVES = "order_cost", "demand_cost", "shift_cost", "move_cost"


class MoneyTerm(NamedTuple):
    name: str  # in summary.json, and the key of the term's amount everywhere else
    attribute: str  # of `Money`
    sign: int
    label: Message
    gain_label: Message  # for the difference between two scenarios
    part_name: str  # in `worth.parts` of summary.json
    part_label: Message  # for its part of the gain over the usual way
    help: Message  # what that part counts
    is_used_by: Callable[[Case], bool] | None = None  # None for a term that every case has

    def amount(self, money: Money) -> float:
        """Without the sign: a cost that is paid is positive."""
        return float(getattr(money, self.attribute))


TERMS = (
    MoneyTerm(
        name=REVENUE,
        attribute="revenue",
        sign=EARNS,
        label=phrase("Revenue"),
        gain_label=phrase("Revenue of the orders"),
        part_name="orders",
        part_label=phrase("Revenue of orders taken"),
        help=phrase("The revenue of the orders accepted."),
    ),
    MoneyTerm(
        name=MATERIAL,
        attribute="order_cost",
        sign=COSTS,
        label=phrase("Material cost"),
        gain_label=phrase("Material cost saved"),
        part_name="material",
        part_label=phrase("Material cost saved"),
        help=phrase("The material of the orders accepted."),
        is_used_by=lambda case: any(order.cost for order in case.orders),
    ),
    MoneyTerm(
        name=PENALTY,
        attribute="penalty",
        sign=COSTS,
        label=phrase("Penalties"),
        gain_label=phrase("Penalties saved"),
        part_name="penalties",
        part_label=phrase("Penalties saved"),
        help=phrase("What lateness would cost without the slide."),
    ),
    MoneyTerm(
        name=ENERGY,
        attribute="tec",
        sign=COSTS,
        label=phrase("Energy cost (TEC)"),
        gain_label=phrase("Energy cost saved"),
        part_name="energy",
        part_label=phrase("Energy cost saved"),
        help=phrase("The whole electricity bill, so more work also shows here."),
    ),
    MoneyTerm(
        name=DEMAND,
        attribute="demand_cost",
        sign=COSTS,
        label=phrase("Demand charge"),
        gain_label=phrase("Demand charge saved"),
        part_name="demand",
        part_label=phrase("Demand charge saved"),
        help=phrase("The charge for the kW by which the plan raises the peak that is paid for anyway."),
        is_used_by=lambda case: any(row.per_kw for row in case.demand),
    ),
    MoneyTerm(
        name=SHIFT_PAY,
        attribute="shift_cost",
        sign=COSTS,
        label=phrase("Extra shift pay"),
        gain_label=phrase("Extra shift pay saved"),
        part_name="shift_pay",
        part_label=phrase("Extra shift pay saved"),
        help=phrase("What the hours worked in shifts with extra pay add to the wages."),
        is_used_by=lambda case: any(shift.extra_per_hour for shift in case.shifts),
    ),
    MoneyTerm(
        name=SLIDE,
        attribute="slide_cost",
        sign=COSTS,
        label=phrase("Cost of later promises"),
        gain_label=phrase("Cost of later promises saved"),
        part_name="later_promise",
        part_label=phrase("Gain from later promises"),
        help=phrase(
            "The penalties avoided by promising later than due, less the cost of that. "
            "It is only real if the customers agree."
        ),
    ),
    MoneyTerm(
        name=MOVES,
        attribute="move_cost",
        sign=COSTS,
        label=phrase("Cost of moves"),
        gain_label=phrase("Cost of moves saved"),
        part_name="moves",
        part_label=phrase("Cost of moves saved"),
        help=phrase("The cost of giving operations another start or machine than in the known plan."),
        is_used_by=lambda case: bool(case.cost_per_move) and any(order.planned for order in case.orders),
    ),
)
BY_NAME = {term.name: term for term in TERMS}
LABELS = {term.name: term.label for term in TERMS} | {NET: phrase("Net revenue (TNR)")}
# The slide lowers the penalties, so ledgers and gains show it right after them.
IN_LEDGER_ORDER = sorted(TERMS, key=lambda term: list(BY_NAME).index(PENALTY if term.name == SLIDE else term.name))


def is_used(name: str, *cases: Case) -> bool:
    return bool(used_by(*cases, among=[BY_NAME[name]]))


def used_by(*cases: Case, among: Iterable[MoneyTerm] = TERMS) -> list[MoneyTerm]:
    """The terms to show to people. The others are 0 in every plan of these cases."""
    return [term for term in among if term.is_used_by is None or any(map(term.is_used_by, cases))]


def signed_amounts(money: Money, terms: Iterable[MoneyTerm] = TERMS) -> dict[str, float]:
    """Each term by name, with costs negative, and then the net revenue, which is their sum."""
    return {term.name: term.sign * term.amount(money) for term in terms} | {NET: money.tnr}
