"""Delivery dates and prices for a new order, against a plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import numpy as np

from pfsoas.errors import BrokenPlanError, Fault, InputError, NoPlanError
from pfsoas.language import message, phrase, sentences
from pfsoas.model.case import LONGEST_HORIZON, Case, Order
from pfsoas.model.clock import HOUR, MINUTE, minutes_up
from pfsoas.model.enquiry import Enquiry
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Phase, Result
from pfsoas.model.tariff import Pattern
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.shop import Shop, build_shop, uses_queues
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.power_limits import over_limit_sentence, over_limits
from pfsoas.solver.precheck import too_long_to_run
from pfsoas.solver.quotes import openings
from pfsoas.solver.rejected import second_look
from pfsoas.solver.rejected.queue_trades import inserter_for
from pfsoas.solver.rejected.reasons import LOOK_AHEAD, earliest_completions
from pfsoas.solver.rejected.trades import lowest_price
from pfsoas.solver.run import compiler_thread
from pfsoas.solver.run.budget import WORKERS
from pfsoas.solver.run.solver_parts import parts_for
from pfsoas.solver.search.warm_start import carried
from pfsoas.solver.solve import explain

DAYS_LATER = (1, 3, 7)
RUSH_WORK = 10_000_000


def quote(result: Result, enquiry: Enquiry) -> Quote:
    """Offer the earliest date, and the dates asked for or else some usual ones.

    Raises NoPlanError if the line cannot make the order, and InputError for a bad enquiry or missing prices.
    """
    order, wishes = enquiry.order_in(result.case), enquiry.deliveries_in(result.case)
    compiler_thread.wait(parts_for(result.case))
    soonest = _soonest(result, order)
    earliest = minutes_up(openings.completion_of(soonest, len(result.case.orders))) * MINUTE
    alone = earliest_completions(_with_order(result.case, order, earliest), [len(result.case.orders)])[0] or earliest
    alone, clock = minutes_up(alone) * MINUTE, result.case.clock
    notes = [
        message(
            "delivery_too_soon",
            "{wish:end} is too soon: even on an empty line it would be complete on {soonest:end}.",
            wish=clock.local(wish),
            soonest=clock.local(alone),
        )
        for wish in wishes
        if wish < alone
    ]
    usual = [clock.seconds(clock.local(earliest).replace(tzinfo=None) + timedelta(days)) for days in DAYS_LATER]
    usual = [time for time in usual if time <= LONGEST_HORIZON] + [alone] * (alone <= earliest - HOUR)
    times = sorted({earliest, *(time for time in wishes or usual if time >= alone)})
    case = _priced_case(result.case, order, times, max([earliest, *wishes]))
    times = [time for time in times if time <= case.orders[-1].deadline]
    shop = build_shop(case)
    safe = _offers_keeping_promises(case, shop, result, soonest, [time for time in times if time >= earliest])
    rushed = {time: _rush_offer(case, shop, result, time) for time in times if time < earliest}
    for when in (clock.local(time) for time, offer in rushed.items() if not offer):
        if case.is_running:
            note = message(
                "delivery_displaces_committed",
                "{when:end} would break a pin, push out a required order, or make a promised one overdue.",
                when=when,
            )
        else:
            note = message("delivery_displaces_required", "{when:end} would push out a required order.", when=when)
        notes.append(note)
    if (estimated := case.prices.estimated_from) is not None and estimated < times[-1]:
        when = clock.local(estimated)
        notes.append(message("quote_prices_estimated", "Electricity prices from {when} are estimated.", when=when))
    return Quote(safe[0], (*filter(None, rushed.values()), *safe), tuple(notes), case)


def with_offer(result: Result, given: Quote, offer: Offer, case: Case) -> Result:
    """The offer's plan as a result for `case`, which is that of `result` with the quoted order added."""
    shop = build_shop(case)
    plan = carried(given.case, offer.plan, case, shop)
    # The slide is part of the promises made, so it may shrink where that is free, but not grow.
    plan = with_best_slide(shop._replace(max_slide=offer.plan.slide, slide_rate=0.0), plan)[1]
    explained = explain(case, shop, plan, second_look.weigh_rejected(case, shop, plan), {})
    note = message(
        "fitted_as_quoted",
        "{order} was fitted into the plan as quoted. Planning again may change other promises.",
        order=given.case.orders[-1].name,
    )
    phases = (plan.checked("quote", case),)
    return Result(case, phases, result.method, result.seed, 0.0, *explained, None, (note,), result.ending)


def _with_order(case: Case, order: Order, delivery: int) -> Case:
    return replace(case, orders=(*case.orders, replace(order, due=delivery, deadline=delivery)))


def _soonest(result: Result, order: Order) -> Timetable:
    plan = Timetable.of(result.case, result.plan)
    for ahead in LOOK_AHEAD:
        far = max(plan.makespan, order.release) + sum(order.durations) + ahead
        case = _with_order(result.case, order, far).without_prices()
        shop = openings.bound_by_promises(build_shop(case), plan)
        if found := openings.soonest_with(case, shop, plan, len(result.case.orders)):
            return found
    blocked = over_limits(case, [len(result.case.orders)])
    why = [
        *too_long_to_run(case, np.array([len(result.case.orders)])),
        *(over_limit_sentence(case, *each) for each in blocked.items()),
    ]
    why.append(phrase("Check its hours and its release."))
    end = case.clock.local(case.horizon)
    problem = message("cannot_make_order", "The line cannot make {order} by {end:end}.", order=order.name, end=end)
    raise NoPlanError(
        sentences(problem, why[0]),
        (order.name,),
        certain=values_alone(shop)[-1].item() == MISSED or bool(blocked) or not uses_queues(shop),
    )


def _priced_case(case: Case, order: Order, times: Sequence[int], needed: int) -> Case:
    """The case with the order due at the last of `times` that the tariff covers, which must reach `needed`."""
    for time in (time for time in reversed(times) if time >= needed):
        longer = _with_order(case, order, time)
        if not isinstance(case.tariff, Pattern) or not (flaws := case.tariff.flaws(longer.wall)):
            return longer
    problem = message(
        "quote_beyond_tariff",
        "The order would run until {end:end}, but there is no single price from {when}.",
        end=case.clock.local(needed),
        when=flaws[0].when,
    )
    raise InputError(Fault(problem, phrase("Extend the tariff."), "tariff"))


def _offers_keeping_promises(
    case: Case, shop: Shop, result: Result, soonest: Timetable, times: Sequence[int]
) -> list[Offer]:
    order, plan = len(case.orders) - 1, Timetable.of(case, result.plan)
    shop = openings.bound_by_promises(shop, plan)
    cheapest = openings.cheapest_by(case, shop, plan, order, soonest)
    with ThreadPoolExecutor(WORKERS) as pool:
        # Retime the plan without the new order too, so that better timing of the others does not lower its price.
        without, plans = pool.submit(openings.well_timed, shop, plan), list(pool.map(cheapest, times))
    base = without.result()[1].checked("quote", case)
    return [
        _offer(case, base, max(plans[:count], key=lambda pair: pair[0])[1], time) for count, time in enumerate(times, 1)
    ]


def _rush_offer(case: Case, shop: Shop, result: Result, time: int) -> Offer | None:
    """An offer for a date that delays other orders or drops them. None if a required order would be dropped."""
    order, before = len(case.orders) - 1, Timetable.of(case, result.plan)
    shop = openings.with_delivery(shop, order, time)._replace(max_slide=result.plan.slide, slide_rate=0.0)
    inserter = inserter_for(case, shop, before)
    if not (trade := inserter.weigh(order, RUSH_WORK, math.inf)):
        return None
    plan = inserter.plan
    limits = openings.bound_by_promises(shop, before).deadline
    delayed = plan.sequence[plan.completions > limits[plan.sequence]]
    dropped, late = (tuple(case.orders[index].name for index in orders) for orders in (trade.dropped, delayed))
    return replace(_offer(case, result.phases[-1], plan, time), dropped=dropped, delayed=late)


def _offer(case: Case, base: Phase, plan: Timetable, time: int) -> Offer:
    if openings.completion_of(plan, len(case.orders) - 1) > time:
        raise BrokenPlanError(phrase("{order} misses its delivery date", order=case.orders[-1].name))
    offered = plan.checked("quote", case)
    money = offered.money
    cost = (base.money.tnr + base.money.slide_cost) - (money.tnr + money.slide_cost)
    extras = money.demand_cost - base.money.demand_cost, money.shift_cost - base.money.shift_cost
    return Offer(
        case.clock.local(time), lowest_price(0.0, cost), money.tec - base.money.tec, (), (), offered.plan, *extras
    )
