import threading
from dataclasses import replace
from itertools import pairwise

import pytest

import pfsoas
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.report.plan.reason_sentences import explanation
from pfsoas.solver import solve
from pfsoas.solver.ehts import sequence_search
from pfsoas.solver.options import BASELINES, METHODS, Options
from pfsoas.solver.rejected import second_look
from pfsoas.solver.run.monitor import COMPILING, Monitor, Timer
from pfsoas.solver.solve import run
from tests.cases import DEAR_MORNING, make_case, random_case
from tests.slow_evaluator import SlowEvaluator


def times(result):
    return result.accepted, result.plan.starts.tolist(), result.plan.slide


@pytest.mark.parametrize("plant_rules", [False, True])
@pytest.mark.parametrize("seed", range(100))
def test_every_phase_of_every_method_obeys_the_rules_and_is_priced_rightly(seed, plant_rules):
    case = random_case(seed, plant_rules=plant_rules)
    evaluator = SlowEvaluator(case)
    for method in METHODS:
        result = pfsoas.solve(case, method, seed=seed, iterations=5)
        phases = result.phases
        assert not any("breaks a rule" in note for note in result.notes)
        assert method in BASELINES or phases[0].money.tnr >= result.usual.money.tnr - 1e-6
        for phase in phases:
            assert phase.money.tnr == pytest.approx(evaluator.tnr(phase.plan), abs=1e-6)
        assert all(after.money.tnr >= before.money.tnr - 1e-6 for before, after in pairwise(phases))


@pytest.mark.parametrize("plant_rules", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_the_shift_keeps_sequence_and_makespan_and_moves_nothing_earlier(seed, plant_rules):
    result = pfsoas.solve(random_case(seed, plant_rules=plant_rules), "ehts", iterations=5)
    search, shift, _ = (phase.plan for phase in result.phases)
    assert (shift.sequence.tolist(), shift.makespan) == (search.sequence.tolist(), search.makespan)
    assert (shift.starts >= search.starts).all()


@pytest.mark.parametrize("method", METHODS)
def test_the_same_seed_and_iterations_give_the_same_plan(method):
    case = random_case(3, orders=40, span=100)
    assert times(pfsoas.solve(case, method, seed=7, iterations=9)) == times(
        pfsoas.solve(case, method, seed=7, iterations=9)
    )


def test_another_seed_searches_elsewhere():
    case = random_case(3, orders=40, span=100)
    assert len({tuple(pfsoas.solve(case, "its-oar", seed=seed, iterations=2).accepted) for seed in range(3)}) == 3


def test_progress_rises_through_the_phases_to_the_final_tnr():
    seen = []
    result = run(pfsoas.read_case(SAMPLE_FOLDER / "paper_setting"), Options("ehts"), Monitor(seen.append))
    seen = [progress for progress in seen if progress.phase != COMPILING]
    assert list(dict.fromkeys(progress.phase for progress in seen)) == ["search", "shift", "slide"]
    assert [progress.fraction for progress in seen] == sorted(progress.fraction for progress in seen)
    assert (seen[-1].fraction, seen[-1].best_tnr) == pytest.approx((1, result.tnr))


def test_stop_keeps_the_best_plan_so_far():
    stop, seen = threading.Event(), []

    def stop_during_the_search(progress):
        seen.append(progress.best_tnr)
        if len(seen) > 50 and progress.best_tnr:
            stop.set()

    case = pfsoas.read_case(SAMPLE_FOLDER / "heat_treatment")
    result = run(case, Options("ehts", iterations=10**9), Monitor(stop_during_the_search, stop))
    assert result.tnr >= max(filter(None, seen)) - 1e-6
    assert any("was stopped" in note for note in result.notes)


def test_a_time_limit_that_has_passed_at_once_still_gives_a_plan():
    result = pfsoas.solve(pfsoas.read_case(SAMPLE_FOLDER / "heat_treatment"), "ehts", seconds=1e-9)
    assert result.accepted
    assert any("time limit" in note for note in result.notes)


def test_the_paper_sample_rejects_an_order_and_both_later_phases_save_energy():
    result = pfsoas.solve(pfsoas.read_case(SAMPLE_FOLDER / "paper_setting"), "ehts")
    assert result.rejected
    assert all(after.money.tec < 0.97 * before.money.tec for before, after in pairwise(result.phases))


@pytest.mark.parametrize(
    ("sample", "reasons"), [("paper_setting", ["displaced"]), ("heat_treatment", ["unprofitable", "displaced"])]
)
def test_the_samples_show_reasons_under_the_default_method(sample, reasons):
    result = pfsoas.solve(pfsoas.read_case(SAMPLE_FOLDER / sample), iterations=400)
    assert [rejection.reason for rejection in result.rejections] == reasons


@pytest.mark.parametrize(
    "bad", [{"method": "magic"}, {"seed": -1}, {"seconds": 0}, {"seconds": float("nan")}, {"neighbours": 2.5}]
)
def test_a_bad_option_is_refused(bad):
    with pytest.raises(pfsoas.InputError):
        Options(**bad)


def overlapping(plan):
    return replace(plan, starts=0 * plan.starts, ends=plan.ends - plan.starts)


THREE = "order,revenue,due,deadline,A\nX,9,9,9,1\nY,9,9,9,2\nZ,9,9,9,3\nLeft out,1,9,9,8"


@pytest.mark.parametrize(
    ("module", "function", "spoil"),
    [
        (solve, "_complete_sequence", overlapping),
        (solve, "avoid_peaks", overlapping),
        (solve, "slide_due_dates", overlapping),
        (second_look, "reconsider", lambda found: (overlapping(found[0]), {})),
    ],
)
def test_a_step_that_breaks_the_rules_gives_way_to_the_last_good_plan(module, function, spoil, monkeypatch):
    sound, case = getattr(module, function), make_case(THREE)
    monkeypatch.setattr(module, function, lambda *arguments: spoil(sound(*arguments)))
    result = pfsoas.solve(case, iterations=5)
    assert [SlowEvaluator(case).tnr(phase.plan) for phase in result.phases] == [27] * 4
    assert sum("breaks a rule" in note for note in result.notes) == 1
    assert result.rejections[0].trade.cost == 17
    assert result.upper_bound == (None if function == "reconsider" else 27)


def test_with_no_good_plan_to_fall_back_on_the_error_is_plain(monkeypatch):
    sound = solve.usual_plan
    monkeypatch.setattr(solve, "usual_plan", lambda *arguments: overlapping(sound(*arguments)))
    with pytest.raises(pfsoas.NoPlanError, match="fault is in pfsoas") as caught:
        pfsoas.solve(make_case(THREE), "ehts")
    assert not caught.value.certain


def arriving_all_the_time(count):
    """Twice the work that the line can do."""
    rows = (f"O{i},{100 + i * 37 % 400},{i // 2},{i // 2 + 10},{i // 2 + 20},{0.5 + i % 3 / 2},1" for i in range(count))
    machines = "machine,running_kw,idle_kw\nA,50,5\nB,20,5"
    return make_case("\n".join(["order,revenue,release,due,deadline,A,B", *rows]), machines, DEAR_MORNING)


def test_ehts_does_not_leave_early_orders_out_for_a_rich_one_that_is_released_late():
    rows = [f"Early{i},{500 + i},0,20,24,2" for i in range(4)] + [f"Late{i},{900 + i},60,80,84,2" for i in range(4)]
    case = make_case("\n".join(["order,revenue,release,due,deadline,A", *rows]))
    assert pfsoas.solve(case, "ehts", iterations=0).rejected == []


def test_neh_that_runs_out_of_time_is_set_aside(monkeypatch):
    case, stop = arriving_all_the_time(60), threading.Event()
    cut_off = run(case, Options("ehts"), Monitor(lambda seen: seen.best_tnr and stop.set(), stop))
    monkeypatch.setattr(sequence_search, "_neh", lambda *_: [])
    assert cut_off.phases[0].money.tnr == pfsoas.solve(case, "ehts", iterations=0).phases[0].money.tnr


def test_best_on_a_large_case_skips_the_work_that_would_outgrow_it_and_still_plans_well(monkeypatch):
    monkeypatch.setattr(sequence_search, "_neh", None)
    case = arriving_all_the_time(600)
    hasty, longer = (pfsoas.solve(case, iterations=count) for count in (0, 1))
    assert any("cut short" in note for note in longer.notes)
    assert longer.tnr >= 0.98 * hasty.tnr > 2 * hasty.usual.money.tnr


def test_orders_that_the_time_limit_leaves_untried_say_so(monkeypatch):
    monkeypatch.setattr(Timer, "is_overdue", lambda timer: True)
    result = pfsoas.solve(make_case(THREE), "ehts")
    assert "time limit came before" in explanation(result, result.rejections[0])
