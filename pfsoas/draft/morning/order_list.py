"""Changes to the orders of a running line, which keep its progress, promises and pins."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft import route
from pfsoas.draft.advance.later_start import with_later_start
from pfsoas.draft.cell_parsers import NUMBER, BadCell
from pfsoas.draft.cell_texts import moment_cell, number_cell
from pfsoas.draft.changes import edits
from pfsoas.draft.columns import MACHINE_STATE, ORDER_TEXTS, RUNNING_TABLES
from pfsoas.draft.morning import frozen
from pfsoas.draft.morning.rows import rows_in, with_cells, without_rows
from pfsoas.draft.tables import ORDER_FIELDS, Draft
from pfsoas.draft.to_case import build_case
from pfsoas.draft.to_case.checked_rows import Findings, Row
from pfsoas.draft.to_case.order_hours import hours_by_column
from pfsoas.draft.to_case.whole_case import build_clock
from pfsoas.errors import InputError
from pfsoas.language import message, name_some
from pfsoas.model.case import Case, Order
from pfsoas.model.clock import DAY

DATES = ("due", "deadline")
SPARE_TIME = 7 * DAY


class Match(NamedTuple):
    """A new list beside the old one, by name. Of the orders that it lacks, some are `kept` and the rest `dropped`."""

    matched: list[str]
    new: list[str]
    kept: list[str]
    dropped: list[str]


def is_running(draft: Draft) -> bool:
    return draft.table("orders").has("promised") or not all(draft.table(name).is_empty for name in RUNNING_TABLES)


def names_in(draft: Draft) -> list[str]:
    return [name.strip() for name in draft.table("orders").column("order") if name.strip()]


def goes_on_with(draft: Draft, upload: Draft, must_share_orders: bool, closed: Collection[str] = ()) -> bool:
    """Whether an upload has new orders for this running line, and is not another case."""
    if not is_running(draft) or "orders" not in upload.tables:
        return False
    if "machines" in upload.tables and (is_running(upload) or route.stage_of(upload) != route.stage_of(draft)):
        return False
    theirs, ours = (set(each.table("orders").columns) - set(ORDER_FIELDS) for each in (upload, draft))
    shares_orders = not {*names_in(upload), *closed}.isdisjoint(names_in(draft))
    return (shares_orders and not theirs) or (bool(theirs & ours) and (shares_orders or not must_share_orders))


def with_line_kept(
    draft: Draft, before: Draft, given: Collection[str], closed: Mapping[str, str] | None = None
) -> tuple[Draft, Match]:
    """`draft` is `before` with new orders, and perhaps the other tables that are `given`.

    An order keeps its promise, and its cells in the columns that the new list lacks. One that the list lacks stays if
    it is promised, begun or pinned, unless it is finished. `closed` has those that the list marks as 'cancelled', which
    go, or as 'finished', which is for the progress to confirm.
    """
    given_orders = draft.table("orders")
    for name in (name for name in RUNNING_TABLES if name not in given):
        draft = draft.with_table(name, before.table(name))
    if (cost := before.settings.get("cost_per_move")) and not draft.settings.get("cost_per_move"):
        draft = draft.with_settings(cost_per_move=cost)
    if draft.settings.get("start") != before.settings.get("start"):
        draft = _at_start_of(before, draft)
    for column in MACHINE_STATE:
        cells = {name: cell for name, cell in before.table("machines").cells("machine", column) if cell}
        draft = with_cells(draft, "machines", "machine", column, cells)
    draft = draft.noting(*(note for note in frozen.notes_in(before) if note not in draft.notes))
    old, listed = {row.get("order", ""): row for row in rows_in(before.table("orders"))}, dict.fromkeys(names_in(draft))
    bound = {name for name, row in old.items() if "promised" in row} | {pin["order"] for pin in frozen.own_pins(before)}
    bound = bound.union(map(str.strip, before.table("progress").column("order"))) - _finished(before)
    closed = closed or {}
    bound -= {name for name, state in closed.items() if state == "cancelled"}
    missing = [name for name in old if name and name not in listed]
    match = Match(
        [name for name in listed if name in old],
        [name for name in listed if name not in old],
        [name for name in missing if name in bound],
        [name for name in missing if name not in bound],
    )
    if unconfirmed := [name for name in match.kept if name in closed]:
        note = message(
            "doubtful_finished",
            "The list marks these as finished, but they stay until the progress says so too: {names}.",
            names=name_some(unconfirmed),
        )
        draft = draft.noting(note)
    table, hours = draft.table("orders"), route.hour_columns(draft)
    lacking = [
        name for name in before.table("orders").columns if before.table("orders").has(name) and not table.has(name)
    ]
    # A list with hours says which machines its orders skip.
    carried = [name for name in lacking if name not in hours or not any(map(table.has, hours))]
    for column in carried:
        draft = with_cells(draft, "orders", "order", column, {name: row.get(column, "") for name, row in old.items()})
    own = {name.strip() for name, promise in table.cells("order", "promised") if promise.strip()}
    promises = {name: row["promised"] for name, row in old.items() if "promised" in row and name not in own}
    draft = with_cells(draft, "orders", "order", "promised", promises)
    table = draft.table("orders")
    columns = dict.fromkeys(column for name in match.kept for column in old[name])
    longer = edits.with_rows(table, [{column: old[name].get(column, "") for column in columns} for name in match.kept])
    numbers = [*map(table.row_number, range(len(table.rows)))]
    numbers += range(max(numbers, default=1) + 1, max(numbers, default=1) + 1 + len(match.kept))
    draft = without_orders(draft.with_table("orders", replace(longer, row_numbers=tuple(numbers))), match.dropped)
    if any(NUMBER.fullmatch(cell.strip()) for name in (*DATES, "release") for cell in given_orders.column(name)):
        start = draft.settings.get("start", "")
        draft = draft.noting(message("list_in_hours", "The list's times in hours count from {start}.", start=start))
    return _with_default_dates(draft, match.new, [name for name in DATES if name in carried]), match


def without_orders(draft: Draft, names: Collection[str]) -> Draft:
    """Their progress and their rows of the known plan go too."""
    for table in ("orders", *RUNNING_TABLES):
        draft = without_rows(draft, table, [name.strip() in names for name in draft.table(table).column("order")])
    return draft


def with_new_order(draft: Draft, case: Case, order: Order) -> Draft:
    """`case` is the draft's. A column that is empty for all other orders stays so, and keeps its default."""
    table, stages = draft.table("orders"), {stage.name for stage in case.stages}
    terms = {"revenue": number_cell(order.revenue)} | {
        name: moment_cell(case.clock, getattr(order, name)) for name in DATES
    }
    cells = {"order": order.name} | {name: cell for name, cell in terms.items() if table.has(name)}
    cells |= {
        "promised": "" if order.promised is None else moment_cell(case.clock, order.promised),
        "family": order.family,
        "cost": number_cell(order.cost) if order.cost else "",
        "energy_factor": number_cell(order.energy_factor) if order.energy_factor != 1 else "",
    }
    cells |= {name: getattr(order, name) for name in ORDER_TEXTS}
    for name, hours in hours_by_column(case, order.durations).items():
        cells[name] = number_cell(hours) if hours else "" if name in stages else "no"
    return draft.with_table("orders", edits.with_rows(table, [{name: cell for name, cell in cells.items() if cell}]))


def _at_start_of(before: Draft, draft: Draft) -> Draft:
    """Progress holds for one start only. So a workbook's own start merely says what its times in hours mean."""
    settings = Row(dict(draft.settings), draft.settings_source, None, Findings())
    clock = build_clock(settings)
    with suppress(BadCell):  # The page lists the fault.
        running = {name: draft.table(name) for name in RUNNING_TABLES}
        dated = with_later_start(draft, clock, 0) if settings.sound else draft
        draft = replace(dated, tables={**dated.tables, **running})
    note = message("start_kept", "The uploaded start is not used, as the line is running. Move it on the Re-plan page.")
    return draft.with_settings(start=before.settings.get("start", "")).noting(note)


def _finished(draft: Draft) -> set[str]:
    try:
        return set(build_case(draft).finished)
    except InputError:
        return set()


def _with_default_dates(draft: Draft, new: Collection[str], columns: Collection[str]) -> Draft:
    """Defaults apply only to empty columns, and the old orders fill these. So write the new orders' defaults in."""
    table = draft.table("orders")
    for column in columns:
        table = table.with_column(column, [""] * len(table.rows))
    if not (new and columns):
        return draft
    with suppress(InputError):  # The page lists the faults, and these empty cells among them.
        case = build_case(draft.with_table("orders", table))
        for column in columns:
            # The default knows nothing of today's delays, and a required order that misses it would leave no plan.
            spare = SPARE_TIME * (column == "deadline")
            orders = (order for order in case.orders if order.name in new)
            dates = {o.name: moment_cell(case.clock, getattr(o, column) + spare * o.required) for o in orders}
            draft = with_cells(draft, "orders", "order", column, dates)
        note = message(
            "new_orders_dated",
            "The list lacks due times or deadlines, so default ones are written in for: {names}.",
            names=name_some(new),
        )
        draft = draft.noting(note)
    return draft
