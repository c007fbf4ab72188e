"""Which orders fare otherwise in a scenario than in the base. They are matched by name."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from pfsoas.errors import name_some
from pfsoas.model.clock import HOUR
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.plan import records
from pfsoas.report.plan.records import Decision

KINDS = TAKEN, REJECTED, LATE, ON_TIME, LATER, EARLIER, NEW, GONE = (
    "Now accepted", "Now rejected", "Now late", "Now on time", "Promised later", "Promised earlier",
    "New in the list", "Not in the list",
)  # fmt: skip


class Change(NamedTuple):
    """`before` or `after` is None where a scenario does not have the order."""

    order: str
    before: Decision | None
    after: Decision | None

    @property
    def due(self) -> datetime | None:
        """The base's only if the other scenario lacks the order."""
        decision = self.after or self.before
        return decision.due if decision else None

    @property
    def moved_seconds(self) -> int | None:
        """How much later the date to confirm is, if both scenarios give one."""
        old, new = date_to_confirm(self.before), date_to_confirm(self.after)
        return round(new.timestamp() - old.timestamp()) if old and new else None

    @property
    def moved_hours(self) -> float | None:
        return None if self.moved_seconds is None else self.moved_seconds / HOUR

    @property
    def kinds(self) -> list[str]:
        old, new, moved = self.before, self.after, self.moved_seconds
        if old is None or new is None:
            return [GONE if new is None else NEW]
        if old.accepted != new.accepted:
            return [TAKEN if new.accepted else REJECTED]
        lateness = (
            [LATE if new.hours_after_due else ON_TIME] if bool(old.hours_after_due) != bool(new.hours_after_due) else []
        )
        return lateness + ([LATER if moved > 0 else EARLIER] if moved else [])


def changes(base: Compared, other: Compared) -> list[Change]:
    """The weightiest kinds first."""
    old, new = ({row.order: row for row in records.decisions(each.result)} for each in (base, other))
    found = (Change(name, old.get(name), new.get(name)) for name in {**old, **new})
    return sorted((change for change in found if change.kinds), key=lambda change: KINDS.index(change.kinds[0]))


def in_sentences(found: Sequence[Change]) -> list[str]:
    sentences = []
    for kind in KINDS:
        if own := [change for change in found if kind in change.kinds]:
            moves = {abs(change.moved_seconds or 0) for change in own}
            by = f" by {'up to ' * (len(moves) > 1)}{words.span(max(moves))}" if kind in (LATER, EARLIER) else ""
            sentences.append(f"{kind}{by} ({len(own):,}): {name_some((change.order for change in own), 3)}")
    return sentences


def fate(decision: Decision | None) -> str:
    if decision is None:
        return "not in the list"
    if not decision.accepted:
        return words.with_unit("rejected", decision.reason.replace("_", " "))
    return f"late by {words.span(round(decision.hours_after_due * HOUR))}" if decision.hours_after_due else "on time"


def date_to_confirm(decision: Decision | None) -> datetime | None:
    return decision.date_to_confirm if decision else None
