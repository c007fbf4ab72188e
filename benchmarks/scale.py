"""Time and memory of `best` as cases grow: python benchmarks/scale.py"""

from instances import generate
from processes import in_new_process, peak_megabytes

import pfsoas

CASES = ("plant-50x20", "plant-500x20", "plant-5000x20", "plant-5000x50")


def measure(name):
    result = pfsoas.solve(generate(name), seconds=10)
    gain, gap = result.tnr / result.phases[-2].money.tnr - 1, 1 - result.tnr / result.upper_bound
    return f"| {name} | {result.solve_seconds:.1f} | {peak_megabytes():.0f} | {gain:+.1%} | {gap:.1%} |"


if __name__ == "__main__":
    in_new_process(measure, "plant-3x2")  # Compiling has a memory peak of its own.
    print("| case | seconds, of 10 allowed | peak MB | refine's gain | gap to the bound |\n|---|---|---|---|---|")
    for name in CASES:
        print(in_new_process(measure, name), flush=True)
