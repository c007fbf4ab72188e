"""The schedule, the decisions and the summary of a result, as plain values."""

from __future__ import annotations

from datetime import datetime
from typing import Any, NamedTuple

from pfsoas.model.clock import HOUR, End
from pfsoas.model.result import Result
from pfsoas.report.money_terms import DEMAND, MOVES, SHIFT_PAY, SLIDE, TERMS
from pfsoas.report.plan import dates_to_confirm, gain_over_usual, overdue, reason_sentences

SUMMARY_FORMAT = 1


class Operation(NamedTuple):
    position: int
    order: str
    machine: str
    start: datetime
    end: End
    start_hour: float
    end_hour: float
    energy_kwh: float
    energy_cost: float
    stage: str
    warm_up: bool  # whether one lies directly before it


class Decision(NamedTuple):
    """`promise` is the time from which a penalty counts. What to tell the customer is `date_to_confirm`.

    `promised` is the date that the customer was given before this plan, if any.
    """

    order: str
    accepted: bool
    promise: End | None = None
    completion: End | None = None
    penalty: float | None = None
    energy_cost: float | None = None
    reason: str = ""
    explanation: str = ""
    due: End | None = None
    date_to_confirm: End | None = None
    order_cost: float | None = None
    shift_cost: float | None = None
    promised: End | None = None
    move_cost: float | None = None
    overdue_hours: float | None = None

    @property
    def hours_late(self) -> float:
        """After the date that the customer expects: the one that was promised, or else the due time."""
        if not ((expected := self.promised or self.due) and self.completion):
            return 0.0
        return max(0.0, self.completion.timestamp() - expected.timestamp()) / HOUR


def operations(result: Result) -> list[Operation]:
    """Energy is what the operation itself draws; that of idling and warming up belongs to no operation."""
    case, plan, money = result.case, result.plan, result.money
    columns = plan.positions, plan.orders, plan.machines, plan.starts, plan.ends, money.running_kwh, money.running_cost
    rows = zip(*(each.tolist() for each in (*columns, plan.warm_ups)), strict=True)
    return [
        Operation(
            position + 1,
            case.orders[order].name,
            case.machines[machine].name,
            case.clock.local(start),
            case.clock.end(end),
            start / HOUR,
            end / HOUR,
            kwh,
            cost,
            case.machines[machine].stage_name,
            warms,
        )
        for position, order, machine, start, end, kwh, cost, warms in rows
    ]


def decisions(result: Result) -> list[Decision]:
    """One for each order that has work left, in the order of the input."""
    case, plan, money = result.case, result.plan, result.money
    too_late = overdue.by_order(case, result.phases[-1])
    rows = [Decision(order.name, False, due=case.clock.end(order.due)) for order in case.orders]
    for rejection in result.rejections:
        why = reason_sentences.explanation(result, rejection)
        rows[rejection.order] = rows[rejection.order]._replace(reason=rejection.reason, explanation=why)
    for position, (index, times) in enumerate(
        zip(plan.sequence, dates_to_confirm.of_accepted(case, plan), strict=True)
    ):
        own, promised = slice(plan.firsts[position], plan.lasts[position] + 1), case.orders[index].promised
        rows[index] = rows[index]._replace(
            accepted=True,
            promise=case.clock.end(case.orders[index].promise(plan.slide)),
            completion=case.clock.end(times.completion),
            penalty=float(money.penalties[position]),
            energy_cost=float(money.running_cost[own].sum()),
            date_to_confirm=case.clock.end(times.to_confirm),
            order_cost=float(case.orders[index].cost),
            shift_cost=float(money.shift_costs[own].sum()),
            promised=None if promised is None else case.clock.end(promised),
            move_cost=float(case.cost_per_move * money.moved[own].sum()),
            overdue_hours=overdue.seconds(too_late.get(int(index), [])) / HOUR,
        )
    return rows


def summary(result: Result) -> dict[str, Any]:
    amounts, optional = {"tnr": round(result.tnr, 4)}, dict[str, float]()
    for term in TERMS:
        if term.name == SLIDE:
            amounts["slide_hours"] = round(result.plan.slide / HOUR, 6)
        (optional if term.is_used_by else amounts)[term.name] = round(term.amount(result.money), 4)
    return {
        "format": SUMMARY_FORMAT,
        **amounts,
        "currency": result.case.currency,
        "accepted": result.accepted,
        "rejected": result.rejected,
        "upper_bound": None if result.upper_bound is None else round(result.upper_bound, 4),
        "stages": [
            {
                "name": phase.name,
                "tnr": round(phase.money.tnr, 4),
                "tec": round(phase.money.tec, 4),
                "makespan_hours": round(phase.plan.makespan / HOUR, 6),
            }
            for phase in result.phases
        ],
        "worth": {
            "usual_tnr": round(result.usual.money.tnr, 4),
            "usual_tec": round(result.usual.money.tec, 4),
            "usual_accepted": [result.case.orders[index].name for index in result.usual.plan.sequence],
            "difference": gain_over_usual.difference(result, 4),
            "parts": gain_over_usual.parts(result, 4),
            "energy_saved_by_timing": round(gain_over_usual.energy_saved_by_timing(result), 4),
            "penalty_of_waiting": round(gain_over_usual.penalty_of_waiting(result), 4),
            "demand_saved_by_timing": round(gain_over_usual.saved_by_timing(result, DEMAND), 4),
            "shift_pay_saved_by_timing": round(gain_over_usual.saved_by_timing(result, SHIFT_PAY), 4),
            "move_cost_saved_by_timing": round(gain_over_usual.saved_by_timing(result, MOVES), 4),
            "usual_overdue_hours": round(result.usual.money.overdue / HOUR, 6),
        },
        "method": result.method,
        "seed": int(result.seed),
        "solve_seconds": round(result.solve_seconds, 3),
        "notes": list(map(str, result.notes)),
        "need_later_date": [order.name for order in dates_to_confirm.needing_later(result)],
        **optional,
        "moves": result.money.moves,
        "overdue_hours": round(result.money.overdue / HOUR, 6),
        "finished": list(result.case.finished),
    }
