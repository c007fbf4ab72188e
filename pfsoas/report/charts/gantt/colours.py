"""The bars' colours. Either each order has a colour of its own, or all are shades of blue, which name no order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.report.charts.style import ORDER_COLOURS

SHADES = ("#27578F", "#74ABE2", "#3878BF", "#A9CBEE")  # dark and light by turns


def colours_of(names: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> dict[str, str]:
    """Names that follow each other in one of the rows get different shades, as far as the shades allow."""
    if len(names) <= len(ORDER_COLOURS):
        return dict(zip(names, ORDER_COLOURS, strict=False))
    neighbours = defaultdict[str, list[str]](list)
    for row in rows:
        for one, other in pairwise(row):
            neighbours[one].append(other)
            neighbours[other].append(one)
    colours: dict[str, str] = {}
    for place, name in enumerate(names):
        turn = place % len(SHADES)
        colours[name] = min(SHADES[turn:] + SHADES[:turn], key=[colours.get(each) for each in neighbours[name]].count)
    return colours


def order_colours(plans: Sequence[tuple[Case, Plan]]) -> dict[str, str]:
    """By the order's name, so that it has one colour in all these plans."""
    names = dict.fromkeys(case.orders[index].name for case, plan in plans for index in plan.sequence.tolist())
    queues = (
        [case.orders[index].name for index in plan.orders[plan.queue(machine)].tolist()]
        for case, plan in plans
        for machine in range(len(case.machines))
    )
    return colours_of(list(names), queues)
