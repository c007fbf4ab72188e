"""The stored form of one plan. Orders and machines go by name, and times are seconds from the plan's start."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from pfsoas.errors import BrokenPlanError
from pfsoas.language import phrase
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import Ints
from pfsoas.model.money import HALF_A_CENT, Money
from pfsoas.model.result import Phase
from pfsoas.scenarios.formats.checked_json import Json, Node
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable


class Misfit(Exception):
    """A stored plan is well formed but does not fit its inputs. Its argument says why, to follow "because"."""


class OrderNames:
    def __init__(self, case: Case) -> None:
        self._indices = {order.name: index for index, order in enumerate(case.orders)}

    def index(self, node: Node) -> int:
        if node.text() not in self._indices:
            raise Misfit(phrase("it has an order, {order}, that the inputs lack", order=node.value[:40]))
        return self._indices[node.value]

    def indices(self, node: Node) -> tuple[int, ...]:
        return tuple(map(self.index, node.items()))


def write_phase(case: Case, phase: Phase) -> Json:
    plan = Timetable.of(case, phase.plan)
    rows = zip(plan.sequence.tolist(), _with_nulls(plan.starts), _with_nulls(plan.ends), strict=True)
    return {
        "name": phase.name,
        "figures": figures(phase.money),
        "slide_seconds": int(plan.slide),
        "sequence": [
            {"order": case.orders[order].name, "starts": starts, "ends": ends} for order, starts, ends in rows
        ],
    }


def read_phase(node: Node, known_names: Sequence[str], case: Case, names: OrderNames) -> Phase:
    """Checks the plan against the rules and prices it again. The stored figures are not used."""
    name, rows = node["name"].choice(known_names), node["sequence"].items()
    if len(rows) > len(case.orders):
        raise Misfit(phrase("it has more orders than the inputs"))
    sequence = np.array([names.index(row["order"]) for row in rows], np.int64)
    starts, ends = (_times([row[field] for row in rows], len(case.machines)) for field in ("starts", "ends"))
    table = Timetable(sequence, starts, ends, node["slide_seconds"].whole(LONGEST_HORIZON))
    if not np.array_equal(starts == SKIPPED, ends == SKIPPED):
        raise Misfit(phrase("an operation has only one of its start and its end"))
    if (starts == SKIPPED).all(axis=1).any():
        raise Misfit(phrase("an order has no operation"))
    try:
        return Phase.checked(name, case, table.as_plan())
    except BrokenPlanError as error:
        raise Misfit(error.rule) from None


def figures(money: Money) -> dict[str, float]:
    return {
        "net_revenue": money.tnr,
        "energy_cost": money.tec,
        "revenue": money.revenue,
        "penalties": money.penalty,
        "slide_cost": money.slide_cost,
    }


def changed_figures(node: Node, phase: Phase) -> list[tuple[str, float, float]]:
    """(name, as stored, as priced now). The last digits are ignored, since they can differ between computers."""
    both = [(name, node["figures"][name].number(), now) for name, now in figures(phase.money).items()]
    return [each for each in both if not math.isclose(each[1], each[2], rel_tol=1e-12, abs_tol=HALF_A_CENT)]


def _with_nulls(times: Ints) -> list[list[int | None]]:
    cells = times.astype(object)
    cells[times == SKIPPED] = None
    return cells.tolist()


def _times(rows: Sequence[Node], machines: int) -> Ints:
    times = np.empty((len(rows), machines), np.int64)
    for position, row in enumerate(rows):
        if type(row.value) is not list or len(row.value) != machines or not all(map(_is_time, row.value)):
            raise row.refusal(
                phrase("a list with whole seconds up to {most:,}, or null, for each machine", most=LONGEST_HORIZON)
            )
        times[position] = [SKIPPED if time is None else time for time in row.value]
    return times


def _is_time(value: object) -> bool:
    return value is None or (type(value) is int and 0 <= value <= LONGEST_HORIZON)
