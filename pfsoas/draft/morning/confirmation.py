"""What confirming a plan writes into its inputs."""

from __future__ import annotations

import math
from collections.abc import Mapping

from pfsoas.draft.advance import advanced
from pfsoas.draft.cell_texts import moment_cell, number_cell
from pfsoas.draft.morning.rows import with_cells
from pfsoas.draft.tables import Draft
from pfsoas.model.result import Result

SHARE_OF_REVENUE, SHARE_OF_ENERGY = 0.002, 0.05


def promised_draft(draft: Draft, result: Result, dates: Mapping[str, int]) -> Draft:
    """`dates` are what each accepted order's customer is told. They replace any earlier promise."""
    case = result.case
    promises = {name: moment_cell(case.clock, seconds) for name, seconds in dates.items()}
    draft = with_cells(advanced(draft, case, result.plan, 0, 0), "orders", "order", "promised", promises)
    if draft.settings.get("cost_per_move", "").strip():
        return draft
    return draft.with_settings(cost_per_move=number_cell(usual_move_cost(result)))


def usual_move_cost(result: Result) -> float:
    """A round amount near 0.2% of an order's revenue or, if that is more, 5% of an operation's energy cost."""
    money, orders, operations = result.money, len(result.plan.sequence), len(result.plan.starts)
    revenue = sum(result.case.orders[index].revenue for index in result.plan.sequence)
    amount = max(
        SHARE_OF_REVENUE * revenue / max(1, orders), SHARE_OF_ENERGY * abs(money.tec) / max(1, operations), 0.01
    )
    power = 10.0 ** math.floor(math.log10(amount))
    return round(min((step * power for step in (1, 2, 5, 10)), key=lambda each: abs(each - amount)), 2)
