import random
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

import pfsoas
from pfsoas.model.enquiry import Enquiry
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.options import Options
from pfsoas.solver.quotes.offers import quote, with_offer
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.cases import DEAR_MORNING, make_case, random_case

ORDERS = "order,revenue,due,deadline,penalty_per_hour,A\nFirst,100,2,9,10,2"


def planned(orders=ORDERS, **more):
    return pfsoas.solve(make_case(orders, **{"tariff": DEAR_MORNING} | more), iterations=10)


def with_order(given, offer):
    *orders, new = given.case.orders
    time = given.case.clock.seconds(offer.delivery)
    return replace(given.case, orders=(*orders, replace(new, revenue=offer.price, due=time, deadline=time)))


def promised(result):
    plan, orders = result.plan, result.case.orders
    return {
        orders[index].name: max(completion, orders[index].promise(plan.slide * (completion > orders[index].due)))
        for index, completion in zip(plan.sequence, plan.completions, strict=True)
    }


def test_sooner_costs_more_and_a_rush_names_the_promise_that_it_breaks():
    given = pfsoas.quote(planned(), {"A": 1})
    assert [(f"{offer.delivery:%d %H}", offer.price, offer.delayed) for offer in given.offers] == [
        ("05 01", 13.01, ("First",)),
        ("05 03", 3.01, ()),
        ("06 03", 1.01, ()),
        ("08 03", 1.01, ()),
        ("12 03", 1.01, ()),
    ]
    assert (given.earliest, given.earliest.extra_energy_cost) == (given.offers[1], pytest.approx(3))


def test_a_date_alone_means_the_end_of_that_day_and_an_impossible_one_is_explained():
    given = quote(planned(), Enquiry({"A": 1}, dates=(date(2026, 1, 5), datetime(2026, 1, 5, 0, 30))))
    assert [f"{offer.delivery:%d %H}" for offer in given.offers] == ["05 03", "06 00"]
    assert "00:30 is too soon" in given.notes[0]


def test_no_price_is_made_up_for_a_month_that_the_tariff_lacks():
    result = planned(tariff="from,to,price,months\n00:00,24:00,1,1", start="2026-01-29 00:00")
    assert max(offer.delivery.day for offer in quote(result, Enquiry({"A": 1})).offers) == 30
    with pytest.raises(pfsoas.InputError, match="month 2"):
        quote(result, Enquiry({"A": 100}))


def test_an_order_that_no_shift_can_hold_is_explained():
    with pytest.raises(pfsoas.NoPlanError, match="A cannot pause"):
        quote(planned(shifts="machine,from,to\n,00:00,08:00"), Enquiry({"A": 9}))


@pytest.mark.parametrize(
    ("enquiry", "message"),
    [
        (Enquiry({"B": 1}), "not a machine"),
        (Enquiry({}), "no work"),
        (Enquiry({"A": float("nan")}), "cannot be nan"),
        (Enquiry({"A": -1}), "cannot be -1"),
        (Enquiry({"A": 1}, "First"), "no other order has"),
        (Enquiry({"A": 1}, energy_factor=float("inf")), "energy factor"),
        (Enquiry({"A": 1}, dates=(date(9999, 12, 31),)), "too far"),
        (Enquiry({"A": 1}, release="Monday"), "not a date"),
    ],
)
def test_a_bad_enquiry_is_refused(enquiry, message):
    with pytest.raises(pfsoas.InputError, match=message):
        quote(planned(), enquiry)


@pytest.mark.parametrize("seed", range(24))
def test_quoted_dates_and_prices_hold_when_planning_with_them(seed):
    case, rng = random_case(seed, orders=10, plant_rules=seed % 2, odd_seconds=seed % 3 == 0), random.Random(seed)
    result = pfsoas.solve(case, "best" if seed % 4 else "ehts", iterations=20)
    hours = {machine.name: rng.choice([0.1, 0.25]) for machine in case.machines}
    given = quote(result, Enquiry(hours, family="x"))
    for offer in given.offers:
        longer = with_order(given, offer)
        added = with_offer(result, given, offer, longer)
        assert added.tnr > result.tnr
        completions = dict(zip(added.accepted, added.plan.completions, strict=True))
        broken = {name for name, time in promised(result).items() if completions.get(name, np.inf) > time}
        assert ("New order" in completions, broken) == (True, {*offer.dropped, *offer.delayed})
    longer = with_order(given, given.earliest)
    required = replace(longer, orders=(*longer.orders[:-1], replace(longer.orders[-1], required=True)))
    assert run(required, Options(iterations=20), Monitor()).tnr > result.tnr - 0.01

    shop, limits = build_shop(longer), list(promised(result).values())
    shop.deadline[result.plan.sequence], shop.deadline[-1] = limits, shop.deadline[-1] - 60
    for place in range(len(limits) + 1):
        assert timed(shop, np.insert(result.plan.sequence, place, len(case.orders)))[0] == MISSED
