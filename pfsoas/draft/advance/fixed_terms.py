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
    """An order that is complete by its due time is promised for that, and any other for its due time plus the slide.

    The promise is not moved on to a still later completion, since that would waive the penalty which the plan pays.
    """
    promises = {}
    for index, completion in zip(plan.sequence.tolist(), plan.completions.tolist(), strict=True):
        if (order := case.orders[index]).promised is None:
            promised = order.due if completion <= order.due else order.promise(plan.slide)
            promises[order.name] = moment_cell(case.clock, promised)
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
