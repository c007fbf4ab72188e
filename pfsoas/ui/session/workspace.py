"""Everything that one browser tab has entered and computed. Widgets only mirror it, so it outlives page switches."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.draft.changes.text_edits import same_but_for_texts
from pfsoas.draft.morning import frozen
from pfsoas.draft.morning.entries import FROZEN_HOURS, Entries
from pfsoas.draft.tables import Draft
from pfsoas.language import Text
from pfsoas.model.result import Result
from pfsoas.scenarios.autosaves import Snapshot
from pfsoas.scenarios.list_entry import Entry
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.solver.options import DEFAULT_ITERATIONS, Options
from pfsoas.ui.session.background_run import BackgroundRun
from pfsoas.ui.session.checked_inputs import Checked
from pfsoas.ui.session.confirmed import Confirmed, reopened
from pfsoas.uploads.requests import PendingUpload
from pfsoas.uploads.stored_upload import Inputs, StoredUpload

UNDO_STEPS = 30
OF_THE_PLAN = ("run", "_planned")
OF_THE_LINE = ("confirmed", "earlier", "morning")
OF_THE_CASE = (*OF_THE_PLAN, *OF_THE_LINE, "options", "repeatable", "saved", "_saved_as", "warnings")


class Step(NamedTuple):
    """What Undo puts back: the inputs, the plan at that time, and the workspace's fields that went with them.

    `on_undo` takes back what the step did outside the workspace.
    """

    inputs: Inputs
    planned: Planned | None
    fields: Mapping[str, Any]
    on_undo: Callable[[], None] | None = None


@dataclass
class Workspace:
    """`run` is the latest run. `planned` is the latest plan. `options` are as they were entered.

    `kept` has the uploads behind the orders and the tariff, and `stuck` is an upload that has not been applied yet.
    `changes` counts the edits, and goes into the keys of widgets that must reset after one.
    `saved` is the scenario that the work was opened from or saved as, and `warnings` come from opening it.
    `confirmed` is the plan that the shop floor knows, `earlier` the one before it, and `morning` what has been
    entered on the Re-plan page since.
    `extras` holds whatever a page wants to keep through a refresh. It is not written to disk.
    """

    draft: Draft
    options: Options = field(default_factory=Options)
    repeatable: bool = False
    run: BackgroundRun | None = None
    kept: Mapping[str, StoredUpload] = field(default_factory=dict)
    stuck: PendingUpload | None = None
    history: list[Step] = field(default_factory=list)
    changes: int = 0
    saved: Entry | None = None
    warnings: tuple[Text, ...] = ()
    confirmed: Confirmed | None = None
    earlier: Confirmed | None = None
    morning: Entries = field(default_factory=Entries)
    extras: dict[str, Any] = field(default_factory=dict)
    _planned: Planned | None = None
    _saved_as: Scenario | None = None
    _checked: Checked | None = None
    _shown: tuple[Planned, Draft, Planned] | None = None  # a plan as made, the inputs, and the plan with their texts

    @property
    def inputs(self) -> Inputs:
        return Inputs(self.draft, self.kept)

    @property
    def checked(self) -> Checked:
        if self._checked is None or self._checked.draft is not self.draft or self._checked.kept is not self.kept:
            self._checked = Checked(self.inputs)
        return self._checked

    @property
    def is_empty(self) -> bool:
        return all(table.is_empty for table in self.draft.tables.values())

    @property
    def running(self) -> bool:
        return self.run is not None and not self.run.finished.is_set()

    @property
    def planned(self) -> Planned | None:
        """If only the orders' texts have been edited since, it has the new ones."""
        made, draft, last = (
            self.run.planned if self.run and self.run.planned else self._planned,
            self.draft,
            self._shown,
        )
        if made and not (last and last[0] is made and last[1] is draft):
            before = [made.draft, *([self.confirmed.draft] if self.confirmed and self.confirmed.is_plan(made) else [])]
            is_valid = any(same_but_for_texts(each, draft) for each in before)
            last = self._shown = made, draft, made.with_texts_of(draft) if is_valid else made
        return last[2] if made and last else None

    @property
    def is_confirmed(self) -> bool:
        """Whether the latest plan is the confirmed one."""
        return self.confirmed is not None and self.confirmed.is_plan(self.planned)

    @property
    def earlier_result(self) -> Result | None:
        """The confirmed plan that the latest plan replaces."""
        replaced = self.earlier if self.is_confirmed else self.confirmed
        return replaced.result if replaced else None

    def as_promised(self, result: Result) -> Result:
        """Confirming a plan writes its promises into the inputs. This gives the plan as it stands under them."""
        if self.confirmed and self.is_confirmed and self.planned and result is self.planned.result:
            return self.confirmed.result
        return result

    def is_current(self, result: Result) -> bool:
        """Whether the plan is for the present inputs."""
        return self.checked.case == self.as_promised(result).case

    @property
    def can_plan(self) -> bool:
        return self.checked.case is not None and not self.running

    @property
    def by_clock(self) -> bool:
        """Whether the next run searches until its time is up, instead of counting iterations."""
        return self.options.method == "best" and not self.repeatable

    @property
    def run_options(self) -> Options:
        """The options for the next run. A timed run of `best` ignores iterations entered for another method."""
        return replace(self.options, iterations=None) if self.by_clock else _counted(self.options)

    @property
    def is_saved(self) -> bool:
        then = self._saved_as
        if not self.saved or not then or then.planned is not self.planned:
            return False
        return then.draft == self.scenario("").draft and self._runs_as(then.options)

    def change(self, draft: Draft) -> None:
        self.replace_inputs(Inputs(edits.without_sources(draft, self.draft), self.kept))

    def replace_inputs(self, inputs: Inputs, *with_fields: str) -> None:
        if inputs != self.inputs or with_fields:
            step = Step(self.inputs, self.planned, {name: getattr(self, name) for name in with_fields})
            self.history = [*self.history, step][-UNDO_STEPS:]
            self.changes += 1
        self.draft, self.kept = inputs.draft, inputs.kept

    def adopt(self, draft: Draft, result: Result) -> None:
        """Sets a plan that did not come from a run, such as a quote's, with its inputs. One Undo reverts both."""
        self.replace_inputs(Inputs(draft, self.kept), *OF_THE_PLAN)
        self.run, self._planned = None, Planned(draft, self.run_options, result)

    def confirm(self, confirmed: Confirmed, on_undo: Callable[[], None]) -> None:
        self.replace_inputs(Inputs(confirmed.draft, self.kept), *OF_THE_PLAN, *OF_THE_LINE)
        self.history[-1] = self.history[-1]._replace(on_undo=on_undo)
        self.confirmed, self.earlier = confirmed, self.confirmed
        self.morning = Entries(frozen_hours=self.morning.frozen_hours)

    def also_on_undo(self, action: Callable[[], object]) -> None:
        """Adds to what Undo does for the latest step."""
        before = self.history[-1].on_undo

        def both() -> None:
            action()
            if before:
                before()

        self.history[-1] = self.history[-1]._replace(on_undo=both)

    def leave_line(self, inputs: Inputs) -> None:
        """Sets inputs that have nothing to do with the confirmed plan."""
        self.replace_inputs(inputs, *OF_THE_LINE)
        self.confirmed, self.earlier, self.morning = None, None, Entries()

    def open(self, draft: Draft) -> None:
        """Begins a sample or an empty case. The planner has seen no files of it, so messages name none."""
        self.resume(Snapshot(edits.without_sources(draft), self.options, self.repeatable))

    def open_scenario(self, entry: Entry, scenario: Scenario) -> None:
        repeatable = scenario.options.method == "best" and scenario.options.iterations is not None
        work = Snapshot(scenario.draft, scenario.options, repeatable, scenario.planned, saved=entry, is_saved=True)
        if not (confirmed := Confirmed.of(scenario)):
            self.resume(work, scenario.warnings)
            return
        # It is not noted as saved, since saving over it would destroy the record of what was promised.
        hours = frozen.last_hours(scenario.draft)
        morning = Entries(frozen_hours=FROZEN_HOURS if hours is None else hours)
        self.resume(
            replace(work, draft=confirmed.draft, saved=None, is_saved=False, morning=morning), scenario.warnings
        )
        self.confirmed = confirmed

    def resume(self, work: Snapshot, warnings: tuple[Text, ...] = ()) -> None:
        """Replaces all the work, which Undo reverts. A run is not stopped, as a copy of this tab may be showing it."""
        self.replace_inputs(Inputs(work.draft, work.kept), *OF_THE_CASE)
        self.run, self._planned = None, work.planned
        self.options, self.repeatable, self.stuck, self.warnings = work.options, work.repeatable, work.stuck, warnings
        self.note_saved(work.saved, self.scenario("") if work.is_saved else None)
        self.confirmed, self.earlier, trouble = reopened(work)
        self.morning, self.warnings = work.morning, warnings + trouble

    def undo(self) -> None:
        if self.history:
            inputs, planned, fields, on_undo = self.history.pop()
            latest = self.run if self.running else self.planned
            if planned and latest and planned.draft == inputs.draft != latest.draft:
                self.run, self._planned = None, planned
            self.draft, self.kept, self.stuck = inputs.draft, inputs.kept, None
            vars(self).update(fields)
            if on_undo:
                on_undo()

    def start_run(self, from_plan: bool = False) -> None:
        """With `from_plan`, `best` also continues the search from the current plan."""
        if self.checked.case and not self.running:
            # If every order is required, a fresh search may fail to fit them all, although a quoted plan already does.
            all_required = all(order.required for order in self.checked.case.orders)
            from_plan |= self.by_clock and all_required and not self.checked.case.known_sequence
            self._planned = self.planned
            start = self._planned.result if from_plan and self._planned else None
            self.run = BackgroundRun(self.checked.case, self.run_options, start, self.draft)

    def changed_since(self, run: BackgroundRun | Planned) -> list[str]:
        """What has changed since this run."""
        case = self.as_promised(run.result).case if run.result else run.case
        changes = {"inputs": self.checked.case != case, "run settings": not self._runs_as(run.options)}
        return [name for name, changed in changes.items() if changed]

    def scenario(self, name: str) -> Scenario:
        """What confirming wrote into the inputs is no edit, so it does not make the saved plan out of date."""
        if (
            self.confirmed
            and self.is_confirmed
            and same_but_for_texts(self.draft, self.confirmed.draft)
            and self.planned
        ):
            return Scenario(name, self.planned.draft, self.run_options, self.planned)
        return Scenario(name, self.draft, self.run_options, self.planned)

    def note_saved(self, entry: Entry | None, scenario: Scenario | None) -> None:
        self.saved, self._saved_as = entry, scenario

    def snapshot(self) -> Snapshot:
        run = self.options, self.repeatable, self.planned
        confirmed, earlier = (each.at if each else None for each in (self.confirmed, self.earlier))
        return Snapshot(
            self.draft, *run, self.kept, self.stuck, self.saved, self.is_saved, confirmed, earlier, self.morning
        )

    def _runs_as(self, options: Options) -> bool:
        return self.run_options == (options if options.method == "best" else _counted(options))


def _counted(options: Options) -> Options:
    return replace(options, iterations=DEFAULT_ITERATIONS) if options.iterations is None else options


def blank_draft() -> Draft:
    return edits.blank_draft(date.today(), st.context.timezone or "UTC")
