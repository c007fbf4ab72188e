"""The short run that plans around a wish. The inputs and the plan change together, and only once it has succeeded."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pfsoas.errors import InputError, NoPlanError
from pfsoas.language import Text, phrase
from pfsoas.scenarios.scenario import Planned
from pfsoas.solver.options import Options
from pfsoas.ui.pins.price import Price, price_of
from pfsoas.ui.pins.wishes import Wish, with_room
from pfsoas.ui.session.background_run import BackgroundRun
from pfsoas.ui.session.workspace import UNDO_STEPS, Workspace

SECONDS = 3.0
ITERATIONS = 50  # instead, if the planner asks for runs that can be repeated


class Pending(NamedTuple):
    wish: Wish
    before: Planned
    run: BackgroundRun


class Granted(NamedTuple):
    what: Text
    price: Price
    before: Planned
    planned: Planned


class Failed(NamedTuple):
    """`instead` is the same wish with other pins freed, if that may help."""

    why: Text
    planned: Planned | None
    instead: Wish | None = None


@dataclass
class PinRuns:
    """Kept with a tab's work. `granted` lets each plan that Undo brings back show its own price again."""

    pending: Pending | None = None
    granted: list[Granted] = field(default_factory=list)
    failed: Failed | None = None
    is_closed: bool = False


def of(work: Workspace) -> PinRuns:
    return work.extras.setdefault("pin runs", PinRuns())


def why_not_now(work: Workspace) -> Text:
    """Empty if the plan on screen can be pinned."""
    if work.running or of(work).pending:
        return phrase("Wait until the run has ended.")
    if not work.planned or "inputs" in work.changed_since(work.planned):
        return phrase("The inputs have changed since this plan. Plan again before you pin or free anything.")
    return ""


def start(work: Workspace, wish: Wish) -> None:
    if work.planned and not why_not_now(work):
        runs, run = of(work), BackgroundRun(wish.case, _options(work), work.as_promised(work.planned.result))
        runs.pending, runs.failed = Pending(wish, work.planned, run), None


def cancel(work: Workspace) -> None:
    if pending := of(work).pending:
        pending.run.stop()
        of(work).pending = None


def settle(work: Workspace) -> None:
    """Takes over the plan of a run that has ended, as one step for Undo, or notes why there is none."""
    runs = of(work)
    if not runs.pending or not runs.pending.run.finished.is_set():
        return
    (wish, before, run), runs.pending = runs.pending, None
    if work.planned is not before or why_not_now(work):
        runs.failed = Failed(phrase("The inputs or the plan changed in the meantime. Try it again."), work.planned)
    elif run.result:
        price = price_of(work.as_promised(before.result), run.result, before.result.tnr)
        work.adopt(wish.draft, run.result)
        assert work.planned
        runs.granted = [*runs.granted, Granted(wish.what, price, before, work.planned)][-UNDO_STEPS:]
        runs.is_closed = False
    elif isinstance(run.error, NoPlanError | InputError):
        runs.failed = Failed(str(run.error), before, with_room(wish))
    else:
        bug = phrase("The run failed through a fault in this program. The dashboard's window has the details.")
        runs.failed = Failed(bug, before)


def last_granted(work: Workspace) -> Granted | None:
    """The wish that made the plan on screen, if it is also the step that Undo would take back."""
    found = next((each for each in of(work).granted if each.planned is work.planned), None)
    return found if found and found.planned.draft is work.draft and work.history else None


def _options(work: Workspace) -> Options:
    """Only `best` can start from a plan. The run is never longer than the planner's own runs of it."""
    options = work.run_options
    if options.method != "best":
        return Options(seed=options.seed, seconds=SECONDS)
    if options.iterations is not None:
        return replace(options, iterations=min(options.iterations, ITERATIONS))
    return replace(options, seconds=min(options.seconds or SECONDS, SECONDS))
