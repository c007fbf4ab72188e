"""Which orders have another outcome in a scenario than in the base. They are matched by name."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from pfsoas.language import _, in_lower_case, name_some, phrase
from pfsoas.model.clock import HOUR
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.plan import reason_sentences, records
from pfsoas.report.plan.records import Decision

# The most important first.
MORE_OVERDUE, LESS_OVERDUE, TAKEN, REJECTED, LATE, ON_TIME, LATER, EARLIER, NEW, GONE, FINISHED, UNFINISHED = range(12)
LABELS = {
    MORE_OVERDUE: phrase("More overdue"),
    LESS_OVERDUE: phrase("Less overdue"),
    TAKEN: phrase("Now accepted"),
    REJECTED: phrase("Now rejected"),
    LATE: phrase("Now late"),
    ON_TIME: phrase("Now on time"),
    LATER: phrase("Promised later"),
    EARLIER: phrase("Promised earlier"),
    NEW: phrase("New in the list"),
    GONE: phrase("Not in the list"),
    FINISHED: phrase("Finished"),
    UNFINISHED: phrase("Not yet finished"),
}


class Change(NamedTuple):
    """`before` or `after` is None where a scenario does not have the order, or has it as finished."""

    order: str
    before: Decision | None
    after: Decision | None
    is_finished: bool = False  # in the scenario that has no decision on it

    @property
    def fates(self) -> list[str]:
        lacking = _("finished") if self.is_finished else _("not in the list")
        return [_fate(decision) if decision else lacking for decision in (self.before, self.after)]

    @property
    def due(self) -> datetime | None:
        """The due time in the other scenario, or in the base if only that has the order."""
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
    def kinds(self) -> list[int]:
        old, new, moved = self.before, self.after, self.moved_seconds
        if self.is_finished:
            return [FINISHED if new is None else UNFINISHED]
        if old is None or new is None:
            return [GONE if new is None else NEW]
        if old.accepted != new.accepted:
            return [TAKEN if new.accepted else REJECTED]
        lateness = [LATE if new.hours_late else ON_TIME] if bool(old.hours_late) != bool(new.hours_late) else []
        more = (new.overdue_hours or 0) - (old.overdue_hours or 0)
        overdue = [MORE_OVERDUE if more > 0 else LESS_OVERDUE] if more else []
        return overdue + lateness + ([LATER if moved > 0 else EARLIER] if moved else [])


def changes(base: Compared, other: Compared) -> list[Change]:
    """The most important kinds of change first."""
    old, new = ({row.order: row for row in records.decisions(each.result)} for each in (base, other))
    finished = {*base.case.finished, *other.case.finished}
    found = (Change(name, old.get(name), new.get(name), name in finished) for name in {**old, **new})
    return sorted((change for change in found if change.kinds), key=lambda change: change.kinds[0])


def in_sentences(found: Sequence[Change]) -> list[str]:
    said = []
    for kind, label in LABELS.items():
        if own := [change for change in found if kind in change.kinds]:
            what, names = str(label), name_some((change.order for change in own), 3)
            if kind in (LATER, EARLIER):
                moves = {abs(change.moved_seconds or 0) for change in own}
                time = words.span(max(moves))
                what = _(
                    "{moved} by {time}", moved=label, time=phrase("up to {time}", time=time) if len(moves) > 1 else time
                )
            said.append(_("{what} ({count:,}): {names}", what=what, count=len(own), names=names))
    return said


def _fate(decision: Decision) -> str:
    if not decision.accepted:
        return words.with_unit(_("rejected"), in_lower_case(reason_sentences.title(decision.reason) or ""))
    late = words.span(round(decision.hours_late * HOUR))
    fate = _("late by {time}", time=late) if decision.hours_late else _("on time")
    overdue = words.span(round((decision.overdue_hours or 0) * HOUR))
    return _("{fate}, {time} overdue", fate=fate, time=overdue) if decision.overdue_hours else fate


def date_to_confirm(decision: Decision | None) -> datetime | None:
    return decision.date_to_confirm if decision else None
