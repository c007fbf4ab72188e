"""A plan in a few figures and sentences."""

from __future__ import annotations

from pfsoas.language import Text, _, counted, sentences, warnings_and_rest
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Phase, Result
from pfsoas.report import money_terms, words
from pfsoas.report.plan import dates_to_confirm, ledger, line_features, machine_load
from pfsoas.report.plan.listings import Value
from pfsoas.report.plan.power_profile import peak_kw, peak_sentences


def figures(result: Result) -> dict[str, dict[str, Value]]:
    """The plan's main figures, by the title of their group and then by their own."""
    case, plan, money = result.case, result.plan, result.money
    amounts = money_terms.signed_amounts(money, money_terms.used_by(case))
    return {
        words.with_unit(_("Money"), case.currency): {**ledger.labelled(amounts)},
        _("Orders"): {
            _("Accepted"): len(result.accepted),
            _("Of these, need a later date"): len(dates_to_confirm.needing_later(result)),
            _("Rejected"): len(result.rejected),
            _("Slide (hours)"): plan.slide / HOUR,
            **({_("Overdue hours"): money.overdue / HOUR} if money.overdue else {}),
            **({_("Finished before the start"): len(case.finished)} if case.finished else {}),
            **({_("Moves"): money.moves} if line_features.has_known_plan(case) else {}),
        },
        _("Time and energy"): {
            _("Plan starts"): case.clock.local(0),
            _("Last completion"): case.clock.end(plan.makespan) if result.accepted else None,
            _("Energy (kWh)"): money.kwh,
            _("Peak power (kW)"): peak_kw(case, plan),
        },
    }


def peak_baseline(result: Result) -> Phase:
    """The plan before any work was moved into cheap hours."""
    return result.phases[0] if len(result.phases) > 1 else result.at_once


def peak_warning(result: Result) -> str:
    """Empty unless the peak rose, in a case that has no demand charge."""
    first, final = peak_kw(result.case, peak_baseline(result).plan), peak_kw(result.case, result.plan)
    if final <= first or money_terms.is_used(money_terms.DEMAND, result.case):
        return ""
    cause = _("The phases after the search") if len(result.phases) > 1 else _("Waiting for cheaper hours")
    return _(
        "{cause} raised the {minutes}-minute peak from {first:,.1f} kW to {final:,.1f} kW. "
        "If you pay for peak demand, weigh that charge against the gain: the plan does not count it.",
        cause=cause,
        minutes=result.case.demand_minutes,
        first=first,
        final=final,
    )


def remarks(result: Result) -> list[str]:
    """What to know before relying on the figures."""
    bound = "" if result.upper_bound is None else words.bound(result.tnr, result.upper_bound, result.case.currency)
    said = dates_to_confirm.summary(result), ledger.slide_summary(result), bound, *peak_sentences(result)
    return [remark for remark in (*said, peak_warning(result), machine_load.unused_warning(result)) if remark]


def energy_meaning(case: Case) -> Text:
    """What the energy cost counts."""
    return sentences(
        _("Running, idle and warm-up power, at the price of each hour.")
        if line_features.has_warm_ups(case)
        else _("Running and idle power, at the price of each hour."),
        site_meaning(case),
    )


def site_meaning(case: Case) -> Text:
    return sentences(
        _("The energy cost is only what the line adds to the site's bill.") if case.load or case.solar else "",
        _("Spare solar power costs what feeding it in would have earned.") if case.solar else "",
    )


def peak_meaning(case: Case) -> str:
    if not (case.load or case.solar):
        return _("The highest {minutes}-minute mean.", minutes=case.demand_minutes)
    return _(
        "The highest {minutes}-minute mean at the site's meter while the line draws power.", minutes=case.demand_minutes
    )


def assumptions(result: Result) -> list[Text]:
    idle = _(
        "Energy by order or operation is running energy. Idle energy belongs to no order, and is only in the totals."
    )
    warm_ups = _("The energy of warm-ups belongs to no order, and is only in the totals.")
    more = (
        remaining_work(result.case),
        idle if result.money.idle_kwh.any() else "",
        warm_ups if result.money.warm_up_kwh.any() else "",
        str(site_meaning(result.case)),
        line_features.position_meaning(result.case),
    )
    return [*warnings_and_rest(result.case.assumptions)[1], *result.run_notes, *filter(None, more)]


def doubts(result: Result) -> list[str]:
    """Warnings that an input looks wrong. They stand before the figures."""
    return [_("Warning: {note}", note=note) for note in warnings_and_rest(result.case.assumptions)[0]]


def remaining_work(case: Case) -> str:
    """What the figures count on a running line. Empty if no work has begun."""
    if not (case.finished or any(order.begun for order in case.orders)):
        return ""
    finished = counted(
        "{count} finished order is left out.", "{count:,} finished orders are left out.", len(case.finished)
    )
    counts = _("Revenue and material are those of whole orders, and the other costs those of the work that is left.")
    return str(sentences(counts, finished if case.finished else ""))


def provenance(result: Result) -> str:
    """One line on how the plan was made: the method, the seed, the time taken and the time zone."""
    is_quoted = result.phases[-1].name == "quote"
    how = _("then changed by a quote") if is_quoted else _("{seconds:.2f} s", seconds=result.solve_seconds)
    method, zone = words.method_term(result.method).title, result.case.clock.zone.key
    return _(
        "{method}, seed {seed}, {how}. Times are local to {zone}.", method=method, seed=result.seed, how=how, zone=zone
    )
