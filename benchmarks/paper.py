"""The paper's experiment: python benchmarks/paper.py [--instances 10] [--runs 30] [--best-runs 1]

All work is counted, not timed, so the figures do not depend on the machine.
"""

import argparse
import itertools
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import pandas as pd
from instances import generate

import pfsoas
from pfsoas.model.money import price

ORDERS, MACHINES = (10, 20, 30, 40, 50), (6, 8, 10)
METHODS = ("ts", "its-oar", "ehts", "best")
PAIRS = (("ehts", "ts"), ("ehts", "its-oar"), ("best", "ehts"))


def figures(result):
    promise = result.tnr - price(result.case, replace(result.plan, slide=0)).tnr
    timing = result.phases[0].money.tec - result.phases[1].money.tec if len(result.phases) > 1 else 0.0
    return {"tnr": result.tnr, "tec": result.tec, "rejected": len(result.rejected), "promise": promise, "shift": timing}


def run_instance(orders, machines, instance, runs):
    case = generate(f"paper-{orders}x{machines}", instance)
    return [
        {"orders": orders, "machines": machines, "method": method}
        | figures(pfsoas.solve(case, method, seed=seed, iterations=200))
        for method in METHODS
        for seed in range(1, runs[method] + 1)
    ]


def print_table(header, rows):
    print(*(f"| {' | '.join(map(str, row))} |" for row in [header, ["---"] * len(header), *rows]), "", sep="\n")


def report(runs):
    means = runs.groupby(["method", "orders", "machines"]).mean()
    by_orders = means.groupby(["method", "orders"]).mean()
    cell = "{tnr:,.0f} / {tec:,.0f} / {rejected:.2f}".format
    print("TNR / TEC / orders rejected:")
    print_table(["orders", *METHODS], [[n, *(cell(**by_orders.loc[method, n]) for method in METHODS)] for n in ORDERS])
    rows = []
    for method, base in PAIRS:
        new, old = means.loc[method], means.loc[base]
        gain, energy, promise = (
            part / old.tnr for part in (new.tnr - old.tnr, old.tec - new.tec, new.promise - old.promise)
        )
        parts = [f"{100 * part.mean():+.1f}" for part in (promise, energy, gain - promise - energy)]
        spread = f"{gain.mean():+.1%} ({gain.min():+.1%} to {gain.max():+.1%})"
        tec, rejected = f"{(new.tec / old.tec).mean() - 1:+.1%}", f"{(new.rejected - old.rejected).mean():+.2f}"
        rows.append([f"{method} over {base}", spread, *parts, tec, rejected])
    print_table(["", "TNR (range over sizes)", "slide", "energy", "the rest", "TEC", "rejections"], rows)
    print(f"EHTS's shift alone saves {(means.loc['ehts']['shift'] / means.loc['ehts'].tec).mean():.1%} of TEC.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=10)
    parser.add_argument("--runs", type=int, default=30)
    parser.add_argument("--best-runs", type=int, default=1)
    arguments = parser.parse_args()
    counts = dict.fromkeys(METHODS, arguments.runs) | {"best": arguments.best_runs}
    jobs = list(itertools.product(ORDERS, MACHINES, range(1, arguments.instances + 1), [counts]))
    with ProcessPoolExecutor() as pool:
        report(pd.DataFrame(itertools.chain(*pool.map(run_instance, *zip(*jobs, strict=True)))))
