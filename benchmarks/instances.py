"""Generated cases for the benchmarks. The same arguments always give the same case."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import pfsoas
from pfsoas.draft.advance import advanced
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.changes.edits import with_rows, with_setting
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


def stream_draft(orders, machines, seed):
    """Months of orders that arrive at twice the rate at which the line can make them, each due within two days."""
    rng = np.random.default_rng([orders, machines, seed, 2])
    route = [f"M{index + 1}" for index in range(machines)]
    hours, release = rng.integers(2, 13, (orders, machines)) / 10, rng.integers(0, orders * 2 // 5, orders)
    dates = release, release + rng.integers(24, 48, orders), release + 72
    rows = zip(
        (f"O{index + 1:04}" for index in range(orders)), rng.integers(300, 1200, orders), *dates, *hours.T, strict=True
    )
    power = [(name, kw, kw // 10, "yes") for name, kw in zip(route, rng.integers(20, 110, machines), strict=True)]
    tables = {
        "orders": Table.of(("order", "revenue", "release", "due", "deadline", *route), rows),
        "machines": Table.of(("machine", "running_kw", "idle_kw", "can_pause"), power),
        "tariff": Table.of(("from", "to", "price", "days"), WEEKDAY_PEAK),
        "shifts": Table.of(("machine", "from", "to", "days"), [("", "05:00", "23:00", "Mon-Sat")]),
    }
    return Draft(tables, {"start": "2026-03-04 06:00", "timezone": "Europe/Berlin"})


def replan_draft(orders, stages, seed):
    """A `line` half a day into its plan, with four hours frozen. A furnace will stop, and two rush orders arrive."""
    draft = line_draft(orders, stages, seed)
    first = pfsoas.solve(build_case(draft), iterations=30)
    draft = advanced(draft, first.case, first.plan, 12 * HOUR, 4)
    clock, listed = build_case(draft).clock, line_draft(orders, stages, seed).table("orders")
    dates = {name: moment_cell(clock, hours * HOUR) for name, hours in (("release", 0), ("due", 30), ("deadline", 40))}
    rush = [dict(zip(listed.columns, row, strict=True)) | dates for row in listed.rows[:2]]
    rush = [row | {"order": f"Rush {row['order']}", "revenue": str(2 * float(row["revenue"]))} for row in rush]
    stop = f"M{stages // 2 + 1}a", moment_cell(clock, 10 * HOUR), moment_cell(clock, 12 * HOUR)
    draft = draft.with_table("orders", with_rows(draft.table("orders"), rush))
    return with_setting(draft.with_table("downtime", Table.of(("machine", "from", "to"), [stop])), "cost_per_move", "5")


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
    "stream": stream_draft,
    "replan": replan_draft,
}
ADDITIONS = {"demand": [with_demand_charge], "site": [with_warm_ups, with_night_pay, with_solar, with_demand_charge]}


def generate(name, seed=1):
    """A case from a name such as 'paper-50x10', or from a folder.

    '+rules' after the name adds shifts, downtime and changeovers; '+demand' a demand charge; '+site' the site's costs.
    """
    if Path(name).is_dir():
        return pfsoas.read_case(name)
    name, _, addition = name.partition("+")
    kind, size = name.split("-")
    draft = DRAFTS[kind](*map(int, size.split("x")), seed)
    case = build_case(with_plant_rules(draft) if addition == "rules" else draft)
    for add in ADDITIONS.get(addition, ()):
        case = add(case)
    return case
