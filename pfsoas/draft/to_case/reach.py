"""How far ahead a running line is planned. Committed orders may pass their deadlines, so those set no end."""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.to_case.default_deadlines import time_for
from pfsoas.model.case import Case
from pfsoas.model.clock import DAY, HOUR


def with_reach(case: Case) -> Case:
    """Room for the orders that must be made, one after the other by deadline, and half as much again."""
    if not any(order.is_committed for order in case.orders):
        return case
    needed = [index for index, order in enumerate(case.orders) if order.must_be_accepted]
    done = time_for(case, sorted(needed, key=lambda index: case.orders[index].deadline))
    return replace(case, reach=(done + max(done // 2, DAY // 2)) // HOUR * HOUR)
