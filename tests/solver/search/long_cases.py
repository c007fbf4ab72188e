"""Cases that are long enough to be cut into windows."""

import random

from tests.cases import make_case

TARIFF = "from,to,price\n22:00,06:00,0.1\n06:00,22:00,0.3"


def overloaded(count=400, machines="machine,running_kw,idle_kw\nA,30,3\nB,60,5\nC,20,2\nD,40,3", **more):
    """Orders arrive all through the plan, and only about half of them can be made."""
    rng, rows = random.Random(count), ["order,revenue,release,due,deadline,A,B,C,D"]
    for index in range(count):
        release, hours = rng.randint(0, count // 3), (rng.randint(1, 6) / 4 for _ in "ABCD")
        cells = f"O{index}", rng.randint(100, 500), release, release + 16, release + 30, *hours
        rows.append(",".join(map(str, cells)))
    return make_case("\n".join(rows), machines, TARIFF, **more)
