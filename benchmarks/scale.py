"""Quality and memory of `best` as cases grow: python benchmarks/scale.py [--seconds S ...] [CASE or FOLDER ...]"""

import argparse
from pathlib import Path

from instances import generate
from processes import in_new_process, peak_megabytes

import pfsoas

CASES = ("line-200x6", "plant-500x20", "stream-5000x10", "plant-5000x20", "plant-5000x50")


def measure(name, seconds):
    result = pfsoas.solve(generate(name), seconds=seconds)
    return result.tnr, 1 - result.tnr / result.upper_bound, peak_megabytes()


def report(names, limits):
    gaps = " | ".join(f"gap in {seconds:g} s" for seconds in limits)
    print(f"| case | {gaps} | TNR of the shortest run, in the longest's | peak MB |\n{'|---' * (3 + len(limits))}|")
    for name in names:
        name = str(Path(name).resolve()) if Path(name).is_dir() else name
        tnrs, gaps, megabytes = zip(*(in_new_process(measure, name, seconds) for seconds in limits), strict=True)
        cells = Path(name).name, *(f"{gap:.1%}" for gap in gaps), f"{tnrs[0] / tnrs[-1]:.1%}", f"{max(megabytes):.0f}"
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, action="append", help="may be repeated; 10 and 60 unless given")
    parser.add_argument("cases", nargs="*", default=CASES)
    arguments = parser.parse_args()
    report(arguments.cases, arguments.seconds or (10, 60))
