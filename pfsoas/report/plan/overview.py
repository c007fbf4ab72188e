"""A plan in a few figures and sentences."""

from __future__ import annotations

from pfsoas.model.clock import HOUR
from pfsoas.model.result import Phase, Result
from pfsoas.report import words
from pfsoas.report.plan import against_usual, dates_to_confirm, ledger
from pfsoas.report.plan.listings import Value
from pfsoas.report.plan.power_profile import peak_kw


def figures(result: Result) -> dict[str, dict[str, Value]]:
    """By group and title."""
    case, plan, money = result.case, result.plan, result.money
    return {
        words.with_unit("Money", case.currency): {**against_usual.amounts(money)},
        "Orders": {
            "Accepted": len(result.accepted),
            "Of these, need a later date": len(dates_to_confirm.needing_later(result)),
            "Rejected": len(result.rejected),
            "Later promise (hours)": plan.slide / HOUR,
        },
        "Time and energy": {
            "Plan starts": case.clock.local(0),
            "Last completion": case.clock.end(plan.makespan) if result.accepted else None,
            "Energy (kWh)": money.kwh,
            "Peak power (kW)": peak_kw(case, plan),
        },
    }


def peak_baseline(result: Result) -> Phase:
    """The plan before any work was moved into cheap hours."""
    return result.phases[0] if len(result.phases) > 1 else result.at_once


def peak_warning(result: Result) -> str:
    """Empty unless the peak rose."""
    first, final = peak_kw(result.case, peak_baseline(result).plan), peak_kw(result.case, result.plan)
    if final <= first:
        return ""
    cause = "The phases after the search" if len(result.phases) > 1 else "Waiting for cheaper hours"
    return (
        f"{cause} raised the 15-minute peak from {first:,.1f} kW to {final:,.1f} kW. "
        "If you pay for peak demand, weigh that charge against the gain: the plan does not count it."
    )


def remarks(result: Result) -> list[str]:
    """What to know before relying on the figures."""
    bound = "" if result.upper_bound is None else words.bound(result.tnr, result.upper_bound, result.case.currency)
    said = dates_to_confirm.summary(result), ledger.later_promise(result), bound, peak_warning(result)
    return [remark for remark in said if remark]


def assumptions(result: Result) -> list[str]:
    idle = "Energy by order or operation is running energy. Idle energy belongs to no order, and is only in the totals."
    return [*result.notes, *([idle] if result.money.idle_kwh.any() else [])]


def provenance(result: Result) -> str:
    how = "then changed by a quote" if result.phases[-1].name == "quote" else f"{result.solve_seconds:.2f} s"
    method = words.method_term(result.method).title
    return f"{method}, seed {result.seed}, {how}. Times are local to {result.case.clock.zone.key}."
