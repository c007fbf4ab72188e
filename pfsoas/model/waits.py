"""How long each operation of a plan waits after the one before it, and which hours of a plan are overdue."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, Ints
from pfsoas.model.plan import Plan


class Waits(NamedTuple):
    """Each has an entry for each operation. One that follows no other is never too short or too long."""

    is_too_short: Flags
    excess: Ints  # seconds over the machine's longest wait
    follows_begun: Flags  # whether the operation before it had begun when the plan starts


def running_operations(case: Case, plan: Plan) -> Flags:
    """Which operations are the rest of one that is running when the plan starts."""
    return case.running_on[plan.orders] == plan.machines


def waits_of(case: Case, plan: Plan) -> Waits:
    begun, is_running = [case.orders[index].begun for index in plan.sequence], running_operations(case, plan)
    ended, follows, follows_begun = np.roll(plan.ends, 1), np.ones(len(plan.ends), bool), np.roll(is_running, 1)
    ended[plan.firsts] = [each.end if each else 0 for each in begun]
    follows[plan.firsts] = follows_begun[plan.firsts] = [bool(each and not each.is_running) for each in begun]
    shortest = np.array([machine.min_wait for machine in case.machines])[plan.machines]
    longest = np.array([np.inf if each.max_wait is None else each.max_wait for each in case.machines])[plan.machines]
    waits = plan.starts - ended
    return Waits(follows & (waits < shortest), follows * np.maximum(0, waits - longest).astype(np.int64), follows_begun)


def past_deadlines(case: Case, plan: Plan) -> Ints:
    """For each accepted order, the seconds by which it is complete after its deadline."""
    return np.maximum(0, plan.completions - np.array([case.orders[each].deadline for each in plan.sequence], np.int64))
