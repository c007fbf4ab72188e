"""A scenario: inputs, run options and a plan, under a name."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from pfsoas.draft.changes import text_edits
from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.draft.tables import Draft
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, message, phrase
from pfsoas.model.case import Case
from pfsoas.model.result import Result
from pfsoas.solver.options import Options

LONGEST_NAME = 100


@dataclass(frozen=True, eq=False)
class Planned:
    """A result with the inputs and options that it was made from. `draft` builds the result's case."""

    draft: Draft
    options: Options
    result: Result

    @property
    def case(self) -> Case:
        return self.result.case

    def with_texts_of(self, edited: Draft) -> Planned:
        """The same plan with the products, quantities, customers and remarks of a draft that has the same orders."""
        if (draft := text_edits.with_texts_of(self.draft, edited)) is self.draft:
            return self
        rows = ([cell.strip() for cell in row] for row in draft.table("orders").cells("order", *ORDER_TEXTS))
        texts: dict[str, Any] = {name: dict(zip(ORDER_TEXTS, own, strict=True)) for name, *own in rows}
        orders = tuple(replace(order, **texts[order.name]) for order in self.case.orders)
        return Planned(draft, self.options, replace(self.result, case=replace(self.case, orders=orders)))


@dataclass(frozen=True, eq=False)
class Scenario:
    """`draft` may be faulty, and may have been edited since the plan. `warnings` come from opening it.

    `confirmed_at` is when its plan was confirmed, if it was.
    """

    name: str
    draft: Draft
    options: Options
    planned: Planned | None = None
    warnings: tuple[Text, ...] = ()
    confirmed_at: datetime | None = None

    @classmethod
    def of(cls, name: str, planned: Planned) -> Scenario:
        return cls(name, planned.draft, planned.options, planned)

    @property
    def result(self) -> Result | None:
        return self.planned.result if self.planned else None

    @property
    def is_out_of_date(self) -> bool:
        return self.planned is not None and not text_edits.same_but_for_texts(self.planned.draft, self.draft)


@dataclass(frozen=True)
class Summary:
    """What a list shows of a scenario without opening it. With no plan, `accepted` and `net_revenue` are None."""

    orders: int
    accepted: int | None = None
    net_revenue: float | None = None
    currency: str = ""
    method: str = ""
    out_of_date: bool = False
    confirmed_at: datetime | None = None

    @classmethod
    def of(cls, scenario: Scenario) -> Summary:
        if not (result := scenario.result):
            return cls(sum(any(map(str.strip, row)) for row in scenario.draft.table("orders").rows))
        case = result.case
        figures = len(case.orders), len(result.plan.sequence), result.tnr, case.currency, result.method
        return cls(*figures, scenario.is_out_of_date, scenario.confirmed_at)


def tidy_name(name: str) -> str:
    """The name on one line, without extra spaces. Refuses one that is empty or too long."""
    words = unicodedata.normalize("NFC", name).split()
    tidy = " ".join("".join(sign for sign in " ".join(words) if unicodedata.category(sign) != "Cc").split())
    if not tidy:
        remedy = phrase("Type a name, such as Week 12 with a night shift.")
        raise InputError(Fault(message("name_empty", "The name is empty."), remedy))
    if len(tidy) > LONGEST_NAME:
        problem = message("name_too_long", "The name has {count:,} characters.", count=len(tidy))
        raise InputError(Fault(problem, phrase("Use at most {most}.", most=LONGEST_NAME)))
    return tidy
