"""The site's meter as arrays for the kernels, with k intervals and r rows that charge for demand."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Flags, Floats, Ints

LIMIT_TOLERANCE_KW = 1e-4  # less than the rule check allows


class Site(NamedTuple):
    """Intervals are cut into p *pieces*, in which the price, the shifts and the site's own power do not change."""

    is_metered: bool  # whether anything depends on the power of all machines together; if not, k is 0
    has_spare_solar: bool
    has_limits: bool
    first_edge: int  # 0 or less
    interval: int
    own_kw: Floats  # (k,) the demand with the line off
    spare_kw: Floats  # (k,) the mean solar power that the rest of the site does not use
    limit_kw: Floats  # (k,) infinite where there is none
    covers: Flags  # (r, k)
    per_kw: Floats  # (r,)
    paid_kw: Floats  # (r,)
    piece_at: Ints  # (k + 1,) each interval's first piece
    piece_edges: Ints  # (p + 1,)
    pieces: Floats  # (p, 2) the spare solar power, and what using 1 kW of it saves in a second


def is_metered(case: Case) -> bool:
    if any(row.per_kw or row.limit_kw is not None for row in case.demand):
        return True
    return (case.solar is not None or case.load is not None) and case.meter.has_spare_solar


def site_edges(case: Case) -> Ints:
    """The times within the plan at which a limit, a charge or the spare solar power begins or ends."""
    meter = case.meter
    rules = np.vstack([meter.covers, meter.limits < np.inf])
    sun = meter.net_kw.edges[1:-1][np.diff(meter.net_kw.prices < 0)]
    edges = np.append(meter.edges[1:-1][np.diff(rules).any(axis=0)], sun)
    return edges[(edges > 0) & (edges < case.horizon)]


def build_site(case: Case, edges: Ints) -> Site:
    """`edges` are the times at which a price changes, or a machine opens or closes."""
    if not is_metered(case):
        none, no_times = np.zeros(0), np.zeros(0, np.int64)
        rest = np.zeros((0, 0), np.bool_), none, none, no_times, no_times, np.zeros((0, 2))
        return Site(False, False, False, 0, HOUR, none, none, none, *rest)
    meter, per_kw = case.meter, np.array([row.per_kw for row in case.demand], np.float64)
    charged = (per_kw > 0) & meter.covers.any(axis=1)
    piece_edges = np.unique(np.concatenate([meter.edges, meter.net_kw.edges, edges])).astype(np.int64)
    spare_kw = np.maximum(0, -meter.net_kw.at(piece_edges[:-1]))
    savings = (case.prices.at(piece_edges[:-1]) - case.feed_in_per_kwh) / HOUR
    piece_at = np.searchsorted(piece_edges, meter.edges).astype(np.int64)
    return Site(
        is_metered=True,
        has_spare_solar=meter.has_spare_solar,
        has_limits=bool(np.isfinite(meter.limits).any()),
        first_edge=int(meter.edges[0]),
        interval=meter.interval,
        own_kw=meter.own_demand,
        spare_kw=np.add.reduceat(spare_kw * np.diff(piece_edges), piece_at[:-1]) / meter.interval,
        limit_kw=meter.limits + LIMIT_TOLERANCE_KW,
        covers=meter.covers[charged],
        per_kw=per_kw[charged],
        paid_kw=meter.paid_anyway[charged],
        piece_at=piece_at,
        piece_edges=piece_edges,
        pieces=np.column_stack([spare_kw, savings]),
    )
