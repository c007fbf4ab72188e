"""Cases for tests: typed out as CSV, or drawn from a seed."""

import random
from dataclasses import replace
from datetime import timedelta
from textwrap import dedent

import numpy as np

from pfsoas.draft.to_case import build_case
from pfsoas.model.calendar import Shift
from pfsoas.model.clock import Clock, DailyHours
from pfsoas.model.site import DemandRow
from pfsoas.model.tariff import Pattern, Period, Series
from pfsoas.readers.clean_form import draft_of
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import tnr_of
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.kernels.timetable import Timetable

FREE = "from,to,price\n00:00,24:00,0"
DEAR_MORNING = "from,to,price\n00:00,04:00,3\n04:00,24:00,1"
SETTINGS = (
    "start",
    "timezone",
    "currency",
    "max_slide_hours",
    "slide_cost_per_hour",
    "demand_minutes",
    "feed_in_per_kwh",
    "cost_per_move",
)


def case_files(orders, machines="machine,running_kw,idle_kw\nA,1,0", tariff=FREE, **more):
    """File name to content. The plan starts on a Monday at midnight, UTC, unless `more` says otherwise."""
    settings = {"start": "2026-01-05 00:00", "timezone": "UTC"} | {k: more.pop(k) for k in SETTINGS if k in more}
    tables = {"orders": orders, "machines": machines, "tariff": tariff, **more}
    files = {f"{name}.csv": dedent(text).strip().encode() for name, text in tables.items()}
    return files | {"settings.toml": "".join(f"{name} = {value!r}\n" for name, value in settings.items()).encode()}


def bridge_case(seed):
    """Required orders whose families need long changeovers, unless an order that loses money goes between them.

    Each has a plan, since the deadline is that of one sequence with such orders in it.
    """
    rng = random.Random(seed)
    route = ["A", "B"][: rng.randint(1, 2)]
    rows = [(f"Must{index}", 100, family, "yes") for index, family in enumerate("abc"[: rng.randint(2, 3)])]
    rows += [(f"Bridge{index}", rng.randint(0, 5), "x", "no") for index in range(len(rows) - 1)]
    deadline = len(rows) + len(route) - 1 + rng.randint(0, 1)
    rows.append(("Other", rng.randint(0, 60), rng.choice("abcx"), "no"))
    rng.shuffle(rows)
    orders = ["order,revenue,family,required,due,deadline," + ",".join(route)]
    orders += [",".join(map(str, [*row, deadline, deadline, *[1] * len(route)])) for row in rows]
    changeovers = [f"{rng.choice(route)},{a},{b},{rng.randint(5, 12)}" for a in "abc" for b in "abc" if a != b]
    machines = "machine,running_kw\n" + "\n".join(f"{name},10" for name in route)
    changeovers = "\n".join(["machine,from_family,to_family,hours", *changeovers])
    return make_case("\n".join(orders), machines, DEAR_MORNING, changeovers=changeovers)


def make_case(*tables, **more):
    return build_case(draft_of(case_files(*tables, **more).items()))


def write_case(folder, *tables, **more):
    folder.mkdir(exist_ok=True)
    for name, content in case_files(*tables, **more).items():
        (folder / name).write_bytes(content)
    return folder


def plan_of(sequence, starts, ends, slide=0):
    """From seconds, with a row for each order and a column for each machine. -1 skips the machine."""
    return Timetable(np.array(sequence, np.int64), np.array(starts), np.array(ends), slide).as_plan()


def hours(times):
    return (times / 3600).tolist()


def random_case(seed, *, orders=8, machines=3, plant_rules=False, odd_seconds=True, span=40):
    """Own dates, skipped machines, negative prices and, for some seeds, a clock change, a slide and a required order.

    Without `odd_seconds` every time is a whole hour. Deadlines lie within `span` hours.
    """
    rng = random.Random(seed)

    def some_hours(low, high):
        return (
            rng.randint(int(low * 3600), int(high * 3600)) / 3600 if odd_seconds else rng.randint(int(low), int(high))
        )

    def clock_time():
        return f"{rng.randrange(24):02}:{rng.choice([0, 15, 37]) if odd_seconds else 0:02}"

    route = [f"M{index}" for index in range(rng.randint(1, machines))]
    rows = ["order,revenue,release,due,deadline,penalty_per_hour,energy_factor,family,required," + ",".join(route)]
    for index in range(rng.randint((orders + 1) // 2, orders)):
        times = [some_hours(1, span / 10 + 1) if rng.random() < 0.8 else 0 for _ in route]
        times[rng.randrange(len(route))] = some_hours(1, 2)
        required = index == 0 and rng.random() < 0.3
        release, due = some_hours(0, span / 4), some_hours(span / 5, span * 0.7)
        deadline = span if required else due + some_hours(0, span * 0.3)
        fields = [f"O{index}", rng.randint(0, 150), release, due, deadline, rng.choice(["", 0, 3, 20])]
        fields += [rng.choice([0.5, 1, 1.5]), rng.choice("xyz"), "yes" if required else "no", *times]
        rows.append(",".join(map(str, fields)))
    plant = ["machine,running_kw,idle_kw,can_pause"]
    plant += [f"{name},{rng.randint(0, 30)},{rng.randint(0, 8)},{rng.choice(['yes', 'no'])}" for name in route]
    cuts = sorted({clock_time() for _ in range(6)})
    tariff = ["from,to,price"]
    tariff += [f"{a},{b},{rng.randint(-3, 12) / 10}" for a, b in zip(cuts, cuts[1:] + cuts[:1], strict=True)]
    more = {
        "start": rng.choice(["2026-03-28 14:00", "2026-10-24 17:00", "2026-06-05 09:00"]),
        "timezone": "Europe/Berlin",
        "max_slide_hours": rng.choice([0, some_hours(1, 4)]),
        "slide_cost_per_hour": rng.choice([0, 2, 10]),
    }
    if plant_rules:
        served = [name for name in ["", *route, *route] if rng.random() < 0.5]
        days = ["", "", "Mon-Sat", "Sun-Fri"]
        shifts = [f"{name},{clock_time()},{clock_time()},{rng.choice(days)}" for name in served]
        stops = [(rng.choice(["", *route]), some_hours(0, span)) for _ in range(rng.randrange(3))]
        pairs = [(name, a, b) for name in route for a in "xyz" for b in "xyz" if rng.random() < 0.4]
        more["shifts"] = "\n".join(["machine,from,to,days", *shifts])
        more["downtime"] = "\n".join(["machine,from,to", *(f"{m},{at},{at + some_hours(1, 3)}" for m, at in stops)])
        changeovers = [f"{name},{a},{b},{some_hours(0, 2)}" for name, a, b in pairs]
        more["changeovers"] = "\n".join(["machine,from_family,to_family,hours", *changeovers])
    case = make_case("\n".join(rows), "\n".join(plant), "\n".join(tariff), **more)
    if values_alone(build_shop(case))[0] == MISSED:  # Random shifts may leave no room for the required order.
        case = replace(case, orders=tuple(replace(order, required=False) for order in case.orders))
    return _with_long_changeovers(case, rng) if plant_rules and rng.random() < 0.4 else case


def _with_long_changeovers(case, rng):
    """Between x and z it is now quicker to go by way of y, whose orders lose money. More of the others are required."""
    longer = {(machine.name, *pair): rng.randint(6, 14) * 3600 for machine in case.machines for pair in ("xz", "zx")}
    case = replace(case, changeovers={**case.changeovers, **longer})
    shop, fitting = build_shop(case), []
    for index in range(len(case.orders)):
        if tnr_of(shop, np.array([*fitting, index])) != MISSED:
            fitting.append(index)
    orders = (
        replace(order, revenue=1.0)
        if order.family == "y"
        else replace(order, required=order.required or index in fitting[:4])
        for index, order in enumerate(case.orders)
    )
    return replace(case, orders=tuple(orders))


def random_line(seed, *, parallel=True, **drawn):
    """A `random_case` with several machines in some stages, or else maybe overtaking, and with limits on waiting.

    Only its first order may be required, so that it has a plan.
    """
    case, rng = random_case(seed, **drawn), random.Random(-seed)
    step = 1 if drawn.get("odd_seconds", True) else 3600
    machines, sources = [], []
    for index, machine in enumerate(case.machines):
        for twin in range(rng.choice([1, 2, 2, 3]) if parallel else 1):
            least = rng.choice([0, 0, rng.randrange(0, 7201, step)])
            longest = rng.choice([None, None, least, least + rng.randrange(0, 10801, step)])
            own = {"name": f"{machine.name}{'-' * twin}", "running_kw": machine.running_kw + 4 * twin}
            machines.append(replace(machine, stage=f"S{index}", min_wait=least, max_wait=longest, **own))
            sources.append((index, twin))
    orders = [
        replace(
            order,
            required=False,
            durations=tuple(order.durations[at] * (rng.choice([0, 1, 1, 2]) if twin else 1) for at, twin in sources),
        )
        for order in case.orders
    ]
    first_required = case.orders[0].required
    case = replace(case, machines=tuple(machines), orders=tuple(orders), overtaking=rng.random() < 0.4)
    if first_required and tnr_of(build_shop(case), np.array([0])) != MISSED:
        return replace(case, orders=(replace(orders[0], required=True), *orders[1:]))
    return case


def random_site(seed, **drawn):
    """A `random_case` or `random_line` with some of: warm-ups, shift pay, material, load, solar power, demand rows.

    The seed also chooses `plant_rules`, unless it is given. Orders stay required only where a plan certainly exists.
    """
    rng, odd = random.Random(f"site {seed}"), drawn.get("odd_seconds", True)
    drawn = {"plant_rules": rng.random() < 0.5} | drawn
    plain = random_case(seed, **drawn) if rng.random() < 0.5 else random_line(seed, parallel=seed % 3 > 0, **drawn)
    additions = [_warm_ups, _shift_pay, _material, _load, _solar, _demand_charges, _demand_limits]
    case = replace(plain, demand_minutes=rng.choice([15, 15, 30, 60]))
    for add in [add for add in additions if rng.random() < 0.5] or [rng.choice(additions)]:
        case = replace(case, **add(case, rng, odd))
    if odd and rng.random() < 0.5:
        origin = case.clock.origin + timedelta(minutes=rng.randint(1, 59))
        case = replace(case, clock=Clock(origin, case.clock.zone))
    has_limits = any(row.limit_kw is not None for row in case.demand)
    if has_limits or case.clock is not plain.clock or any(machine.warmup for machine in case.machines):
        return replace(case, orders=tuple(replace(order, required=False) for order in case.orders))
    return case


def _day_parts(rng, odd, count):
    """Hours that together make up the day."""
    cuts = sorted(60 * hour + (rng.choice([0, 15, 37]) if odd else 0) for hour in rng.sample(range(24), count))
    return [DailyHours(first, last or 1440) for first, last in zip(cuts, cuts[1:] + cuts[:1], strict=True)]


def _some_hours(rng, odd):
    return rng.choice([DailyHours(0, 1440), *_day_parts(rng, odd, 2)])


def _line_kw(case):
    return 5 + int(sum(case.machines[stage.machines[0]].running_kw for stage in case.stages))


def _warm_ups(case, rng, odd):
    def length():
        return rng.randint(1, 7200) if odd else rng.choice([3600, 7200])

    machines = (
        replace(machine, warmup=rng.choice([None, 0, length(), length()]), warmup_kw=rng.choice([None, 0, 6, 40]))
        for machine in case.machines
    )
    return {"machines": tuple(machines)}


def _shift_pay(case, rng, odd):
    """Machines stay open when they were."""
    shifts = [replace(shift, extra_per_hour=rng.choice([0, 3, 12])) for shift in case.shifts]
    if all(shift.machine for shift in shifts):
        shifts += [Shift("", DailyHours(0, 1440), rng.choice([0, 1])), Shift("", _day_parts(rng, odd, 2)[0], 8)]
    return {"shifts": tuple(shifts)}


def _material(case, rng, odd):
    return {"orders": tuple(replace(order, cost=float(rng.randint(0, 40))) for order in case.orders)}


def _site_power(case, rng, odd, most_kw):
    if rng.random() < 0.6:
        return Pattern(tuple(Period(hours, rng.randint(0, most_kw)) for hours in _day_parts(rng, odd, 4)[1:]))
    starts = range(-3600, case.horizon + 7200, rng.choice([900, 1380]) if odd else 3600)
    return Series(tuple(starts), tuple(rng.randint(0, most_kw) for _ in starts))


def _load(case, rng, odd):
    return {"load": _site_power(case, rng, odd, 15)}


def _solar(case, rng, odd):
    return {"solar": _site_power(case, rng, odd, _line_kw(case)), "feed_in_per_kwh": rng.choice([0, 0.1, 0.6, 1.5])}


def _demand_charges(case, rng, odd):
    rows = [
        DemandRow(_some_hours(rng, odd), rng.choice([0.5, 2, 6]), rng.choice([0, rng.randint(0, _line_kw(case))]))
        for _ in range(rng.randint(1, 2))
    ]
    return {"demand": (*case.demand, *rows)}


def _demand_limits(case, rng, odd):
    """Some are so low that the site's own load passes them."""
    limits = [rng.randint(_line_kw(case) // 2, _line_kw(case) + 10), rng.randint(0, 15)][: rng.randint(1, 2)]
    hours = _some_hours(rng, odd), _day_parts(rng, odd, 4)[0]
    rows = [DemandRow(hours[at], rng.choice([0, 0, 1]), 0, limit) for at, limit in enumerate(limits)]
    return {"demand": (*case.demand, *rows)}
