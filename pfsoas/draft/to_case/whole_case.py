"""From a draft to a case: every cell parsed, every fault reported, every default noted."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from pfsoas.draft import cell_parsers
from pfsoas.draft.size_checks import check_draft
from pfsoas.draft.tables import ORDER_FIELDS, SETTINGS, Draft, Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of, unique_name
from pfsoas.draft.to_case.default_deadlines import with_deadlines
from pfsoas.draft.to_case.defaults import gaps_in, with_penalties, with_stand_ins
from pfsoas.draft.to_case.plant_tables import (
    build_changeovers,
    build_downtime,
    build_machines,
    build_shifts,
    plant_notes,
)
from pfsoas.draft.to_case.tariff_table import build_tariff
from pfsoas.errors import Fault, name_some
from pfsoas.model.case import LONGEST_HORIZON, Case, Machine, Order
from pfsoas.model.clock import DAY, MINUTES_A_DAY, Clock
from pfsoas.model.tariff import Pattern


def build_case(draft: Draft) -> Case:
    """Raises InputError with all the faults found."""
    return build_with_defaults(draft)[0]


def build_with_defaults(draft: Draft) -> tuple[Case, dict[str, str]]:
    """The case, and those of its notes that tell of defaults: on required, dates, pausing, penalty, power or tariff."""
    check_draft(draft)
    gaps = gaps_in(draft)
    draft, defaults = with_stand_ins(draft, gaps)
    findings = Findings(notes=list(draft.notes))
    settings = Row(dict(draft.settings), draft.settings_source, None, findings)
    clock = build_clock(settings)
    clock_is_sound = settings.sound
    for name in sorted(draft.settings.keys() - set(SETTINGS)):
        settings.fault(name, "This setting is not known.", f"Remove it, or rename it to one of: {', '.join(SETTINGS)}.")
    machines = build_machines(draft.table("machines"), findings)
    orders = _orders(draft.table("orders"), machines, clock, gaps, findings) if machines else ()
    case = Case(
        clock,
        orders,
        machines,
        Pattern(()),
        currency=settings.text("currency") or settings.text("price_currency"),
        max_slide=min(settings.get("max_slide_hours", cell_parsers.duration, 0), LONGEST_HORIZON),
        slide_cost_per_hour=settings.get("slide_cost_per_hour", cell_parsers.amount, 0.0),
        shifts=build_shifts(draft.table("shifts"), machines, findings),
        downtime=build_downtime(draft.table("downtime"), machines, clock, findings),
        changeovers=build_changeovers(draft.table("changeovers"), machines, orders, findings),
    )
    plant = draft.table("machines")
    unsaid = {name for name, flag in zip(plant.column("machine"), plant.column("can_pause"), strict=True) if not flag}
    if "deadline" in gaps and orders and not findings.faults:
        case, assumed = with_deadlines(case, gaps, unsaid)
        defaults |= assumed
    elif "due" in gaps:
        defaults["dates"] = "No due times are given, so each order is due at its deadline."
    if clock_is_sound:
        wall = case.wall if orders else clock.wall_minutes(MINUTES_A_DAY)
        case = replace(case, tariff=build_tariff(draft.table("tariff"), settings, clock, wall))
    findings.raise_faults()
    if "revenue" in gaps:
        case, assumed = with_penalties(case)
        defaults |= assumed
    findings.notes += _penalty_notes(case.orders) + _order_notes(case.orders) + plant_notes(case, unsaid)
    if not any(map(str.strip, draft.table("orders").column("release"))):
        findings.notes.append("No release times are given, so work on any order may begin when the plan starts.")
    if case.max_slide and not settings.text("slide_cost_per_hour"):
        findings.notes.append("No cost is given for a later promise, so sliding within the due-date window is free.")
    return replace(case, assumptions=(*defaults.values(), *findings.notes)), defaults


def build_clock(settings: Row) -> Clock:
    zone = settings.need("timezone", cell_parsers.zone, ZoneInfo("UTC"))
    origin = settings.need("start", lambda text: cell_parsers.moment(text, zone), datetime(2000, 1, 1, tzinfo=UTC))
    if origin.second or origin.microsecond:
        settings.fault("start", "The plan must start on a whole minute.", "Leave out the seconds.")
    if settings.sound and cell_parsers.is_repeated_hour(settings.text("start"), zone):
        settings.findings.notes.append("The start time happens twice as the clocks go back. The first is taken.")
    return Clock(origin.replace(second=0, microsecond=0), zone)


def _orders(
    table: Table, machines: Sequence[Machine], clock: Clock, gaps: Collection[str], findings: Findings
) -> tuple[Order, ...]:
    route = [machine.name for machine in machines if machine.name]
    rows = list(rows_of(table, ("order", *route), (*ORDER_FIELDS, *route), findings))
    if table.is_empty:
        findings.faults.append(Fault("There are no orders.", "Add a row for each order.", table.source))
    seen: dict[str, int | None] = {}
    orders = tuple(_order(row, unique_name(row, "order", seen), route, clock, gaps) for row in rows)
    if any(cell_parsers.is_bare_date(row.text(column)) for row in rows for column in ("due", "deadline")):
        findings.notes.append("A due date or deadline without a time is taken as the end of that day.")
    return orders


def _order(row: Row, name: str, route: Sequence[str], clock: Clock, gaps: Collection[str]) -> Order:
    """Where one of due time and deadline is missing, the other stands in for it."""
    revenue = 0.0 if "revenue" in gaps else row.need("revenue", cell_parsers.amount, 0.0)
    release = max(0, row.time("release", clock)) if row.text("release") else 0
    dates = [row.time(column, clock, end_of_day=True) for column in ("due", "deadline") if column not in gaps] or [0]
    order = Order(
        name,
        revenue=revenue,
        release=release,
        due=dates[0],
        deadline=dates[-1],
        penalty_per_hour=row.get("penalty_per_hour", cell_parsers.amount, None),
        energy_factor=row.get("energy_factor", cell_parsers.amount, 1.0),
        family=row.text("family"),
        required=row.get("required", cell_parsers.flag, False) or "revenue" in gaps,
        durations=tuple(row.get(machine, cell_parsers.duration, 0) for machine in route),
    )
    if row.sound and order.deadline < order.due:
        row.fault("deadline", "The deadline lies before the due time.", "Make it the due time or later.")
    if row.sound and route and not any(order.durations):
        row.fault(route[0], "This order has no time on any machine.", "Give its hours, or delete the row.")
    return order


def _penalty_notes(orders: Sequence[Order]) -> list[str]:
    lacking = [order for order in orders if order.penalty_per_hour is None]
    may_be_late = [order for order in lacking if order.deadline > order.due]
    if not may_be_late:
        return []
    note = (
        f"The penalty per hour is missing for {_named(lacking, orders)}: a late order is taken to lose its revenue "
        "evenly between its due time and its deadline."
    )
    if len(may_be_late) < len(lacking):
        note += f" That only affects {_named(may_be_late, orders)}, as the rest are due at their deadline."
    return [note]


def _order_notes(orders: Sequence[Order]) -> list[str]:
    days = LONGEST_HORIZON // DAY
    groups = {
        "Already due when the plan starts: {}.": [o for o in orders if o.due <= 0],
        f"The deadline of {{}} lies more than {days} days ahead. Work is planned within the first {days} days.": [
            o for o in orders if o.deadline > LONGEST_HORIZON
        ],
    }
    return [text.format(_named(group, orders)) for text, group in groups.items() if group]


def _named(group: Sequence[Order], orders: Sequence[Order]) -> str:
    return "every order" if len(group) == len(orders) > 1 else name_some(order.name for order in group)
