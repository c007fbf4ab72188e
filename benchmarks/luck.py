"""How far net revenue varies with the seed: python benchmarks/luck.py [ORDERS...]

The margins in pfsoas/report/comparison/luck_margin.py rest on it.
Work is counted, so the figures do not depend on the computer.
"""

import sys
from dataclasses import replace

from instances import generate

import pfsoas
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.report.comparison.luck_margin import stake
from pfsoas.solver.options import BASELINES, METHODS, Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run

SIZES = (10, 25, 60, 150, 500)
KINDS = ("paper", "plant", "slack", "shifts")
KINDS_WITH_STAGES = ("line", "waits")
SEEDS = (1, 2, 3, 4)
FULL, FULL_FOR_LARGE_BEST, SHORT = 200, 50, 10  # iterations; `best` does more than that in its default 10 s


def spread(case, method, iterations):
    """From the poorest plan to the richest, over the seeds and, for `best`, a second search from the poorest."""
    results = [run(case, Options(method, seed, iterations=iterations), Monitor()) for seed in SEEDS]
    poorest = min(results, key=lambda result: result.tnr)
    if method == "best":
        results.append(run(case, Options(method, iterations=iterations), Monitor(), poorest))
    return (max(result.tnr for result in results) - poorest.tnr) / stake(poorest)


def without_revenues(case):
    """The orders that a plan takes, all required, so that only the costs are left to plan for."""
    taken = run(case, Options("ehts"), Monitor()).plan.sequence
    orders = (case.orders[index] for index in taken)
    return replace(case, orders=tuple(replace(order, revenue=0, required=True) for order in orders))


def with_one_deadline(case):
    return replace(case, orders=tuple(replace(order, deadline=order.due) for order in case.orders))


def row(title, cases):
    cells, orders = [], max(len(case.orders) for case in cases)
    for method in METHODS:
        if method in BASELINES and orders > 150:
            cells.append("")
            continue
        full = FULL_FOR_LARGE_BEST if method == "best" and orders > 60 else FULL
        cells.append(" / ".join(f"{max(spread(c, method, count) for c in cases):.2%}" for count in (full, SHORT)))
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    print(f"| orders | {' | '.join(METHODS)} |\n|---{'|---' * len(METHODS)}|")
    for size in map(int, sys.argv[1:] or SIZES):
        row(size, [generate(f"{kind}-{size}x5") for kind in KINDS])
        row(f"{size}, with stages", [generate(f"{kind}-{size}x4") for kind in KINDS_WITH_STAGES])
    row("the samples", [pfsoas.read_case(folder) for folder in SAMPLE_FOLDER.iterdir() if folder.is_dir()])
    row("25, one hard deadline", [with_one_deadline(generate("paper-25x10", seed)) for seed in (1, 2)])
    row("25, no revenues", [without_revenues(generate(f"{kind}-25x5")) for kind in ("plant", "slack")])
