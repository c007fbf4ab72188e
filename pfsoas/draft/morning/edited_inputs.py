"""The inputs as the planner has edited them since confirming, but at the confirmed plan's start.

Re-planning moves the start and rewrites some tables. Taking that back first lets the planner re-plan as often as
needed, from any time, with every edit that was made in between.
"""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.advance.later_start import with_later_start
from pfsoas.draft.column_kinds import ANY_CLOCK
from pfsoas.draft.columns import CASE_SETTINGS, MACHINE_STATE
from pfsoas.draft.morning.entries import Applied
from pfsoas.draft.morning.rows import rows_in, with_changes, with_rows
from pfsoas.draft.route import stage_of
from pfsoas.draft.tables import Draft
from pfsoas.model.case import Case
from pfsoas.model.clock import Clock

# The tables that re-planning edits, with the columns that it changes in rows that stay.
REWRITTEN = {"machines": MACHINE_STATE, "downtime": (), "demand": ("paid_kw",)}


def applied(before: Draft, after: Draft) -> Applied:
    def part(draft: Draft) -> Draft:
        tables = {name: draft.table(name) for name in (*REWRITTEN, "progress")}
        return Draft(tables, {"start": draft.settings["start"]})

    return Applied(part(before), part(after))


def at_confirmed_start(draft: Draft, confirmed: Draft, then: Case, last: Applied | None) -> Draft:
    """`then` is the case of `confirmed`. `last` is what re-planning has done to `draft`, if anything."""
    if last:
        start = CASE_SETTINGS.columns["start"].parse(
            last.after.settings["start"], replace(ANY_CLOCK, zone=then.clock.zone)
        )
        draft = with_later_start(draft, Clock(start, then.clock.zone), 0)
        for name, state in REWRITTEN.items():
            draft = with_changes(draft, name, last.after, last.before, state)
    names, orders = present_names(then, draft), {name.strip() for name in draft.table("orders").column("order")}
    rows = rows_in((last.before if last else draft).table("progress"))
    rows = [row | {"machine": names.get(row.get("machine", ""), row.get("machine", ""))} for row in rows]
    gone = {order.name for order in then.orders}.union(then.finished) - orders
    draft = with_rows(draft, "progress", (row for row in rows if row.get("order") not in gone))
    return draft.with_settings(start=confirmed.settings["start"])


def present_names(then: Case, draft: Draft) -> dict[str, str]:
    """What each machine of the confirmed plan is called now. A new name in the same row is a renamed machine.

    One that was removed stands for the first of its stage, so that the work which it did stays done.
    """
    old, now = [machine.name for machine in then.machines], stage_of(draft)
    firsts = {stage: name for name, stage in reversed(now.items())}
    names = {m.name: m.name if m.name in now else firsts.get(m.stage_name, m.name) for m in then.machines}
    pairs = zip(old, now, strict=True) if len(old) == len(now) else ()
    return names | {was: name for was, name in pairs if was not in now and name not in old}
