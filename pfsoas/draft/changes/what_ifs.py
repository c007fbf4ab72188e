"""The ready-made what-ifs. Each takes a valid draft and its case, and returns a new draft or raises DoesNotApply."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, datetime, time, timedelta

import numpy as np

from pfsoas.draft import cell_parsers
from pfsoas.draft.changes import edits, machine_edits, merge, order_decisions
from pfsoas.draft.currencies import same_currency
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.draft.tariff_presets import PRESETS, Preset
from pfsoas.draft.to_case import build_case
from pfsoas.draft.to_case.defaults import gaps_in
from pfsoas.draft.weekly_hours import day_names, shifts_of, week_of
from pfsoas.language import Message, message, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, DailyHours, time_of_day, to_seconds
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
    """Adds a shift from 22:00 to 06:00 after each day on which a machine works."""

    def nights(shifts: list[DailyHours]) -> list[DailyHours]:
        return [DailyHours(*NIGHT, frozenset().union(*(hours.days or WEEK for hours in shifts)))]

    return _with_more_shifts(draft, case, nights, phrase("night hours"))


def with_weekend_shift(draft: Draft, case: Case) -> Draft:
    """Repeats each machine's weekday hours on Saturday and Sunday."""

    def weekends(shifts: list[DailyHours]) -> list[DailyHours]:
        lacking = (hours for hours in shifts if hours.days and not hours.days >= WEEKEND)
        return [DailyHours(hours.first_minute, hours.last_minute, WEEKEND) for hours in lacking]

    return _with_more_shifts(draft, case, weekends, phrase("weekend hours"))


def _with_more_shifts(
    draft: Draft, case: Case, more: Callable[[list[DailyHours]], list[DailyHours]], added: Message
) -> Draft:
    if all(week_of(shifts_of(case, machine.name)).all() for machine in case.machines):
        raise DoesNotApply(message("always_open", "The plant already runs around the clock."))
    rows = [(shift.machine, shift.hours) for shift in case.shifts]
    for machine in dict.fromkeys(shift.machine for shift in case.shifts):
        own = [hours for name, hours in rows if name == machine]
        rows += [(machine, hours) for hours in more(own) if (week_of([hours]) & ~week_of(own)).any()]
    if len(rows) == len(case.shifts):
        raise DoesNotApply(message("already_worked", "Every machine already works these {hours}.", hours=added))
    texts = ((name, time_of_day(h.first_minute), time_of_day(h.last_minute), day_names(h.days)) for name, h in rows)
    varied = _with_deadlines_held(draft, case).with_table("shifts", Table.of(COLUMNS["shifts"], dict.fromkeys(texts)))
    if _keeps_open_time(case, varied):
        why = message(
            "no_hours_gained",
            "No machine would gain {hours} before the last deadline, {end:end}.",
            hours=added,
            end=_end(case),
        )
        raise DoesNotApply(why)
    return varied


def with_longer_slide(draft: Draft, case: Case, hours: float) -> Draft:
    """Adds `hours` to the longest slide."""
    if all(order.promise(case.max_slide) == order.deadline for order in case.orders):
        raise DoesNotApply(message("slide_at_deadlines", "The longest slide already reaches every order's deadline."))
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
    """Replaces the tariff by its mean price up to the last deadline, surcharge included."""
    curve = case.prices
    if np.ptp(curve.prices) == 0:
        raise DoesNotApply(message("already_flat", "Every hour already has the same price."))
    mean = float(np.average(curve.prices, weights=np.diff(curve.edges)))
    flat = merge.with_flat_price(draft, float(f"{mean:.4g}"))
    return flat.with_settings(price_currency=draft.settings.get("price_currency", ""), **{SURCHARGE: ""})


def with_scaled_prices(draft: Draft, case: Case, factor: float) -> Draft:
    def scaled(text: str) -> str:
        return f"{cell_parsers.number(text.strip()) * factor:.10g}" if text.strip() else ""

    if (tariff := draft.table("tariff")).is_empty or not case.prices.prices.any():
        raise DoesNotApply(message("no_prices_to_scale", "The base has no prices to raise or lower."))
    draft = draft.with_table("tariff", tariff.with_column("price", [scaled(text) for text in tariff.column("price")]))
    return draft.with_settings(**{SURCHARGE: scaled(draft.settings.get(SURCHARGE, ""))})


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
