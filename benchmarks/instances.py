"""Generated cases for the benchmarks. The same arguments always give the same case."""

from dataclasses import replace

import numpy as np

from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case import build_case
from pfsoas.model.calendar import Shift
from pfsoas.model.clock import HOUR, DailyHours
from pfsoas.model.site import DemandRow
from pfsoas.model.tariff import Pattern, Period

THREE_PRICES = [
    ("23:00", "07:00", 0.31, "valley"),
    ("07:00", "08:00", 0.59, "flat"),
    ("08:00", "11:30", 0.87, "peak"),
    ("11:30", "18:30", 0.59, "flat"),
    ("18:30", "23:00", 0.87, "peak"),
]
WEEKDAY_PEAK = [("00:00", "24:00", 0.12, ""), ("07:00", "17:00", 0.2, "Mon-Fri"), ("17:00", "21:00", 0.4, "Mon-Fri")]


def paper_draft(orders, machines, seed):
    """The paper's experiment: see docs/benchmarks.md for what is the paper's and what is ours."""
    rng = np.random.default_rng([orders, machines, seed])
    route = [f"M{index + 1}" for index in range(machines)]
    hours = rng.uniform(0.3, 2.5, (orders, machines)).round(1)
    span = (orders + machines - 1) * hours.mean()
    revenue, due, deadline = int(rng.integers(1000, 2001)), round(0.9 * span, 1), round(1.1 * span, 1)
    rows = [(f"O{index + 1:02}", revenue, due, deadline, *times) for index, times in enumerate(hours)]
    power = [(name, *sorted(rng.integers(2, 21, 2), reverse=True)) for name in route]
    tables = {
        "orders": Table.of(("order", "revenue", "due", "deadline", *route), rows),
        "machines": Table.of(("machine", "running_kw", "idle_kw"), power),
        "tariff": Table.of(("from", "to", "price", "period"), THREE_PRICES),
    }
    settings = {"start": "2026-03-02 08:00", "timezone": "Asia/Shanghai", "max_slide_hours": f"{0.05 * span:.1f}"}
    return Draft(tables, settings)


def plant_draft(orders, machines, seed, room=0.9):
    """Orders with their own dates on a line with one furnace. `room` is the time allowed over the time needed."""
    rng = np.random.default_rng([orders, machines, seed])
    route = [f"M{index + 1}" for index in range(machines)]
    hours = rng.integers(1, 11 if orders <= 200 else 6, (orders, machines)) / 4
    running = rng.integers(20, 110, machines)
    running[machines // 2] = rng.integers(400, 800)
    factor = rng.uniform(0.7, 1.5, orders).round(1)
    revenue = (hours @ running * factor * 0.2 * rng.uniform(1.2, 6, orders)).round(-1)
    span = room * (orders + machines - 1) * hours.mean()

    def quarters(values):
        return np.round(values * 4) / 4

    release = quarters(np.maximum(0, rng.uniform(-0.2, 0.7, orders) * span))
    due = quarters(release + hours.sum(axis=1) + rng.uniform(0.1, 0.3, orders) * span)
    deadline = quarters(due + rng.uniform(0.05, 0.15, orders) * span)
    penalty = (revenue * rng.uniform(0.015, 0.05, orders)).round(1)
    names = [f"O{index + 1:03}" for index in range(orders)]
    columns = ("order", "revenue", "release", "due", "deadline", "penalty_per_hour", "energy_factor", *route)
    idle = (running * rng.uniform(0.03, 0.18, machines)).round()
    tables = {
        "orders": Table.of(
            columns, zip(names, revenue, release, due, deadline, penalty, factor, *hours.T, strict=True)
        ),
        "machines": Table.of(("machine", "running_kw", "idle_kw"), zip(route, running, idle, strict=True)),
        "tariff": Table.of(("from", "to", "price", "days"), WEEKDAY_PEAK),
    }
    return Draft(tables, {"start": "2026-03-04 06:00", "timezone": "Europe/Berlin"})


def line_draft(orders, stages, seed, waits=False):
    """A plant with one to three machines in each stage. Some are slower, and the second furnace has its own times.

    With `waits`, work cools for half an hour before the furnace, and may wait at most an hour after it.
    """
    draft, rng = plant_draft(orders, stages, seed), np.random.default_rng([orders, stages, seed, 1])
    table, furnace, rows = draft.table("orders"), stages // 2, []
    for index, (stage, running, idle) in enumerate(draft.table("machines").rows):
        speeds = [1, *rng.choice([1, 0.5], rng.integers(index == furnace, 3))]
        limits = (0.5 if waits and index == furnace else "", 1 if waits and index == furnace + 1 else "")
        for letter, speed in zip("abc", speeds, strict=False):
            power = np.round(np.array([running, idle], float) * rng.uniform(0.8, 1.2) * speed**0.5)
            rows.append((stage + letter, stage, speed, *power, *limits))
        # More machines get more work, so that no stage is nearly empty.
        hours = np.ceil(np.array(table.column(stage), float) * (1 + 0.8 * (sum(speeds) - 1)) * 4) / 4
        table = table.with_column(stage, hours.astype(str))
        if index == furnace:
            own = [rng.choice(["", "no", str(time + 0.25)], p=[0.6, 0.15, 0.25]) for time in hours]
            table = table.with_column(f"{stage}b", own)
    columns = ("machine", "stage", "speed", "running_kw", "idle_kw", "min_wait_hours", "max_wait_hours")
    return draft.with_table("orders", table).with_table("machines", Table.of(columns, rows))


def with_plant_rules(draft):
    """The same orders under a nightly break, a maintenance stop and changeovers between three families."""
    orders, machines = draft.table("orders"), draft.table("machines")
    route = machines.column("machine")
    families = ["ABC"[index % 3] for index in range(len(orders.rows))]
    pausing = ["yes" if index % 3 else "no" for index in range(len(route))]
    changeovers = [(machine, a, b, 0.25) for machine in route[::2] for a in "ABC" for b in "ABC" if a < b]
    return (
        draft.with_table("orders", orders.with_column("family", families))
        .with_table("machines", machines.with_column("can_pause", pausing))
        .with_table("shifts", Table.of(("machine", "from", "to"), [("", "05:00", "02:00")]))
        .with_table("downtime", Table.of(("machine", "from", "to"), [(route[-1], 30, 33)]))
        .with_table("changeovers", Table.of(("machine", "from_family", "to_family", "hours"), changeovers))
    )


def _furnace_kw(case):
    return max(machine.running_kw for machine in case.machines)


def with_material(case):
    """Material takes 10 to 60% of an order's revenue."""
    shares = np.random.default_rng(len(case.orders)).uniform(0.1, 0.6, len(case.orders))
    orders = (
        replace(order, cost=round(order.revenue * share)) for order, share in zip(case.orders, shares, strict=True)
    )
    return replace(case, orders=tuple(orders))


def with_night_pay(case):
    """Each hour that a machine works from 22:00 to 06:00 costs 15 more."""
    return replace(case, shifts=(Shift("", DailyHours(6 * 60, 22 * 60)), Shift("", DailyHours(22 * 60, 6 * 60), 15.0)))


def with_warm_ups(case):
    """Furnaces warm up for an hour at their running power."""
    machines = (replace(each, warmup=HOUR) if each.running_kw > 200 else each for each in case.machines)
    return replace(case, machines=tuple(machines))


def with_solar(case):
    """A roof that at noon covers the largest furnace. What is fed in earns 0.04 a kWh."""
    shares = np.sin(np.pi * (np.arange(12) + 0.5) / 12)
    periods = (
        Period(DailyHours(60 * hour, 60 * hour + 60), round(share * _furnace_kw(case)))
        for hour, share in enumerate(shares, 6)
    )
    return replace(case, solar=Pattern(tuple(periods)), feed_in_per_kwh=0.04)


def with_demand_charge(case):
    """10 for each kW of peak above the largest furnace's running power."""
    return replace(case, demand=(DemandRow(DailyHours(0, 24 * 60), 10.0, _furnace_kw(case)),))


SITE_COSTS = {
    "material": with_material,
    "night pay": with_night_pay,
    "warm-ups": with_warm_ups,
    "solar power": with_solar,
    "demand charge": with_demand_charge,
}
DRAFTS = {
    "paper": paper_draft,
    "plant": plant_draft,
    "slack": lambda *size: plant_draft(*size, room=2.0),
    "shifts": lambda *size: with_plant_rules(plant_draft(*size, room=1.2)),
    "line": line_draft,
    "waits": lambda *size: line_draft(*size, waits=True),
}


def generate(name, seed=1):
    """A case from a name such as 'paper-50x10'. 'paper-50x10+rules' adds shifts, downtime and changeovers to it."""
    kind, size = name.removesuffix("+rules").split("-")
    draft = DRAFTS[kind](*map(int, size.split("x")), seed)
    return build_case(with_plant_rules(draft) if name.endswith("+rules") else draft)
