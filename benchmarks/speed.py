"""How fast EHTS runs: python benchmarks/speed.py [--against REVISION]

Each figure comes from a process of its own. With --against, another git revision is timed in the same run.

A shared machine slows down for seconds at a time, which spoils nearly every long run. But every run of a case takes the
same short steps between its reports of progress, so each step counts with the least time that it took in any run.
"""

import argparse
import subprocess
import tempfile
import time

import numpy as np
from instances import generate
from processes import ROOT, in_new_process, peak_megabytes

import pfsoas
from pfsoas.solver.options import Options
from pfsoas.solver.run.monitor import Monitor

SIZES = {"paper-50x10": 15, "plant-500x20": 2}  # case: runs in one process
ROUNDS = 5


def measure(name, repeats=1):
    """`steps` holds a row of seconds for each run. Its last step follows the three phases, and explains the plan."""
    began = time.perf_counter()
    from pfsoas.solver.solve import run

    pfsoas.solve(generate("paper-3x2"), "ehts", iterations=1)
    ready = time.perf_counter() - began
    steps = []
    for _ in range(repeats):
        seen = []
        result = run(generate(name), Options("ehts"), Monitor(seen.append))
        steps.append(np.diff([0, *(progress.seconds for progress in seen), result.solve_seconds]).tolist())
    return {"ready": ready, "steps": steps, "megabytes": peak_megabytes(), "tnr": result.tnr}


def summed(measured):
    least = np.min([row for each in measured for row in each["steps"]], axis=0)
    return measured[0] | {"seconds": least[:-1].sum(), "whole": least.sum()}


def in_turns(repeats, *rivals):
    """Each rival is a case's name and the folder that holds the package."""
    rounds = [[in_new_process(measure, name, repeats, root=root) for name, root in rivals] for _ in range(ROUNDS)]
    return [summed(measured) for measured in zip(*rounds, strict=True)]


def report():
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = (in_new_process(measure, "paper-3x2", NUMBA_CACHE_DIR=cache)["ready"] for _ in range(2))
    print(f"first start, compiling: {cold:.1f} s; later starts: {warm:.1f} s")
    on = summed([in_new_process(measure, "paper-50x10", 15)])
    off = summed([in_new_process(measure, "paper-50x10", NUMBA_DISABLE_JIT="1")])
    same = "the same TNR" if abs(on["tnr"] - off["tnr"]) < 0.01 else "ANOTHER TNR"
    print(
        f"paper-50x10, compiler off: {off['seconds']:.1f} s, {off['seconds'] / on['seconds']:.0f} times slower, {same}"
    )
    for name, repeats in SIZES.items():
        plain, ruled = in_turns(repeats, (name, ROOT), (f"{name}+rules", ROOT))
        for part, title in (("seconds", "three phases"), ("whole", "with reasons")):
            ratio = ruled[part] / plain[part]
            print(f"{name}, {title}: {plain[part]:.3f} s; with plant rules {ratio:.2f} times as long")
        print(f"{name}: {plain['megabytes']:.0f} MB")


def compare(revision):
    with tempfile.TemporaryDirectory() as other:
        archive = subprocess.check_output(["git", "archive", revision, "pfsoas"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", other], input=archive, check=True)
        for name, repeats in SIZES.items():
            now, then = (each["seconds"] for each in in_turns(repeats, (name, ROOT), (name, other)))
            print(f"{name}: {now:.3f} s, {now / then:.2f} times as long as {revision} ({then:.3f} s)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="REVISION")
    arguments = parser.parse_args()
    if arguments.against:
        compare(arguments.against)
    else:
        report()
