"""Running a planning method, phase by phase."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pfsoas.errors import BrokenPlanError, NoPlanError
from pfsoas.language import Message, message, phrase
from pfsoas.model.case import Case
from pfsoas.model.rejection import Rejection
from pfsoas.model.result import Ending, Phase, Result
from pfsoas.solver.ehts.sequence_search import choose_sequence
from pfsoas.solver.ehts.shift_and_slide import avoid_peaks, slide_due_dates
from pfsoas.solver.kernels.shop import Shop, build_shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import BASELINES, Options
from pfsoas.solver.placing import at_once, fits, placed, tnr_at
from pfsoas.solver.precheck import obstacles
from pfsoas.solver.proofs import no_plan
from pfsoas.solver.rejected import second_look
from pfsoas.solver.rejected.reasons import rejections
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.monitor import COMPILING, Monitor, Progress, Timer
from pfsoas.solver.run.solver_parts import parts_for
from pfsoas.solver.search.refinement import refine
from pfsoas.solver.search.required_orders import fit_required
from pfsoas.solver.search.selective_start import selective_plan
from pfsoas.solver.search.warm_start import carried, known_plans
from pfsoas.solver.usual_way import usual_plan

EHTS_SHARE = 0.15
STOPPED = message("run_stopped", "The run was stopped. This is the best plan found until then.")
OUT_OF_TIME = message(
    "run_out_of_time", "The run reached its time limit before it had finished. This is the best plan found until then."
)
ITERATIONS_CUT = message(
    "iterations_cut_short", "The time limit cut the iterations short, so another run may give another plan."
)
PHASES_CUT = message(
    "phases_cut_short", "The first three phases were cut short, to leave most of the time for refining."
)


def run(case: Case, options: Options, monitor: Monitor, start: Result | None = None) -> Result:
    """Raises NoPlanError if the required orders cannot be fitted. Compiling does not count towards the time limit.

    `best` also refines the plan of `start`, which may be for another version of the case, and never ends below it.
    """
    while not compiler_thread.wait(parts_for(case, options.method == "best"), 0.25):
        monitor.on_progress(Progress(COMPILING, 0.0, None, 0.0))
    return _run_compiled(case, options, monitor, start)


def _run_compiled(case: Case, options: Options, monitor: Monitor, start: Result | None) -> Result:
    timer = Timer(monitor, options.time_limit, case.durations.size)
    shop = build_shop(case)
    no_plan.refuse_if_hopeless(case, shop)
    phases = _Phases(case, shop, timer)
    is_best = options.method == "best"
    standing = known_plans(case, shop)
    known = list(standing)
    if start and is_best:
        known += [carried(start.case, start.plan, case, shop, keep_waits) for keep_waits in (True, False)]

    # The fraction of the run, in time and on the bar, that the paper's phases may take.
    share = EHTS_SHARE if is_best else 1.0 - second_look.time_share(len(case.orders) // 2, timer.limit, least=0.0)
    timer.begin("search", share if options.method in BASELINES else 0.9 * share)
    plan = _complete_sequence(case, shop, options, timer, known)
    complete = [each for each in standing if not len(no_plan.missing_required(shop, each))]
    plan = phases.add("search", max([*complete, plan], key=lambda plan: tnr_at(shop, plan, 0)) if complete else plan)
    if options.method not in BASELINES:
        timer.begin("shift", 0.93 * share)
        plan = phases.add("shift", avoid_peaks(shop, plan))
        timer.begin("slide", share)
        plan = phases.add(
            "slide",
            slide_due_dates(case, shop, plan, options.slide_step_hours, timer, options.most_work(shop.durations.size)),
        )
    trades = upper_bound = None
    shortfalls: dict[int, float] = {}
    if is_best:
        selective = selective_plan(shop)
        rejected = len(case.orders) - min(len(plan.sequence), len(selective.sequence))
        timer.begin("refine", 1.0 - second_look.time_share(rejected, timer.limit))
        refined, bound, shortfalls = refine(case, shop, [plan, selective], known, options, timer)
        refined, its_trades = second_look.reconsider(case, shop, refined, options, timer)
        plan = phases.add("refine", refined)
        if plan is refined:
            money, trades = phases.done[-1].money, its_trades
            upper_bound = None if money.overdue else money.tnr if bound is None else bound
    if trades is None:
        trades = second_look.weigh_rejected(case, shop, plan, timer)
    ending, how_it_ended = _ending(options, timer)
    notes = [*phases.notes, *obstacles(case), *how_it_ended]
    if not len(plan.sequence):
        notes.append(no_plan.why_nothing_is_accepted(case, shop))
    explained = explain(case, shop, plan, trades, shortfalls)
    return Result(
        case,
        tuple(phases.done),
        options.method,
        options.seed,
        timer.seconds,
        *explained,
        upper_bound,
        tuple(notes),
        ending,
    )


@dataclass
class _Phases:
    """The checked plans of a run so far."""

    case: Case
    shop: Shop
    timer: Timer
    done: list[Phase] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    def add(self, name: str, plan: Timetable) -> Timetable:
        """Returns the plan to go on with: this one or, if it breaks a rule, the last good one."""
        try:
            phase = plan.checked(name, self.case)
        except BrokenPlanError as error:
            usual = phrase("a plan made the usual way, by due date")
            plan = Timetable.of(self.case, self.done[-1].plan) if self.done else usual_plan(self.shop, plan)
            phase = plan.checked(name, self.case)
            note = message(
                "phase_replaced",
                "One step of this run made a plan that breaks a rule ({rule}). It was replaced by {replacement}. "
                "The plan shown obeys every rule, but may earn less than it could. The fault is in pfsoas, not in "
                "your input.",
                rule=error.rule,
                replacement=phrase("the plan from the step before") if self.done else usual,
            )
            self.notes.append(note)
        self.done.append(phase)
        self.timer.report(1.0, phase.money.tnr)
        return plan


def explain(
    case: Case, shop: Shop, plan: Timetable, trades: second_look.Trades, shortfalls: Mapping[int, float]
) -> tuple[tuple[Rejection, ...], Phase, Phase]:
    """A result's `rejections`, `usual` and `at_once`."""
    yardsticks = usual_plan(shop, plan).checked("usual", case), at_once(shop, plan, plan.slide).checked("at once", case)
    return rejections(case, shop, plan, trades, shortfalls), *yardsticks


def _complete_sequence(case: Case, shop: Shop, options: Options, timer: Timer, known: list[Timetable]) -> Timetable:
    """Phase 1, tried again from a sequence that holds all required orders if it leaves any out."""
    plan = choose_sequence(shop, options, timer)
    if len(no_plan.missing_required(shop, plan)):
        plan = _with_all_required(case, shop, plan, options, timer, known)
        complete = at_once(shop, plan)
        if not fits(shop, start := plan.sequence):  # They need to overtake or to wait, which no list can say.
            return complete
        # Decoding rejects an order that loses money, even one that spares a changeover which the required ones need.
        needed, required = no_plan.without_needless_orders(shop, start), shop.required.copy()
        required[needed] = 1
        starts = [np.append(first, np.setdiff1d(np.arange(len(case.orders)), first)) for first in (needed, start)]
        plan = choose_sequence(shop._replace(required=required), options, timer, starts)
        plan = complete if len(no_plan.missing_required(shop, plan)) else plan
    if options.method in BASELINES:
        return plan
    return max(plan, usual_plan(shop, plan), key=lambda plan: tnr_at(shop, plan, 0))


def _with_all_required(
    case: Case, shop: Shop, plan: Timetable, options: Options, timer: Timer, known: list[Timetable]
) -> Timetable:
    """Raises NoPlanError if none is found. A longer search is made only by `best`, and on a running line."""
    if shop.is_running and (found := [each for each in known if not len(no_plan.missing_required(shop, each))]):
        return found[0]
    try:
        plan = placed(shop, no_plan.required_first(case, shop, no_plan.missing_required(shop, plan), timer))[1]
        if not len(no_plan.missing_required(shop, plan)):
            return plan
    except NoPlanError as error:
        if error.certain or not (options.method == "best" or shop.is_running):
            raise
    timer.begin("search", 0.9)
    closest = min([plan, *known], key=lambda plan: len(no_plan.missing_required(shop, plan)))
    plan = fit_required(case, shop, closest, options, timer)
    if len(missing := no_plan.missing_required(shop, plan)):
        raise no_plan.none_found(case, missing)
    timer.begin("search", min(0.9, timer.seconds / timer.limit + EHTS_SHARE))
    return plan


def _ending(options: Options, timer: Timer) -> tuple[Ending, list[Message]]:
    """How the run ended, and a note if that was unusual."""
    if timer.monitor.stop.is_set():
        return Ending.UNFINISHED, [STOPPED]
    if options.method != "best" and timer.cut_short:
        return Ending.UNFINISHED, [OUT_OF_TIME]
    if options.iterations is not None and (timer.cut_short or timer.is_over()):
        return Ending.SHORTENED, [ITERATIONS_CUT]
    return Ending.FINISHED, [PHASES_CUT] if timer.cut_short or timer.left_out_work else []
