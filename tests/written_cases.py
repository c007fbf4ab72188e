"""Writes a case that a test has drawn as a draft. Every time is in hours from the start."""

from pfsoas.draft.tables import Draft, Table
from pfsoas.model.clock import WEEKDAYS, time_of_day
from pfsoas.model.tariff import Series


def draft_from(case):
    """Orders get a column for each machine. `case` must have no finished orders."""
    names = [machine.name for machine in case.machines]
    tables = {
        "orders": [_order(case, order) for order in case.orders],
        "machines": [_machine(machine) for machine in case.machines],
        "tariff": _over_time(case.tariff, "price"),
        "shifts": [{"machine": s.machine, **_daily(s.hours), "extra_per_hour": s.extra_per_hour} for s in case.shifts],
        "downtime": [{"machine": s.machine, "from": _hours(s.start), "to": _hours(s.end)} for s in case.downtime],
        "changeovers": [
            {"machine": machine, "from_family": before, "to_family": after, "hours": _hours(seconds)}
            for (machine, before, after), seconds in case.changeovers.items()
            if machine in names
        ],
        "site": _over_time(case.load, "load_kw"),
        "solar": _over_time(case.solar, "solar_kw"),
        "demand": [
            {"per_kw": row.per_kw, "paid_kw": row.paid_kw, "limit_kw": row.limit_kw, **_daily(row.hours)}
            for row in case.demand
        ],
        "progress": [_progress(order, names) for order in case.orders if order.begun],
        "planned": [
            {"order": order.name, "machine": names[each.machine], "start": _hours(each.start)}
            | {"pinned": each.pinned, "warm_up": each.warm_up}
            for order in case.orders
            for each in order.planned
        ],
    }
    settings = {"start": case.clock.local(0).isoformat(" ", "minutes"), "timezone": case.clock.zone.key}
    settings |= {"max_slide_hours": _hours(case.max_slide)}
    for name in ("slide_cost_per_hour", "overtaking", "demand_minutes", "feed_in_per_kwh", "cost_per_move"):
        settings[name] = getattr(case, name)
    written = {
        name: Table.of(list(rows[0]), (list(map(_cell, row.values())) for row in rows))
        for name, rows in tables.items()
        if rows
    }
    return Draft(written, {name: _cell(value) for name, value in settings.items()})


def _cell(value):
    return "" if value is None else ("no", "yes")[value] if isinstance(value, bool) else str(value)


def _hours(seconds):
    return None if seconds is None else int(seconds) / 3600


def _order(case, order):
    row = {"order": order.name}
    row |= {name: getattr(order, name) for name in ("revenue", "penalty_per_hour", "energy_factor", "family", "cost")}
    row |= {name: _hours(getattr(order, name)) for name in ("release", "due", "deadline", "promised")}
    durations = list(order.durations)
    if order.begun:
        durations[order.begun.machine] = 3600
    return (
        row | {"required": order.required} | {m.name: _hours(s) for m, s in zip(case.machines, durations, strict=True)}
    )


def _machine(machine):
    row = {"machine": machine.name}
    row |= {name: getattr(machine, name) for name in ("stage", "running_kw", "idle_kw", "can_pause", "family", "warm")}
    row |= {f"{name}_hours": _hours(getattr(machine, name)) for name in ("min_wait", "max_wait", "warmup")}
    return row | {"warmup_kw": None if machine.warmup is None else machine.warmup_kw}


def _progress(order, names):
    begun = order.begun
    end, left = (None, order.durations[begun.machine]) if begun.is_running else (begun.end, None)
    return {"order": order.name, "machine": names[begun.machine], "end": _hours(end), "hours_left": _hours(left)}


def _daily(hours):
    days, months = " ".join(WEEKDAYS[day] for day in hours.days), " ".join(map(str, hours.months))
    return {
        "from": time_of_day(hours.first_minute),
        "to": time_of_day(hours.last_minute),
        "days": days,
        "months": months,
    }


def _over_time(stated, column):
    if isinstance(stated, Series):
        return [{"start": _hours(at), column: value} for at, value in zip(stated.starts, stated.prices, strict=True)]
    return [_daily(period.hours) | {column: period.price} for period in stated.periods] if stated else []
