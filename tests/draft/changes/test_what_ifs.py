from datetime import date

import numpy as np
import pytest

from pfsoas.draft import weekly_hours
from pfsoas.draft.changes import site_edits, what_ifs
from pfsoas.draft.changes.what_ifs import DoesNotApply
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import DEAR_MORNING, case_files
from tests.report.plans import result_of

A_WEEK = "order,revenue,due,deadline,Saw,Oven\nX,100,100,168,2,3"
MACHINES = "machine,running_kw,idle_kw\nSaw,1,0\nOven,1,0"
DAYS = "machine,from,to,days\n,06:00,14:00,Mon-Fri\n,14:00,22:00,Mon-Fri\nOven,00:00,24:00,"


def base(orders=A_WEEK, tariff=DEAR_MORNING, **more):
    draft = draft_of(case_files(orders, MACHINES, tariff, **more).items())
    return draft, build_case(draft)


def open_hours(draft):
    case = build_case(draft)
    return [calendar.open_seconds(np.array([case.horizon]))[0] / 3600 for calendar in case.calendars]


def hours_of(draft, machine):
    return str(weekly_hours.opening_hours(weekly_hours.shifts_of(build_case(draft), machine)))


def test_a_night_shift_follows_each_working_day():
    draft, case = base(shifts=DAYS)
    varied = what_ifs.with_night_shift(draft, case)
    assert (open_hours(draft), open_hours(varied)) == ([80, 168], [120, 168])
    assert (hours_of(draft, "Saw"), hours_of(varied, "Saw")) == ("Mon-Fri 06:00 to 22:00", "Mon 06:00 to Sat 06:00")
    with pytest.raises(DoesNotApply, match="already works these night hours"):
        what_ifs.with_night_shift(varied, build_case(varied))


def test_a_weekend_shift_has_each_machines_own_hours():
    varied = what_ifs.with_weekend_shift(
        *base(shifts="machine,from,to,days\n,06:00,14:00,Mon-Fri\nOven,22:00,02:00,Tue")
    )
    assert (hours_of(varied, "Saw"), hours_of(varied, "Oven")) == ("daily 06:00 to 14:00", "Tue Sat-Sun 22:00 to 02:00")


def test_a_machine_without_shifts_stays_always_open():
    varied = what_ifs.with_night_shift(*base(shifts="machine,from,to\nSaw,06:00,14:00"))
    assert open_hours(varied) == [112, 168]


@pytest.mark.parametrize("vary", [what_ifs.with_night_shift, what_ifs.with_weekend_shift])
@pytest.mark.parametrize("shifts", ["machine,from,to", "machine,from,to\n,06:00,18:00\n,18:00,06:00"])
def test_more_shifts_do_not_apply_around_the_clock(vary, shifts):
    with pytest.raises(DoesNotApply, match="around the clock"):
        vary(*base(shifts=shifts))


def test_a_weekend_after_the_last_deadline_does_not_apply():
    with pytest.raises(DoesNotApply, match="in a plan that runs until Fri 9 Jan 2026 14:00"):
        what_ifs.with_weekend_shift(*base(A_WEEK.replace("168", "110"), shifts=DAYS))


def test_a_longer_slide_applies_until_promises_reach_their_deadlines():
    assert build_case(what_ifs.with_longer_slide(*base(max_slide_hours=1.5), 8)).max_slide == 9.5 * 3600
    with pytest.raises(DoesNotApply, match="deadline"):
        what_ifs.with_longer_slide(*base(max_slide_hours=68), 8)


def test_a_machine_is_down_for_the_day_on_the_wall_clock():
    spring = base(start="2026-03-27 00:00", timezone="Europe/Berlin")
    assert open_hours(what_ifs.with_machine_down(*spring, "Oven", date(2026, 3, 29))) == [168, 168 - 23]
    with pytest.raises(DoesNotApply, match="Saw has no open hours"):
        what_ifs.with_machine_down(*base(shifts=DAYS), "Saw", date(2026, 1, 10))


def test_the_fullest_day_is_that_with_most_of_the_machines_work():
    _, case = base()
    plan = result_of(case, search=[[(20, 22), (47, 50)]]).plan
    days = what_ifs.days_of(case)
    assert (days[0], days[-1]) == (date(2026, 1, 5), date(2026, 1, 11))
    assert [what_ifs.fullest_day(case, plan, machine) for machine in (0, 1)] == [0, 2]


def test_a_flat_price_is_the_mean_with_the_surcharge_counted_once():
    draft, _ = base()
    draft = draft.with_settings(surcharge_per_kwh="0.5")
    varied = what_ifs.with_flat_price(draft, build_case(draft))
    assert build_case(varied).prices.prices.tolist() == [1.833]
    with pytest.raises(DoesNotApply, match="same price"):
        what_ifs.with_flat_price(varied, build_case(varied))


def test_a_flat_price_keeps_a_currency_that_only_the_prices_state():
    draft = draft_of(case_files("order,A\nX,30", tariff=DEAR_MORNING).items()).with_settings(price_currency="EUR")
    assert build_case(what_ifs.with_flat_price(draft, build_case(draft))).currency == "EUR"


@pytest.mark.parametrize("tariff", [DEAR_MORNING, "start,price\n0,3\n4,1\n200,1"])
def test_scaling_takes_in_every_price_and_the_surcharge(tariff):
    draft = base(tariff=tariff)[0].with_settings(surcharge_per_kwh="0.5")
    case = build_case(draft)
    assert build_case(what_ifs.with_scaled_prices(draft, case, 1.2)).prices.prices == pytest.approx(
        1.2 * case.prices.prices
    )


def test_another_tariff_must_be_in_the_cases_currency_and_differ():
    draft, case = base(currency="€")
    (preset,) = what_ifs.presets_for(case)
    assert preset.currency == "EUR" and len(what_ifs.presets_for(base()[1])) == len(PRESETS)
    spanish = what_ifs.with_preset(draft, case, preset)
    assert build_case(what_ifs.with_tariff_of(draft, case, spanish)).tariff == build_case(spanish).tariff != case.tariff
    with pytest.raises(DoesNotApply, match="nothing is converted"):
        what_ifs.with_tariff_of(draft, case, base(currency="USD")[0])
    with pytest.raises(DoesNotApply, match="already has these prices"):
        what_ifs.with_tariff_of(draft, case, draft)


@pytest.mark.parametrize(
    "vary",
    [what_ifs.with_night_shift, lambda *both: what_ifs.with_machine_down(*both, "Saw", date(2026, 1, 5))],
    ids=["night shift", "machine down"],
)
@pytest.mark.parametrize("due", [("", ""), ("due,", "5,")], ids=["no dates", "due times"])
def test_other_hours_keep_the_default_deadlines_of_orders_that_may_be_dropped(vary, due):
    draft, case = base("order,revenue,{}Saw,Oven\nX,100,{}20,3".format(*due), shifts=DAYS)
    varied = build_case(vary(draft, case))
    assert (varied.orders, varied.machines) == (case.orders, case.machines)
    assert any("the base's default deadlines" in str(note) for note in varied.notes)


def test_a_stop_moves_the_default_deadline_of_orders_that_may_not_be_dropped():
    draft, case = base("order,Saw,Oven\nX,2,3")
    varied = build_case(what_ifs.with_machine_down(draft, case, "Saw", date(2026, 1, 5)))
    assert (case.horizon, varied.horizon) == (5 * 3600, 29 * 3600)


@pytest.mark.parametrize(
    "shifts",
    [
        "",
        "machine,from,to,days\nOven,18:00,09:00,Fri Sun",
        "machine,from,to,days\n,06:00,14:00,Mon-Fri\n,22:00,06:00,Mon-Fri\nOven,12:00,12:00,Tue",
    ],
)
def test_no_night_work_takes_away_the_nights_and_nothing_else(shifts):
    draft, case = base(**({"shifts": shifts} if shifts else {}))
    varied = build_case(what_ifs.without_night_work(draft, case))
    by_day = np.isin(np.arange(7 * 1440) // 60 % 24, range(6, 22))
    for machine in ("Saw", "Oven"):
        before, after = (weekly_hours.week_of(weekly_hours.shifts_of(each, machine)) for each in (case, varied))
        assert np.array_equal(after, before & by_day)
    assert what_ifs.is_open_at_night(case) and not what_ifs.is_open_at_night(varied)


def test_a_machine_that_works_only_at_night_is_not_opened_by_day():
    with pytest.raises(DoesNotApply, match="Oven works only at night"):
        what_ifs.without_night_work(*base(shifts="machine,from,to\nOven,22:00,06:00"))


@pytest.mark.parametrize(
    ("change", "paid_hours"),
    [(what_ifs.with_night_shift, 35), (what_ifs.with_weekend_shift, 49), (what_ifs.without_night_work, 30)],
)
def test_changed_shifts_keep_their_extra_pay(change, paid_hours):
    varied = build_case(change(*base(shifts="machine,from,to,days,extra_per_hour\n,16:00,23:00,Mon-Fri,3")))
    assert varied.extra_pay[0].hours_times_price(0, varied.horizon) == 3 * paid_hours


def test_a_lower_contracted_demand_says_what_changed_and_what_is_left_out():
    draft, case = base(demand="per_kw,paid_kw,limit_kw,months\n8,100,150,1\n9,100,,2", currency="EUR")
    varied = build_case(what_ifs.with_scaled_demand(draft, case, 0.9))
    assert [(row.per_kw, row.paid_kw, row.limit_kw) for row in varied.demand] == [(8, 90, 135), (9, 90, None)]
    said = " ".join(varied.notes)
    assert "from 100 to 90 kW" in said and "from 150 to 135 kW" in said and "-80.00 EUR a month" in said
    assert not what_ifs.has_contracted_demand(base(demand="per_kw\n8")[1])


def test_more_solar_power_leaves_the_load_in_either_table():
    draft, case = base(site="from,to,load_kw,solar_kw\n10:00,14:00,7,40")
    for each in (draft, site_edits.held_apart(draft)):
        meter = build_case(what_ifs.with_scaled_solar(each, case, 1.5)).meter
        assert (meter.load_kw.max(), meter.solar_kw.max()) == (7, 60)


def test_the_sites_what_ifs_keep_default_deadlines():
    tables = {"demand": "limit_kw\n1.05", "site": "from,to,solar_kw\n00:00,24:00,0.9"}
    draft, case = base("order,revenue,Saw,Oven\nX,100,9,9\nY,100,9,9", **tables)
    varied = what_ifs.with_scaled_demand(draft, case, 2), what_ifs.with_scaled_solar(draft, case, 2)
    for each in (*varied, what_ifs.without_night_work(draft, case)):
        assert [order.deadline for order in build_case(each).orders] == [order.deadline for order in case.orders]
