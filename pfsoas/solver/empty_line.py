"""What each order could do if it had the line to itself."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice, product

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.fronts import MISSED, new_fronts
from pfsoas.solver.kernels.sequence import neh
from pfsoas.solver.kernels.sequence.decoder import decode
from pfsoas.solver.kernels.shop import Shop, as_estimate, on_empty_line, without_max_waits
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.placing import placed, walk_for

MOST_ROUTES, MOST_ROUTES_IN_ALL = 200, 3_000


def values_alone(shop: Shop) -> Floats:
    """Each order's TNR by the estimate, if it starts at once. MISSED only where it is certain that it cannot fit."""
    values, shop = np.empty(len(shop.revenue)), on_empty_line(shop)
    neh.value_alone(shop, new_fronts(shop, 2), values)
    if _route_matters(shop) and (values == MISSED).any():
        hopes, routes_left = values_alone(without_max_waits(shop)), MOST_ROUTES_IN_ALL
        for order in np.flatnonzero((values == MISSED) & (hopes != MISSED)).tolist():
            routes = math.prod([len(machines) for machines in _choices(shop, order)])
            if routes > min(MOST_ROUTES, routes_left):
                values[order] = hopes[order]
            else:
                values[order] = max((tnr for tnr, _plan in plans_alone(as_estimate(shop), order)), default=MISSED)
                routes_left -= routes
    return values


def values_in_full(shop: Shop) -> Floats:
    """As `values_alone`, but with all costs and limits. Under a limit, MISSED is likely but not certain."""
    values = values_alone(shop)
    if shop.needs_queues:
        eager = shop._replace(required=np.ones_like(shop.required), forfeit=0.0)
        walk = walk_for(eager)
        for order in np.flatnonzero(values != MISSED).tolist():
            tnr = decode(eager, walk, np.array([order]))
            if walk.accepted[0] or shop.site.has_limits:
                values[order] = tnr if walk.accepted[0] else MISSED
    return values


def plans_alone(shop: Shop, order: int, among: int = 1) -> Iterator[tuple[float, Timetable]]:
    """Plans of one order with their TNR. The one that ends first is there, unless the order has too many routes.

    `among` is how many orders the caller asks about, and so share the work.
    """
    most = min(MOST_ROUTES, MOST_ROUTES_IN_ALL // among)
    routes = islice(product(*_choices(shop, order)), most) if _route_matters(shop) else ()
    machines = np.arange(len(shop.running_kw))
    for route in (machines, *routes):
        tnr, plan = placed(shop, np.array([order]), np.where(np.isin(machines, route), 0, shop.horizon)[None])
        if tnr != MISSED:
            yield tnr, plan


def _route_matters(shop: Shop) -> bool:
    """With a longest wait, the machine on which an operation ends first may be the one that leads nowhere."""
    return shop.has_max_waits and shop.shortest.shape[1] < len(shop.running_kw)


def _choices(shop: Shop, order: int) -> list[Ints]:
    """The machines that an order can use, for each of its stages."""
    usable = np.flatnonzero(shop.durations[order])
    return np.split(usable, np.flatnonzero(np.diff(shop.stage_of[usable])) + 1)
