"""A confirmed plan: its dates are promises, and the shop floor knows it. It is kept among the scenarios."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from pfsoas.draft.changes.text_edits import same_but_for_texts
from pfsoas.draft.morning.confirmation import promised_draft
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.language import Text, message
from pfsoas.model.result import Phase, Result
from pfsoas.report.plan import dates_to_confirm
from pfsoas.scenarios.autosaves import Snapshot
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.scenarios.store import Store

CONFIRMED_GONE = message(
    "confirmed_gone",
    "The confirmed plan is no longer among the scenarios. Its promises still hold. To re-plan from it, restore it on "
    "the Scenarios page and open it.",
)


@dataclass(frozen=True, eq=False)
class Confirmed:
    """`planned` is the plan as it was made. `at` is when it was confirmed, and identifies its scenario."""

    planned: Planned
    at: datetime

    @classmethod
    def of(cls, scenario: Scenario) -> Confirmed | None:
        return cls(scenario.planned, scenario.confirmed_at) if scenario.planned and scenario.confirmed_at else None

    @cached_property
    def draft(self) -> Draft:
        """The plan's inputs, with its promises and with the plan itself as the known plan."""
        result = self.planned.result
        dates = {each.name: each.to_confirm for each in dates_to_confirm.of_accepted(result.case, result.plan)}
        return promised_draft(self.planned.draft, result, dates)

    @cached_property
    def result(self) -> Result:
        """The same plan, priced for `draft`: it needs no slide, no move, and no penalty for the dates now promised."""
        made, case = self.planned.result, build_case(self.draft)
        phase = Phase.checked(made.phases[-1].name, case, replace(made.plan, slide=0))
        return replace(made, case=case, phases=(phase,), usual=phase, at_once=phase, upper_bound=None)

    def is_plan(self, planned: Planned | None) -> bool:
        """Whether it is this plan, perhaps read from another file."""
        if planned is None or planned is self.planned:
            return planned is not None
        mine, other = self.planned.result, planned.result
        return mine.solve_seconds == other.solve_seconds and same_but_for_texts(planned.draft, self.planned.draft)


def entries(store: Store) -> list[Entry]:
    """The confirmed plans among the scenarios, the latest first."""
    stamped = ((entry.summary.confirmed_at, -entry.id, entry) for entry in store.entries())
    return [entry for *_, entry in sorted((each for each in stamped if each[0]), reverse=True)]


def reopened(work: Snapshot) -> tuple[Confirmed | None, Confirmed | None, tuple[Text, ...]]:
    """The work's confirmed plan and the one before it, from the scenarios; and warnings if the first is not there."""
    try:
        confirmed, earlier = (_load(Store(), at) if at else None for at in (work.confirmed_at, work.earlier_at))
    except InputError as error:
        fault = str(error.faults[0])
        return None, None, (message("confirmed_unread", "The confirmed plan could not be read. {fault}", fault=fault),)
    return confirmed, earlier, (CONFIRMED_GONE,) if work.confirmed_at and not confirmed else ()


def _load(store: Store, at: datetime) -> Confirmed | None:
    entry = next((entry for entry in entries(store) if entry.summary.confirmed_at == at), None)
    return Confirmed.of(store.load(entry.id)) if entry else None
