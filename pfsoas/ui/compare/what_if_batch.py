"""Plans and saves variations one after another, in a thread that never calls Streamlit."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from typing import NamedTuple

from pfsoas.draft.changes.what_ifs import DoesNotApply
from pfsoas.draft.fault_places import as_on_screen
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError, NoPlanError
from pfsoas.language import Text, message, phrase, sentences
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.report import words
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.verdicts import verdict
from pfsoas.scenarios.scenario import LONGEST_NAME, Planned, Scenario
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.ui.session.background_run import BackgroundRun

STOPPED = message("variation_stopped", "Stopped, and not saved: half a search would not be a fair comparison.")


class Variation(NamedTuple):
    """`make` may raise DoesNotApply. `change` is said with the outcome, where the title does not say enough."""

    title: Text
    make: Callable[[], Draft]
    options: Options
    change: Text = ""


class Job(NamedTuple):
    base_id: int | None
    base_name: str
    base: Planned
    variation: Variation

    @property
    def name(self) -> str:
        """If this is too long, the base's name is cut first, since the title is what tells variations apart."""
        tail = f", {self.variation.title}"[: LONGEST_NAME - 20]
        return self.base_name[: LONGEST_NAME - len(tail)] + tail


class Outcome(NamedTuple):
    """How a job ended: `saved` is the new scenario's id, or `error` says why there is none."""

    job: Job
    text: Text
    saved: int | None = None
    error: Exception | None = None


class Batch:
    """`waiting` begins with the job under way. A job leaves it only once its outcome is in `outcomes`."""

    def __init__(self, store: Store) -> None:
        self.waiting: list[Job] = []
        self.outcomes: list[Outcome] = []
        self.run: BackgroundRun | None = None
        self.stopping = False
        self._store, self._lock = store, threading.Lock()

    def add(self, job: Job) -> None:
        """A second click on what is already waiting does nothing."""
        with self._lock:
            if not any(other.base is job.base and other.name == job.name for other in self.waiting):
                self.waiting.append(job)
                if len(self.waiting) == 1:
                    threading.Thread(
                        target=self._work, args=(LANGUAGE.get(),), name="pfsoas-variations", daemon=True
                    ).start()

    def stop(self) -> None:
        with self._lock:
            self.stopping = bool(self.waiting)
            if self.run:
                self.run.stop()

    def _work(self, language: str) -> None:
        """The thread belongs to no tab, so it is told the language in which to name the scenarios."""
        while True:
            with LANGUAGE.using(language):
                outcome = self._outcome(self.waiting[0])
            with self._lock:
                self.outcomes.append(outcome)
                self.run = None
                del self.waiting[0]
                if not self.waiting:
                    self.stopping = False
                    return

    def _outcome(self, job: Job) -> Outcome:
        try:
            return self._saved(job, planned) if (planned := self._planned(job)) else Outcome(job, STOPPED)
        except DoesNotApply as error:
            return Outcome(job, phrase("Does not apply."), error=error)
        except NoPlanError as error:
            return Outcome(job, phrase("Has no plan.") if error.certain else phrase("No plan was found."), error=error)
        except InputError as error:
            return Outcome(job, phrase("Not saved."), error=InputError(as_on_screen(error.faults, job.base.draft)))
        except Exception as error:  # A thread that died silently would leave the page waiting for good.
            logging.getLogger(__name__).exception("A variation failed.")
            return Outcome(job, phrase("Failed through a fault in this program."), error=error)

    def _planned(self, job: Job) -> Planned | None:
        """None if it was stopped."""
        draft, options = job.variation.make(), job.variation.options
        case = build_case(draft)
        with self._lock:
            if self.stopping:
                return None
            run = self.run = BackgroundRun(case, options, job.base.result)
        run.finished.wait()
        if run.error and not run.stopping:
            raise run.error
        return Planned(draft, options, run.result) if run.result and not run.stopping else None

    def _saved(self, job: Job, planned: Planned) -> Outcome:
        entry = self._store.add(Scenario.of(job.name, planned), numbered=True)
        found = verdict(*(Compared("", each.result, each.options) for each in (job.base, planned)))
        amount = words.money(found.difference, planned.case.currency, signed=True) if found.difference else ""
        gain = phrase("{verdict} ({amount})", verdict=found.title, amount=amount) if amount else found.title
        saved = phrase("{verdict}. Saved as '{name}'.", verdict=gain, name=entry.name)
        return Outcome(job, sentences(saved, job.variation.change), entry.id)
