"""`best` beside OR-Tools CP-SAT on two cores: python benchmarks/rival.py [CASE ...]"""

import argparse

from instances import generate
from processes import in_new_process, peak_megabytes

import pfsoas
from pfsoas.solver.kernels.timetable import Timetable

CASES = (
    "paper-10x6 paper-30x8 paper-50x10 plant-15x4 plant-40x5 plant-100x8 slack-20x4 slack-45x6 plant-500x10 "
    "line-20x4 waits-50x5 line-150x6 plant-20x4+demand line-40x4+demand replan-30x4 replan-80x5"
)
OUR_SECONDS, RIVAL_SECONDS = (0.1, 1, 10), (1, 10, 60)


def ours(name):
    case = generate(name)
    results = [pfsoas.solve(case, seconds=seconds) for seconds in OUR_SECONDS]
    return {"tnr": [result.tnr for result in results], "bound": results[-1].upper_bound, "megabytes": peak_megabytes()}


def rival(name):
    """Building the model and completing the hint are not counted in CP-SAT's time."""
    from cpsat_model import LineModel

    case = generate(name)
    greedy = pfsoas.solve(case, "ehts", iterations=0).phases[0]
    if greedy.money.overdue:  # The model allows no overdue hours, so it gets a better hint.
        greedy = pfsoas.solve(case, iterations=5).phases[-1]
    model = LineModel(case)
    model.hint(Timetable.of(case, greedy.plan))
    found, optimal = model.solve(RIVAL_SECONDS[-1], workers=2)
    limits = (*RIVAL_SECONDS[:-1], float("inf"))
    tnr = [max([greedy.money.tnr, *(tnr for at, tnr in found if at <= limit)]) for limit in limits]
    return {"hint": greedy.money.tnr, "tnr": tnr, "optimal": optimal, "megabytes": peak_megabytes()}


def report(names):
    times = [*(f"ours {seconds} s" for seconds in OUR_SECONDS), *(f"CP-SAT {seconds} s" for seconds in RIVAL_SECONDS)]
    print(f"| case | best TNR seen | hint | {' | '.join(times)} | MB, ours / CP-SAT |\n{'|---' * 10}|")
    wins = 0
    for name in names:
        we, they = in_new_process(ours, name), in_new_process(rival, name)
        top = max(we["tnr"] + they["tnr"])
        if top > we["bound"] + 0.01:
            raise RuntimeError(f"{name}: a plan earns more than the upper bound")
        wins += we["tnr"][1] > they["tnr"][-1] - 0.01
        shares = " | ".join(f"{100 * tnr / top:.2f}" for tnr in (they["hint"], *we["tnr"], *they["tnr"]))
        memory = f"{we['megabytes']:.0f} / {they['megabytes']:.0f}"
        print(f"| {name} | {top:,.2f} | {shares}{' (proven)' * they['optimal']} | {memory} |", flush=True)
    print(f"\nOur 1 s matches or beats CP-SAT's 60 s on {wins} of {len(names)} cases.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES.split())
    report(parser.parse_args().cases)
