"""From a draft to a case: every cell parsed, every fault reported, every default noted."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from pfsoas.draft import cell_parsers
from pfsoas.draft.column_kinds import ANY_CLOCK
from pfsoas.draft.columns import ORDERS
from pfsoas.draft.common_sense import doubts_about
from pfsoas.draft.size_checks import check_draft
from pfsoas.draft.tables import SETTINGS, Draft, Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rename_to_one_of, rows_of, unique_name
from pfsoas.draft.to_case.default_deadlines import with_deadlines
from pfsoas.draft.to_case.defaults import gaps_in, with_penalties, with_stand_ins
from pfsoas.draft.to_case.order_hours import durations_in, needed_columns
from pfsoas.draft.to_case.order_notes import date_notes, penalty_notes, running_notes
from pfsoas.draft.to_case.plant_tables import (
    build_changeovers,
    build_downtime,
    build_machines,
    build_shifts,
    plant_notes,
    stage_notes,
    with_families_spelled,
)
from pfsoas.draft.to_case.reach import with_reach
from pfsoas.draft.to_case.running_tables import with_running_line
from pfsoas.draft.to_case.site_tables import demand_minutes, notes_on_site, with_site
from pfsoas.draft.to_case.tariff_table import build_tariff
from pfsoas.errors import Fault
from pfsoas.language import Message, message, phrase, warnings_and_rest
from pfsoas.model.case import LONGEST_HORIZON, Case, Machine, Order
from pfsoas.model.clock import MINUTES_A_DAY, Clock
from pfsoas.model.tariff import Pattern


def build_case(draft: Draft) -> Case:
    """Raises InputError with all the faults found."""
    return build_with_defaults(draft)[0]


def build_with_defaults(draft: Draft) -> tuple[Case, dict[str, Message]]:
    """The case, and its notes about defaults. Their keys are required, dates, pausing, penalty, power and tariff."""
    check_draft(draft)
    gaps = gaps_in(draft)
    draft, defaults = with_stand_ins(draft, gaps)
    findings = Findings(notes=list(draft.notes))
    settings = Row(dict(draft.settings), draft.settings_source, None, findings)
    clock = build_clock(settings)
    clock_is_sound = settings.sound
    for name in sorted(draft.settings.keys() - set(SETTINGS)):
        settings.fault(name, message("unknown_setting", "This setting is not known."), rename_to_one_of(SETTINGS))
    machines = build_machines(draft.table("machines"), clock, findings)
    orders = _orders(draft.table("orders"), machines, clock, gaps, findings) if machines else ()
    machines = with_families_spelled(machines, orders)
    apart = ("start", "timezone", "surcharge_per_kwh", "demand_minutes", "confirmed_defaults")
    given = settings.fields_for(Case, clock, skip=apart)
    given["demand_minutes"] = demand_minutes(settings)
    given["currency"] = given["currency"] or settings.text("price_currency")
    given["max_slide"] = min(given["max_slide"], LONGEST_HORIZON)
    case = Case(
        clock,
        orders,
        machines,
        Pattern(()),
        **given,
        shifts=build_shifts(draft.table("shifts"), machines, findings),
        downtime=build_downtime(draft.table("downtime"), machines, clock, findings),
        changeovers=build_changeovers(draft.table("changeovers"), machines, orders, findings),
    )
    plant = draft.table("machines")
    unsaid = {name for name, flag in zip(plant.column("machine"), plant.column("can_pause"), strict=True) if not flag}
    if clock_is_sound:
        case = with_site(case, draft, findings)
    if clock_is_sound and orders:
        case = with_running_line(case, draft, findings)
    if "deadline" in gaps and orders and not findings.faults:
        case, assumed = with_deadlines(case, gaps, unsaid)
        defaults |= assumed
    elif "due" in gaps:
        defaults["dates"] = message("default_due", "No due times are given, so each order is due at its deadline.")
    if orders and not findings.faults:
        case = with_reach(case)
    if clock_is_sound:
        wall = case.wall if orders else clock.wall_minutes(MINUTES_A_DAY)
        case = replace(case, tariff=build_tariff(draft.table("tariff"), settings, clock, wall))
    findings.raise_faults()
    if "revenue" in gaps:
        case, assumed = with_penalties(case)
        defaults |= assumed
    findings.notes += [*penalty_notes(case.orders), *date_notes(case.orders), *running_notes(case, draft)]
    findings.notes += plant_notes(case, unsaid) + stage_notes(replace(case, orders=orders)) + notes_on_site(case, draft)
    if not draft.table("orders").has("release"):
        findings.notes.append(
            message("no_releases", "No release times are given, so work on any order may begin when the plan starts.")
        )
    if case.max_slide and not settings.text("slide_cost_per_hour"):
        findings.notes.append(message("free_slide", "No cost is given for the slide, so promising later is free."))
    warnings, notes = warnings_and_rest(dict.fromkeys([*doubts_about(draft.table("orders")), *findings.notes]))
    return replace(case, assumptions=(*warnings, *defaults.values(), *notes)), defaults


def build_clock(settings: Row) -> Clock:
    zone = settings.value("timezone")
    origin = settings.value("start", replace(ANY_CLOCK, zone=zone))
    if origin.second or origin.microsecond:
        problem = message("start_has_seconds", "The plan must start on a whole minute.")
        settings.fault("start", problem, phrase("Leave out the seconds."))
    if settings.sound and cell_parsers.is_repeated_hour(settings.text("start"), zone):
        note = message("repeated_start", "The start time happens twice as the clocks go back. The first is taken.")
        settings.findings.notes.append(note)
    return Clock(origin.replace(second=0, microsecond=0), zone)


def _orders(
    table: Table, machines: Sequence[Machine], clock: Clock, gaps: Collection[str], findings: Findings
) -> tuple[Order, ...]:
    route = [machine for machine in machines if machine.name]
    optional = [name for machine in route for name in (machine.stage_name, machine.name)]
    rows = list(rows_of(table, ORDERS, findings, ("order", *needed_columns(route, table.columns)), optional))
    if table.is_empty:
        problem = message("no_orders", "There are no orders.")
        findings.faults.append(Fault(problem, phrase("Add a row for each order."), table.source))
    seen: dict[str, int | None] = {}
    remedy = phrase("Give each order its own name.")
    orders = tuple(_order(row, unique_name(row, "order", seen, remedy), route, clock, gaps) for row in rows)
    if any(cell_parsers.is_bare_date(row.text(column)) for row in rows for column in ("due", "deadline")):
        findings.notes.append(
            message("date_is_end", "A due date or deadline without a time is taken as the end of that day.")
        )
    if any(cell_parsers.is_bare_date(row.text("promised")) for row in rows):
        findings.notes.append(message("promise_is_end", "A promise without a time is taken as the end of that day."))
    return orders


def _order(row: Row, name: str, route: Sequence[Machine], clock: Clock, gaps: Collection[str]) -> Order:
    """Where one of due time and deadline is missing, the other stands in for it."""
    given = row.fields_for(Order, clock, skip=("order", *gaps))
    given["release"] = max(0, given["release"])
    given.setdefault("due", given.get("deadline", 0))
    given.setdefault("deadline", given["due"])
    if "revenue" in gaps:
        given |= {"revenue": 0.0, "required": True}
    order = Order(name, durations=durations_in(row, route), **given)
    if row.sound and order.deadline < order.due:
        problem = message("deadline_before_due", "The deadline lies before the due time.")
        row.fault("deadline", problem, phrase("Make it the due time or later."))
    if row.sound and route and not any(order.durations):
        problem = message("no_work", "This order has no time on any machine.")
        row.fault(route[0].stage_name, problem, phrase("Give its hours, or delete the row."))
    return order
