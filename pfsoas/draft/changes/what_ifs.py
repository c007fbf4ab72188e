"""The ready-made what-ifs. Each takes a valid draft and its case, and returns a new draft or raises DoesNotApply."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes import edits, machine_edits, merge, order_decisions
from pfsoas.draft.columns import POWER_TABLES
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.tariff_presets import PRESETS, Preset
from pfsoas.draft.to_case import build_case
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.draft.weekly_hours import day_names, shifts_of, week_of
from pfsoas.language import Message, message, name_some, phrase, sentences, with_currency
from pfsoas.model.calendar import Shift
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, MINUTES_A_DAY, DailyHours, time_of_day, to_seconds
from pfsoas.model.plan import Plan

NIGHT = (22 * 60, 6 * 60)
WEEK, WEEKEND = frozenset(range(7)), frozenset({5, 6})
SURCHARGE = "surcharge_per_kwh"


class DoesNotApply(Exception):
    """The what-if would change nothing, or its plan could not be compared. `reason` tells the planner why."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


def with_night_shift(draft: Draft, case: Case) -> Draft:
    """Adds a shift from 22:00 to 06:00, with no extra pay, after each day on which a machine works."""

    def nights(shifts: list[Shift]) -> list[Shift]:
        days = frozenset().union(*(shift.hours.days or WEEK for shift in shifts))
        return [Shift(shifts[0].machine, DailyHours(*NIGHT, days))]

    return _with_more_shifts(draft, case, nights, phrase("night hours"))


def with_weekend_shift(draft: Draft, case: Case) -> Draft:
    """Repeats each machine's weekday hours, with their extra pay, on Saturday and Sunday."""

    def weekends(shifts: list[Shift]) -> list[Shift]:
        lacking = (shift for shift in shifts if shift.hours.days and not shift.hours.days >= WEEKEND)
        return [replace(shift, hours=replace(shift.hours, days=WEEKEND)) for shift in lacking]

    return _with_more_shifts(draft, case, weekends, phrase("weekend hours"))


def _with_more_shifts(draft: Draft, case: Case, more: Callable[[list[Shift]], list[Shift]], added: Message) -> Draft:
    if all(week_of(shifts_of(case, machine.name)).all() for machine in case.machines):
        raise DoesNotApply(message("always_open", "The plant already runs around the clock."))
    shifts = list(case.shifts)
    for machine in dict.fromkeys(shift.machine for shift in case.shifts):
        own = [shift for shift in case.shifts if shift.machine == machine]
        closed = ~week_of([shift.hours for shift in own])
        shifts += [shift for shift in more(own) if (week_of([shift.hours]) & closed).any()]
    if len(shifts) == len(case.shifts):
        raise DoesNotApply(message("already_worked", "Every machine already works these {hours}.", hours=added))
    varied = _with_shifts(draft, case, shifts)
    if _keeps_open_time(case, varied):
        why = message(
            "no_hours_gained",
            "No machine would gain {hours} in a plan that runs until {end:end}.",
            hours=added,
            end=_end(case),
        )
        raise DoesNotApply(why)
    return varied


def is_open_at_night(case: Case) -> bool:
    night = week_of([DailyHours(*NIGHT)])
    return any((week_of(shifts_of(case, machine.name)) & night).any() for machine in case.machines)


def without_night_work(draft: Draft, case: Case) -> Draft:
    """Cuts 22:00 to 06:00 out of every shift. A machine that was always open keeps the rest of each day."""
    shifts = list(case.shifts)
    if not all(map(case.shifts_of, case.machines)):
        shifts.append(Shift("", DailyHours(0, MINUTES_A_DAY)))
    shifts = [replace(shift, hours=hours) for shift in shifts for hours in _by_day(shift.hours)]
    for machine in case.machines:
        # A machine that is left with no rows would take the plant's shifts, or be always open.
        if (own := case.shifts_of(machine)) and not any(_by_day(shift.hours) for shift in own):
            raise DoesNotApply(message("only_nights", "{machine} works only at night.", machine=machine.name))
    if _keeps_open_time(case, varied := _with_shifts(draft, case, shifts)):
        why = message("no_nights", "No machine is open at night in a plan that runs until {end:end}.", end=_end(case))
        raise DoesNotApply(why)
    return varied


def _by_day(hours: DailyHours) -> list[DailyHours]:
    """The parts outside the night: on the day on which the hours begin, and on the next."""
    end = hours.last_minute + MINUTES_A_DAY * (hours.last_minute <= hours.first_minute)
    parts = (
        DailyHours(
            max(hours.first_minute - later * MINUTES_A_DAY, NIGHT[1]),
            min(end - later * MINUTES_A_DAY, NIGHT[0]),
            frozenset((day + later) % 7 for day in hours.days),
        )
        for later in (0, 1)
    )
    return [part for part in parts if part.first_minute < part.last_minute]


def _with_shifts(draft: Draft, case: Case, shifts: Sequence[Shift]) -> Draft:
    def cells(shift: Shift) -> tuple[str, ...]:
        opens, closes = time_of_day(shift.hours.first_minute), time_of_day(shift.hours.last_minute)
        pay = f"{shift.extra_per_hour:.10g}" if shift.extra_per_hour else ""
        return shift.machine, opens, closes, day_names(shift.hours.days), pay

    table = Table.of(("machine", "from", "to", "days", "extra_per_hour"), dict.fromkeys(map(cells, shifts)))
    return _with_deadlines_held(draft, case).with_table("shifts", table)


def has_contracted_demand(case: Case) -> bool:
    return any((row.per_kw and row.paid_kw) or row.limit_kw for row in case.demand)


def with_scaled_demand(draft: Draft, case: Case, factor: float) -> Draft:
    """Scales each peak that is paid for anyway, and each limit."""
    if not has_contracted_demand(case):
        raise DoesNotApply(message("no_contract", "The base has no limit, and no peak that is paid for anyway."))
    table = _scaled(_scaled(draft.table("demand"), "paid_kw", factor), "limit_kw", factor)
    return _with_deadlines_held(draft, case).with_table("demand", table).noting(demand_change(case, factor))


def demand_change(case: Case, factor: float) -> Message:
    """What `with_scaled_demand` changes, and what the plans' figures leave out."""

    def steps(values: Iterable[float | None]) -> Message:
        kws = dict.fromkeys(kw for kw in values if kw)
        return name_some(phrase("from {old:,g} to {new:,g} kW", old=kw, new=kw * factor) for kw in kws)

    paid, limits = [row.paid_kw for row in case.demand if row.per_kw], [row.limit_kw for row in case.demand]
    said = []
    if any(paid):
        said.append(message("paid_peak_scaled", "The peak that is paid for anyway goes {steps}.", steps=steps(paid)))
    if any(limits):
        said.append(message("limit_scaled", "The power limit goes {steps}.", steps=steps(limits)))
    at_start = case.clock.local(0).month
    rows = (row for row in case.demand if not row.hours.months or at_start in row.hours.months)
    if fee := sum(row.per_kw * row.paid_kw for row in rows) * (factor - 1):
        amount = with_currency(f"{fee:+,.2f}", case.currency)
        left_out = message(
            "fee_changes", "What you pay anyway changes by {fee} a month. Net revenue leaves that out.", fee=amount
        )
        return sentences(*said, left_out)
    return sentences(*said, message("fee_unknown", "Any change in the contract's fee is not counted."))


def has_solar(case: Case) -> bool:
    return case.solar is not None and bool(case.meter.solar_kw.any())


def with_scaled_solar(draft: Draft, case: Case, factor: float) -> Draft:
    if not has_solar(case):
        raise DoesNotApply(message("no_solar", "The base has no solar power before the last deadline."))
    name = next(name for name in POWER_TABLES if draft.table(name).has("solar_kw"))
    table = _scaled(draft.table(name), "solar_kw", factor)
    return _with_deadlines_held(draft, case).with_table(name, table).noting(solar_change(case, factor))


def solar_change(case: Case, factor: float) -> Message:
    highest = float(case.meter.solar_kw.max())
    return message(
        "solar_scaled",
        "Solar power grows by {share:.0%} in every hour, at its highest from {old:,.1f} to {new:,.1f} kW. Net revenue "
        "counts the line's gain only: not the panels' cost, nor what the rest of the site saves or feeds in.",
        share=factor - 1,
        old=highest,
        new=highest * factor,
    )


def _scaled(table: Table, column: str, factor: float) -> Table:
    cells = [_times(text, factor) for text in table.column(column)]
    return table.with_column(column, cells) if any(cells) else table


def _times(text: str, factor: float) -> str:
    return f"{cell_parsers.number(text.strip()) * factor:.10g}" if text.strip() else ""


def with_longer_slide(draft: Draft, case: Case, hours: float) -> Draft:
    """Adds `hours` to the longest slide."""
    if not (sliding := [order for order in case.orders if not order.is_committed]):
        raise DoesNotApply(message("nothing_slides", "Every order has begun or is promised, so no promise can slide."))
    if all(order.promise(case.max_slide) == order.deadline for order in sliding):
        raise DoesNotApply(
            message(
                "slide_at_deadlines", "The longest slide already reaches the deadline of every order that may slide."
            )
        )
    return edits.with_setting(draft, "max_slide_hours", f"{(case.max_slide + to_seconds(hours)) / HOUR:.10g}")


def with_machine_down(draft: Draft, case: Case, machine: str, day: date) -> Draft:
    varied = edits.with_closed_days(_with_deadlines_held(draft, case), machine, day, day)
    if _keeps_open_time(case, varied):
        why = message(
            "closed_that_day",
            "{machine} has no open hours on that day, in a plan that runs until {end:end}.",
            machine=machine,
            end=_end(case),
        )
        raise DoesNotApply(why)
    return varied


def with_one_more_machine(draft: Draft, case: Case, machine: str) -> Draft:
    """Adds a copy of `machine` to its stage."""
    if not case.durations[:, [each.name for each in case.machines].index(machine)].any():
        raise DoesNotApply(message("twin_unused", "No order can use {machine}.", machine=machine))
    if "machines" in gaps_in(draft):
        draft = draft.with_table("machines", Table.of(["machine"], ([each.name] for each in case.machines)))
    return machine_edits.with_twin(_with_deadlines_held(draft, case), machine)


def _with_deadlines_held(draft: Draft, case: Case) -> Draft:
    """Writes the default deadlines into the orders, so that they stay the same when the plant changes.

    Otherwise a stop would move them later, and might seem to pay because work reaches cheaper hours. A case without
    revenues is left alone: it cannot reject orders, so with fixed deadlines a stop could leave no plan at all.
    """
    gaps = gaps_in(draft)
    if "deadline" not in gaps or "revenue" in gaps:
        return draft
    note = message(
        "deadlines_held", "The orders were given the base's default deadlines, so that both plans have the same time."
    )
    return order_decisions.with_deadlines_written(draft, case).noting(note)


def days_of(case: Case) -> list[date]:
    first, last = case.clock.local(0).date(), case.clock.local(case.horizon - 1).date()
    return [first + timedelta(days=count) for count in range((last - first).days + 1)]


def fullest_day(case: Case, plan: Plan, machine: int) -> int:
    """The index in `days_of` of the day on which a machine works most."""
    days, queue, calendar = days_of(case), plan.queue(machine), case.calendars[machine]
    midnights = [case.clock.seconds(datetime.combine(day, time())) for day in days]
    edges = calendar.open_seconds(np.clip([*midnights, case.horizon], 0, None))
    starts, ends = (calendar.open_seconds(times[queue]) for times in (plan.starts, plan.ends))
    return int(np.diff(np.clip(edges[:, None], starts, ends).sum(axis=1)).argmax())


def with_flat_price(draft: Draft, case: Case) -> Draft:
    """Replaces the tariff by its mean price up to the horizon, surcharge included."""
    curve = case.prices
    if np.ptp(curve.prices) == 0:
        raise DoesNotApply(message("already_flat", "Every hour already has the same price."))
    mean = float(np.average(curve.prices, weights=np.diff(curve.edges)))
    flat = merge.with_flat_price(draft, float(f"{mean:.4g}"))
    return flat.with_settings(price_currency=draft.settings.get("price_currency", ""), **{SURCHARGE: ""})


def with_scaled_prices(draft: Draft, case: Case, factor: float) -> Draft:
    if (tariff := draft.table("tariff")).is_empty or not case.prices.prices.any():
        raise DoesNotApply(message("no_prices_to_scale", "The base has no prices to raise or lower."))
    draft = draft.with_table("tariff", _scaled(tariff, "price", factor))
    return draft.with_settings(**{SURCHARGE: _times(draft.settings.get(SURCHARGE, ""), factor)})


def presets_for(case: Case) -> list[Preset]:
    return [preset for preset in PRESETS.values() if _can_pay_in(case, preset.currency)]


def with_preset(draft: Draft, case: Case, preset: Preset) -> Draft:
    """The base's surcharge stays, as on the Tariff page."""
    return _if_prices_change(case, _in_currency_of(case, merge.with_preset(draft, preset)))


def with_tariff_of(draft: Draft, case: Case, other: Draft) -> Draft:
    currency = other.settings.get("price_currency") or other.settings.get("currency", "")
    if other.table("tariff").is_empty:
        raise DoesNotApply(message("scenario_without_tariff", "That scenario has no tariff."))
    if not _can_pay_in(case, currency):
        why = message(
            "tariff_in_other_currency",
            "Those prices are in {currency}, the base is in {base}, and nothing is converted.",
            currency=currency,
            base=case.currency,
        )
        raise DoesNotApply(why)
    varied = _in_currency_of(case, merge.with_tariff(draft, other.table("tariff"), currency))
    return _if_prices_change(case, varied.with_settings(**{SURCHARGE: other.settings.get(SURCHARGE, "")}))


def _in_currency_of(case: Case, varied: Draft) -> Draft:
    """Keeps the base's currency. Otherwise the new prices could change it, and the plans could not be compared."""
    if case.currency:
        return varied.with_settings(currency=case.currency)
    if of_prices := varied.settings.get("price_currency"):
        note = message(
            "base_takes_currency",
            "These prices are in {currency}. The base names no currency, so its money is taken to be in that too.",
            currency=of_prices,
        )
        return varied.with_settings(price_currency="").noting(note)
    return varied


def _can_pay_in(case: Case, currency: str) -> bool:
    return not case.currency or not currency or same_currency(currency, case.currency)


def _if_prices_change(case: Case, varied: Draft) -> Draft:
    old, new = case.prices, build_case(varied).prices
    times = np.union1d(old.edges[:-1], new.edges[:-1])
    if np.array_equal(old.at(times), new.at(times)):
        raise DoesNotApply(message("same_prices", "The base already has these prices."))
    return varied


def _keeps_open_time(case: Case, varied: Draft) -> bool:
    other = build_case(varied)
    times = np.array([min(case.horizon, other.horizon)])
    pairs = zip(case.calendars, other.calendars, strict=True)
    return all(old.open_seconds(times)[0] == new.open_seconds(times)[0] for old, new in pairs)


def _end(case: Case) -> datetime:
    return case.clock.local(case.horizon)
