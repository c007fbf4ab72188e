"""A planner's decisions on a plan, written into the draft: an order is required, or a quoted one is added."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft import cell_parsers
from pfsoas.draft.cell_texts import hours_cell, moment_cell, number_cell
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.draft.to_case.order_hours import hours_by_column
from pfsoas.language import Message, message, phrase
from pfsoas.model.case import Case, Order
from pfsoas.model.clock import Clock


def with_required(draft: Draft, order: str) -> Draft:
    return draft.with_table("orders", draft.table("orders").with_cells("order", "required", {order: "yes"}))


def with_order(draft: Draft, case: Case, order: Order) -> Draft:
    """Add an order that is required and due at its deadline. `case` is the draft's; its orders keep their terms."""
    draft = _with_defaults_written(draft, case, order.name)
    table = draft.table("orders")
    texts = {
        "order": order.name,
        "revenue": number_cell(order.revenue),
        "cost": number_cell(order.cost) if order.cost else "",
        "release": _time(table, "release", case.clock, order.release) if order.release else "",
        "due": _time(table, "due", case.clock, order.deadline) if "due" not in gaps_in(draft) else "",
        "deadline": _time(table, "deadline", case.clock, order.deadline),
        "energy_factor": number_cell(order.energy_factor) if order.energy_factor != 1 else "",
        "family": order.family,
        "required": "yes",
    }
    stages = {stage.name for stage in case.stages}
    for name, hours in hours_by_column(case, order.durations).items():
        texts[name] = number_cell(hours) if hours else "" if name in stages else "no"
    for column in filter(texts.get, texts):
        table = table.with_column(column, table.column(column))
    row = tuple(texts.get(column, "") for column in table.columns)
    return draft.with_table("orders", replace(table, rows=(*table.rows, row), row_numbers=()))


def written_defaults(draft: Draft) -> list[Message]:
    """What `with_order` has to write into the other orders' rows."""
    gaps = gaps_in(draft)
    said = {
        "revenue": phrase("a revenue of 0, the mark 'required' and any default penalty"),
        "deadline": phrase("the default deadline"),
    }
    return [text for gap, text in said.items() if gap in gaps]


def _with_defaults_written(draft: Draft, case: Case, added: str) -> Draft:
    """Defaults apply only to empty columns. The new order's row would fill those, so write the defaults out."""
    if not (written := written_defaults(draft)):
        return draft
    gaps = gaps_in(draft)
    if "revenue" in gaps:
        rates = {order.name: order.penalty_per_hour for order in case.orders}
        columns = {
            "revenue": dict.fromkeys((*rates, *case.finished), "0"),
            "required": {order.name: "yes" for order in case.orders},
            "penalty_per_hour": {name: number_cell(rate) for name, rate in rates.items() if rate is not None},
        }
        table = draft.table("orders")
        for column, texts in columns.items():
            table = table.with_cells("order", column, texts)
        draft = draft.with_table("orders", table)
        draft = draft.with_settings(currency=case.currency) if case.currency else draft
    if "deadline" in gaps:
        draft = with_deadlines_written(draft, case)
    notes = (
        message("defaults_written", "Adding {order} gave the other orders {what}.", order=added, what=what)
        for what in written
    )
    return draft.noting(*notes)


def with_deadlines_written(draft: Draft, case: Case) -> Draft:
    """Write the case's default deadlines, and the pausing that they assume, into the draft."""
    if pausing := {machine.name: "yes" for machine in case.machines if machine.can_pause}:
        route = Table.of(["machine"], ([machine.name] for machine in case.machines))
        machines = route if "machines" in gaps_in(draft) else draft.table("machines")
        draft = draft.with_table("machines", machines.with_cells("machine", "can_pause", pausing))
    table = draft.table("orders")
    # A finished order has no deadline in the case, but its row needs one once the column is filled.
    dues = {name.strip(): due for name, due in table.cells("order", "due")}
    deadlines = {name: dues[name] or _time(table, "due", case.clock, 0) for name in case.finished}
    deadlines |= {order.name: _time(table, "due", case.clock, order.deadline) for order in case.orders}
    return draft.with_table("orders", table.with_cells("order", "deadline", deadlines))


def _time(table: Table, column: str, clock: Clock, seconds: int) -> str:
    """In hours or as a date, as the column (or else the deadlines) has it, so that all follow a new start alike."""
    given = [text.strip() for name in (column, "deadline") for text in table.column(name) if text.strip()]
    if given and cell_parsers.NUMBER.fullmatch(given[0]):
        return hours_cell(seconds)
    return moment_cell(clock, seconds)
