"""Whether a line has stages, limits on waiting, warm-ups, a site and so on. Reports mention only what it has."""

from __future__ import annotations

from pfsoas.language import _
from pfsoas.model.case import Case, Machine
from pfsoas.report import words


def has_stages(case: Case) -> bool:
    """Whether a stage's name says anything that the machines' names do not."""
    return any(machine.stage_name != machine.name for machine in case.machines)


def has_warm_ups(case: Case) -> bool:
    return any(machine.warmup is not None for machine in case.machines)


def has_site(case: Case) -> bool:
    """Whether the meter reads more than the line, or its demand is limited or charged."""
    return bool(case.load or case.solar or case.demand)


def has_known_plan(case: Case) -> bool:
    """Whether an earlier plan was confirmed. Pins alone are only wishes, and promises alone only dates."""
    return any(
        any(not each.pinned for each in order.planned)
        or (order.promised is not None and bool(order.begun or order.planned))
        for order in case.orders
    )


def shows_power(case: Case) -> bool:
    """Whether the power belongs under the Gantt chart."""
    return has_site(case) or has_warm_ups(case)


def has_longest_waits(case: Case) -> bool:
    return any(machine.max_wait is not None for machine in case.machines)


def limits_waiting(case: Case) -> bool:
    return has_longest_waits(case) or any(machine.min_wait for machine in case.machines)


def is_simple(case: Case) -> bool:
    """One sequence for all machines, and no limit on waiting."""
    return not (case.allows_overtaking or limits_waiting(case))


def wait_limits(machine: Machine) -> str:
    """How long an order may wait before this machine. Empty if there is no limit."""
    least, most = machine.min_wait, machine.max_wait
    if most is None:
        return _("at least {time}", time=words.span(least)) if least else ""
    if least == most:
        return _("exactly {time}", time=words.span(most)) if most else _("no wait allowed")
    if least:
        return _("at least {least}, at most {most}", least=words.span(least), most=words.span(most))
    return _("at most {time}", time=words.span(most))


def position_meaning(case: Case) -> str:
    """Empty where the position is simply the place in the one sequence."""
    if not case.allows_overtaking:
        return ""
    return _("Position only ranks the orders by their first start: each machine has a sequence of its own.")
