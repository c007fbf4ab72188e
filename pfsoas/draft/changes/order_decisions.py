"""A planner's decisions on a plan, written into the draft: an order is required, or a quoted one is added."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from pfsoas.draft import cell_parsers
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.draft.to_case.order_hours import hours_by_column
from pfsoas.language import Message, message, phrase
from pfsoas.model.case import Case, Order
from pfsoas.model.clock import HOUR, Clock


def with_required(draft: Draft, order: str) -> Draft:
    return draft.with_table("orders", _filled(draft.table("orders"), "order", "required", {order: "yes"}))


def with_order(draft: Draft, case: Case, order: Order) -> Draft:
    """Add an order that is required and due at its deadline. `case` is the draft's; its orders keep their terms."""
    draft = _with_defaults_written(draft, case, order.name)
    table = draft.table("orders")
    texts = {
        "order": order.name,
        "revenue": _number(order.revenue),
        "cost": _number(order.cost) if order.cost else "",
        "release": _time(table, "release", case.clock, order.release) if order.release else "",
        "due": _time(table, "due", case.clock, order.deadline) if "due" not in gaps_in(draft) else "",
        "deadline": _time(table, "deadline", case.clock, order.deadline),
        "energy_factor": _number(order.energy_factor) if order.energy_factor != 1 else "",
        "family": order.family,
        "required": "yes",
    }
    stages = {stage.name for stage in case.stages}
    for name, hours in hours_by_column(case, order.durations).items():
        texts[name] = _number(hours) if hours else "" if name in stages else "no"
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
            "revenue": {order.name: "0" for order in case.orders},
            "required": {order.name: "yes" for order in case.orders},
            "penalty_per_hour": {name: _number(rate) for name, rate in rates.items() if rate is not None},
        }
        table = draft.table("orders")
        for column, texts in columns.items():
            table = _filled(table, "order", column, texts) if texts else table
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
        draft = draft.with_table("machines", _filled(machines, "machine", "can_pause", pausing))
    table = draft.table("orders")
    deadlines = {order.name: _time(table, "due", case.clock, order.deadline) for order in case.orders}
    return draft.with_table("orders", _filled(table, "order", "deadline", deadlines))


def _filled(table: Table, key: str, column: str, texts: Mapping[str, str]) -> Table:
    """`texts` are keyed by the cell in the column `key`."""
    pairs = zip(table.column(key), table.column(column), strict=True)
    return table.with_column(column, [texts.get(name.strip(), old) for name, old in pairs])


def _time(table: Table, column: str, clock: Clock, seconds: int) -> str:
    """In hours or as a date, as the column (or else the deadlines) has it, so that all follow a new start alike."""
    given = [text.strip() for name in (column, "deadline") for text in table.column(name) if text.strip()]
    if given and cell_parsers.NUMBER.fullmatch(given[0]):
        return _hours(seconds)
    moment = clock.local(seconds)
    precision = "seconds" if moment.second else "minutes"
    plain = moment.replace(tzinfo=None).isoformat(" ", precision)
    return moment.isoformat(" ", precision) if cell_parsers.is_repeated_hour(plain, clock.zone) else plain


def _hours(seconds: int) -> str:
    return _number(round(seconds / HOUR, 4))  # That is within a fifth of a second.


def _number(value: float) -> str:
    return f"{value:.15g}"
