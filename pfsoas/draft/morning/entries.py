"""What the planner enters on the Re-plan page. Cells are kept as typed, right or wrong."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from pfsoas.draft.morning.checklist import Key
from pfsoas.draft.tables import Draft

FROZEN_HOURS = 4.0


class Correction(NamedTuple):
    """How an operation differs from the plan. `status` is the name of a `Status`. An empty cell means as planned."""

    order: str
    stage: str
    status: str = ""
    machine: str = ""
    end: str = ""
    hours_left: str = ""

    @property
    def key(self) -> Key:
        return self.order, self.stage

    @property
    def is_empty(self) -> bool:
        return not any((self.status, self.machine, self.end, self.hours_left))


class Breakdown(NamedTuple):
    """The machine is down from the time of re-planning. If `machine` is empty, the whole plant is."""

    machine: str
    until: datetime


class Applied(NamedTuple):
    """The tables that re-planning rewrote, as they were before and after. With them it can be done again."""

    before: Draft
    after: Draft


@dataclass(frozen=True)
class Entries:
    """Without `at`, the time is now. Corrections go by order and stage, so they outlast a change of the time."""

    at: datetime | None = None
    frozen_hours: float = FROZEN_HOURS
    corrections: tuple[Correction, ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    applied: Applied | None = None

    @property
    def by_operation(self) -> Mapping[Key, Correction]:
        return {each.key: each for each in self.corrections}

    def correcting(self, *corrections: Correction) -> Entries:
        """Each replaces any earlier correction of its operation."""
        merged = {**self.by_operation, **{each.key: each for each in corrections}}
        return replace(self, corrections=tuple(each for each in merged.values() if not each.is_empty))
