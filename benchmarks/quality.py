"""How far `best` is from its upper bound: python benchmarks/quality.py [--seconds S] [CASE or FOLDER ...]"""

import argparse
import re
from pathlib import Path

import numpy as np
from instances import generate

import pfsoas

SIZES = ("15x4", "40x5", "100x8")
CASES = [f"{kind}-{size}" for kind in ("paper", "plant", "slack", "shifts", "line", "waits") for size in SIZES]
CASES += [f"plant-{size}+site" for size in SIZES] + [f"replan-{size}" for size in SIZES]


def kind_of(name):
    """The name without its size."""
    return re.sub(r"-[^+]*", "", Path(name).name)


def report(names, seconds):
    print("| kind | cases | orders | median gap | worst gap | gain over EHTS's phases |\n" + "|---" * 6 + "|")
    for kind in dict.fromkeys(map(kind_of, names)):
        results = [pfsoas.solve(generate(name), seconds=seconds) for name in names if kind_of(name) == kind]
        gaps = [1 - each.tnr / each.upper_bound for each in results if each.upper_bound is not None]
        gain = np.median([each.tnr / each.phases[-2].money.tnr - 1 for each in results])
        orders = [len(each.case.orders) for each in results]
        cells = kind, len(gaps), f"{min(orders)} to {max(orders)}", f"{np.median(gaps):.1%}", f"{max(gaps):.1%}"
        print("|", " | ".join(map(str, cells)), f"| {gain:+.1%} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("cases", nargs="*", default=CASES)
    arguments = parser.parse_args()
    report(arguments.cases, arguments.seconds)
