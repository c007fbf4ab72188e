"""A week of breakdowns and rush orders, re-planned or pushed later: python benchmarks/replanning.py

Both ways start from the same plan and meet the same events. What each really does is put together into one plan for
the week, which is checked and priced like any other. See docs/benchmarks.md for the method.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from instances import DRAFTS

import pfsoas
from pfsoas.draft.advance import advanced
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.changes.edits import with_rows, with_setting
from pfsoas.draft.morning.confirmation import usual_move_cost
from pfsoas.draft.morning.entries import FROZEN_HOURS
from pfsoas.draft.to_case import build_case
from pfsoas.model.clock import DAY, HOUR
from pfsoas.model.money import price
from pfsoas.model.pins.freeing import pins_to_free
from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules

CASES = {"plant": (110, 4), "shifts": (85, 4), "slack": (55, 4)}
SEEDS, MORNINGS = (1, 2, 3), 6
FIRST_ITERATIONS, ITERATIONS = 200, 30


class Week(NamedTuple):
    tnr: float
    rush_orders: int
    broken_promises: int
    overdue_hours: float
    moves: int


def events_of(draft, case, seed):
    """For each morning, the new rows of each table. A rush order is a listed one at twice the revenue."""
    rng, orders = np.random.default_rng([len(case.orders), seed]), draft.table("orders")
    for now in range(DAY, (MORNINGS + 1) * DAY, DAY):

        def after(hours, now=now):
            return moment_cell(case.clock, now + int(hours) * HOUR)

        stop = {"machine": str(rng.choice([each.name for each in case.machines])), "from": after(0)}
        stops, rush = [stop | {"to": after(rng.integers(2, 9))}] * (rng.random() < 0.5), []
        for number in range(rng.integers(3)):
            row = dict(zip(orders.columns, orders.rows[rng.integers(len(orders.rows))], strict=True))
            row |= {name: str(2 * float(row[name])) for name in ("revenue", "penalty_per_hour")}
            dates = {"release": after(0), "due": after(24), "deadline": after(36)}
            rush.append(row | dates | {"order": f"Rush {now // DAY}.{number}"})
        yield {"downtime": stops, "orders": rush}


def with_events(draft, events):
    for name, rows in events.items():
        draft = draft.with_table(name, with_rows(draft.table(name), rows)) if rows else draft
    return draft


def replanned(case, _sequence):
    freed = {(each.order, each.machine) for each in pins_to_free(case)}

    def rows(index, order):
        return tuple(replace(row, pinned=row.pinned and (index, row.machine) not in freed) for row in order.planned)

    case = replace(case, orders=tuple(replace(order, planned=rows(at, order)) for at, order in enumerate(case.orders)))
    return case, pfsoas.solve(case, iterations=ITERATIONS).plan


def pushed_later(case, sequence):
    """Each rush order is tried at every place in the sequence, and stays at the best if that is a gain."""
    index = {order.name: at for at, order in enumerate(case.orders)}
    sequence = [index[name] for name in sequence if name in index]

    def worth(sequence):
        if (plan := _pushed(case, sequence)) is None or any(broken_rules(case, plan)):
            return -np.inf, 0
        money = price(case, plan)
        return -money.overdue, money.tnr

    for name, rush in index.items():
        if name.startswith("Rush") and rush not in sequence and case.orders[rush].deadline > 0:
            places = ([*sequence[:at], rush, *sequence[at:]] for at in range(len(sequence) + 1))
            sequence = max([sequence, *places], key=worth)
    return case, _pushed(case, sequence)


def _pushed(case, sequence):
    """No operation starts before its known time. None if the work passes the case's horizon."""
    rows, last = [], {}
    for index in sequence:
        order = case.orders[index]
        ready, known = max(0, order.release), {row.machine: row.start for row in order.planned}
        for at in np.flatnonzero(order.durations).tolist():
            calendar, (before, free) = case.calendars[at], last.get(at, (None, 0))
            changeover = case.first_changeover(at, index) if before is None else case.changeover(at, before, index)
            set_up = calendar.span(free, changeover, True) if changeover else (free, free)
            can_pause = case.machines[at].can_pause or case.running_on[index] == at
            span = set_up and calendar.span(max(ready, set_up[1], known.get(at, 0)), order.durations[at], can_pause)
            if span is None:
                return None
            rows.append((index, at, *span))
            ready, last[at] = span[1], (index, span[1])
    return Plan(*np.array(rows, np.int64).reshape(-1, 4).T)


def week(draft, first, events, react, frozen):
    case, plan, hindsight = first.case, first.plan, draft
    done, told, moves = {}, {}, 0  # each operation's latest times, and the date that each customer was first given
    for morning, today in enumerate([None, *events]):
        if today:
            sequence = [case.orders[index].name for index in plan.sequence]
            draft, hindsight = (
                with_events(advanced(draft, case, plan, DAY, frozen), today),
                with_events(hindsight, today),
            )
            case, plan = react(build_case(draft), sequence)
            moves += price(case, plan).moves
        now = morning * DAY
        for index, at, start, end in zip(plan.orders, plan.machines, plan.starts + now, plan.ends + now, strict=True):
            key = case.orders[index].name, at
            done[key] = done[key][0] if case.running_on[index] == at else start, end
        for index, completion in zip(plan.sequence, plan.completions, strict=True):
            told.setdefault(case.orders[index].name, now + max(completion, case.orders[index].due))
    case, plan = _as_it_went(build_case(hindsight), done)
    money, names = price(case, plan), [case.orders[index].name for index in plan.sequence]
    broken = sum(completion > told[name] for name, completion in zip(names, plan.completions, strict=True))
    return Week(money.tnr, sum(name.startswith("Rush") for name in names), broken, money.overdue / HOUR, moves)


def _as_it_went(case, done):
    """The week as one plan. A breakdown may interrupt any work, and orders that were taken may run overdue."""
    index, starts = {order.name: at for at, order in enumerate(case.orders)}, {}
    for (name, _), (start, _) in done.items():
        starts[name] = min(start, starts.get(name, start))
    keys = sorted(done, key=lambda key: (starts[key[0]], key))
    plan = Plan(*np.array([(index[name], at, *done[name, at]) for name, at in keys], np.int64).T)
    orders = tuple(replace(order, promised=order.due) if order.name in starts else order for order in case.orders)
    machines = tuple(replace(machine, can_pause=True) for machine in case.machines)
    case = replace(case, orders=orders, machines=machines, overtaking=True, reach=plan.makespan)
    assert not (faults := list(map(str, broken_rules(case, plan)))), faults
    return case, plan


if __name__ == "__main__":
    print("| case | way | net revenue | rush orders taken | broken promises | overdue hours | moves |")
    print("|---|---|---|---|---|---|---|")
    for kind, size in CASES.items():
        firsts, offered, weeks = [], 0, {"pushed later": [], "re-planned": []}
        for seed in SEEDS:
            draft = DRAFTS[kind](*size, seed)
            firsts.append(first := pfsoas.solve(build_case(draft), iterations=FIRST_ITERATIONS))
            draft = with_setting(draft, "cost_per_move", str(usual_move_cost(first)))
            events = list(events_of(draft, first.case, seed))
            offered += sum(len(today["orders"]) for today in events) / len(SEEDS)
            weeks["pushed later"].append(week(draft, first, events, pushed_later, 0))
            weeks["re-planned"].append(week(draft, first, events, replanned, round(FROZEN_HOURS * HOUR)))
        print(
            f"| {kind}-{size[0]}x{size[1]} | the first plan | {np.mean([each.tnr for each in firsts]):,.0f} | | | | |"
        )
        for way, found in weeks.items():
            mean = Week(*np.mean(found, axis=0))
            figures = f"{mean.broken_promises:.1f} | {mean.overdue_hours:.1f} | {mean.moves:.0f}"
            print(f"| | {way} | {mean.tnr:,.0f} | {mean.rush_orders:.1f} of {offered:.1f} | {figures} |", flush=True)
