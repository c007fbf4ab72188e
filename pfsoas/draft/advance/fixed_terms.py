"""Writes down the terms on which a plan took its orders, so that they stay as the start moves on."""

from __future__ import annotations

from pfsoas.draft.cell_texts import moment_cell, number_cell
from pfsoas.draft.changes.order_decisions import with_deadlines_written
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.language import message
from pfsoas.model.case import Case
from pfsoas.model.plan import Plan


def with_promises(draft: Draft, case: Case, plan: Plan) -> Draft:
    """Each accepted order is promised for the time from which the plan pays its penalty, so that it earns the same."""
    accepted = (case.orders[index] for index in plan.sequence)
    promises = {
        order.name: moment_cell(case.clock, order.promise(plan.slide)) for order in accepted if order.promised is None
    }
    return draft.with_table("orders", draft.table("orders").with_cells("order", "promised", promises))


def with_defaults_fixed(draft: Draft, case: Case) -> Draft:
    """Default dates and penalties are worked out from the start and the work that remains, so they would drift."""
    gaps = gaps_in(draft)
    if "deadline" in gaps:
        note = message(
            "deadlines_fixed", "No deadlines were given. The plan's default ones are now written in the orders."
        )
        draft = with_deadlines_written(draft, case).noting(note)
    orders = draft.table("orders")
    if "due" in gaps:  # Without this column, a reader would take the promises for the due times.
        orders = orders.with_column("due", orders.column("deadline"))
    unpriced = {name.strip() for name, rate in orders.cells("order", "penalty_per_hour") if not rate.strip()}
    defaults = {
        order.name: number_cell(order.penalty_per_hour)
        for order in case.orders
        if order.name in unpriced and order.penalty_per_hour is not None and order.deadline > order.due
    }
    if defaults:
        note = message(
            "penalties_fixed", "No revenues were given. The plan's default penalty is now written in the orders."
        )
        draft = draft.noting(note)
    return draft.with_table("orders", orders.with_cells("order", "penalty_per_hour", defaults))
